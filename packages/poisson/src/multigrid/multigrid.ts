import type { HaloArray, Reducer } from '@firemesh/engine';
import type { Workspace } from '@firemesh/grid';
import type { Hierarchy } from '../levels/hierarchy.ts';
import { BLACK, RED } from '../levels/lattice.ts';
import { asOneMesh, roundOf, type Step } from '../sharing.ts';
import { Coarsest } from './coarsest.ts';
import { Level } from './level.ts';
import { Merger } from './merger.ts';
import type { Sweep } from './pipeline.ts';

/**
 * Half sweeps before and after the coarse correction: r for red and b for black, in capitals if their change is multiplied by `omega`,
 * and | for an exchange of halos. A red one from zero comes first. Those next to the correction must be b, which leaves the black nodes
 * no residual and no memory.
 */
interface Schedule {
  readonly before: string;
  readonly after: string;
  readonly omega: number;
}

const FINEST: Schedule = { before: 'bRb', after: 'bRbr', omega: 1.3 };
const COARSE: Schedule = { before: 'bRb', after: 'bRBR', omega: 1.3 };
/** Across seams the sweeps are Jacobi's, which must be damped where most of the coupling lies there. */
const DAMPED: Schedule = { before: 'b|RB|Rb', after: 'bR|BR|BR', omega: 0.8 };

const scheduleOf = (level: Level, depth: number): Schedule => (level.seamsDominate ? DAMPED : depth ? COARSE : FINEST);

/**
 * Aggregates of 8 cells a side begin to blur doors. The level above them is cheap, so it makes up for that with a second correction.
 * In a case so large that it is not yet merged, that would cost rounds, and the first merged level does it.
 */
const TWICE_CORRECTED = 2;

/** The steps of a schedule, with other sweeps before and after it. They are to be called after a barrier. */
function smooth(level: Level, schedule: string, omega: number, haloIsSet: boolean, leading: Sweep[], trailing: Sweep[]): Step[] {
  return (level.hasHalo ? schedule : schedule.replaceAll('|', '')).split('|').flatMap((letters, position, all) => {
    const sweeps = [...letters].map((letter) =>
      level.relax('rR'.includes(letter) ? RED : BLACK, 'RB'.includes(letter) ? omega : 1, haloIsSet || position > 0),
    );
    const steps = level.run([...(position === 0 ? leading : []), ...sweeps, ...(position === all.length - 1 ? trailing : [])]);
    return position === 0 ? steps : [level.exchangeHalo, ...steps];
  });
}

/** The levels and what is done across them. All threads of all ranks construct it, and call each method, together. */
export class Multigrid {
  readonly levels: readonly Level[];
  readonly coarsest: Coarsest;
  private readonly workspace: Workspace;
  /** With the depth of the level that it merges, which is infinite if none is. */
  private readonly merger?: Merger;
  private readonly mergedDepth: number;
  private readonly twiceCorrected: number;

  constructor(workspace: Workspace, { levels, factors, merging }: Hierarchy) {
    this.workspace = workspace;
    this.mergedDepth = merging?.depth ?? Infinity;
    this.twiceCorrected = merging ? Math.max(merging.depth, TWICE_CORRECTED) + 1 : TWICE_CORRECTED;
    this.levels = levels.map((plan, depth) => new Level(depth > this.mergedDepth ? asOneMesh(workspace) : workspace, plan));
    this.merger = merging && new Merger(this.levels[merging.depth].workspace, merging.plan);
    this.coarsest = new Coarsest(workspace, factors);
  }

  /** A cycle from zero, which turns the finest level's right-hand side into its values. Their halo is left as it was expected. */
  cycle(): Step[] {
    return this.solve(0);
  }

  /** The same from the black values that the finest level holds. Those in solids may be anything. */
  improve(): Step[] {
    const [finest] = this.levels;
    return [...finest.run([finest.mask()]), finest.barrier, ...this.visit(0, '|rb')];
  }

  /** Sums the finest right-hand side over the aggregates of every level. The `passengers` travel with it. It ends with a barrier. */
  sumRhs(passengers: readonly Reducer[] = []): Step[] {
    const { levels } = this;
    return levels
      .slice(1)
      .flatMap((coarse, depth) =>
        depth === this.mergedDepth ? [] : [...levels[depth].sumRhs(coarse), ...this.handOver(depth, passengers)],
      );
  }

  /** After `sumRhs`: leaves in the values of the second level the right-hand side over the size of each sealed volume (1/s). */
  findMeans(): Step[] {
    const { levels } = this;
    const spreading = levels
      .slice(1, -1)
      .map((level, index) => [
        ...(index + 1 === this.mergedDepth ? this.merger!.scatter() : level.inherit(levels[index + 2])),
        level.barrier,
      ])
      .reverse()
      .flat();
    return [...this.onLeader(() => this.coarsest.findMeans()), levels[0].barrier, ...spreading];
  }

  /** A cycle from zero on a level whose right-hand side is complete. */
  private solve(depth: number): Step[] {
    const { levels } = this;
    const level = levels[depth];
    if (level === levels.at(-1)) return this.onLeader(() => this.coarsest.solve());
    if (depth === this.mergedDepth) return [...this.solve(depth + 1), level.barrier, ...this.merger!.scatter()];
    if (level.seamsDominate) return [...this.visit(depth, DAMPED.before, level.start()), ...this.visitAgain(depth)];
    const bottom = levels.findIndex(
      (other, index) => index > depth && (other.seamsDominate || index === this.mergedDepth || other === levels.at(-1)),
    );
    const steps = [...this.descend(depth, bottom), ...this.solve(bottom)];
    for (let rising = bottom - 1; rising >= depth; rising--) steps.push(...this.correct(rising), ...this.visitAgain(rising));
    return steps;
  }

  /** Smooths and restricts from one level down to another in a single round, as crossings.kernel.ts explains. */
  private descend(top: number, bottom: number): Step[] {
    const { levels } = this;
    const steps: Step[] = [];
    let waiting: HaloArray[] = [];
    for (let depth = top; depth < bottom; depth++) {
      const [level, coarse] = levels.slice(depth);
      const { before, omega } = scheduleOf(level, depth);
      steps.push(...smooth(level, before, omega, false, [level.start()], [level.restrictAndSend(coarse, depth > top)]));
      waiting.push(level.halo);
      if (depth + 1 === this.mergedDepth) break;
      if (coarse.replicated && !level.replicated) {
        steps.push(roundOf(this.workspace, waiting, [coarse.shared('rhs'), coarse.shared('sent')]));
        waiting = [];
      } else if (depth + 1 < bottom) steps.push(level.barrier);
      waiting.push(coarse.flows);
    }
    // The levels in between are next read on the way up, after other barriers.
    const between = levels.slice(top + 1, bottom).flatMap((level) => level.receive());
    if (bottom === this.mergedDepth) return [...steps, ...this.merger!.gather(waiting, [], true), ...between];
    const last = levels[bottom];
    return [...steps, roundOf(last.workspace, waiting), ...between, ...(last.hasHalo ? [...last.receive(), last.barrier] : [])];
  }

  /** Smooths, exchanges the halo and corrects from the next level. Without `start`, it goes on from the present values. */
  private visit(depth: number, before: string, start?: Sweep): Step[] {
    const [level, coarse] = this.levels.slice(depth);
    const restrict = level.restrict(coarse, !start || before.includes('|'));
    return [
      ...smooth(level, before, scheduleOf(level, depth).omega, !start, start ? [start] : [], [restrict]),
      ...(level.hasHalo ? [level.exchangeHalo, ...level.restrictHalo(coarse)] : []),
      ...this.handOver(depth),
      ...this.solve(depth + 1),
      ...this.correct(depth),
    ];
  }

  private visitAgain(depth: number): Step[] {
    const level = this.levels[depth];
    return depth === this.twiceCorrected ? [level.seamsDominate ? level.exchangeHalo : level.barrier, ...this.visit(depth, 'b')] : [];
  }

  /** Exchanges the next level's halo, adds its values, and smooths. */
  private correct(depth: number): Step[] {
    const [level, coarse] = this.levels.slice(depth);
    const { after, omega } = scheduleOf(level, depth);
    return [coarse.exchangeHalo, ...smooth(level, after, omega, true, [level.prolong(coarse)], [])];
  }

  /** Once a level has written the right-hand side of the next: waits until all ranks that hold that level have it. */
  private handOver(depth: number, passengers: readonly Reducer[] = []): Step[] {
    const [level, coarse] = this.levels.slice(depth);
    if (depth + 1 === this.mergedDepth) return this.merger!.gather([], passengers, false);
    return [coarse.replicated && !level.replicated ? roundOf(this.workspace, [], [coarse.shared('rhs'), ...passengers]) : level.barrier];
  }

  private onLeader(step: Step): Step[] {
    return this.workspace.team.thread === 0 ? [step] : [];
  }
}
