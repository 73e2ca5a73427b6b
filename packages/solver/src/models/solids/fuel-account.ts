// The fuel that is left in the lumps of obstructions that burn away. Every rank's leader keeps the account of all.
import type { Case } from '@firemesh/case';
import { type StateItem, wholeItem } from '@firemesh/engine';
import type { Snapped, Workspace } from '@firemesh/grid';

/** The share of the time that a lump has burnt for which it may stay when it is spent. It bounds how much the fire is slowed. */
const PATIENCE = 0.01;
/** The share of its fuel that a lump may take along when one of its walls burns through. */
const REMNANT = 0.02;
/** Stands for the fuel left in a lump that is spent, for the one advance in which the gas gets what its solids made last. */
const DRAINING = -1;

/** What the walls of a lump have drawn in one advance. */
export interface Draw {
  readonly lump: number;
  /** kg that solids have made and the gas has yet to get, and kg that the gas has had at a given rate. */
  made: number;
  given: number;
  /** Whether a wall's solid has burnt through, and whether a wall has been given the last of the fuel. */
  isThrough: boolean;
  isLast: boolean;
}

/** By lump: the share of what was made that it could not meet, and the share by which given rates must fall in the next advance. */
export interface Shortfalls {
  readonly unmade: ReadonlyMap<number, number>;
  readonly throttles: ReadonlyMap<number, number>;
}

export class FuelAccount {
  /** kg */
  private readonly first: readonly number[];
  private readonly left: Float64Array;
  /** s that each may stay once it is spent. */
  private readonly patience: Float64Array;
  /** The obstruction of each lump, and the lumps of each obstruction. */
  private readonly owners: number[] = [];
  private readonly members = new Map<number, number[]>();
  private readonly model: Case;

  constructor(model: Case, workspace: Workspace, { lumps, blocks }: Snapped) {
    const share = (values: readonly number[]): Float64Array =>
      workspace.arena.view(
        'f64',
        workspace.prepare(() => workspace.arena.store('f64', values)),
        values.length,
      );
    this.model = model;
    this.first = lumps;
    this.left = share(lumps);
    this.patience = share(lumps.map(() => 0));
    for (const { lump, obstruction } of blocks.flat()) if (lump !== undefined) this.owners[lump] = obstruction;
    this.owners.forEach((obstruction, lump) => {
      if (!this.members.has(obstruction)) this.members.set(obstruction, []);
      this.members.get(obstruction)!.push(lump);
    });
  }

  isSpent(lump: number): boolean {
    return this.left[lump] <= 0;
  }

  /** The spent lumps that are not yet `burnt`, if it is time for that anyway or one of them can wait no longer. */
  removable(burnt: ArrayLike<number>, isTime: boolean): number[] {
    const spent: number[] = [];
    for (let lump = 0; lump < this.left.length; lump++) if (this.left[lump] === 0 && !burnt[lump]) spent.push(lump);
    return isTime || spent.some((lump) => this.patience[lump] <= 0) ? spent : [];
  }

  *state(): Iterable<StateItem> {
    yield wholeItem('solids.fuelLeft', this.left);
    yield { ...wholeItem('solids.patience', this.patience), isOptional: true };
  }

  /** Books an advance of a duration (s). */
  book(draws: readonly Draw[], duration: number): Shortfalls {
    const { left, patience } = this;
    const unmade = new Map<number, number>();
    const debts = new Map<number, number>();
    for (let lump = 0; lump < left.length; lump++) if (left[lump] === DRAINING) left[lump] = 0;
    for (const { lump, made, given, isThrough, isLast } of draws) {
      const rest = left[lump] - made - given;
      const cut = Math.min(Math.max(-rest, 0), made);
      if (cut > 0) unmade.set(lump, cut / made);
      if (rest + cut < 0) debts.set(this.owners[lump], (debts.get(this.owners[lump]) ?? 0) - rest - cut);
      left[lump] = isLast || (isThrough && !this.outlivesWall(lump, rest)) ? 0 : Math.max(rest, 0);
      patience[lump] += PATIENCE * duration;
    }
    for (const [obstruction, debt] of debts) this.charge(obstruction, debt);
    const throttles = this.findThrottles(draws);
    for (let lump = 0; lump < left.length; lump++) if (left[lump] === 0) patience[lump] = Math.max(patience[lump] - duration, 0);
    for (const { lump, made } of draws) if (left[lump] === 0 && made > 0) left[lump] = DRAINING;
    return { unmade, throttles };
  }

  /** A BULK_DENSITY comes before the mass of the layers, as long as those give off any. */
  private outlivesWall(lump: number, rest: number): boolean {
    const isGiven = this.model.obstructions[this.owners[lump]].burnsAway!.bulkDensity !== undefined;
    return isGiven && rest > REMNANT * this.first[lump] && rest < this.first[lump];
  }

  private leftIn(obstruction: number): number {
    return this.members.get(obstruction)!.reduce((total, lump) => total + this.left[lump], 0);
  }

  /** What the gas has had beyond the fuel of some lumps comes out of the others of their obstruction. */
  private charge(obstruction: number, debt: number): void {
    const kept = Math.max(1 - debt / this.leftIn(obstruction), 0);
    for (const lump of this.members.get(obstruction)!) this.left[lump] *= kept;
  }

  /** An obstruction that cannot feed one more advance like the last has no lumps to charge, so each gives just what it has. */
  private findThrottles(draws: readonly Draw[]): Map<number, number> {
    const demands = new Map<number, number>();
    const short = draws.filter(({ lump, given }) => this.left[lump] > 0 && this.left[lump] < given);
    for (const { lump, given } of draws) demands.set(this.owners[lump], (demands.get(this.owners[lump]) ?? 0) + given);
    const ending = [...new Set(short.map(({ lump }) => this.owners[lump]))].filter((owner) => this.leftIn(owner) < demands.get(owner)!);
    return new Map(
      short.filter(({ lump }) => ending.includes(this.owners[lump])).map(({ lump, given }) => [lump, 1 - this.left[lump] / given]),
    );
  }
}
