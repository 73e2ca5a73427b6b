import { isUniform } from '@firemesh/grid';
import { chooseAxisOrder, UPRIGHT, workspaceInOrder } from './axis-order.ts';
import { exactSolver, fftPreconditioner } from './fft/local-fft.ts';
import { findRows } from './fft/rows.ts';
import { Fields } from './fields.ts';
import { ConjugateGradients } from './iteration/conjugate-gradients.ts';
import { buildHierarchy } from './levels/hierarchy.ts';
import { Multigrid } from './multigrid/multigrid.ts';
import type { PoissonOptions, PoissonSolver } from './types.ts';

/** All threads of all ranks call it together. `mostReplicatedSites` trades messages for repeated work, and changes no bit. */
export function createPoissonSolver(options: PoissonOptions, mostReplicatedSites?: number): PoissonSolver {
  const { workspace } = options;
  const fields = new Fields(options);
  const { rows, exact } = workspace.prepare(() => findRows(options));
  // The transforms need cells of one size in each mesh.
  const transformable = workspace.domain.meshes.every(({ shape }) => isUniform(shape));
  const preconditioner = transformable ? (options.preconditioner ?? (exact ? 'fft' : 'multigrid')) : 'multigrid';

  function iterative(): PoissonSolver['solve'] {
    // The transforms work on the finest level's pieces as they lie in the grid.
    const order = preconditioner === 'fft' ? UPRIGHT : chooseAxisOrder(workspace.domain);
    const hierarchy = workspace.prepare(() => buildHierarchy(options, order, mostReplicatedSites));
    const multigrid = new Multigrid(workspaceInOrder(workspace, order), hierarchy);
    const steps = preconditioner === 'fft' ? fftPreconditioner(multigrid, rows) : multigrid.cycle();
    const iteration = new ConjugateGradients(options, order, fields, multigrid, steps);
    return (wanted) => iteration.solve(wanted);
  }

  const method = preconditioner === 'fft' && exact ? exactSolver(options, rows, fields) : iterative();
  return {
    preconditioner,
    source: (mesh) => fields.sources[mesh],
    potential: (mesh) => fields.potentials[mesh],
    solve(wanted) {
      workspace.team.barrier();
      return method(wanted);
    },
  };
}
