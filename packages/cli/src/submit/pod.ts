// What runs inside the pods. The volume holds `input/`, `named/`, `results/`, and a mark for each submission whose run is complete.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, open, readdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { STORE_VARIABLE, storedName } from '../files.ts';
import { STATUS } from '../status.ts';
import { packFolder } from './archive.ts';
import { readIndex, unpackInput } from './input-parts.ts';

/** Milliseconds between looks for the mark, while a rank runs and after it has ended well. */
const LOOKS = { during: 2000, after: 100 };
/** Milliseconds for which a rank whose run has ended waits for rank 0's pod to end. */
const LONGEST_WAIT = 60_000;

/** From the results. The input lies apart, so that bringing them back cannot replace a file that the user has edited since. */
const inputPath = (name: string): string => join('..', 'input', basename(name));

/** From the results too: the files that the input names. */
const STORE = join('..', 'named');

const markName = (): string => `complete-${process.env.FIREMESH_SUBMISSION}`;

/** Listing the folder gets past the memory that an NFS client has of a missing file. */
const isComplete = async (volume: string): Promise<boolean> => (await readdir(volume)).includes(markName());

async function syncFile(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

function startRun(parameters: readonly string[], folder: string, stop: AbortSignal): { child: ChildProcess; status: Promise<number> } {
  stop.throwIfAborted();
  const env = { ...process.env, [STORE_VARIABLE]: STORE };
  const child = spawn(process.execPath, [...process.execArgv, process.argv[1], 'run', ...parameters], {
    cwd: folder,
    env,
    stdio: 'inherit',
  });
  stop.addEventListener('abort', () => child.kill('SIGTERM'));
  const status = once(child, 'exit').then(([code, signal]) => {
    if (signal && !child.killed) console.error(`firemesh: the run was killed by ${signal}`);
    return code ?? STATUS.failed;
  });
  return { child, status };
}

async function lead(volume: string, inputParts: string, options: readonly string[], stop: AbortSignal): Promise<number> {
  const { name, bytes, others } = await unpackInput(inputParts);
  const results = join(volume, 'results');
  const input = inputPath(name);
  for (const folder of [results, dirname(join(results, input)), join(results, STORE)]) await mkdir(folder, { recursive: true });
  await writeFile(join(results, input), bytes);
  for (const other of others) await writeFile(join(results, STORE, storedName(other.name)), other.bytes);
  const status = await startRun([input, '--resume', ...options], results, stop).status;
  if (status !== STATUS.finished) return status;
  for (const entry of await readdir(results, { withFileTypes: true })) if (entry.isFile()) await syncFile(join(results, entry.name));
  await writeFile(join(volume, markName()), '');
  return status;
}

/** The Job never starts an index again that has succeeded, so a rank must not succeed while rank 0 may still need it for a retry. */
async function follow(volume: string, inputParts: string, options: readonly string[], stop: AbortSignal): Promise<number> {
  const run = startRun([inputPath(readIndex(inputParts).name), '--resume', ...options], volume, stop);
  try {
    let status: number | undefined;
    while (status === undefined) {
      status = await Promise.race([run.status, sleep(LOOKS.during, undefined, { ref: false })]);
      if (await isComplete(volume)) return STATUS.finished;
    }
    // The first refusal fails the Job, which deletes the pods that still run, with their logs. Only rank 0's log has the diagnostics.
    if (status === STATUS.refused) await waitFor(LONGEST_WAIT / 1000, stop);
    if (status !== STATUS.finished) return status;
    for (const deadline = Date.now() + LONGEST_WAIT; Date.now() < deadline && !stop.aborted; await sleep(LOOKS.after)) {
      if (await isComplete(volume)) return STATUS.finished;
    }
    console.error('firemesh: rank 0 has not completed the run');
    return STATUS.failed;
  } finally {
    run.child.kill('SIGKILL');
  }
}

/** One rank of a Job. Its status is 0 only if the run is complete, and then also in a pod that is started again afterwards. */
export async function serveRank(volume: string, inputParts: string, options: readonly string[], stop: AbortSignal): Promise<number> {
  if (await isComplete(volume)) return STATUS.finished;
  return (process.env.JOB_COMPLETION_INDEX === '0' ? lead : follow)(volume, inputParts, options, stop);
}

/** `after` is the name of the last file that the other side has, in hexadecimal. */
export async function sendResults(volume: string, after = ''): Promise<number> {
  for await (const chunk of packFolder(join(volume, 'results'), Buffer.from(after, 'hex').toString())) {
    await new Promise<void>((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())));
  }
  return STATUS.finished;
}

export async function waitFor(seconds: number, stop: AbortSignal): Promise<number> {
  await sleep(1000 * seconds, undefined, { signal: stop }).catch(() => {});
  return STATUS.finished;
}
