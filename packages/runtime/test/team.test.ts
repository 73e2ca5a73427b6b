import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from './fixtures/bundle.ts';

const run = (exercise, threads, processes, transport = '', flags = []) =>
  spawnSync(process.execPath, [...flags, 'main.js', exercise, `${threads}`, `${processes}`], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 100_000,
    env: { ...process.env, FIREMESH_TRANSPORT: transport },
  });

test.each([2, 5])("%i threads keep in step, and all get the leader's result", (threads) => {
  expect(run('barriers', threads, 1)).toMatchObject({ status: 0, stderr: '' });
});

test.each(['', 'zeromq'])(
  'three ranks exchange messages, from empty to hundreds of frames, in order, with the transport "%s"',
  (transport) => {
    expect(run('messages', 1, 3, transport)).toMatchObject({ status: 0, stderr: '' });
  },
);

test('where koffi cannot be loaded, the main threads carry the messages', () => {
  const refusal = `const Module = require('module'), load = Module._load;
    Module._load = (name, ...rest) => load(name === 'koffi' ? 'no koffi here' : name, ...rest);`;
  writeFileSync(join(folder, 'no-koffi.cjs'), refusal);
  expect(run('messages', 1, 2, 'zeromq', ['--require', './no-koffi.cjs'])).toMatchObject({ status: 0, stderr: '' });
});

/** What may be on its way, in the spool and gathered for the disk, and the program's own. */
const MOST_HELD = (32 + 16 + 8 + 16) * 2 ** 20;

function expectBounded({ status, stderr, stdout }) {
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(Number(stdout)).toBeGreaterThan(0);
  expect(Number(stdout)).toBeLessThan(MOST_HELD);
}

test('frames of a split mesh that outrun the disk are joined and written, and never held whole', () => {
  expectBounded(run('frames', 1, 3));
  const bytes = readFileSync(join(folder, 'frames_1_1.sf'));
  const plane = 4 * 300 * 280;
  const heading = 3 * 38 + 32;
  const frame = 12 + 260 * plane + 8;
  expect(frame).toBeGreaterThan(MOST_HELD);
  expect(bytes.length).toBe(heading + 2 * frame);
  for (const time of [0, 1]) {
    for (let k = 0; k < 260; k++) {
      const start = heading + time * frame + 16 + k * plane;
      expect(bytes.compare(Buffer.from(new Float32Array(plane / 4).fill(time + k).buffer), 0, plane, start, start + plane)).toBe(0);
    }
  }
});

test('a checkpoint is never held whole, on writing or on resuming', () => {
  expectBounded(run('state', 1, 2));
  expect(statSync(join(folder, 'state.restart')).size).toBeGreaterThan(MOST_HELD);
  expectBounded(run('state', 1, 2));
  expect(readFileSync(join(folder, 'state.out'), 'utf8')).toContain('going on from state.restart');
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
