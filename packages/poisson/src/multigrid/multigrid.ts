import type { Workspace } from '@firemesh/grid';
import type { Hierarchy } from '../levels/hierarchy.ts';
import { BLACK, RED } from '../levels/lattice.ts';
import { perform, type Step } from '../sharing.ts';
import { Coarsest } from './coarsest.ts';
import { Level } from './level.ts';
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

const FINEST: Schedule = { before: 'bRb', after: 'bR|br', omega: 1.3 };
const COARSE: Schedule = { before: 'b|Rb', after: 'bR|BR', omega: 1.3 };
/** Across seams the sweeps are Jacobi's, which must be damped where most of the coupling lies there. */
const DAMPED: Schedule = { before: 'b|RB|Rb', after: 'bR|BR|BR', omega: 0.8 };

const scheduleOf = (level: Level, depth: number): Schedule => (level.seamsDominate ? DAMPED : depth ? COARSE : FINEST);

/** Aggregates of 8 cells a side begin to blur doors. The level above them is cheap, so it makes up for that with a second correction. */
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
  private readonly leads: boolean;
  private readonly summing: Step[];

  constructor(workspace: Workspace, { levels, factors }: Hierarchy) {
    this.levels = levels.map((plan) => new Level(workspace, plan));
    this.coarsest = new Coarsest(workspace, factors);
    this.leads = workspace.team.thread === 0;
    this.summing = this.levels.slice(1).flatMap((coarse, depth) => this.levels[depth].sumRhs(coarse));
  }

  /** A cycle from zero, which turns a level's right-hand side into its values. It ends with an exchange of their halo. */
  cycle(depth = 0): Step[] {
    const level = this.levels[depth];
    if (depth === this.levels.length - 1) return [...(this.leads ? [() => this.coarsest.solve()] : []), level.exchangeHalo];
    const again = depth === TWICE_CORRECTED ? this.visit(depth, 'b') : [];
    return [...this.visit(depth, scheduleOf(level, depth).before, level.start()), ...again];
  }

  /** A cycle on the finest level, from the black values that it holds. Those in solids may be anything. */
  improve(): Step[] {
    const [finest] = this.levels;
    return [...finest.run([finest.mask()]), finest.barrier, ...this.visit(0, '|rb')];
  }

  /** Smooths, corrects from the next level, smooths again and exchanges the halo. Without `start`, it goes on from the present values. */
  private visit(depth: number, before: string, start?: Sweep): Step[] {
    const [level, coarse] = this.levels.slice(depth);
    const { after, omega } = scheduleOf(level, depth);
    return [
      ...smooth(level, before, omega, !start, start ? [start] : [], [level.restrict(coarse, !start || before.includes('|'))]),
      ...level.restrictHalo(coarse),
      ...this.cycle(depth + 1),
      ...level.prolongHalo(coarse),
      ...smooth(level, after, omega, true, [level.prolong(coarse)], []),
      level.exchangeHalo,
    ];
  }

  /** A bound on the net residual of any room or length of duct. */
  largestNetResidual(): number {
    perform(this.summing);
    const largest = this.coarsest.largestNetResidual();
    this.levels[0].barrier();
    return largest;
  }

  /** Leaves in the values of the second level the right-hand side over the size of each sealed volume (1/s). It ends with a barrier. */
  findMeans(): Step[] {
    const { levels } = this;
    const spreading = levels
      .slice(1, -1)
      .map((level, index) => [...level.inherit(levels[index + 2]), level.barrier])
      .reverse()
      .flat();
    return [...this.summing, ...(this.leads ? [() => this.coarsest.findMeans()] : []), levels[0].barrier, ...spreading];
  }
}
