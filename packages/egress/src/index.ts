export { evacuate, type Evacuation } from './evacuate.ts';
export { fieldFire } from './field-fire.ts';
export type { FireRun } from './fire.ts';
export { loadPlan } from './load.ts';
export { breathingDevices, devicesFor } from './stations.ts';
export { detectorsIn, zoneFire, type ZoneRecord } from './zone-fire.ts';
