// The two uses of the solve on empty boxes: as the whole answer where it is exact, and as the start of a preconditioner elsewhere.
import { Reduction } from '@firemesh/engine';
import { meanVolume } from '@firemesh/grid';
import { type CellArrays, cellsOf, type Fields } from '../fields.ts';
import type { Multigrid } from '../multigrid/multigrid.ts';
import { perform, roundOf, type Step, stepOf } from '../sharing.ts';
import type { PoissonOptions, PoissonSolver } from '../types.ts';
import { boxSolver } from './box-solver.ts';
import type { Row } from './rows.ts';
import { sizeKernel } from './transform.kernel.ts';

/** The share of the largest source that round-off leaves after one pass, on a mesh of moderate length. */
const ONE_PASS = 1e-5;

/** The result is to be called after a barrier. It ends with one. */
export function exactSolver({ workspace, passengers = [] }: PoissonOptions, rows: readonly Row[], fields: Fields): PoissonSolver['solve'] {
  const sources = cellsOf(fields.sources);
  const sizes = new Reduction(workspace, 'pressure.sizes', ['maximum']);
  const sums = [sizes, ...passengers];
  // Where a row joins ranks, the sums travel with its round.
  const isJoining = workspace.team.ranks > 1 && rows[0].meshes.length > 1;
  const steps = boxSolver(workspace, rows, sources, cellsOf(fields.potentials), isJoining ? sums : []);
  const opening = isJoining ? steps : [roundOf(workspace, [], sums)];
  const measuring = workspace.pieces.map(({ mesh, first, end }) =>
    stepOf(sizeKernel(workspace.compiler), {
      planes: { first, end },
      rows: sizes.address(mesh),
      array: sources(mesh),
      cells: mesh.shape.cells,
      scale: 1 / meanVolume(mesh.shape),
    }),
  );
  return (wanted) => {
    perform(measuring);
    perform(opening);
    const { divergence } = wanted();
    const [size] = sizes.result;
    if (!(size > 0 && size < Infinity)) {
      workspace.team.barrier();
      fields.clearPotentials();
      return { iterations: 0, converged: size === 0 };
    }
    if (!isJoining) perform(steps);
    fields.seams.run();
    return { iterations: 1, converged: ONE_PASS * size <= divergence };
  };
}

/** The boxes give a first guess. Smoothing mends it at walls and seams, and the aggregates add the correction across all meshes. */
export function fftPreconditioner(multigrid: Multigrid, rows: readonly Row[]): Step[] {
  const [finest] = multigrid.levels;
  const { workspace, meshes, barrier } = finest;
  const addresses = workspace.prepare(() =>
    meshes.map(({ lattice: { cells } }) => workspace.arena.allocate('f32', cells[0] * cells[1] * cells[2])),
  );
  const cells: CellArrays = ({ index, shape }) => {
    const [columns, lines] = shape.cells;
    return { address: addresses[index], strides: [1, columns, columns * lines] };
  };
  return [
    finest.reorder('cells', cells, (mesh) => meshes[mesh].rhs),
    barrier,
    ...boxSolver(workspace, rows, cells, cells),
    barrier,
    finest.reorder('lattice', cells, (mesh) => meshes[mesh].values),
    ...multigrid.improve(),
  ];
}
