export { MOST_REPLICATED_SITES } from './levels/hierarchy.ts';
export { createPoissonSolver } from './solver.ts';
export type { Convergence, PoissonOptions, PoissonSolver, Preconditioner, Tolerances } from './types.ts';
