import type { Case } from '@firemesh/case';
import { describeBreakdown, type RankSummary, Results } from '@firemesh/results';
import type { KeptInput } from '@firemesh/results/record';
import type { StepReport } from '@firemesh/solver';
import { readInto } from './checkpoints/format.ts';
import { Gate } from './checkpoints/gate.ts';
import { recordOf } from './checkpoints/history.ts';
import { Keeper } from './checkpoints/keeper.ts';
import { RunLock } from './checkpoints/lock.ts';
import { type Checkpoint, describeMoment, findStart, type Start } from './checkpoints/resuming.ts';
import { shareOf } from './checkpoints/shipping.ts';
import { removeStopFile } from './checkpoints/triggers.ts';
import { describeError, RunFailure } from './failure.ts';
import { countCores } from './launch/machine.ts';
import { FrameDesk } from './output/frames.ts';
import { createJoiner } from './partition/joiner.ts';
import { type Plan, planRun, type RunOptions } from './plan.ts';
import { Cluster } from './processes/cluster.ts';
import type { Report } from './report.ts';
import { ThreadPool } from './threads/pool.ts';
import { type Delivery, windowOf } from './threads/reporter.ts';

/** Threads that start before it is known how many the case can use. */
const EARLY_THREADS = 2;
/** The share of what a rank may send ahead that is acknowledged together. */
const ACKNOWLEDGED_TOGETHER = 1 / 4;

export interface RunObserver {
  planned(plan: Plan, notes: readonly string[]): void;
  /** Not every step is reported. */
  stepped(step: StepReport): void;
  /** A check of the audit has failed. */
  breached?(message: string): void;
}

export interface RunRequest {
  readonly model: Case;
  /** Where the results go. */
  readonly folder: string;
  /** The program and its version, and what it had to say about the input, for the log. */
  readonly program: string;
  readonly remarks: string;
  /** For the run's record. */
  readonly input?: KeptInput;
  readonly observer: RunObserver;
  /** Ends the run after a checkpoint, as a failure with the signal's reason as the message. */
  readonly signal: AbortSignal;
}

export interface RunOutcome extends RankSummary {
  /** Why the run has ended early, at a checkpoint. */
  readonly stopped?: string;
  /** The checks of the audit that have failed. */
  readonly breaches: readonly string[];
}

interface Ending {
  readonly summary: RankSummary;
  readonly stopped: boolean;
}

class Unstable extends RunFailure {}

/** Rank 0's main thread: it starts the other ranks, gathers their reports and writes all output. It serves one run. */
export class Coordinator {
  private readonly options: RunOptions;
  private readonly cluster: Cluster;
  private readonly pool: ThreadPool;
  /** By rank, once they have ended. */
  readonly summaries: RankSummary[] = [];
  private readonly unacknowledged: number[] = [];
  private results?: Results;
  private keeper?: Keeper;
  private frames?: FrameDesk;
  /** Reports are dealt with one at a time, each at the pace of the disk. This settles with the last that has come. */
  private backlog = Promise.resolve();
  /** Whether the files have become another run's. */
  private isForsaken = false;
  private outcome?: { resolve(ending: Ending): void; reject(error: unknown): void };
  private readonly fail = (error: unknown): void => this.outcome?.reject(error);

  /** Make it before reading the case, so that threads start meanwhile. By default, the other ranks are processes on this machine. */
  constructor(options: RunOptions, cluster = new Cluster()) {
    this.options = options;
    this.cluster = cluster;
    this.pool = new ThreadPool(options.threads ?? Math.min(Math.ceil(countCores() / options.processes), EARLY_THREADS));
  }

  /** Settles when the results are on disk. No result or checkpoint is touched before the solver is set up. */
  async run(request: RunRequest): Promise<RunOutcome> {
    const { model, folder } = request;
    const lock = new RunLock(folder, model.chid);
    await lock.acquire((error) => {
      this.isForsaken = true;
      this.results?.forsake();
      this.fail(error);
    });
    let start: Start | undefined;
    try {
      start = await findStart(model, this.options, folder);
      const leftovers = await removeStopFile(folder, model.chid);
      const gathered = await this.cluster.gather(request.signal);
      const machines =
        gathered && this.cluster.resources(gathered.length).map(({ nativeObstacle }, rank) => ({ ...gathered[rank], nativeObstacle }));
      const planned = planRun(start.model, start.options, machines, start.checkpoint?.run.layout);
      const notes = [...start.notes, ...leftovers, ...planned.notes];
      request.observer.planned(planned.plan, notes);
      const ending = await this.perform(start, planned.plan, notes, request);
      // Giving a large memory back takes as long as closing the files.
      const closing = this.close();
      return { ...(await this.conclude(ending, request.signal).finally(() => closing)), breaches: this.results!.breaches };
    } finally {
      await Promise.allSettled([start?.checkpoint?.file.close(), this.frames?.close()]);
      await lock.release();
    }
  }

  /** Ends the work of all threads and ranks. */
  async close(): Promise<void> {
    await Promise.all([this.cluster.halt(), this.pool.close()]);
  }

  /** Settles when the ranks have ended and their last checkpoint is on disk. */
  private async perform(start: Start, plan: Plan, notes: readonly string[], request: RunRequest): Promise<Ending> {
    const record = request.input && (await recordOf(request.input, start, request.folder));
    const listener = { request: (bit: number) => this.pool.request(bit), fail: this.fail };
    const keeper = (this.keeper = new Keeper(request.folder, request.program, start, plan, listener));
    try {
      const ending = await new Promise<Ending>((resolve, reject) => {
        this.outcome = { resolve, reject };
        this.start(start, plan, notes, request);
        if (record) this.results!.keep(record);
      }).finally(() => (this.outcome = undefined));
      await keeper.flush();
      return ending;
    } catch (error) {
      const closing = this.close();
      await this.backlog.catch(() => {});
      await keeper.close();
      // The same instability would come again.
      if (error instanceof Error && keeper.prospect && !(error instanceof Unstable)) error.message += `\n${keeper.prospect}`;
      // If the log cannot be written either, the first error is the one to tell.
      await this.results?.abandon(describeError(error), this.summaries).catch(() => {});
      await closing;
      throw error;
    } finally {
      await keeper.close();
    }
  }

  private async conclude({ summary, stopped }: Ending, signal: AbortSignal): Promise<Omit<RunOutcome, 'breaches'>> {
    const { results, keeper, summaries } = this;
    if (!stopped) return results!.finish(summaries).then(() => summary);
    const reason = signal.aborted ? String(signal.reason) : `stopped by ${keeper!.stopName}`;
    await results!.pause(reason, summaries);
    if (signal.aborted) throw new RunFailure(`${reason}; ${keeper!.prospect}`);
    return { ...summary, stopped: reason };
  }

  private start({ model, checkpoint }: Start, plan: Plan, notes: readonly string[], request: RunRequest): void {
    const { folder, program, remarks, observer, signal } = request;
    const { fail } = this;
    const keeper = this.keeper!;
    const joiner = createJoiner(model, plan);
    const gate = new Gate(
      plan.threads.length,
      (rank, { report, weight }) =>
        this.enqueue(async () => {
          await this.receive(plan, rank, report, observer);
          this.acknowledge(plan, rank, weight);
        }),
      (moment) =>
        this.enqueue(() => {
          this.results!.note(`Checkpoint at ${describeMoment(moment)}`);
          keeper.commit(moment, this.results!.save());
        }),
    );
    let loading = plan.threads.length;
    const deliver = (rank: number, delivery: Delivery): void => {
      const { report } = delivery;
      if (!this.outcome) return;
      // The room of a checkpoint that has been replaced comes free only once it is closed.
      if (report.kind === 'started' && --loading === 0) checkpoint?.file.close().catch(fail);
      if (report.kind === 'wanted') this.supply(checkpoint!, rank, report.position, report.bytes).catch(fail);
      else gate.admit(rank, delivery);
    };
    // During the set-up there is nothing to save.
    signal.addEventListener('abort', () => (keeper.hasBegun ? keeper.stop() : fail(new RunFailure(String(signal.reason)))));
    if (signal.aborted) throw new RunFailure(String(signal.reason));
    const partOf = checkpoint && ((rank: number) => shareOf(checkpoint, plan.assignment, rank));
    const hatch = this.cluster.start(plan, { deliver, fail }, partOf);
    this.pool.start(plan, 0, { deliver: (delivery) => deliver(0, delivery), fail }, hatch, partOf?.(0));
    const description = { ...plan, program, remarks: [remarks, ...notes].filter(Boolean) };
    this.results = new Results(model, folder, description, fail, checkpoint?.results);
    this.results.onBreach = observer.breached;
    this.frames = new FrameDesk(folder, joiner, this.results);
  }

  /** After one failure, nothing more is done. */
  private enqueue(work: () => Promise<void> | void): void {
    this.backlog = this.backlog.then(() => (this.isForsaken ? undefined : work()));
    this.backlog.catch(this.fail);
  }

  private async receive(plan: Plan, rank: number, report: Report, observer: RunObserver): Promise<void> {
    const results = this.results!;
    const keeper = this.keeper!;
    switch (report.kind) {
      case 'started':
        keeper.begin();
        return results.begin(report.preconditioner);
      case 'piece':
        return this.frames!.addPiece(rank, report.bytes);
      case 'stepped':
        if (report.step) results.logStep(report.step);
        if (report.rest) await this.frames!.addPiece(rank, report.rest);
        await this.frames!.addSamples(rank, report.samples);
        return report.step && observer.stepped(report.step);
      case 'timed':
        return results.logTimes(rank, report.summary);
      case 'state':
        return keeper.add(report.pieces);
      case 'ended':
        // All ranks meet an instability in the same step, and each first sends the samples that came before it.
        this.summaries[rank] = report.summary;
        if (Object.keys(this.summaries).length < plan.threads.length) return;
        if (report.breakdown) return this.fail(new Unstable(describeBreakdown(plan.model, report.breakdown)));
        return this.outcome?.resolve({ summary: this.summaries[0], stopped: report.stopped });
    }
  }

  private async supply({ name, file }: Checkpoint, rank: number, position: number, length: number): Promise<void> {
    const bytes = await readInto(file, new Uint8Array(length), position).catch((error: Error) => {
      throw new RunFailure(`cannot read ${name}: ${error.message}`);
    });
    if (!this.outcome) return;
    if (rank === 0) this.pool.supply(bytes);
    else this.cluster.supply(rank, bytes);
  }

  private acknowledge(plan: Plan, rank: number, weight: number): void {
    const owed = (this.unacknowledged[rank] ?? 0) + weight;
    const isDue = owed >= ACKNOWLEDGED_TOGETHER * windowOf(plan.threads.length);
    this.unacknowledged[rank] = isDue ? 0 : owed;
    if (!isDue || !this.outcome) return;
    if (rank === 0) this.pool.acknowledge(owed);
    else this.cluster.acknowledge(rank, owed);
  }
}
