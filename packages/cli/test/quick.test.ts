import { readFileSync } from 'node:fs';
import { CATALOGUE } from '@firemesh/calc';
import { parseTable } from '@firemesh/readers';
import { describe, expect, test } from 'vitest';
import { kebab } from '../src/calc/values.ts';
import { createProgram } from '../src/program.ts';
import { Folder } from './command.ts';

const config = (name) => readFileSync(new URL(`../../../configs/${name}`, import.meta.url), 'utf8');
const ROOM = `&TIME SIMULATION=60, SPREADSHEET=10 /\n&MATL ID='G', CONDUCTIVITY=0.16, DENSITY=790, SPECIFIC_HEAT=0.9, THICKNESS=0.016 /
  &COMP ID='=room', WIDTH=3, DEPTH=3, HEIGHT=2.4, CEILING_MATL_ID='G', WALL_MATL_ID='G', FLOOR_MATL_ID='G' /
  &VENT TYPE='WALL', COMP_IDS='=room','OUTSIDE', WIDTH=0.8, TOP=2, OFFSET=1 /
  &FIRE ID='f', COMP_ID='=room', FIRE_ID='f', LOCATION=1.5,1.5 /
  &CHEM ID='f', CARBON=3, HYDROGEN=8, HEAT_OF_COMBUSTION=46000, RADIATIVE_FRACTION=0.3, HRR=150, AREA=0.16, SOOT_YIELD=0.02 /`;

function folderWith(text) {
  const folder = new Folder();
  folder.write('room.in', text);
  return folder;
}

const column = (folder, file, name) => parseTable(folder.text(file)).find((each) => each.name === name).values;

describe('zone', () => {
  test("writes CFAST's files with IDs as text, and bad input leaves them alone", async () => {
    const folder = folderWith(ROOM);
    expect((await folder.run('zone', 'room.in')).status).toBe(0);
    const before = folder.contents(/csv$/);
    expect(Object.keys(before)).toHaveLength(5);
    expect(before['room_walls.csv'].split('\n')[2]).toMatch(/^Time,'=room,/);
    folder.write('room.in', ROOM.replace('TOP=2', 'TOP=9'));
    expect(await folder.run('zone', 'room.in')).toMatchObject({ status: 2, stderr: expect.stringMatching(/room.in:4:\d+: error/) });
    expect(folder.contents(/csv$/)).toEqual(before);
  });

  test('a run that cannot finish says so with status 1', async () => {
    const outcome = await folderWith(`${ROOM}\n&MISC MAX_ITERATION=5 /`).run('zone', 'room.in');
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining('no convergence') });
  });

  test('a sweep has a row for each combination, with the figures of a single run', async () => {
    const folder = folderWith(ROOM);
    await folder.run('zone', 'room.in');
    const { status } = await folder.run('zone', 'room.in', '--vary', 'FIRE.f.HRR_FACTOR=1:2:3', '--vary', 'COMP.=room.HEIGHT=2.4,1');
    const [heats, peaks] = ['f peak heat release', '=room hottest layer'].map((name) => [...column(folder, 'room_sweep.csv', name)]);
    expect([status, heats]).toEqual([1, [150, NaN, 225, NaN, 300, NaN]]);
    expect(peaks[0]).toBe(column(folder, 'room_compartments.csv', 'ULT_1').at(-1));
    expect(folder.text('room_sweep.csv')).toMatch(/refused at line 4/);
  });

  test('a sweep refuses a name that is varied twice or has no effect, and warns of one that changes no figure', async () => {
    const folder = folderWith(`${ROOM}\n&TABL ID='f', LABELS='TIME','SOOT_YIELD', DATA=0,0.1 /`.replace('SIMULATION=60', 'SIMULATION=2'));
    const sweep = (...variations) => folder.run('zone', 'room.in', '--threads', '1', ...variations.flatMap((each) => ['--vary', each]));
    const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
    expect(await sweep('CHEM.f.SOOT_YIELD=0.01,0.2')).toMatchObject(refusal('CHEM.f.SOOT_YIELD has no effect'));
    expect((await sweep('CHEM.f.HRR=1,2', 'chem.f.hrr=3,4')).stderr).toMatch(/error: .*CHEM.f.HRR is varied already/);
    expect(await sweep('CHEM.HRR=1,2', 'CHEM.f.HRR=3,4')).toMatchObject(refusal('CHEM.HRR has no effect'));
    expect(folder.contents(/csv$/)).toEqual({});
    const { status, stderr } = await sweep('VENT.OFFSET=0,1', 'CHEM.f.HRR=100,0');
    expect([status, stderr.match(/\S+ changes none|releases no heat/g)]).toEqual([0, ['releases no heat', 'VENT.OFFSET changes none']]);
  });

  test('a converted room has the hot layer of the zone run within 20 %', async () => {
    const folder = folderWith(ROOM);
    await folder.run('zone', 'room.in');
    await folder.run('zone', 'room.in', '--to-fds', '--cell-size', '0.2');
    expect((await folder.run('room_field.fds', '--threads', '1')).status).toBe(0);
    const field = column(folder, 'room_field_devc.csv', '=room upper').slice(-8);
    const rise = field.reduce((sum, value) => sum + value) / field.length - 20;
    expect(Math.abs(rise / (column(folder, 'room_compartments.csv', 'ULT_1').at(-1) - 20) - 1)).toBeLessThan(0.2);
    expect((await folder.run('zone', 'room.in', '--to-fds')).stderr).toMatch(/room_field.fds exists/);
  });
});

test('the dwelling goes from fire to egress, and converts to an input that is accepted', async () => {
  const folder = folderWith(config('dwelling.in'));
  folder.write('plan', config('dwelling.egress'));
  await folder.run('zone', 'room.in');
  const { people, rooms } = JSON.parse((await folder.run('egress', 'plan', 'room', '--json')).stdout);
  expect(people.map(({ outcome }) => outcome)).toEqual(Array(4).fill('escaped'));
  expect(rooms.find(({ id }) => id === 'hall').verdict).toBe('unsafe');
  await folder.run('zone', 'room.in', '--to-fds', '--cell-size', '0.15');
  expect((await folder.run('check', 'room_field.fds')).status).toBe(0);
  const heads = (text) => [...text.matchAll(/ID='(hall|bedroom)[^']* temperature', XYZ=([^Q]*),/g)].map(([, , at]) => at.split(','));
  const placed = heads(folder.text('room_field.fds'));
  const wanted = heads((await folder.run('egress', 'plan', '--devices')).stdout).filter(([, y]) => y > 3);
  expect(wanted.length).toBeGreaterThan(3);
  expect(wanted.filter(([x, y]) => !placed.some((at) => Math.hypot(at[0] - x, at[1] - y) < 1))).toEqual([]);
});

describe('calc', () => {
  test.each([...CATALOGUE])('the example of %s runs', async (name, { example }) => {
    const [printed, { log, error }] = [[], console];
    Object.assign(console, { log: (text) => printed.push(text), error: () => undefined });
    await createProgram('0').parseAsync(['calc', kebab(name), ...example.split(' ').filter(Boolean), '--json'], { from: 'user' });
    Object.assign(console, { log, error });
    expect(JSON.parse(printed[0])).toMatchObject({ calculation: kebab(name), results: expect.any(Object) });
  });

  test('takes units, gives its equation in its help, and refuses by option', async () => {
    const folder = new Folder();
    const run = (text) => folder.run('calc', 'buoyant-head', ...text.split(' '));
    expect((await run('--temperature 572F --depth 150cm')).stdout).toBe((await run('--temperature 300 --depth 1.5')).stdout);
    expect((await run('--help')).stdout).toMatch(/FPEtool[^]*dp = 353/);
    expect(await run('--temperature 300 --depth 2kg')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--depth cannot be in 'kg'/),
    });
  });
});
