// Gives every rank the shares of all, for sums. It is the concatenation of `gatherBytes`, for blocks whose lengths all ranks know.
import { gatheringRounds, type Message, type Team } from '@firemesh/grid';

/** Sums or maxima over all ranks. Any number of them travel in one round of messages. */
export interface Reducer {
  /** The resource that passes write their shares to. */
  readonly resource: string;
  /** Work that all threads share before the leader asks for the contribution. */
  prepare?(): void;
  /** For the leader: this rank's values. */
  contribution(): Float64Array;
  /** How many values a rank contributes. It may change only with the geometry. */
  lengthOf(rank: number): number;
  /** For the leader: takes the values of all ranks, and leaves the result where all threads can read it. */
  absorb(byRank: readonly Float64Array[]): void;
}

/** What a rank sends in one round, and the room for what it receives. */
export interface Hop {
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
}

/** The leader's part in a reduction. Its caller sends the messages, so that those of the first hop can carry more. */
export class Gathering {
  /** One up to a few dozen ranks, and none on one rank. */
  readonly hops: readonly Hop[];
  /** This rank's own. */
  readonly bytes: number;
  private readonly reducers: readonly Reducer[];
  private readonly rank: number;
  /** By reducer and rank. */
  private readonly shares: readonly (readonly Float64Array[])[];

  constructor({ rank, ranks }: Team, reducers: readonly Reducer[]) {
    this.reducers = reducers;
    this.rank = rank;
    // The table begins with this rank's block and goes round the ranks, so that every message is one stretch of it.
    const starts = [0];
    for (let distance = 0; distance < ranks; distance++) {
      starts.push(reducers.reduce((end, reducer) => end + reducer.lengthOf((rank + distance) % ranks), starts[distance]));
    }
    const table = new Float64Array(starts[ranks]);
    this.bytes = 8 * starts[1];
    const next = Array.from({ length: ranks }, (_, other) => starts[(other + ranks - rank) % ranks]);
    this.shares = reducers.map((reducer) => next.map((start, other) => table.subarray(start, (next[other] += reducer.lengthOf(other)))));

    const stretch = (peer: number, first: number, count: number): Message[] => {
      const bytes = new Uint8Array(table.buffer).subarray(8 * starts[first], 8 * starts[first + count]);
      return bytes.length > 0 ? [{ rank: peer % ranks, bytes }] : [];
    };
    this.hops = gatheringRounds(ranks).map((distances) => {
      const countOf = (distance: number): number => Math.min(distances[0], ranks - distance);
      return {
        outgoing: distances.flatMap((distance) => stretch(rank + ranks - distance, 0, countOf(distance))),
        incoming: distances.flatMap((distance) => stretch(rank + distance, distance, countOf(distance))),
      };
    });
  }

  /** Before the first hop. */
  contribute(): void {
    const { reducers, shares, rank } = this;
    for (let number = 0; number < reducers.length; number++) shares[number][rank].set(reducers[number].contribution());
  }

  /** After the last hop. */
  absorb(): void {
    const { reducers, shares } = this;
    for (let number = 0; number < reducers.length; number++) reducers[number].absorb(shares[number]);
  }
}
