// Flexible conjugate gradients. For A x = b, r is the residual and z the preconditioned residual. Each step p is the mix of z and the
// last step that leaves the error the least energy. So the preconditioner need not be symmetric, and an inexact step spoils no other.
//
// Between ranks an iteration has the rounds of its cycle, and one more. That carries the halo of z, the products, and the size of the
// residual that the iteration began with. A test of the new residual takes a round of its own, so it is made only where it is likely
// to pass. The solve ends at the first residual that passes, however late that is found, so this guess changes no bit.
import type { Reducer } from '@firemesh/engine';
import { meanVolume } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { AxisOrder } from '../axis-order.ts';
import { cellsOf, type Fields } from '../fields.ts';
import type { Scaled } from '../multigrid/level.ts';
import type { Multigrid } from '../multigrid/multigrid.ts';
import { perform, roundOf, type Step } from '../sharing.ts';
import type { Convergence, PoissonOptions, Tolerances } from '../types.ts';
import { ghostFiller } from './ghosts.ts';
import { Vectors } from './vectors.ts';

/** The share of the largest source below which the residual that the loop carries is no longer the true one. */
const ROUND_OFF = 5e-7;
/** Iterations without a smaller residual after which the loop gives up, and the most that it ever does. */
const PATIENCE = 12;
const MOST_ITERATIONS = 200;
/** The iterations whose products do not wait for the halo. A solve that needs more is one in which seams matter. */
const HASTY_ITERATIONS = 4;
/** The squared sine of the angle between z and the last step, below which round-off would decide their mix. */
const LEAST_INDEPENDENCE = 1e-3;
/** An iteration is hoped to cut the largest residual by this many times what it has lately done. A cycle in vain costs more than a test. */
const HOPE = 2;

/** The tolerances and the floor of round-off, in the scale of the loop; and the smallest residual so far, with its iteration. */
interface Goal extends Tolerances {
  readonly floor: number;
  best: number;
  bestIteration: number;
}

export class ConjugateGradients {
  private readonly fields: Fields;
  private readonly multigrid: Multigrid;
  private readonly vectors: Vectors;
  /** Whether the ranks divide the finest level between them. */
  private readonly isDivided: boolean;
  /** It makes the size of the source known. Where that needs a round, it is the first one that the solve has anyway. */
  private readonly opening: readonly Step[];
  /** These find z, its halo and the products. */
  private readonly searches: Readonly<Record<'hasty' | 'careful', readonly Step[]>>;
  /** It sums the residual over the coarsest aggregates. Where that needs a round, its size comes along. */
  private readonly summing: readonly Step[];
  private readonly droppingMeans: readonly Step[];
  private readonly toLattice: Scaled;
  private readonly toPotentials: readonly Scaled[];
  private readonly barrier: Step;
  private readonly smallestCell: number;
  /** By iteration: the factor by which it has cut the largest residual, as a running mean over the last solves. */
  private readonly gains: number[] = [];

  /** The steps of `preconditioning` turn the finest level's right-hand side into its values. They are called after a barrier. */
  constructor(options: PoissonOptions, order: AxisOrder, fields: Fields, multigrid: Multigrid, preconditioning: readonly Step[]) {
    const { workspace, passengers = [] } = options;
    const [finest, coarse] = multigrid.levels;
    const vectors = new Vectors(finest);
    const { sizes, products } = vectors;
    const { hasSealed } = multigrid.coarsest;
    this.fields = fields;
    this.multigrid = multigrid;
    this.vectors = vectors;
    this.barrier = finest.barrier;
    this.isDivided = !finest.replicated;

    const search = (isHasty: boolean, others: readonly Reducer[] = []): Step[] => [
      ...preconditioning,
      isHasty ? finest.barrier : finest.exchangeHalo,
      () => vectors.applyOperator(isHasty ? 'expected' : 'filled'),
      roundOf(finest.workspace, isHasty ? [finest.halo] : [], [products, sizes, ...others]),
    ];
    const mayHurry = !finest.seamsDominate;
    this.searches = { hasty: search(mayHurry), careful: search(false) };
    const measure = (): void => vectors.measure(1);
    if (!this.isDivided) this.opening = [roundOf(workspace, [], [finest.shared('rhs'), ...passengers]), measure, () => sizes.allReduce()];
    else if (hasSealed) this.opening = [finest.barrier, measure, ...multigrid.sumRhs([sizes, ...passengers])];
    else this.opening = [finest.barrier, measure, finest.barrier, ...search(mayHurry, passengers)];
    this.summing = multigrid.sumRhs([sizes]);
    this.droppingMeans = [...multigrid.findMeans(), ...vectors.dropMeans(coarse), finest.barrier];

    const solutionOf = (mesh: number): Address => vectors.arrays[mesh].solution;
    this.toLattice = finest.reorder('lattice', cellsOf(fields.sources), (mesh) => finest.meshes[mesh].rhs, finest.ownPieces);
    this.toPotentials = [
      finest.reorder('cells', cellsOf(fields.potentials), solutionOf, finest.ownPieces),
      ghostFiller(options, order, fields, finest, solutionOf),
    ];
    this.smallestCell = Math.min(...workspace.domain.meshes.map(({ shape }) => meanVolume(shape)));
  }

  /** Call it after a barrier. It ends with one. */
  solve(wanted: () => Tolerances): Convergence {
    const { fields, vectors } = this;
    const { hasSealed } = this.multigrid.coarsest;
    this.toLattice();
    perform(this.opening);
    const { divergence, flow } = wanted();
    const size = vectors.largest;
    if (!(size > 0 && size < Infinity)) {
      fields.clearPotentials();
      return { iterations: 0, converged: size === 0 };
    }
    // Products of two values must stay inside the range of single precision. A power of two changes no digit.
    const exponent = Math.round(Math.log2(size * this.smallestCell));
    const scale = Math.abs(exponent) < 24 ? 1 : 2 ** -Math.min(Math.max(exponent, -126), 126);
    if (scale !== 1) {
      vectors.measure(scale);
      this.barrier();
    }
    const isOpeningOfUse = this.isDivided && scale === 1;
    if (hasSealed && !isOpeningOfUse) perform(this.summing);
    if (hasSealed) perform(this.droppingMeans);
    if (hasSealed || !isOpeningOfUse) perform(this.searches.hasty);
    const goal = { divergence: scale * divergence, flow: scale * flow, floor: ROUND_OFF * scale * size, best: Infinity, bestIteration: 0 };
    const convergence = this.iterate(goal, scale * size);
    if (convergence.iterations) for (const copy of this.toPotentials) copy(1 / scale);
    else fields.clearPotentials();
    this.barrier();
    return convergence;
  }

  /** Goes on from the first search. `size` is that of the source. */
  private iterate(goal: Goal, size: number): Convergence {
    const { vectors, gains } = this;
    let residual = size;
    for (let iterations = 1; ; iterations++) {
      const [zDotR, zDotAz, zDotAp] = vectors.products.result;
      const [, pDotR, pDotAp] = vectors.sizes.result;
      // A preconditioned residual of 0 means that nothing is left of the source.
      if (!(zDotAz > 0)) return { iterations: iterations - 1, converged: zDotAz === 0 };
      const determinant = zDotAz * pDotAp - zDotAp * zDotAp;
      const isMixed = iterations > 1 && determinant > LEAST_INDEPENDENCE * zDotAz * pDotAp && pDotAp > 0;
      const alpha = isMixed ? (zDotR * pDotAp - pDotR * zDotAp) / determinant : zDotR / zDotAz;
      const beta = isMixed ? (pDotR * zDotAz - zDotR * zDotAp) / determinant : 0;
      vectors.advance(iterations === 1, alpha, beta);
      this.barrier();
      if (goal.divergence === Infinity && goal.flow === Infinity) return { iterations, converged: true };

      const search = this.searches[iterations < HASTY_ITERATIONS ? 'hasty' : 'careful'];
      const hoped = HOPE * (gains[iterations] ?? Infinity);
      const isSearchFirst = this.isDivided && residual > hoped * Math.max(goal.divergence, goal.floor);
      if (isSearchFirst) perform(search);
      else if (this.isDivided) perform(this.summing);
      else vectors.sizes.allReduce();
      const gain = residual / vectors.largest;
      if (gain < Infinity) gains[iterations] = Math.sqrt(gain * (gains[iterations] ?? gain));
      residual = vectors.largest;
      const verdict = this.judge(goal, residual, iterations, this.isDivided && !isSearchFirst);
      if (verdict) return verdict;
      if (!isSearchFirst) perform(search);
    }
  }

  /** Nothing, if the loop is to go on. */
  private judge(goal: Goal, residual: number, iterations: number, isSummed: boolean): Convergence | undefined {
    if (Math.max(residual, goal.floor) <= goal.divergence && this.meetsFlow(goal.flow, isSummed)) return { iterations, converged: true };
    if (residual < goal.best) {
      goal.best = residual;
      goal.bestIteration = iterations;
    }
    const isHopeless = residual <= goal.floor || iterations >= Math.min(goal.bestIteration + PATIENCE, MOST_ITERATIONS);
    return isHopeless ? { iterations, converged: false } : undefined;
  }

  private meetsFlow(flow: number, isSummed: boolean): boolean {
    if (flow === Infinity) return true;
    if (!isSummed) perform(this.summing);
    const largest = this.multigrid.coarsest.largestNetResidual();
    this.barrier();
    return largest <= flow;
  }
}
