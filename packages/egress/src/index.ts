export { evacuate, type Evacuation, type PersonOutcome, type RoomOutcome } from './evacuate.ts';
export { breathingDevices, fieldFire, type FireRun, zoneFire } from './fire.ts';
export { loadPlan } from './load.ts';
export type { Plan } from './plan.ts';
