import type { Workspace } from '@firemesh/grid';
import type { Reducer } from './gathering.ts';

/** The largest of some values that each thread offers. All threads construct it together. */
export class ThreadMaxima implements Reducer {
  readonly resource: string;
  /** This thread's values. */
  readonly offered: Float64Array;
  /** Over all threads and ranks, as it was last reduced. */
  readonly result: Float64Array;
  private readonly byThread: readonly Float64Array[];
  private readonly own: Float64Array;

  constructor(workspace: Workspace, name: string, width: number) {
    const { arena, team } = workspace;
    const addresses = workspace.prepare(() => Array.from({ length: team.threads + 1 }, () => arena.allocate('f64', width)));
    const [result, ...byThread] = addresses.map((address) => arena.view('f64', address, width));
    this.resource = name;
    this.result = result;
    this.byThread = byThread;
    this.offered = byThread[team.thread];
    this.own = new Float64Array(width);
  }

  contribution(): Float64Array {
    return largestOf(this.byThread, this.own);
  }

  lengthOf(): number {
    return this.own.length;
  }

  absorb(byRank: readonly Float64Array[]): void {
    largestOf(byRank, this.result);
  }
}

function largestOf(rows: readonly Float64Array[], largest: Float64Array): Float64Array {
  largest.fill(-Infinity);
  for (const row of rows) for (let column = 0; column < row.length; column++) largest[column] = Math.max(largest[column], row[column]);
  return largest;
}
