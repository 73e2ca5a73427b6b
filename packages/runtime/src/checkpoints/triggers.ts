// What asks for a checkpoint from outside the stepping: the wall clock, and the file CHID.stop.
import { access, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { RunFailure } from '../failure.ts';

const DEFAULT_SECONDS = 300;
/** The longest that a timer can run (ms). */
const LONGEST_DELAY = 2 ** 31 - 1;
/** Milliseconds between looks for the stop file. */
const STOP_POLL = 200;

export const stopName = (chid: string): string => `${chid}.stop`;

/** Milliseconds of wall-clock time from one checkpoint to the next. */
export function checkpointDelay({ FIREMESH_CHECKPOINT_SECONDS: given }: NodeJS.ProcessEnv): number {
  const seconds = given ? Number(given) : DEFAULT_SECONDS;
  if (!(seconds > 0)) throw new RunFailure(`FIREMESH_CHECKPOINT_SECONDS must be a number above 0, not '${given}'`);
  return Math.min(1000 * seconds, LONGEST_DELAY);
}

/** A stop file that is there at the start was meant for an earlier run. Returns a note if there was one. */
export const removeStopFile = (folder: string, chid: string): Promise<string[]> =>
  rm(join(folder, stopName(chid))).then(
    () => [`removed ${stopName(chid)}, which was left from an earlier run`],
    (error) => (error.code === 'ENOENT' ? [] : Promise.reject(error)),
  );

export class Triggers {
  private readonly clock: NodeJS.Timeout;
  private readonly poll: NodeJS.Timeout;

  constructor(folder: string, chid: string, delay: number, listener: { checkpoint(): void; stop(): void }) {
    this.clock = setInterval(listener.checkpoint, delay);
    this.poll = setInterval(() => access(join(folder, stopName(chid))).then(listener.stop, () => {}), STOP_POLL);
  }

  /** The clock runs from the end of a checkpoint, so that the run makes headway however slow the disk is. */
  checkpointed(): void {
    this.clock.refresh();
  }

  close(): void {
    clearInterval(this.clock);
    clearInterval(this.poll);
  }
}
