// What a run keeps of its input, and how it is seen to have ended.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Run } from '@firemesh/readers';
import { beforeAll, describe, expect, test } from 'vitest';
import { Folder } from './command.ts';
import { copyOf, report, succeed, viewer } from './reports.ts';

const sha256 = (contents) => createHash('sha256').update(contents).digest('hex');

// The comment is in Latin-1, so that the file is not UTF-8.
const INPUT = Buffer.from(
  `Salle à manger
&HEAD CHID='success' /
&TIME T_END=0.4, DT=0.1, LOCK_TIME_STEP=T /
&DUMP DT_DEVC=0, DT_RESTART=0.1 /
&MESH IJK=3,3,3, XB=0,2.4,0,2.4,0,2.4 /
&REAC FUEL='PROPANE' /
&CATF OTHER_FILES='fire.txt' /
`,
  'latin1',
);
const FIRE = "&SURF ID='fire', HRRPUA=100, TAU_Q=0.01 /\n&VENT XB=0,0.8,0,0.8,0,0, SURF_ID='fire' /\n";

describe('a field run that is started from another folder', () => {
  const folder = new Folder(INPUT);
  const run = (own, options = '') => succeed(own, `run ../case.fds --threads 1${options}`, { cwd: join(own.path, 'out') });
  const NAME = 'out/success_cat';
  beforeAll(async () => {
    folder.write('fire.txt', FIRE);
    mkdirSync(join(folder.path, 'out'));
    await run(folder);
  });

  test('is reported with its warnings, texts and hashes, and a copy is not taken for an edit', async () => {
    const { text, stderr } = await report(copyOf(folder), NAME);
    for (const part of ['Line 4: DT_DEVC=0 is taken as 1 s', sha256(INPUT), sha256(FIRE), 'Salle à manger', FIRE])
      expect(text).toContain(part);
    expect([stderr, text.includes('differs')]).toEqual(['', false]);
  });

  test('is shown as it was run after an edit, which is told', async () => {
    const copy = copyOf(folder);
    const ask = await viewer(copy, NAME);
    expect((await ask('state')).notices).toEqual([]);
    copy.write('fire.txt', FIRE.replace('100', '900'));
    expect((await ask('state')).notices).toEqual([expect.stringMatching(/^fire.txt on the disk differs/)]);
    copy.write('case.fds', 'nothing');
    const { text } = await report(copy, NAME);
    for (const part of ['case.fds on the disk differs', 'fire.txt on the disk differs', sha256(INPUT), '64 kW'])
      expect(text).toContain(part);
    expect(text).not.toContain('HRRPUA=900');
  });

  test('keeps both inputs when it is restarted with an edited one', async () => {
    const copy = copyOf(folder);
    const longer = INPUT.toString('latin1').replace('T_END=0.4', 'T_END=0.6');
    copy.write('case.fds', longer);
    await run(copy, ' --restart');
    const { text } = await report(copy, NAME);
    expect(text).toMatch(new RegExp(`from a restart at 0.\\d s\nSHA-256 of the input \\| ${sha256(longer)}`));
    expect(text).toMatch(new RegExp(`Earlier input \\| Until 0.\\d s.*${sha256(INPUT)}`));
  });

  test('has its warnings from the log if it kept no record, and a record that is left over is not used', async () => {
    const copy = copyOf(folder);
    copy.write(`${NAME}.smv`, copy.text(`${NAME}.smv`).replace(/KEPT_INPUT\n.*\n/, ''));
    const { text } = await report(copy, NAME);
    expect(text).toContain('warning: DT_DEVC=0 is taken as 1 s');
    expect(text).toContain('case.fds, not found');
  });

  test.each([
    ['is damaged', (text) => text.replace('HRRPUA=100', 'HRRPUA=101')],
    ['is of a later release of Firemesh', (text) => text.replace('"version": 1', '"version": 2')],
  ])('does not use a record that %s', (fault, change) => {
    const copy = copyOf(folder);
    copy.write(`${NAME}_run.json`, change(copy.text(`${NAME}_run.json`)));
    expect(Run.open(join(copy.path, `${NAME}.smv`)).record).toBe(`success_cat_run.json ${fault}.`);
  });

  test.each([
    ['ERROR: the disk is full\n\nSTOP: Firemesh failed', 'failed', 'the disk is full'],
    ['STOP: Firemesh was interrupted by SIGTERM', 'stopped', 'interrupted by SIGTERM'],
    ['STOP: Firemesh was stopped by a KILL control function and completed successfully', 'stopped', 'stopped by a KILL control'],
    ['ERROR: Numerical Instability - FDS stopped', 'failed', 'Numerical Instability'],
    ['STOP: FDS stopped by user', 'stopped', 'stopped by user'],
  ])('whose log ends in %j has not finished, whatever its CHID', (ending, state, reason) => {
    const copy = copyOf(folder);
    copy.write(`${NAME}.out`, `\n${ending} (CHID: success_cat)\n`);
    expect(Run.open(join(copy.path, `${NAME}.smv`)).progress).toMatchObject({ state, reason });
  });
});

test('a run is running while it lives, and killed from the moment that it does not', async () => {
  const folder = new Folder("&HEAD CHID='long' /\n&TIME T_END=1E7 /\n&MESH IJK=2,2,2, XB=0,1,0,1,0,1 /\n");
  const { child, ended } = folder.start(['run', 'case.fds', '--threads', '1']);
  const stateOf = () => Run.open(join(folder.path, 'long.smv')).progress.state;
  await expect.poll(stateOf).toBe('running');
  child.kill('SIGKILL');
  await ended;
  expect(stateOf()).toBe('killed');
});

describe('a zone run', () => {
  const DWELLING = readFileSync('configs/dwelling.in', 'utf8');
  const folder = new Folder();
  beforeAll(async () => {
    folder.write('flat.in', DWELLING.replace(/SIMULATION *= *[\d.]+/, 'SIMULATION=20'));
    await succeed(folder, 'zone flat.in');
  });

  test('is shown in the rooms that were run, and its files are checked', async () => {
    const copy = copyOf(folder);
    copy.write('flat.in', DWELLING.replaceAll('living room', 'lounge'));
    const ask = await viewer(copy, 'flat.in');
    expect((await ask('scene')).rooms[0].id).toBe('living room');
    expect(await ask('state')).toMatchObject({ progress: { state: 'finished', time: 20 }, notices: [expect.stringContaining('differs')] });

    copy.write('flat_devices.csv', '');
    expect((await ask('state')).progress).toMatchObject({ state: 'incomplete', faults: ['flat_devices.csv is not as the run wrote it.'] });

    rmSync(join(copy.path, 'flat_zone.json'));
    expect((await ask('state')).progress.faults).toEqual([expect.stringContaining('has other rooms than the input')]);
    expect((await ask('tables')).rooms).toEqual([]);

    copy.write('flat.in', DWELLING);
    expect((await ask('state')).progress).toMatchObject({ state: 'incomplete', faults: [expect.stringContaining('ends at 20 s')] });
  });

  test('that has failed is seen to have, even without its input', async () => {
    const failing = new Folder();
    failing.write('flat.in', `${DWELLING.replace(/^&TAIL.*/m, '')}\n&MISC MAX_ITERATION=30 /\n`);
    expect((await failing.run('zone', 'flat.in')).status).toBe(1);
    rmSync(join(failing.path, 'flat.in'));
    const { progress } = await (await viewer(failing, 'flat'))('state');
    expect(progress).toMatchObject({ state: 'failed', reason: expect.stringContaining('MAX_ITERATION') });
  });
});
