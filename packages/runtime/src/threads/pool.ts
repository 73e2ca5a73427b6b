import { availableParallelism } from 'node:os';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { createMemory } from '@firemesh/kernel';
import type { SavedShare, Tap } from '../checkpoints/shipping.ts';
import { RunFailure } from '../failure.ts';
import type { Plan } from '../plan.ts';
import type { HatchEnd } from '../transports/hatch.ts';
import { acknowledge, createAcknowledgements, type Delivery, type ReportLine, windowOf } from './reporter.ts';
import { createTeamWords, type TeamLayout } from './thread-team.ts';

export interface Task {
  readonly plan: Plan;
  readonly layout: TeamLayout;
  readonly thread: number;
  readonly memory: WebAssembly.Memory;
  /** For the leader alone. */
  readonly line?: ReportLine;
  /** For the leader of one of several ranks. */
  readonly hatch?: HatchEnd;
  /** From a checkpoint. Only the leader can get the arrays of the meshes. */
  readonly saved?: SavedShare & { readonly tap?: Tap };
}

export interface RankListener {
  deliver(delivery: Delivery): void;
  fail(error: unknown): void;
}

/**
 * Piscina loads a module with require() where Node can, and Node aborts the whole process if a thread is ended in the midst of that,
 * as one is when a run is refused early. With the feature off, piscina falls back on import(), which may be cut short safely.
 */
const THREAD_FLAGS: string[] | undefined = process.features.require_module ? ['--no-experimental-require-module'] : undefined;

/** Set-up would grow a thread's young heap to 48 MB for good, and a step allocates next to nothing. */
const YOUNG_MEGABYTES = 6;

/** The main thread's hold on the threads of its rank. They start at once, and load their code while the case is on its way. */
export class ThreadPool {
  private readonly piscina: Piscina;
  private readonly acknowledged = createAcknowledgements();
  private readonly requests = new Int32Array(new SharedArrayBuffer(4));
  private readonly channel = new MessageChannel();
  private readonly tap = { channel: new MessageChannel(), answers: createAcknowledgements() };

  /** More threads than these are started if the plan asks for them, up to one for each core. */
  constructor(threads: number) {
    this.piscina = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: Math.max(threads, availableParallelism()),
      idleTimeout: Infinity,
      recordTiming: false,
      execArgv: THREAD_FLAGS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    // A thread that cannot start fails its task too, which is where the run hears of it.
    this.piscina.on('error', () => {});
  }

  /** A failure in one thread leaves the others waiting for it, so the listener must then close the pool. */
  start(plan: Plan, rank: number, listener: RankListener, hatch?: HatchEnd, part?: unknown): void {
    const threads = plan.threads[rank];
    const layout = { rank, ranks: plan.threads.length, threads, maySpin: plan.maySpin, words: createTeamWords() };
    const memory = createMemory();
    const { port1, port2 } = this.channel;
    port1.on('message', listener.deliver);
    this.piscina.on('error', listener.fail);
    const share = part as SavedShare | undefined;
    const tap = { port: this.tap.channel.port2, answers: this.tap.answers };
    if (share) this.tap.channel.port1.on('message', listener.deliver);
    const window = windowOf(plan.threads.length);
    for (let thread = 0; thread < threads; thread++) {
      const line = thread === 0 ? { port: port2, acknowledged: this.acknowledged, window, requests: this.requests } : undefined;
      const saved = share && (line ? { ...share, tap } : { ...share, places: [] });
      const transferList = (line ? [port2, ...(hatch ? [hatch.port] : []), ...(share ? [tap.port] : [])] : []) as never;
      this.piscina
        .run({ plan, layout, thread, memory, line, hatch: line && hatch, saved } satisfies Task, { transferList })
        .then((failure?: string) => failure && listener.fail(new RunFailure(failure)), listener.fail);
    }
  }

  /** The leader takes one of REQUEST to all ranks with its next step. */
  request(bit: number): void {
    Atomics.or(this.requests, 0, bit);
  }

  /** Lets the leader send this many KiB more. */
  acknowledge(weight: number): void {
    acknowledge(this.acknowledged, weight);
  }

  /** Gives the leader the bytes of the checkpoint that it waits for. */
  supply(bytes: Uint8Array): void {
    // A message copies the whole buffer of a view.
    this.tap.channel.port1.postMessage(bytes.length < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytes);
    acknowledge(this.tap.answers, 1);
  }

  /** Ends the threads, whatever they are doing. */
  close(): Promise<void> {
    this.channel.port1.close();
    this.tap.channel.port1.close();
    return this.piscina.destroy();
  }
}
