import { cpSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { example, Folder } from './command.ts';
import { expectSameResults, has, killAndResume, resultsOf, run, start, unbroken } from './restarts.ts';

describe('a fire in rooms that open', () => {
  const SUITE = example('suite');
  let reference;
  const whole = () => (reference ??= unbroken(SUITE));

  test('goes on with other threads, processes and a later T_END as if it had never stopped', async () => {
    const folder = new Folder(SUITE.replace('T_END=5', 'T_END=2.4'));
    await run(folder, '--steps 11 --threads 1 --processes 2');
    expect(folder.table('suite_devc.csv').room.at(-1)).toBeGreaterThan(100);
    expect(await run(folder, '--restart --threads 2')).toContain('(step 11)');
    expect(folder.text('suite_devc_ctrl_log.csv')).toContain('alarm,T');
    folder.write('case.fds', `A new comment.\n${SUITE}&MISC RESTART=.TRUE. /`.replace('&TAIL /', ''));
    await run(folder, '--threads 1 --processes 2');
    expectSameResults(folder, await whole());
    expect(folder.text('suite_devc_ctrl_log.csv')).toContain('thermostat,T');
  });

  test('ends the same after being killed at seeded moments', async () => {
    const blows = fc
      .sample(fc.nat(150), { seed: 3, numRuns: 2 })
      .map((delay, blow) => ({ delay, inWrite: blow === 1, layout: '--threads 1' }));
    const folder = new Folder(SUITE);
    const { killed } = await killAndResume(folder, 'suite', blows);
    expect(killed).toBeGreaterThan(0);
    expectSameResults(folder, await whole());
  });
});

test('reacting solids, ducts and leaks keep their bytes across processes, threads and restarts', async () => {
  const reference = await unbroken(example('furnished'));
  const { flow, caught, gas } = reference.table('furnished_devc.csv');
  expect([flow.at(-1) > 0.2, caught.at(-1) > 0, gas.at(-1) - gas[0]]).toEqual([true, true, expect.closeTo(0.016, 5)]);
  const folder = new Folder(example('furnished'));
  await run(folder, '--steps 27 --threads 1 --processes 2');
  await run(folder, '--restart --steps 60 --threads 1');
  await run(folder, '--restart --threads 2');
  expectSameResults(folder, reference);
});

test('the age of air keeps its bytes across processes, threads and restarts', async () => {
  const reference = await unbroken(example('aired'));
  const { inlet, mean } = reference.table('aired_devc.csv');
  expect([inlet.at(-1) > 0.05, inlet.at(-1) < 0.3, mean.at(-1) > 0.5, mean.at(-1) < 1.4]).toEqual([true, true, true, true]);
  const folder = new Folder(example('aired'));
  await run(folder, '--steps 20 --threads 1 --processes 2');
  await run(folder, '--restart --threads 3');
  expectSameResults(folder, reference);
});

test('particles keep their bytes across processes, threads and restarts', async () => {
  const reference = await unbroken(example('sprayed'));
  const budget = reference.table('sprayed_particles.csv');
  for (const column of ['water landed', 'water on walls', 'stick gasified']) expect(budget[column].at(-1)).toBeGreaterThan(0);
  const folder = new Folder(example('sprayed'));
  await run(folder, '--steps 50 --threads 1 --processes 2');
  await run(folder, '--restart --steps 70 --threads 1');
  await run(folder, '--restart --threads 3');
  expectSameResults(folder, reference);
});

test('wind, overlapping meshes and the options of walls keep their bytes across processes, threads and a restart', async () => {
  const reference = await unbroken(example('yard'));
  const { inside, outside, burning, lightest } = reference.table('yard_devc.csv');
  expect([inside.at(-1), outside.at(-1), lightest.at(-1)].map((value) => value.toFixed(3))).toEqual(['270.000', '270.000', '0.700']);
  expect([burning[1], burning.at(-1)].map(Math.sign)).toEqual([0, 1]);
  const folder = new Folder(example('yard'));
  await run(folder, '--steps 12 --threads 1 --processes 2');
  await run(folder, '--restart --threads 2');
  expectSameResults(folder, reference);
});

const BOX = `&HEAD CHID='box' /
&MESH IJK=4,4,4, XB=0,1,0,1,0,1 /
&TIME T_END=4, DT=0.1 /
&DUMP DT_DEVC=0.25, DT_RESTART=1.5 /
&RADI RADIATION=F /
&SURF ID='hot', TMP_FRONT=200 /
&VENT MB='ZMIN', SURF_ID='hot' /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&DEVC ID='T', XYZ=0.6,0.6,0.1, QUANTITY='TEMPERATURE' /
`;

describe('a finished run', () => {
  let finished;
  const original = () => (finished ??= unbroken(BOX));

  async function copy() {
    const folder = new Folder();
    cpSync((await original()).path, folder.path, { recursive: true });
    return folder;
  }

  function flipBit(folder, name) {
    const bytes = readFileSync(join(folder.path, name));
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(join(folder.path, name), bytes);
  }

  test("goes back to DT_RESTART's checkpoint if the newest is damaged", async () => {
    const folder = await copy();
    flipBit(folder, 'box.restart');
    const stderr = await run(folder, '--restart');
    expect(stderr).toMatch(/box\.restart is damaged[^]*box\.restart\.previous, at 3 s/);
    expectSameResults(folder, await original());
  });

  test.each([
    ['a changed case', '', (folder) => folder.write('case.fds', BOX.replace('200', '300')), /:6:17: .*TMP_FRONT on &SURF 'hot'/],
    ['another precision', '--precision single', () => {}, /--precision double/],
    ['a result that is cut short', '', (folder) => truncateSync(join(folder.path, 'box_devc.csv'), 50), /needs box_devc\.csv/],
    ['two damaged checkpoints', '', (folder) => ['', '.previous'].forEach((end) => flipBit(folder, `box.restart${end}`)), /damaged/],
  ])('is left as it is by a restart with %s', async (_, options, spoil, message) => {
    const folder = await copy();
    spoil(folder);
    const before = folder.contents();
    expect(await run(folder, `--restart ${options}`, 2)).toMatch(message);
    expect(folder.contents()).toEqual(before);
  });

  test('loses its checkpoints to a new run', async () => {
    const folder = await copy();
    folder.write('case.fds', BOX.replace('T_END=4', 'T_END=0'));
    await run(folder, '');
    expect(await run(folder, '--restart', 2)).toContain('there is no checkpoint box.restart');
  });
});

describe.skipIf(process.platform !== 'linux')('a run without end', () => {
  const ENDLESS = BOX.replace('T_END=4', 'T_END=1E7').replace('DT_RESTART=1.5', 'DT_HRR=1');
  const rows = (folder) => (has(folder, 'box_devc.csv') ? folder.table('box_devc.csv').Time.length : 0);

  async function startStepping(folder, options) {
    const before = rows(folder);
    const running = start(folder, options);
    await expect.poll(() => rows(folder)).toBeGreaterThan(before + 2);
    return running;
  }

  test('keeps a second run out, and leaves a checkpoint on SIGTERM and on a stop file', async () => {
    const folder = new Folder(ENDLESS);
    const first = await startStepping(folder, '');
    expect(await run(folder, '', 1)).toContain(`already running in this folder: process ${first.child.pid}`);
    first.child.kill('SIGTERM');
    expect(await first.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/SIGTERM.*--restart goes on/) });

    const second = await startStepping(folder, '--restart');
    folder.write('box.stop', '');
    expect(await second.ended).toMatchObject({ status: 0, stderr: expect.stringContaining('stopped by box.stop') });
    const { Time } = folder.table('box_devc.csv');
    expect(Time.filter((time, row) => Math.floor(time / 0.25 + 1e-6) !== row)).toEqual([]);
    expect(Object.keys(folder.contents(/lock|partial/))).toEqual([]);
  });

  test('tells of a full disk, and keeps its last checkpoint', async () => {
    const folder = new Folder(ENDLESS);
    await run(folder, '--steps 5');
    const before = folder.contents(/restart/);
    const { child, ended } = await startStepping(folder, '--restart');
    symlinkSync('/dev/full', join(folder.path, 'box.restart.partial'));
    child.kill('SIGTERM');
    const { status, stderr } = await ended;
    expect(stderr).toMatch(/cannot write box\.restart: the disk is full\n.*\(step 5\)/);
    expect(status).toBe(1);
    expect(has(folder, 'box.restart.partial')).toBe(false);
    expect(folder.contents(/restart/)).toEqual(before);
  });
});

// These files stand for those that users keep. Never write them anew: add a folder for each new version of the format.
test('a checkpoint of format 1 opens, and goes on to the answer that it had', async () => {
  const folder = new Folder();
  cpSync(new URL('./checkpoints/version-1', import.meta.url), folder.path, { recursive: true });
  const [before, expected] = [resultsOf(folder)['kept_devc.csv'], folder.table('expected.csv')];
  rmSync(join(folder.path, 'expected.csv'));
  await run(folder, '--restart');
  expect(folder.text('kept_devc.csv').slice(0, before.length)).toBe(before);
  for (const [name, values] of Object.entries(folder.table('kept_devc.csv'))) {
    const range = Math.max(...expected[name]) - Math.min(...expected[name]);
    expect(values.length).toBe(expected[name].length);
    values.forEach((value, row) => expect(Math.abs(value - expected[name][row]), `${name}, row ${row}`).toBeLessThanOrEqual(0.02 * range));
  }
});
