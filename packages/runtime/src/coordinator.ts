import type { Case } from '@firemesh/case';
import { describeBreakdown, type RankSummary, Results } from '@firemesh/results';
import type { StepReport } from '@firemesh/solver';
import { describeError, RunFailure } from './failure.ts';
import { countCores } from './launch/machine.ts';
import { type Plan, planRun, type RunOptions } from './plan.ts';
import { Cluster } from './processes/cluster.ts';
import type { Report } from './report.ts';
import { ThreadPool } from './threads/pool.ts';
import type { Delivery } from './threads/reporter.ts';

/** Threads that start before it is known how many the case can use. */
const EARLY_THREADS = 2;
/** KiB of a rank's reports that are acknowledged together: far less than it may send ahead. */
const ACKNOWLEDGED_TOGETHER = 4096;

export interface RunObserver {
  planned(plan: Plan, notes: readonly string[]): void;
  /** Not every step is reported. */
  stepped(step: StepReport): void;
}

export interface RunRequest {
  readonly model: Case;
  /** Where the results go. */
  readonly folder: string;
  /** The program and its version, and what it had to say about the input, for the log. */
  readonly program: string;
  readonly remarks: string;
  readonly observer: RunObserver;
  /** Ends the run as a failure, with the signal's reason as the message. */
  readonly signal: AbortSignal;
}

/** Rank 0's main thread: it starts the other ranks, gathers their reports and writes all output. It serves one run. */
export class Coordinator {
  private readonly options: RunOptions;
  private readonly cluster: Cluster;
  private readonly pool: ThreadPool;
  private readonly summaries: RankSummary[] = [];
  private readonly unacknowledged: number[] = [];
  private results?: Results;
  private outcome?: { resolve(summary: RankSummary): void; reject(error: unknown): void };

  /** Make it before reading the case, so that threads start meanwhile. By default, the other ranks are processes on this machine. */
  constructor(options: RunOptions, cluster = new Cluster()) {
    this.options = options;
    this.cluster = cluster;
    this.pool = new ThreadPool(options.threads ?? Math.min(Math.ceil(countCores() / options.processes), EARLY_THREADS));
  }

  /** Settles when the results are on disk. No file is touched before the solver is set up. */
  async run(request: RunRequest): Promise<RankSummary> {
    const machines = await this.cluster.gather(request.signal);
    const { plan, notes } = planRun(request.model, this.options, machines);
    request.observer.planned(plan, notes);
    try {
      const summary = await new Promise<RankSummary>((resolve, reject) => {
        this.outcome = { resolve, reject };
        this.start(plan, notes, request);
      }).finally(() => (this.outcome = undefined));
      await this.results!.finish(this.summaries);
      return summary;
    } catch (error) {
      const closing = this.close();
      // If the log cannot be written either, the first error is the one to tell.
      await this.results?.abandon(describeError(error), this.summaries).catch(() => {});
      await closing;
      throw error;
    }
  }

  /** Ends the work of all threads and ranks. */
  async close(): Promise<void> {
    await Promise.all([this.cluster.halt(), this.pool.close()]);
  }

  private start(plan: Plan, notes: readonly string[], { model, folder, program, remarks, observer, signal }: RunRequest): void {
    const fail = (error: unknown): void => this.outcome?.reject(error);
    const deliver = (rank: number, { report, weight }: Delivery): void => {
      if (!this.outcome) return;
      try {
        this.receive(plan, rank, report, observer);
        this.acknowledge(rank, weight).catch(fail);
      } catch (error) {
        fail(error);
      }
    };
    signal.addEventListener('abort', () => fail(new RunFailure(String(signal.reason))));
    if (signal.aborted) throw new RunFailure(String(signal.reason));
    const mailbox = this.cluster.start(plan, { deliver, fail });
    this.pool.start(plan, 0, { deliver: (delivery) => deliver(0, delivery), fail }, mailbox);
    this.results = new Results(model, folder, { ...plan, program, remarks: [remarks, ...notes].filter(Boolean) }, fail);
  }

  private receive(plan: Plan, rank: number, report: Report, observer: RunObserver): void {
    const results = this.results!;
    if (report.kind === 'started') return results.begin(report.preconditioner);
    if (report.kind === 'stepped') {
      for (const sample of report.samples) results.record(sample);
      if (!report.step) return;
      results.logStep(report.step);
      return observer.stepped(report.step);
    }
    if (report.kind !== 'ended') return;
    // All ranks meet an instability in the same step, and each first sends the samples that came before it.
    this.summaries[rank] = report.summary;
    if (Object.keys(this.summaries).length < plan.threads.length) return;
    if (report.breakdown) this.outcome!.reject(new RunFailure(describeBreakdown(plan.model, report.breakdown)));
    else this.outcome!.resolve(this.summaries[0]);
  }

  private async acknowledge(rank: number, weight: number): Promise<void> {
    const owed = (this.unacknowledged[rank] ?? 0) + weight;
    this.unacknowledged[rank] = owed < ACKNOWLEDGED_TOGETHER ? owed : 0;
    if (owed < ACKNOWLEDGED_TOGETHER) return;
    await this.results!.flush();
    if (rank === 0) this.pool.acknowledge(owed);
    else this.cluster.acknowledge(rank, owed);
  }
}
