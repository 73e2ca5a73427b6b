export { frictionFactor } from './friction.ts';
export { LinearSystem } from './linear-system.ts';
export { type Laws, Network } from './network.ts';
export { Pipeline } from './pipeline.ts';
