import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { Worker } from 'node:worker_threads';
import { RunFailure } from '../failure.ts';
import { abortJob, type Placement } from '../launch/environment.ts';
import { patienceFor } from '../launch/rendezvous.ts';
import { atMost } from '../processes/timer.ts';
import { findSystemCall } from './foreign.ts';
import type { World } from './mpi.ts';

/** Seconds for all ranks to take leave of each other. After a failure, some may never come. */
const WAIT_TO_END = { success: 20, failure: 3 };

/** Libraries below MPI would take over signals that Node needs: those that stop a run, and the faults by which WebAssembly traps. */
const LEAVE_SIGNALS = { IPATH_NO_BACKTRACE: '1', HFI_NO_BACKTRACE: '1', UCX_ERROR_SIGNALS: '', UCX_DEBUG_SIGNO: '0' };
/**
 * UCX rewrites the C library's brk and mmap to learn of freed memory, which ruined the heap of one process in a hundred. Frames are
 * small and never freed, so it has little use for that.
 */
const LEAVE_MEMORY = { UCX_MEM_EVENTS: 'no' };

/** Open MPI spends a fifth of a second on looking for fast networks, even where there is none and the user has asked for TCP. */
function skipSearch(): { OMPI_MCA_pml?: string } {
  const asksForTcp = /^(\w+,)*tcp(,|$)/.test(process.env.OMPI_MCA_btl ?? '');
  return asksForTcp && !['infiniband', 'cxi'].some((kind) => existsSync(`/sys/class/${kind}`)) ? { OMPI_MCA_pml: 'ob1' } : {};
}

/** The thread's one answer. */
export type Beginning = { readonly world: World } | { readonly fault: string };

/** To deliver what a leader that has gone has sent last, or to end the library. */
export type Order = 'deliver' | 'end';

/**
 * The main thread's hold on its process's MPI library. The process must do nothing else while the library begins or ends: it then
 * changes the environment, and on a fast network may patch the C library, and neither is safe beside other threads.
 */
export class MpiThread {
  world!: World;
  private readonly worker: Worker;
  private readonly ended: Promise<void>;
  private leaderGone = Promise.resolve();

  private constructor(placement: Placement) {
    for (const [name, value] of Object.entries({ ...LEAVE_SIGNALS, ...LEAVE_MEMORY, ...skipSearch() })) process.env[name] ??= value;
    this.worker = new Worker(new URL('./mpi.js', import.meta.url), { workerData: placement });
    let hasEnded = false;
    this.ended = new Promise((resolve) => this.worker.once('exit', () => resolve(void (hasEnded = true))));
    // Node would wait for ever for a thread that is held in the library, and so would the other ranks for this one.
    process.once('exit', (status) => {
      if (hasEnded && this.world) return;
      if (status !== 0) abortJob(status);
      findSystemCall<(status: number) => void>('void _exit(int)')?.(status);
    });
  }

  /** Settles when all ranks have started their libraries. */
  static async start(placement: Placement): Promise<MpiThread> {
    const thread = new MpiThread(placement);
    const patience = patienceFor(placement);
    const advice = 'Every rank needs --transport mpi, or FIREMESH_TRANSPORT in its own environment.';
    let beginning = { fault: `MPI has not started on all ranks in ${patience} s. ${advice}` } as Beginning;
    const answered = once(thread.worker, 'message').then(
      ([message]) => (beginning = message),
      (error) => (beginning = { fault: error.message }),
    );
    await atMost(patience, answered);
    thread.worker.unref();
    if ('fault' in beginning) throw new RunFailure(`rank ${placement.rank} on ${hostname()}: ${beginning.fault}`);
    thread.world = beginning.world;
    return thread;
  }

  /** The library is the leader's until that has gone. */
  lend(leaderGone: Promise<void>): void {
    this.leaderGone = leaderGone.then(() => this.order('deliver'));
  }

  /** A launcher takes a process that leaves without this for one that has crashed. `quiet` settles when its other threads have ended. */
  async end(status: number, quiet?: Promise<void>): Promise<void> {
    void Promise.allSettled([this.leaderGone, quiet]).then(() => this.order('end'));
    await atMost(status === 0 ? WAIT_TO_END.success : WAIT_TO_END.failure, this.ended);
  }

  private order(order: Order): void {
    this.worker.postMessage(order);
  }
}
