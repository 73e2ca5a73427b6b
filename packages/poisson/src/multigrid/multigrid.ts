import type { Workspace } from '@firemesh/grid';
import type { Hierarchy } from '../levels/hierarchy.ts';
import { BLACK, RED } from '../levels/lattice.ts';
import { perform, type Step } from '../sharing.ts';
import { Coarsest } from './coarsest.ts';
import { Level } from './level.ts';

/** Half sweeps before and after the coarse correction: r for red, b for black, and | for a swap of halos. */
interface Schedule {
  readonly before: string;
  readonly after: string;
}

const SCHEDULES: readonly Schedule[] = [{ before: 'brb', after: 'br|br' }, { before: 'b|rb', after: 'br|br' }];

function smooth(level: Level, sweeps: string, haloIsSet: boolean): Step[] {
  return [...sweeps].flatMap((sweep, position) => {
    if (sweep === '|') return [level.swap];
    const halo = haloIsSet || sweeps.slice(0, position).includes('|');
    return [...(sweeps[position - 1] === '|' ? [] : [level.barrier]), ...level.relax(sweep === 'r' ? RED : BLACK, halo)];
  });
}

/** The levels and what is done across them. All threads of all ranks construct it, and call each method, together. */
export class Multigrid {
  readonly levels: readonly Level[];
  readonly coarsest: Coarsest;
  private readonly leads: boolean;
  private readonly summing: Step[];

  constructor(workspace: Workspace, { levels, factors }: Hierarchy) {
    this.levels = levels.map((plan, depth) => new Level(workspace, plan, depth === 0));
    this.coarsest = new Coarsest(workspace, factors);
    this.leads = workspace.team.thread === 0;
    this.summing = this.levels.slice(1).flatMap((coarse, depth) => this.levels[depth].sumLoads(coarse));
  }

  /** A V-cycle from zero, which turns a level's load into its values. It ends with a swap of their halo. */
  cycle(depth = 0): Step[] {
    const level = this.levels[depth];
    if (depth === this.levels.length - 1) return [...(this.leads ? [() => this.coarsest.solve()] : []), level.swap];
    const { before } = SCHEDULES[Math.min(depth, SCHEDULES.length - 1)];
    return [...level.start(), ...smooth(level, before, false), ...this.correct(depth, before.includes('|'))];
  }

  /** A V-cycle on the finest level, from the values that it holds. The red ones do not count. */
  improve(): Step[] {
    return [...smooth(this.levels[0], '|rb', true), ...this.correct(0, true)];
  }

  /** The rest of a cycle, after a sweep over the black nodes. */
  private correct(depth: number, halo: boolean): Step[] {
    const [level, coarse] = this.levels.slice(depth);
    const { after } = SCHEDULES[Math.min(depth, SCHEDULES.length - 1)];
    return [...level.restrict(coarse, halo), ...this.cycle(depth + 1), ...level.prolong(coarse), ...smooth(level, after, true), level.swap];
  }

  /** A bound on the net load of any room or length of duct. */
  largestNetLoad(): number {
    perform(this.summing);
    const largest = this.coarsest.largestNetLoad();
    this.levels[0].barrier();
    return largest;
  }

  /** Leaves in the values of the second level the load over the size of each sealed volume (1/s). It ends with a barrier. */
  findMeans(): Step[] {
    const { levels } = this;
    const spreading = levels.slice(1, -1).map((level, index) => [...level.inherit(levels[index + 2]), level.barrier]).reverse().flat();
    return [...this.summing, ...(this.leads ? [() => this.coarsest.findMeans()] : []), levels[0].barrier, ...spreading];
  }
}
