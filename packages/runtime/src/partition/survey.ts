// The candidates that `firemesh partition` lists, and its projection.
import { isCut, type Layout, uncutLayout } from '@firemesh/grid';
import { MEMORY_OF_A_RANK } from '../memory.ts';
import { arrange, askedAssignment } from './arrange.ts';
import { nameLayout } from './describe.ts';
import { SEAM_COST } from './estimate.ts';
import type { Candidate, Study } from './study.ts';
import { countRanks } from './trial.ts';

/** For each number of ranks, beside the one that a run would take. */
const MOST_LISTED = 3;
/** The user's meshes are worth cutting further only if they balance worse than this. */
const GOOD_BALANCE = 0.95;

export const PROJECTED_RANKS = [8, 16, 32, 64, 128, 256, 432, 1000] as const;

export interface Proposal extends Candidate {
  readonly ranks: number;
  /** On each rank. */
  readonly threads: number;
  readonly name: string;
  /** Whether `run` takes it when it is told no more than the number of processes. */
  readonly isDefault: boolean;
  readonly fitsMemory: boolean;
}

export interface Setting {
  readonly network: keyof typeof SEAM_COST;
  readonly precision: 'double' | 'single';
}

export class Survey {
  readonly study: Study;
  readonly setting: Setting;
  private readonly threads: number;
  private readonly speedsOf = (ranks: number): number[] => new Array<number>(ranks).fill(this.threads);

  constructor(study: Study, setting: Setting, threads = 1) {
    this.study = study;
    this.setting = setting;
    this.threads = threads;
  }

  /** What a run takes by itself. */
  usual(ranks: number): Proposal {
    const {
      study,
      setting: { precision, network },
    } = this;
    const wishes = { ranks, mayAddRanks: false, isLocal: network === 'local', speedsOf: this.speedsOf, precision };
    const { layout, assignment } = arrange(study.model, wishes, study);
    return this.describe(this.share(layout, ranks, assignment), true);
  }

  /** In the order of their estimates. There are none for more ranks than the meshes can give parts. */
  propose(ranks: number): Proposal[] {
    const { study } = this;
    if (ranks > study.splitter.room) return [];
    const usual = this.usual(ranks);
    const keyOf = (candidate: Candidate): string => JSON.stringify([candidate.layout, candidate.assignment]);
    const others = this.layoutsFor(ranks)
      .map((each) => this.share(each, ranks))
      .sort((a, b) => a.estimate.seconds - b.estimate.seconds);
    const listed = [usual];
    for (const other of others) {
      if (listed.length > MOST_LISTED) break;
      const proposal = this.describe(other, false);
      const isNew = listed.every(({ name, estimate }) => name !== proposal.name || other.estimate.seconds < 0.98 * estimate.seconds);
      if (isNew && keyOf(other) !== keyOf(usual)) listed.push(proposal);
    }
    return listed.sort((a, b) => a.estimate.seconds - b.estimate.seconds);
  }

  /** One part for each rank, or the user's meshes if they are enough. It is quicker than `usual`. */
  project(ranks: number): Proposal | undefined {
    return ranks > this.study.splitter.room ? undefined : this.describe(this.share(this.study.split(ranks), ranks), false);
  }

  private share(layout: Layout, ranks: number, assignment?: readonly number[]): Candidate {
    return this.study.share(layout, this.speedsOf(ranks), SEAM_COST[this.setting.network], assignment);
  }

  private layoutsFor(ranks: number): Layout[] {
    const { study } = this;
    const { length } = uncutLayout(study.model);
    const given = length >= ranks ? [uncutLayout(study.model)] : [];
    if (given.length && this.share(given[0], ranks).estimate.balance >= GOOD_BALANCE) return given;
    const least = Math.ceil((length + 1) / ranks);
    const counts = [least, ...(length > 1 ? [least + 1, least + 2] : [])].map((parts) => parts * ranks);
    return [...given, ...counts.filter((count) => count <= study.splitter.room).flatMap((count) => study.layouts(count))];
  }

  private describe(candidate: Candidate, isDefault: boolean): Proposal {
    const { layout, assignment } = candidate;
    const { model } = this.study;
    const ranks = countRanks(candidate);
    const followsInput = !isCut(model, layout) && `${askedAssignment(model, ranks)}` === `${assignment}`;
    return {
      ...candidate,
      ranks,
      isDefault,
      threads: this.threads,
      name: followsInput && ranks > 1 ? 'MPI_PROCESS' : nameLayout(layout),
      fitsMemory: this.study.memory(candidate, this.setting.precision) <= MEMORY_OF_A_RANK,
    };
  }
}
