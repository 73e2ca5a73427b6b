// The fuel that is left in the lumps of obstructions that burn away. Every rank's leader keeps the account of all.
import type { Case } from '@firemesh/case';
import { allocateList, type Block, type Field, Layout, type StateItem, wholeItem } from '@firemesh/engine';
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
  readonly made: number;
  readonly given: number;
  /** Whether a wall's solid has burnt through, and whether a wall has been given the last of the fuel. */
  readonly isThrough: boolean;
  readonly isLast: boolean;
}

const layout = new Layout('solids.lumps', 'f64');

/** The columns of the lumps, which only the leader writes. */
export const LUMPS = {
  /** kg of fuel, and the s for which it may stay once it is spent. */
  left: layout.field(),
  patience: layout.field(),
  /** By the last booking: the share of what was made that it could not meet, and the share by which given rates must fall. */
  unmade: layout.field(),
  throttle: layout.field(),
};

export class FuelAccount {
  readonly count: number;
  /** The block of `LUMPS`. */
  readonly lumps: Block;
  /** kg */
  private readonly first: readonly number[];
  private readonly left: Float64Array;
  private readonly patience: Float64Array;
  private readonly unmade: Float64Array;
  private readonly throttles: Float64Array;
  /** The spent lumps that may still be draining, losing their patience or waiting for removal. No step looks at any other spent one. */
  private readonly waiting: Int32Array;
  private readonly waitingCount: Int32Array;
  /** For the leader: those of the last booking. */
  private lastDraws: readonly Draw[] = [];
  /** By lump: not 0 once it has been removed. */
  private readonly burnt: ArrayLike<number>;
  /** The obstruction of each lump, and the lumps of each obstruction. */
  private readonly owners: number[] = [];
  private readonly members = new Map<number, number[]>();
  private readonly model: Case;

  /** All threads construct it together. */
  constructor(model: Case, workspace: Workspace, { lumps, blocks }: Snapped, burnt: ArrayLike<number>) {
    const { arena } = workspace;
    const count = lumps.length;
    const plan = workspace.prepare(() => ({
      block: allocateList(arena, layout.bytes, count),
      waiting: arena.allocate('i32', count),
      waitingCount: arena.allocate('i32', 1),
    }));
    const valuesOf = (column: Field): Float64Array => arena.view('f64', column.address(plan.block), count);
    this.model = model;
    this.count = count;
    this.lumps = plan.block;
    this.first = lumps;
    this.burnt = burnt;
    this.left = valuesOf(LUMPS.left);
    this.patience = valuesOf(LUMPS.patience);
    this.unmade = valuesOf(LUMPS.unmade);
    this.throttles = valuesOf(LUMPS.throttle);
    this.waiting = arena.view('i32', plan.waiting, count);
    this.waitingCount = arena.view('i32', plan.waitingCount, 1);
    workspace.prepare(() => {
      this.left.set(lumps);
      this.listSpent();
    });
    for (const { lump, obstruction } of blocks.flat()) if (lump !== undefined) this.owners[lump] = obstruction;
    this.owners.forEach((obstruction, lump) => {
      if (!this.members.has(obstruction)) this.members.set(obstruction, []);
      this.members.get(obstruction)!.push(lump);
    });
  }

  isSpent(lump: number): boolean {
    return this.left[lump] <= 0;
  }

  /** The spent lumps that are not yet burnt, if it is time for that anyway or one of them can wait no longer. */
  removable(isTime: boolean): number[] {
    const spent = this.waitingLumps().filter((lump) => this.left[lump] === 0 && !this.burnt[lump]);
    return isTime || spent.some((lump) => this.patience[lump] <= 0) ? spent : [];
  }

  *state(): Iterable<StateItem> {
    const left = wholeItem('solids.fuelLeft', this.left);
    yield {
      ...left,
      load: (values) => {
        left.load(values);
        this.listSpent();
      },
    };
    yield { ...wholeItem('solids.patience', this.patience), isOptional: true };
  }

  /** For the leader: books an advance of a duration (s), given the draws on the lumps that were not yet spent. */
  book(draws: readonly Draw[], duration: number): void {
    const { left, patience, unmade, throttles, burnt } = this;
    const spent = new Set(this.waitingLumps());
    /** kg by obstruction. */
    const overdrafts = new Map<number, number>();
    for (const { lump } of this.lastDraws) {
      unmade[lump] = 0;
      throttles[lump] = 0;
    }
    this.lastDraws = draws;
    for (const lump of spent) if (left[lump] === DRAINING) left[lump] = 0;
    for (const { lump, made, given, isThrough, isLast } of draws) {
      const rest = left[lump] - made - given;
      const cut = Math.min(Math.max(-rest, 0), made);
      if (cut > 0) unmade[lump] = cut / made;
      if (rest + cut < 0) overdrafts.set(this.owners[lump], (overdrafts.get(this.owners[lump]) ?? 0) - rest - cut);
      left[lump] = isLast || (isThrough && !this.outlivesWall(lump, rest)) ? 0 : Math.max(rest, 0);
      patience[lump] += PATIENCE * duration;
      if (left[lump] === 0) spent.add(lump);
    }
    for (const [obstruction, overdraft] of overdrafts) this.charge(obstruction, overdraft, spent);
    this.throttle(draws);
    for (const lump of spent) patience[lump] = Math.max(patience[lump] - duration, 0);
    for (const { lump, made } of draws) if (left[lump] === 0 && made > 0) left[lump] = DRAINING;
    this.setWaiting([...spent].filter((lump) => !burnt[lump] || patience[lump] > 0));
  }

  private waitingLumps(): number[] {
    return Array.from(this.waiting.subarray(0, this.waitingCount[0]));
  }

  private setWaiting(lumps: readonly number[]): void {
    this.waiting.set(lumps);
    this.waitingCount[0] = lumps.length;
  }

  private listSpent(): void {
    this.setWaiting([...this.left.keys()].filter((lump) => this.isSpent(lump)));
  }

  /** A BULK_DENSITY comes before the mass of the layers, as long as those give off any. */
  private outlivesWall(lump: number, rest: number): boolean {
    const isGiven = this.model.obstructions[this.owners[lump]].burnsAway!.bulkDensity !== undefined;
    return isGiven && rest > REMNANT * this.first[lump] && rest < this.first[lump];
  }

  private leftIn(obstruction: number): number {
    return this.members.get(obstruction)!.reduce((total, lump) => total + this.left[lump], 0);
  }

  /** The kg that the gas has had beyond the fuel of some lumps come out of the others of their obstruction, which may then be `spent`. */
  private charge(obstruction: number, overdraft: number, spent: Set<number>): void {
    const kept = Math.max(1 - overdraft / this.leftIn(obstruction), 0);
    for (const lump of this.members.get(obstruction)!) {
      if (this.isSpent(lump)) continue;
      this.left[lump] *= kept;
      if (this.isSpent(lump)) spent.add(lump);
    }
  }

  /** An obstruction that cannot feed one more advance like the last has no lumps to charge, so each gives just what it has. */
  private throttle(draws: readonly Draw[]): void {
    const { left, owners } = this;
    const short = draws.filter(({ lump, given }) => left[lump] > 0 && left[lump] < given);
    if (short.length === 0) return;
    const demands = new Map<number, number>();
    for (const { lump, given } of draws) demands.set(owners[lump], (demands.get(owners[lump]) ?? 0) + given);
    const ending = [...new Set(short.map(({ lump }) => owners[lump]))].filter((owner) => this.leftIn(owner) < demands.get(owner)!);
    for (const { lump, given } of short) if (ending.includes(owners[lump])) this.throttles[lump] = 1 - left[lump] / given;
  }
}
