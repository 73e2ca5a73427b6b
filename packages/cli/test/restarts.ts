// What the tests of checkpoints share.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { Folder } from './command.ts';

const RESULTS = /\.(csv|smv|sf|bf|bnd|s3d|sz|iso|viso|q|prt5)$/;
const words = (options) => options.split(' ').filter(Boolean);

export const has = (folder, name) => existsSync(join(folder.path, name));
export const start = (folder, options, spawning) => folder.start(['run', 'case.fds', ...words(options)], spawning);

export async function run(folder, options, status = 0) {
  const outcome = await start(folder, options).ended;
  expect(outcome.status, outcome.stderr).toBe(status);
  return outcome.stderr;
}

export function resultsOf(folder) {
  return Object.fromEntries(Object.entries(folder.contents(RESULTS)).filter(([name]) => !/_(cpu|steps)\.csv$/.test(name)));
}

export async function unbroken(input, options = '--threads 1') {
  const folder = new Folder(input);
  await run(folder, options);
  return folder;
}

export function expectSameResults(folder, reference) {
  const [actual, expected] = [resultsOf(folder), resultsOf(reference)];
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  expect(Object.keys(expected).filter((name) => actual[name] !== expected[name])).toEqual([]);
}

/**
 * Kills a run again and again, and then lets it finish. Each blow is `{ layout, delay, inWrite }`: it falls so many milliseconds
 * after the run has got its first checkpoint under way, and with `inWrite` waits for a checkpoint that is being written. `victim`
 * turns the first process into the one to kill. Returns how many runs were killed, and how many of them left half a checkpoint.
 */
export async function killAndResume(folder, chid, blows, victim = (first) => first) {
  const partial = `${chid}.restart.partial`;
  const env = { ...process.env, FIREMESH_CHECKPOINT_SECONDS: '0.01' };
  const counts = { killed: 0, torn: 0 };
  for (const blow of blows) {
    const { child, ended } = start(folder, `--resume ${blow.layout}`, { env });
    const until = async (condition) => {
      while (child.exitCode === null && !condition()) await sleep(1);
    };
    await until(() => !has(folder, partial));
    await until(() => has(folder, partial));
    await sleep(blow.delay);
    const target = child.exitCode === null ? victim(child.pid, blow) : undefined;
    if (blow.inWrite) await until(() => has(folder, partial));
    try {
      if (child.exitCode === null) process.kill(target, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
    const { status, stderr } = await ended;
    if (status === 0) break;
    expect(stderr).not.toMatch(/damaged|cannot restart|already running/);
    counts.killed++;
    counts.torn += Number(has(folder, partial));
  }
  await run(folder, '--resume --threads 1');
  return counts;
}
