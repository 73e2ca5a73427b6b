import { gatherBytes, type Team } from '@firemesh/grid';

/** Sums or maxima over all ranks. Any number of them travel in one round of messages. */
export interface Reducer {
  /** The resource that passes write their shares to. */
  readonly resource: string;
  /** Work that all threads share before the leader asks for the contribution. */
  prepare?(): void;
  /** For the leader: this rank's values. */
  contribution(): Float64Array;
  /** How many values a rank contributes. */
  lengthOf(rank: number): number;
  /** For the leader: takes the values of all ranks, and leaves the result where all threads can read it. */
  absorb(byRank: readonly Float64Array[]): void;
}

/** All threads of all ranks call it together, once a barrier has settled their shares. It ends with a barrier. */
export function allReduce(team: Team, reducers: readonly Reducer[]): void {
  if (reducers.some((reducer) => reducer.prepare)) {
    for (const reducer of reducers) reducer.prepare?.();
    team.barrier();
  }
  if (team.ranks === 1 && team.thread === 0) for (const reducer of reducers) reducer.absorb([reducer.contribution()]);
  else if (team.thread === 0) gatherContributions(team, reducers);
  team.barrier();
}

function gatherContributions(team: Team, reducers: readonly Reducer[]): void {
  const own = new Float64Array(reducers.reduce((length, reducer) => length + reducer.lengthOf(team.rank), 0));
  let filled = 0;
  for (const reducer of reducers) {
    own.set(reducer.contribution(), filled);
    filled += reducer.lengthOf(team.rank);
  }
  // What arrives may have any alignment, so it is copied.
  const received = gatherBytes(team, new Uint8Array(own.buffer)).map((bytes) => new Float64Array(new Uint8Array(bytes).buffer));
  const taken = received.map(() => 0);
  for (const reducer of reducers) {
    reducer.absorb(received.map((values, rank) => values.subarray(taken[rank], (taken[rank] += reducer.lengthOf(rank)))));
  }
}
