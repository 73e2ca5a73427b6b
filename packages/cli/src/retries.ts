// `--retries`: each attempt is a process of its own, so that the loss of rank 0 is survived like that of any other.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { hostname } from 'node:os';
import { afterWaking, readSilence, STOP_SIGNALS } from '@firemesh/runtime';
import { STATUS } from './status.ts';

/** How an attempt ends when a rank is lost (EX_TEMPFAIL). Users never see it. */
export const WORTH_RETRYING = 75;
/** Milliseconds between the signs of life of a stepping attempt. */
const PULSE = 1000;
/** They come from its main thread, which may be kept busy, so it is allowed a longer silence than a rank. */
const ALLOWANCE = 1.6;

export interface Attempt {
  readonly isRetry: boolean;
  /** Whether an earlier attempt has stepped. Until then, a checkpoint in the folder is some other run's. */
  readonly resumes: boolean;
}

/** Undefined unless this process is an attempt. */
export const readAttempt = (): Attempt | undefined =>
  process.send && process.env.FIREMESH_ATTEMPT ? JSON.parse(process.env.FIREMESH_ATTEMPT) : undefined;

/** The attempt's side. Returns what to call at each step. */
export function obeySupervisor(interrupt: (reason: string) => void): () => void {
  process.on('message', interrupt).on('disconnect', () => process.exit(STATUS.failed));
  process.channel?.unref();
  const pulse = (): void => void process.send!('stepping', () => {});
  let timer: NodeJS.Timeout | undefined;
  return () => {
    if (!timer) pulse();
    timer ??= setInterval(pulse, PULSE).unref();
  };
}

/** Runs this process's own command until it ends for another reason than a lost rank, or too often. Returns the exit status. */
export async function supervise(retries: number): Promise<number> {
  const silence = ALLOWANCE * readSilence();
  const interruption = new AbortController();
  for (const name of STOP_SIGNALS) process.once(name, () => interruption.abort(`interrupted by ${name}`));
  let resumes = false;
  for (let retry = 0; ; retry++) {
    const env = { ...process.env, FIREMESH_ATTEMPT: JSON.stringify({ isRetry: retry > 0, resumes } satisfies Attempt) };
    const child = fork(process.argv[1], process.argv.slice(2), { env });
    interruption.signal.onabort = () => child.send(interruption.signal.reason, () => {});
    let isFrozen = false;
    let cancel = (): void => {};
    child.on('message', () => {
      resumes = true;
      cancel();
      cancel = afterWaking(silence, () => (isFrozen = child.kill('SIGKILL')));
    });
    const [status, signal] = await once(child, 'close');
    cancel();
    if (signal) console.error(`firemesh: rank 0 on ${hostname()} ${isFrozen ? 'was frozen' : `was killed by ${signal}`}`);
    else if (status !== WORTH_RETRYING) return status;
    if (retry === retries || interruption.signal.aborted) return STATUS.failed;
    console.error(`firemesh: retry ${retry + 1} of ${retries}`);
  }
}
