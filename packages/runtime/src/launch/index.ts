export { type Address, parseAddress } from './addresses.ts';
export { findPlacement, type Placement } from './environment.ts';
export { checkCaseFits, checkPlanFits, reviewParticles, TooLarge } from './fitting.ts';
export { localSite } from './local.ts';
export { countCores, findResources } from './machine.ts';
export { rendezvousSearch, rendezvousSite } from './rendezvous.ts';
export { isLocalVenue, readSilence, readTransport, type Site, type Transport, TRANSPORTS } from './site.ts';
export { hostfileSite } from './ssh.ts';
