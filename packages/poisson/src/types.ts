import type { Case } from '@firemesh/case';
import type { Reducer } from '@firemesh/engine';
import type { Geometry, Workspace } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';

export type Preconditioner = 'fft' | 'multigrid';

export interface PoissonOptions {
  readonly model: Case;
  readonly workspace: Workspace;
  /** Only the leader may call it, inside `prepare`. */
  geometry(): Geometry;
  /** Absent where the geometry is to choose. */
  readonly preconditioner?: Preconditioner;
  /** Reductions of the caller's that travel with the first round of each solve. */
  readonly passengers?: readonly Reducer[];
}

export interface Tolerances {
  /** On the residual of any one cell, over the cell's volume (1/s). */
  readonly divergence: number;
  /** On the sum of the residuals of any room or length of duct (m3/s). */
  readonly flow: number;
}

export interface Convergence {
  readonly iterations: number;
  /** The tolerances were met before the potential was rounded to f32. In a long duct, that rounding leaves work for a second call. */
  readonly converged: boolean;
}

/**
 * Solves, for every gas cell c of every mesh,
 *
 *   sum over open faces of (area / distance) (potential[c] - potential[neighbour]) = source[c].
 *
 * Solid faces are closed. At an open boundary the potential is 0 on the face, half a cell away. Across a seam where the cell size changes
 * there is a term for each fine face. In a sealed volume the solver drops the source's mean. On cylindrical meshes, areas and
 * volumes are those of `perSector`.
 *
 * Both arrays are f32 in the layout of the mesh's Shape: the solve is for a correction, and its caller repeats it to reach round-off.
 * All threads of all ranks construct and call it together, and its bits do not depend on how many there are.
 */
export interface PoissonSolver {
  readonly preconditioner: Preconditioner;
  /** The address of the source (m3/s). The caller fills the cells of its own pieces, solid ones with 0; `solve` may overwrite it. */
  source(mesh: number): Address;
  /** The address of the potential (m2/s). After `solve`: 0 in solids, and valid in the first ghosts across seams and in the slots. */
  potential(mesh: number): Address;
  /**
   * Starts from zero. It begins and ends with a barrier. It stops early on NaN, or when single precision can do no better. It asks for
   * the tolerances once, when the passengers have their results.
   */
  solve(wanted: () => Tolerances): Convergence;
}
