import { allGather, type Workspace } from '@firemesh/grid';
import { type Address, NO_ADDRESS } from '@firemesh/kernel';
import { type Accumulate, accumulateRow, type Combination } from './accumulate.kernel.ts';
import type { Reducer } from './gathering.ts';

/** Rows of one mesh that count towards one key, each times a scale. It must be plain data. */
export interface Segment {
  readonly mesh: number;
  readonly key: number;
  readonly rows: number;
  readonly scale: number;
}

const combine = (isSum: boolean, total: number, value: number): number => (isSum ? total + value : Math.max(total, value));

/**
 * Sums for each of many keys, such as the rooms of a building. Kernels write rows of f64 values. The threads share the segments among
 * them and add up the rows of each in order; the segments of a key are then added in the order of their meshes. A column
 * may be a maximum instead, which is never below 0.
 */
export class SegmentedReduction<Own extends Segment = Segment> implements Reducer {
  readonly resource: string;
  readonly kinds: readonly Combination[];
  /** Those of all ranks, in the order in which they are added. */
  segments: readonly Own[] = [];
  /** The address of this rank's rows: those of its segments in turn, as they were listed. */
  address = NO_ADDRESS;
  private readonly workspace: Workspace;
  private byRank: readonly (readonly Own[])[] = [];
  /** Each of `segments` as its rank and its position there. */
  private order: readonly { readonly rank: number; readonly position: number }[] = [];
  private firstRows: readonly number[] = [];
  private rows: Float64Array = new Float64Array();
  private sums: Float64Array = new Float64Array();
  private totals: Float64Array = new Float64Array();

  /** `columns` gives the kind of each, or their number if all are sums. */
  constructor(workspace: Workspace, name: string, columns: number | readonly Combination[]) {
    this.workspace = workspace;
    this.resource = name;
    this.kinds = typeof columns === 'number' ? Array(columns).fill('sum') : columns;
  }

  /** All threads of all ranks call it together, and the leaders list their segments. The keys run from 0 to below `keys`. */
  setSegments(keys: number, list: () => readonly Own[]): void {
    const { arena, team } = this.workspace;
    const width = this.kinds.length;
    const plan = this.workspace.prepare(() => {
      const own = list();
      const counts = [own.reduce((rows, segment) => rows + segment.rows, 0), own.length, keys];
      return { byRank: allGather(team, own), arrays: counts.map((count) => ({ count, address: arena.allocate('f64', width * count) })) };
    });
    [this.rows, this.sums, this.totals] = plan.arrays.map(({ address, count }) => arena.view('f64', address, width * count));
    this.address = plan.arrays[0].address;
    this.byRank = plan.byRank;
    this.order = plan.byRank
      .flatMap((own, rank) => own.map(({ mesh }, position) => ({ mesh, rank, position })))
      .sort((first, second) => first.mesh - second.mesh);
    this.segments = this.order.map(({ rank, position }) => plan.byRank[rank][position]);
    let end = 0;
    this.firstRows = plan.byRank[team.rank].map(({ rows }) => (end += rows) - rows);
  }

  /** This rank's segments, as they were listed. */
  get own(): readonly Own[] {
    return this.byRank[this.workspace.team.rank];
  }

  /** Of one of this rank's segments, by its place in `own`. */
  firstRowOf(position: number): number {
    return this.firstRows[position];
  }

  /** Kernel code: runs `work`, and keeps what it accumulates in a row. The kernel takes the `address` as an argument. */
  accumulate(address: Address, row: number, work: (accumulate: Accumulate) => void): void {
    accumulateRow(this, { address, row, use: 'replace' }, work);
  }

  /** As it was last reduced. */
  totalOf(key: number, column: number): number {
    return this.totals[key * this.kinds.length + column];
  }

  prepare(): void {
    const { own, rows, sums, firstRows } = this;
    const { thread, threads } = this.workspace.team;
    const width = this.kinds.length;
    for (let position = thread; position < own.length; position += threads) {
      const { scale } = own[position];
      const end = (firstRows[position] + own[position].rows) * width;
      for (let column = 0; column < width; column++) {
        const isSum = this.kinds[column] === 'sum';
        let sum = 0;
        for (let entry = firstRows[position] * width + column; entry < end; entry += width) sum = combine(isSum, sum, scale * rows[entry]);
        sums[position * width + column] = sum;
      }
    }
  }

  contribution(): Float64Array {
    return this.sums;
  }

  lengthOf(rank: number): number {
    return this.kinds.length * this.byRank[rank].length;
  }

  absorb(byRank: readonly Float64Array[]): void {
    const { kinds, order, segments, totals } = this;
    const width = kinds.length;
    totals.fill(0);
    for (let column = 0; column < width; column++) {
      const isSum = kinds[column] === 'sum';
      for (let segment = 0; segment < order.length; segment++) {
        const { rank, position } = order[segment];
        const entry = segments[segment].key * width + column;
        totals[entry] = combine(isSum, totals[entry], byRank[rank][position * width + column]);
      }
    }
  }
}
