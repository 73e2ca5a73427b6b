import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { example, Folder } from './command.ts';
import { expectSameResults, killAndResume, run, unbroken } from './restarts.ts';

const SUITE = example('suite').replace('T_END=5', 'T_END=7');
const SEED = Number(process.env.SEED ?? 1);

test(`runs that are killed at random moments end as the unbroken one does (seed ${SEED})`, async () => {
  const blows = fc.sample(
    fc.record({
      delay: fc.nat(120),
      inWrite: fc.boolean(),
      atRank: fc.boolean(),
      layout: fc.constantFrom('--threads 1', '--threads 2', '--threads 1 --processes 2', '--threads 1 --processes 3'),
    }),
    { seed: SEED, numRuns: Number(process.env.BLOWS ?? 8) },
  );
  const victim = (first, { atRank }) => (atRank && parseInt(spawnSync('pgrep', ['-P', `${first}`], { encoding: 'utf8' }).stdout)) || first;
  const folder = new Folder(SUITE);
  const { killed, torn } = await killAndResume(folder, 'suite', blows, victim);
  expect(killed).toBeGreaterThan(3);
  expect(torn).toBeGreaterThan(0);
  expectSameResults(folder, await unbroken(SUITE));
}, 900_000);

test('a run that fills a real disk goes on once there is room', async (context) => {
  const input = example('suite')
    .replace('DT_PROF=1', 'DT_PROF=1, DT_RESTART=1')
    .replace(/DT_(SLCF|BNDF)=[\d.]+/g, 'DT_$1=0.01');
  const folder = new Folder();
  const mount = (options) => spawnSync('mount', ['-t', 'tmpfs', '-o', options, 'tmpfs', folder.path]).status;
  if (mount('size=2m') !== 0) context.skip('mounting is not allowed here');
  onTestFinished(() => void spawnSync('umount', [folder.path]));
  folder.write('case.fds', input);
  expect(await run(folder, '--threads 1', 1)).toMatch(/cannot write suite\S+: the disk is full\n.*--restart goes on/);
  expect(mount('remount,size=64m')).toBe(0);
  await run(folder, '--restart --threads 1');
  expectSameResults(folder, await unbroken(input));
});
