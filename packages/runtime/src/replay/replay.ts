// Plays a record with a core for every thread. The links follow the LogGP model (Alexandrov and others, 1995), with a cost to the
// processor for each byte as well, since a transport copies and encrypts.
import { type Approach, lastArrival } from './meeting.ts';
import type { Event, Parcel, RunRecord } from './record.ts';

export interface LinkCosts {
  /** Seconds from a byte's leaving until it arrives. */
  readonly latency: number;
  /** Bytes a second that leave one rank. */
  readonly bandwidth: number;
  /** Seconds that the sender spends on a message, and the receiver too. */
  readonly overhead: number;
  /** The same for each byte. It overlaps with the bytes' passage. */
  readonly perByte: number;
}

export interface Interconnect {
  between(from: number, to: number): LinkCosts;
  /** Seconds that a barrier takes for each of its threads. */
  readonly barrier: number;
}

/** What a leader has spent up to the end of a step. The three times add up to its clock. */
export interface Tally {
  /** With the waits for the rank's own threads. */
  compute: number;
  /** In the transport. */
  exchange: number;
  waiting: number;
  swaps: number;
  messages: number;
  /** All that it has sent, and the part that is in no gathering. */
  bytes: number;
  haloBytes: number;
}

interface Flight {
  readonly arrival: number;
  readonly bytes: number;
}

/** The messages on their way. Those of one pair of ranks keep their order. */
class Transit {
  private readonly inboxes: Map<number, Flight[]>[] = [];
  /** How many have ever been posted. */
  posted = 0;

  post(from: number, to: number, flight: Flight): void {
    const inbox = (this.inboxes[to] ??= new Map());
    if (!inbox.get(from)?.push(flight)) inbox.set(from, [flight]);
    this.posted++;
  }

  /** Undefined if it has not been sent yet. */
  take(from: number, to: number): Flight | undefined {
    return this.inboxes[to]?.get(from)?.shift();
  }
}

export const clockOf = ({ compute, exchange, waiting }: Tally): number => compute + exchange + waiting;

/** Takes a thread other than the leader from `time` to its next barrier. */
function approachOf(events: Iterator<Event>, time: number): Approach {
  let stealable: Approach['stealable'];
  for (;;) {
    const { done, value: event } = events.next();
    if (done) throw new Error('A thread of the record lacks a barrier that its leader has');
    if (event.kind === 'barrier') return { time, stealable };
    if (event.kind === 'work') time += event.seconds;
    if (event.kind === 'stealable') stealable = event;
  }
}

/** It yields while it waits for a message that is not yet sent. */
function* playRank(
  rank: number,
  [leader, ...others]: readonly Iterable<Event>[],
  interconnect: Interconnect,
  transit: Transit,
): Generator<void, Tally[]> {
  const followers = others.map((events) => events[Symbol.iterator]());
  const tally: Tally = { compute: 0, exchange: 0, waiting: 0, swaps: 0, messages: 0, bytes: 0, haloBytes: 0 };
  const bySteps: Tally[] = [];
  /** When the threads last left a barrier, and when each link has sent all that it was given. */
  let released = 0;
  const drained = new Map<LinkCosts, number>();
  let stealable: Approach['stealable'];

  const send = ({ rank: to, bytes, shares = 0 }: Parcel): void => {
    const link = interconnect.between(rank, to);
    tally.exchange += link.overhead;
    const passed = Math.max(clockOf(tally), drained.get(link) ?? 0) + bytes / link.bandwidth;
    drained.set(link, passed);
    tally.exchange += bytes * link.perByte;
    transit.post(rank, to, { arrival: Math.max(passed, clockOf(tally)) + link.latency, bytes });
    tally.messages++;
    tally.bytes += bytes;
    tally.haloBytes += bytes - shares;
  };
  const receive = (from: number, { arrival, bytes }: Flight): void => {
    const link = interconnect.between(from, rank);
    tally.exchange += bytes * link.perByte;
    tally.waiting += Math.max(arrival - clockOf(tally), 0);
    tally.exchange += link.overhead;
  };
  const meet = (): void => {
    const approaches = [{ time: clockOf(tally), stealable }, ...followers.map((events) => approachOf(events, released))];
    released = lastArrival(approaches) + approaches.length * interconnect.barrier;
    tally.compute += released - clockOf(tally);
    stealable = undefined;
  };

  for (const event of leader) {
    if (event.kind === 'work') tally.compute += event.seconds;
    else if (event.kind === 'stealable') stealable = event;
    else if (event.kind === 'barrier') meet();
    else if (event.kind === 'step') bySteps.push({ ...tally });
    else if (event.kind === 'send') event.parcels.forEach(send);
    else {
      tally.swaps += Number(event.sources.length > 0);
      for (const source of event.sources) {
        let flight;
        while (!(flight = transit.take(source, rank))) yield;
        receive(source, flight);
      }
    }
  }
  return bySteps;
}

/** By rank and then by step. */
export function replay(record: RunRecord<Iterable<Event>>, interconnect: Interconnect): Tally[][] {
  const transit = new Transit();
  const players = record.map((threads, rank) => playRank(rank, threads, interconnect, transit));
  const tallies: Tally[][] = [];
  for (let waiting = [...players.keys()]; waiting.length > 0;) {
    const before = transit.posted;
    waiting = waiting.filter((rank) => {
      const turn = players[rank].next();
      if (turn.done) tallies[rank] = turn.value;
      return !turn.done;
    });
    if (waiting.length > 0 && transit.posted === before)
      throw new Error(`Rank ${waiting[0]} waits for a message that is not in the record`);
  }
  return tallies;
}

/** The mean of a step. */
export interface Pace {
  readonly seconds: number;
  readonly ranks: readonly Tally[];
}

/** From the end of the first so many steps, to that of the last. */
export function paceAfter(skipped: number, tallies: readonly (readonly Tally[])[]): Pace {
  const steps = tallies[0].length - skipped;
  const ends = [skipped - 1, -1].map((step) => tallies.map((bySteps) => bySteps.at(step)!));
  const [began, ended] = ends.map((all) => Math.max(...all.map(clockOf)));
  const ranks = ends[1].map((last, rank) => {
    const mean = { ...last };
    for (const key of Object.keys(mean) as (keyof Tally)[]) mean[key] = (last[key] - ends[0][rank][key]) / steps;
    return mean;
  });
  return { seconds: (ended - began) / steps, ranks };
}
