import { describe, expect, test } from 'vitest';
import { nativeObstacle } from '@firemesh/kernel';
import { example, Folder } from './command.ts';
import { asRank, findFreePort, KEY } from './ranks.ts';
import { expectSameResults, run, unbroken } from './restarts.ts';

const INPUT = example('sealed');
const OPTIONS = '--threads 1 --steps 12';
const backendsOf = (folder) => [...folder.text('sealed.out').matchAll(/^ Back end +: (.*)$/gm)].map((match) => match[1]);

/** Makes a process one on which koffi does not load. */
const WITHOUT_KOFFI = `const { dlopen } = process;
process.dlopen = (...given) => {
  if (/koffi/.test(given[1])) throw new Error('not here');
  return dlopen(...given);
};`;

describe.skipIf(nativeObstacle())('on a machine that runs native code', () => {
  const references = {};
  const onWasm = (precision) => (references[precision] ??= unbroken(INPUT, `${OPTIONS} --precision ${precision} --backend wasm`));

  test.each(['double', 'single'])('a run in %s precision chooses it, and writes the bytes of WebAssembly', async (precision) => {
    const folder = await unbroken(INPUT, `${OPTIONS} --precision ${precision}`);
    expectSameResults(folder, await onWasm(precision));
    expect([folder, await onWasm(precision)].flatMap(backendsOf)).toEqual(['native', 'wasm']);
  });

  test('a rank that cannot run it joins with WebAssembly, and the run says so', async () => {
    const folder = new Folder(INPUT);
    folder.write('hinder.cjs', WITHOUT_KOFFI);
    const parameters = ['case.fds', ...OPTIONS.split(' '), '--coordinator', `127.0.0.1:${await findFreePort()}`];
    const ranks = ['', '--require ./hinder.cjs'].map((NODE_OPTIONS, rank) =>
      folder.start(parameters, asRank(rank, 2, { FIREMESH_KEY: KEY, NODE_OPTIONS })),
    );
    const [coordinator] = await Promise.all(ranks.map(({ ended }) => ended));
    expect(coordinator).toMatchObject({ status: 0, stderr: expect.stringMatching(/WebAssembly on rank 1.*koffi does not load/) });
    expect(backendsOf(folder)).toEqual(['native + wasm']);
    expectSameResults(folder, await onWasm('double'));
  });

  test('a checkpoint of one back end goes on with the other', async () => {
    const folder = new Folder(`&DUMP DT_RESTART=1E-6 /\n${INPUT.replace(/^&DUMP.*\n/m, '')}`);
    const whole = await unbroken(folder.text('case.fds'), `${OPTIONS} --backend wasm`);
    await run(folder, '--threads 1 --steps 6 --backend native');
    await run(folder, `${OPTIONS} --restart --backend wasm`);
    expectSameResults(folder, whole);
  });
});
