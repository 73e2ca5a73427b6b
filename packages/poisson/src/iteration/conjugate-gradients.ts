// Flexible conjugate gradients (each direction is made conjugate to the last one explicitly, so the preconditioner need not be quite
// symmetric), arranged so that the three products of an iteration are summed together. For A x = b, r is the residual, z the
// preconditioned residual, and p the search direction.
import { meanVolume, type Workspace } from '@firemesh/grid';
import { cellsOf, type Fields } from '../fields.ts';
import type { Scaled } from '../multigrid/level.ts';
import type { Multigrid } from '../multigrid/multigrid.ts';
import { perform, type Step } from '../sharing.ts';
import type { Convergence, Tolerances } from '../types.ts';
import { Vectors } from './vectors.ts';

/** The share of the largest source below which the residual that the loop carries is no longer the true one. */
const ROUND_OFF = 5e-7;
/** Iterations without a smaller residual after which the loop gives up, and the most that it ever does. */
const PATIENCE = 12;
const MOST_ITERATIONS = 200;

export class ConjugateGradients {
  private readonly fields: Fields;
  private readonly multigrid: Multigrid;
  private readonly vectors: Vectors;
  private readonly preconditioning: readonly Step[];
  private readonly droppingMeans: readonly Step[];
  private readonly toLattice: Scaled;
  private readonly toCells: Scaled;
  private readonly smallestCell: number;

  /** The steps of `preconditioning` turn the finest level's right-hand side into its values and their halo, and end with a barrier. */
  constructor(workspace: Workspace, fields: Fields, multigrid: Multigrid, preconditioning: readonly Step[]) {
    const [finest, coarse] = multigrid.levels;
    this.fields = fields;
    this.multigrid = multigrid;
    this.preconditioning = preconditioning;
    this.vectors = new Vectors(finest);
    this.droppingMeans = multigrid.coarsest.hasSealed ? [...multigrid.findMeans(), ...this.vectors.dropMeans(coarse)] : [];
    this.toLattice = finest.reorder('lattice', cellsOf(fields.sources), (mesh) => finest.meshes[mesh].rhs, workspace.pieces);
    this.toCells = finest.reorder('cells', cellsOf(fields.potentials), (mesh) => this.vectors.arrays[mesh].solution, workspace.pieces);
    this.smallestCell = Math.min(...workspace.domain.meshes.map(({ shape }) => meanVolume(shape)));
  }

  /** Call it after a barrier. It leaves the potential in the cells of this thread's pieces. */
  solve({ divergence, flow }: Tolerances): Convergence {
    const { fields, vectors } = this;
    const [finest] = this.multigrid.levels;
    this.toLattice();
    finest.publish();
    const size = vectors.rescale(1);
    if (!(size > 0 && size < Infinity)) {
      fields.clearPotentials();
      return { iterations: 0, converged: size === 0 };
    }
    // Products of two values must stay inside the range of single precision. A power of two changes no digit.
    const exponent = Math.round(Math.log2(size * this.smallestCell));
    const scale = Math.abs(exponent) < 24 ? 1 : 2 ** -Math.min(Math.max(exponent, -126), 126);
    if (scale !== 1) vectors.rescale(scale);
    perform(this.droppingMeans);
    const convergence = this.iterate(scale * divergence, scale * flow, ROUND_OFF * scale * size);
    if (convergence.iterations) this.toCells(1 / scale);
    else fields.clearPotentials();
    return convergence;
  }

  private iterate(divergence: number, flow: number, floor: number): Convergence {
    const { vectors } = this;
    /** p . A p, for the direction p. */
    let curvature = 0;
    let best = { residual: Infinity, iterations: 0 };
    for (let iterations = 1; ; iterations++) {
      perform(this.preconditioning);
      const [zDotR, zDotAz, zDotAp] = vectors.applyOperator();
      // The new direction z + beta p is conjugate to p.
      const beta = iterations === 1 ? 0 : -zDotAp / curvature;
      curvature = iterations === 1 ? zDotAz : zDotAz + beta * zDotAp;
      // A preconditioned residual of 0 means that nothing is left of the source.
      if (!(curvature > 0)) return { iterations: iterations - 1, converged: zDotAz === 0 };
      // The step length alpha makes the error's energy least along the direction.
      const alpha = zDotR / curvature;
      const residual = vectors.advance(iterations === 1, beta, alpha);
      if (Math.max(residual, floor) <= divergence && (flow === Infinity || this.multigrid.largestNetResidual() <= flow)) {
        return { iterations, converged: true };
      }
      if (residual < best.residual) best = { residual, iterations };
      if (residual <= floor || iterations >= Math.min(best.iterations + PATIENCE, MOST_ITERATIONS)) return { iterations, converged: false };
    }
  }
}
