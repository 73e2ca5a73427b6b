import type { SavedResults } from '@firemesh/results';
import type { Plan } from '../plan.ts';
import type { SavedPiece } from './format.ts';
import { describeMoment, type SavedRun, type Start } from './resuming.ts';
import { REQUEST } from './schedule.ts';
import { CheckpointStore } from './store.ts';
import { checkpointDelay, stopName, Triggers } from './triggers.ts';

export interface KeeperListener {
  /** Passes one of REQUEST on to the stepping. */
  request(bit: number): void;
  fail(error: unknown): void;
}

/** The coordinator's side of the checkpoints: it asks for them, and writes what the ranks send. */
export class Keeper {
  private readonly folder: string;
  private readonly chid: string;
  private readonly description: Omit<SavedRun, 'time' | 'step'>;
  private readonly resumed?: string;
  private readonly delay = checkpointDelay(process.env);
  private readonly store: CheckpointStore;
  private readonly listener: KeeperListener;
  private triggers?: Triggers;
  private isWriting = false;
  private lastGood?: Pick<SavedRun, 'time' | 'step'>;

  /** Touches no file. */
  constructor(folder: string, program: string, { model, checkpoint }: Start, plan: Plan, listener: KeeperListener) {
    const { precision, preconditioner = null, layout } = plan;
    this.folder = folder;
    this.chid = model.chid;
    const { source, included } = model;
    this.description = { program, source, included, intervals: model.outputs.intervals, precision, preconditioner, layout };
    this.resumed = checkpoint?.isParent ? undefined : checkpoint?.name;
    this.lastGood = checkpoint?.run;
    this.store = new CheckpointStore(folder, model.chid);
    this.listener = listener;
  }

  get hasBegun(): boolean {
    return this.triggers !== undefined;
  }

  /** Tells the user where a restart would begin, if anywhere. */
  get prospect(): string | undefined {
    return this.lastGood && `--restart goes on from the checkpoint at ${describeMoment(this.lastGood)}`;
  }

  get stopName(): string {
    return stopName(this.chid);
  }

  /** Just before the first result is written. */
  begin(): void {
    if (this.hasBegun) return;
    this.store.clear(this.resumed);
    this.triggers = new Triggers(this.folder, this.chid, this.delay, {
      checkpoint: () => this.isWriting || this.listener.request(REQUEST.checkpoint),
      stop: () => this.stop(),
    });
  }

  /** Asks for a checkpoint after the next step, and for the run to end with it. */
  stop(): void {
    this.listener.request(REQUEST.stop);
  }

  /** Settles when they are written. */
  add(pieces: readonly SavedPiece[]): Promise<void> {
    this.isWriting = true;
    return this.store.add(pieces);
  }

  /** Once every rank has sent its arrays. */
  commit({ time, step }: Pick<SavedRun, 'time' | 'step'>, saving: Promise<SavedResults>): void {
    const run: SavedRun = { ...this.description, time, step };
    this.store.commit(saving.then((results) => ({ run, results }))).then(() => {
      this.lastGood = run;
      this.isWriting = false;
      this.triggers?.checkpointed();
    }, this.listener.fail);
  }

  /** Settles when all that has come is on disk. */
  flush(): Promise<void> {
    return this.store.flush();
  }

  async close(): Promise<void> {
    await this.store.close();
    this.triggers?.close();
  }
}
