import { Fields } from './fields.ts';
import { ConjugateGradients } from './iteration/conjugate-gradients.ts';
import { buildHierarchy, MOST_REPLICATED_SITES } from './levels/hierarchy.ts';
import { Multigrid } from './multigrid/multigrid.ts';
import type { PoissonOptions, PoissonSolver } from './types.ts';

/** All threads of all ranks call it together. */
export function createPoissonSolver(options: PoissonOptions): PoissonSolver {
  const { workspace } = options;
  const fields = new Fields(options);
  const multigrid = new Multigrid(workspace, workspace.prepare(() => buildHierarchy(options, MOST_REPLICATED_SITES)));
  const method = new ConjugateGradients(workspace, fields, multigrid, multigrid.cycle());
  return {
    preconditioner: 'multigrid',
    source: (mesh) => fields.sources[mesh],
    potential: (mesh) => fields.potentials[mesh],
    solve(tolerances) {
      workspace.team.barrier();
      const outcome = method.solve(tolerances);
      fields.seams.run();
      return outcome;
    },
  };
}
