// Gives every rank the shares of all, for sums. All ranks know the lengths of all shares.
//
// A message costs a network's processors tens of microseconds, so from a few ranks up to a few dozen the shares go to a hub, which sends
// all of them back: two messages a rank, and one wait, though for two latencies. The ranks take turns as hubs. Fewer ranks, and those
// that share a memory, send straight to each other, and more ranks concatenate their shares as `gatherBytes` does.
import { gatheringRounds, type Message, otherRanks, type Team } from '@firemesh/grid';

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

/** Up to so many ranks, a hub would spare too few messages for its latency. */
const MOST_WITHOUT_HUB = 4;
/** The bytes that a hub may send back, which hold up all that wait for them. Larger tables have several hubs. */
const MOST_FROM_A_HUB = 512 * 1024;

/** What a rank sends in one round, and the room for what it receives. */
export interface Hop {
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
  /** The room for the shares of all, which a hub sends after any other message of the round. */
  readonly answer?: Message;
}

function countHubs({ ranks, isClose, recorder }: Team, bytes: number): number {
  if (ranks <= MOST_WITHOUT_HUB || gatheringRounds(ranks).length > 1 || isClose || recorder?.isSample) return 0;
  const hubs = Math.ceil((ranks * bytes) / MOST_FROM_A_HUB);
  return 2 * hubs > ranks ? 0 : hubs;
}

/** The leader's part in a reduction. Its caller sends the messages, so that those of the first hop can carry more. */
export class Gathering {
  /** After so many calls, the messages repeat. */
  readonly turns: number;
  private readonly team: Team;
  private readonly reducers: readonly Reducer[];
  private readonly hubs: number;
  /** It begins with the block of the `first` rank and goes round the ranks, so that every message is one stretch of it. */
  private readonly table: Uint8Array;
  private readonly first: number;
  /** The byte at which each block begins, and that after the last. */
  private readonly starts: readonly number[];
  /** By reducer and rank. */
  private readonly shares: readonly (readonly Float64Array[])[];

  constructor(team: Team, reducers: readonly Reducer[]) {
    const { rank, ranks } = team;
    const lengths = Array.from({ length: ranks }, (_, other) => reducers.reduce((length, reducer) => length + reducer.lengthOf(other), 0));
    const table = new Float64Array(lengths.reduce((total, length) => total + length));
    this.team = team;
    this.reducers = reducers;
    this.table = new Uint8Array(table.buffer);
    this.hubs = countHubs(team, table.byteLength);
    this.turns = this.hubs > 0 ? ranks : 1;
    this.first = this.hubs > 0 ? 0 : rank;
    const starts = [0];
    for (let place = 0; place < ranks; place++) starts.push(starts[place] + 8 * lengths[(this.first + place) % ranks]);
    this.starts = starts;
    const next = lengths.map((_, other) => starts[this.placeOf(other)] / 8);
    this.shares = reducers.map((reducer) => next.map((start, other) => table.subarray(start, (next[other] += reducer.lengthOf(other)))));
  }

  /** The shares of a rank, and of so many after it. In the first hop a message has only those of its sender. */
  blocksOf(rank: number, count = 1): Uint8Array {
    const place = this.placeOf(rank);
    return this.table.subarray(this.starts[place], this.starts[place + count]);
  }

  /** None on one rank. */
  hopsIn(turn: number): Hop[] {
    return this.hubs > 0 ? this.throughHubs(turn) : this.byConcatenation();
  }

  /** Before the first hop. */
  contribute(): void {
    const { reducers, shares } = this;
    const { rank } = this.team;
    for (let number = 0; number < reducers.length; number++) shares[number][rank].set(reducers[number].contribution());
  }

  /** After the last hop. */
  absorb(): void {
    const { reducers, shares } = this;
    for (let number = 0; number < reducers.length; number++) reducers[number].absorb(shares[number]);
  }

  private placeOf(rank: number): number {
    return (rank + this.team.ranks - this.first) % this.team.ranks;
  }

  /** No message, if there is nothing to send. */
  private messageOf(peer: number, from: number, count?: number): Message[] {
    const bytes = this.blocksOf(from, count);
    return bytes.length > 0 ? [{ rank: peer % this.team.ranks, bytes }] : [];
  }

  private byConcatenation(): Hop[] {
    const { rank, ranks } = this.team;
    return gatheringRounds(ranks).map((distances) => {
      const countOf = (distance: number): number => Math.min(distances[0], ranks - distance);
      return {
        outgoing: distances.flatMap((distance) => this.messageOf(rank + ranks - distance, rank, countOf(distance))),
        incoming: distances.flatMap((distance) => this.messageOf(rank + distance, rank + distance, countOf(distance))),
      };
    });
  }

  /** Every hub gets every share, and answers the ranks from itself up to the next hub. */
  private throughHubs(turn: number): Hop[] {
    const { rank, ranks } = this.team;
    // Gatherings of different lengths begin with different hubs.
    const origin = (turn + this.table.length / 8) % ranks;
    const hubOf = (other: number): number => {
      const group = Math.floor((((other + ranks - origin) % ranks) * this.hubs) / ranks);
      return (origin + Math.ceil((group * ranks) / this.hubs)) % ranks;
    };
    const others = otherRanks(this.team);
    const outgoing = others.flatMap((other) => (hubOf(other) === other ? this.messageOf(other, rank) : []));
    if (hubOf(rank) !== rank) return [{ outgoing, incoming: [], answer: { rank: hubOf(rank), bytes: this.table } }];
    return [
      { outgoing, incoming: others.flatMap((other) => this.messageOf(other, other)) },
      { outgoing: others.flatMap((other) => (hubOf(other) === rank ? { rank: other, bytes: this.table } : [])), incoming: [] },
    ];
  }
}
