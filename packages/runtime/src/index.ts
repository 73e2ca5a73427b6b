export { Coordinator, type RunObserver, type RunRequest } from './coordinator.ts';
export { describeError, RunFailure } from './failure.ts';
export type { Plan, RunOptions } from './plan.ts';
