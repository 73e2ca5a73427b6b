export { createPoissonSolver } from './solver.ts';
export type { Outcome, PoissonOptions, PoissonSolver, Preconditioner, Tolerances } from './types.ts';
