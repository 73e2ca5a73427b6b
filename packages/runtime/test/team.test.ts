import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
let folder;

beforeAll(async () => {
  // Inside the project, where the bundles find the libraries.
  mkdirSync(here('../../../runs'), { recursive: true });
  folder = mkdtempSync(here('../../../runs/team-test-'));
  const setup = (bundler) => bundler.onResolve({ filter: /\/stepping\.ts$/ }, () => ({ path: here('fixtures/exercises.ts') }));
  await build({
    entryPoints: { main: here('fixtures/main.ts'), rank: here('../src/entries/rank.ts'), worker: here('../src/entries/worker.ts') },
    outdir: folder,
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['piscina', 'zeromq', 'msgpackr', 'ndarray'],
    plugins: [{ name: 'exercises', setup }],
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

const run = (exercise, threads, processes, transport = '') =>
  spawnSync(process.execPath, ['main.js', exercise, `${threads}`, `${processes}`], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 100_000,
    env: { ...process.env, FIREMESH_TRANSPORT: transport },
  });

test.each([2, 5])("%i threads keep in step, and all get the leader's result", (threads) => {
  expect(run('barriers', threads, 1)).toMatchObject({ status: 0, stderr: '' });
});

test.each(['', 'zeromq'])(
  'three ranks exchange messages, from empty to larger than a mailbox, in order, with the transport "%s"',
  (transport) => {
    expect(run('messages', 1, 3, transport)).toMatchObject({ status: 0, stderr: '' });
  },
);

test('output that outruns the disk is held back, and all of it is written', () => {
  expect(run('output', 1, 2)).toMatchObject({ status: 0, stderr: '' });
  for (const name of ['output_1_1.sf', 'output_2_1.sf']) {
    const bytes = readFileSync(join(folder, name));
    const heading = 3 * 38 + 32;
    const frame = 12 + 4 * 64 ** 3 + 8;
    expect(bytes.length).toBe(heading + 64 * frame);
    for (let time = 0; time < 64; time++) expect(bytes.readFloatLE(heading + (time + 1) * frame - 8)).toBe(time);
  }
});

test.each([
  [3, 1, /^thread 2 failed/],
  [2, 2, /^rank 1 on \S+: thread 1 failed/],
])('an exception ends a run of %i threads in %i processes while the others wait', (threads, processes, culprit) => {
  const { status, stderr } = run('fault', threads, processes);
  expect(status).toBe(1);
  expect(stderr).toMatch(culprit);
  expect(stderr).toContain('RangeError: a fault in the last thread');
});
