import { expect, test } from 'vitest';
import { example, Folder } from './command.ts';

const RESULTS = /(?<!_cpu|_steps)\.(csv|sf)$/;

/** In single precision, where a sum that is rounded at another point shows most. */
async function compute(threads) {
  const folder = new Folder(example('wide'));
  const { status, stderr } = await folder.run('case.fds', '--threads', `${threads}`, '--precision', 'single');
  expect(status, stderr).toBe(0);
  // The checkpoint shows every bit of the state. Its last document holds the sums of files that tell the time.
  const checkpoint = folder.contents(/\.restart$/)['wide.restart'];
  const state = checkpoint.slice(0, checkpoint.lastIndexOf('\xa7results'));
  return { devices: folder.table('wide_devc.csv'), files: { ...folder.contents(RESULTS), state } };
}

test('five threads that share a mesh of three planes by bands give the bits of one thread', async () => {
  const one = await compute(1);
  const five = await compute(5);
  expect(one.devices.mean.at(-1)).toBeGreaterThan(30);
  expect(one.files.state).toContain('radiation.correction');
  expect(Object.keys(one.files).filter((file) => five.files[file] !== one.files[file])).toEqual([]);
});
