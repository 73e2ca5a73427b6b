import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Message, Team, Traffic } from '@firemesh/grid';
import type { Link } from './link.ts';
import { napWhile, publish, Waiter } from './waiter.ts';

// Each word has a cache line of its own.
const ARRIVED = 0;
const GENERATION = 32;
const HAS_RESULT = 64;
/** The generation in which the leader last finished its work. */
const LED = 96;
const WORDS = 128;
/** Milliseconds. Most of the leader's tasks end sooner, and a chore would only hold them up. */
const BEFORE_CHORES = 0.5;
const NO_LINK = 'Only the leader of one of several ranks can exchange messages';

/** What the threads of one rank share. */
export interface TeamLayout {
  readonly rank: number;
  readonly ranks: number;
  readonly threads: number;
  /** Whether every thread on this machine can have a core. */
  readonly maySpin: boolean;
  readonly words: Int32Array;
}

export const createTeamWords = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * WORDS));

/** One thread's place in its rank. A process has one team at a time. */
export class ThreadTeam implements Team {
  readonly rank: number;
  readonly ranks: number;
  readonly thread: number;
  readonly threads: number;
  readonly traffic: Traffic = { exchange: 0, waiting: 0, swaps: 0, messages: 0, bytes: 0 };
  private readonly words: Int32Array;
  private readonly waiter: Waiter;
  private readonly link?: Link;
  private readonly results = new BroadcastChannel('firemesh team');
  private generation = 0;
  private leading = false;

  /** The leader of one of several ranks has a link, which it closes with the team. */
  constructor({ rank, ranks, threads, maySpin, words }: TeamLayout, thread: number, link?: Link) {
    this.rank = rank;
    this.ranks = ranks;
    this.thread = thread;
    this.threads = threads;
    this.words = words;
    this.waiter = new Waiter(maySpin);
    this.link = link;
  }

  get isClose(): boolean {
    return this.link?.isClose ?? false;
  }

  barrier(): void {
    if (this.threads === 1) return;
    if (this.leading) throw new Error('The leader cannot meet the other threads while they wait for its work');
    const { words, generation } = this;
    this.generation = (generation + 1) | 0;
    if (Atomics.add(words, ARRIVED, 1) < this.threads - 1) return this.waiter.waitWhile(words, GENERATION, generation);
    Atomics.store(words, ARRIVED, 0);
    publish(words, GENERATION, this.generation);
  }

  lead<T>(work: () => T, chores?: Iterator<void>): T {
    if (this.threads === 1) return work();
    this.barrier();
    if (this.thread > 0) {
      if (chores) this.passTime(chores);
      this.barrier();
      // Node reads a broadcast channel as it does a port; its types say only the latter.
      return Atomics.load(this.words, HAS_RESULT)
        ? receiveMessageOnPort(this.results as unknown as MessagePort)!.message
        : (undefined as T);
    }
    this.leading = true;
    const result = work();
    this.leading = false;
    publish(this.words, LED, this.generation);
    Atomics.store(this.words, HAS_RESULT, Number(result !== undefined));
    if (result !== undefined) this.results.postMessage(result);
    this.barrier();
    return result;
  }

  send(outgoing: readonly Message[]): void {
    if (outgoing.length === 0) return;
    const { link, traffic } = this;
    if (!link) throw new Error(NO_LINK);
    const began = performance.now();
    for (const { rank, bytes } of outgoing) {
      link.send(rank, bytes);
      traffic.bytes += bytes.length;
    }
    traffic.exchange += (performance.now() - began) / 1000;
    traffic.messages += outgoing.length;
  }

  receive(sources: readonly number[], into?: readonly Uint8Array[]): Uint8Array[] {
    if (sources.length === 0) return [];
    const { link, traffic } = this;
    if (!link) throw new Error(NO_LINK);
    const began = performance.now();
    const received = sources.map((rank, index) => link.receive(rank, into?.[index]));
    traffic.waiting += (performance.now() - began) / 1000;
    traffic.swaps++;
    return received;
  }

  exchange(outgoing: readonly Message[], sources: readonly number[], into?: readonly Uint8Array[]): Uint8Array[] {
    this.send(outgoing);
    return this.receive(sources, into);
  }

  close(): void {
    this.results.close();
    this.link?.close();
  }

  private passTime(chores: Iterator<void>): void {
    const last = Atomics.load(this.words, LED);
    if (last !== this.generation) napWhile(this.words, LED, last, BEFORE_CHORES);
    while (Atomics.load(this.words, LED) !== this.generation && !chores.next().done);
  }
}
