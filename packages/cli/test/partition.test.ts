import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Folder } from './command.ts';

const INPUT = `&HEAD CHID='=hall&' /
&TIME T_END=5 /
&RADI RADIATION=.FALSE. /
&MESH ID='it''s', IJK=16,4,8,
      XB=0,3.2,0,0.8,0,1.6 /
&SURF ID='hot', TMP_FRONT=300 /
&OBST XB=1.2,2,0,0.8,0,0.4, SURF_ID='hot' /
&VENT MB='ZMAX', SURF_ID='OPEN' /
&SLCF PBY=0.4, QUANTITY='TEMPERATURE' /
&BNDF QUANTITY='WALL TEMPERATURE' /
`;

test("a run with more processes than meshes splits them, writes the user's, and tells where its time went", async () => {
  const [whole, split] = [0, 1].map(() => new Folder(INPUT.replace('=hall&', 'hall')));
  const [, { status, stderr }] = await Promise.all([
    whole.run('case.fds', '--steps', '2', '--threads', '1'),
    split.run('case.fds', '--steps', '2', '--threads', '1', '--processes', '2'),
  ]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/mesh 1 \(line 4\) is split into 2 parts/);
  const sizes = (folder) => Object.entries(folder.contents(/\.(sf|bf|smv)$/)).map(([name, { length }]) => [name, length]);
  expect(sizes(split)).toEqual(sizes(whole));
  expect(split.text('hall.smv')).toBe(whole.text('hall.smv'));

  const [names, ...rows] = split
    .text('hall_cpu.csv')
    .trimEnd()
    .split('\n')
    .map((row) => row.split(','));
  expect(names.join()).toBe('Rank,MAIN,DIVG,MASS,VELO,PRES,WALL,DUMP,PART,RADI,FIRE,COMM,BLNK,HVAC,GEOM,VEGE,Total T_USED (s)');
  expect(rows.map(([rank]) => Number(rank))).toEqual([0, 1]);
  for (const row of rows) expect(row.slice(1, -1).reduce((sum, cell) => sum + Number(cell), 0) / row.at(-1)).toBeCloseTo(1, 2);
  expect(split.text('hall.out')).toMatch(/Compute +Exchange +Waiting.*\n +Rank 0.*\n +Rank 1/);
});

test('partition lists candidates and a projection, and writes nothing', async () => {
  const folder = new Folder(INPUT);
  const { status, stdout, stderr } = await folder.run('partition', 'case.fds', '--processes', '2,4,500', '--project', '--estimate');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ +4 +\dx1x\d \* ~ +4 +\d+ % +[\d.]+ +[\d.]+ +\d+ %$/m);
  expect(stdout).toMatch(/PROJECTION, not a measurement[^]*\n +8 +4x1x2/);
  expect(stderr).toContain('at most 8 parts');
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('partition replays a record of ranks and threads over the link that it is given', async () => {
  const folder = new Folder(INPUT.replace('16,4,8', '8,4,4'));
  const link = ['--latency', '1000000', '--overhead', '0'];
  const { status, stdout } = await folder.run('partition', 'case.fds', '--processes', '2', '--threads', '2', '--steps', '1', ...link);
  expect(status).toBe(0);
  // Each round takes a second, beside which the work is nothing.
  const [, milliseconds] = stdout.match(/^2 x 2 +2x1x1 \* +2 +\d+ % +[\d.]+ +(\d+) +0 %$/m);
  expect(Number(milliseconds)).toBeGreaterThan(4000);
  expect(Number(milliseconds) % 1000).toBeLessThan(500);
  expect(readdirSync(folder.path)).toEqual(['case.fds']);
});

test('with more ranks than it may record, partition projects, and says so', async () => {
  const folder = new Folder(INPUT.replace('16,4,8', '24,4,4'));
  const { stdout } = await folder.run('partition', 'case.fds', '--processes', '6', '--recorded', '4', '--steps', '1', '--overhead', '5');
  expect(stdout).toMatch(/^ +6 +6x1x1 \* \+ +6 [^]*^\+ a PROJECTION/m);
});

test('--write saves a copy that runs as it stands, and overwrites nothing', async () => {
  const folder = new Folder(INPUT);
  expect(await folder.run('partition', 'case.fds', '--processes', '4', '--write', '--estimate')).toMatchObject({ status: 0, stderr: '' });
  const records = folder
    .text('case_split.fds')
    .split('\n')
    .filter((line) => line.startsWith('&MESH'));
  expect(records.map((record) => record.match(/^&MESH ID='it''s_\d', .* MPI_PROCESS=(\d) \/$/)[1])).toEqual(['0', '1', '2', '3']);
  expect((await folder.run('partition', 'case_split.fds', '--processes', '4', '--estimate')).stdout).toMatch(
    /512 cells in 4 meshes[^]*MPI_PROCESS \*/,
  );
  const refusal = await folder.run('partition', 'case.fds', '--write', './case.fds');
  expect(refusal).toMatchObject({ status: 1, stderr: expect.stringContaining('exists already') });
  expect(folder.text('case.fds')).toBe(INPUT);
});

test('--write warns of what the new meshes change', async () => {
  const folder = new Folder(`&HEAD CHID='ties' /\n&MESH IJK=32,4,4, XB=0,3.2,0,0.4,0,0.4 /
&MULT ID='posts', DX=0.3, I_UPPER=9 /\n&OBST XB=0.05,0.25,0,0.2,0,0.2, MULT_ID='posts' /
&SLCF PBY=0.2, QUANTITY='TEMPERATURE', MESH_NUMBER=1 /\n`);
  const { stderr } = await folder.run('partition', 'case.fds', '--processes', '4', '--write', '--estimate');
  expect(stderr).toMatch(/case.fds:4: an edge half a cell from a grid line[^]*case.fds:5: MESH_NUMBER/);
});

test("--measure leaves earlier results alone, and keeps the user's text as text", async () => {
  const folder = new Folder(INPUT.replace('16,4,8', '8,4,4'));
  folder.write('=hall&.out', 'an earlier result');
  const { status, stdout } = await folder.run('partition', 'case.fds', '--measure', '--processes', '2', '--steps', '2');
  expect(status).toBe(0);
  expect(readdirSync(folder.path).sort()).toEqual([
    ...['.out', '_scaling.csv', '_scaling.svg', '_scaling.txt'].map((end) => `=hall&${end}`),
    'case.fds',
  ]);
  expect(folder.text('=hall&.out')).toBe('an earlier result');
  expect(stdout).toContain(folder.text('=hall&_scaling.txt'));
  const rows = folder
    .text('=hall&_scaling.csv')
    .trimEnd()
    .split('\n')
    .slice(2)
    .map((row) => row.split(','));
  expect(rows.map(([name, scaling, , ranks]) => `${name} ${scaling} ${ranks}`)).toEqual(
    ['strong', 'weak'].flatMap((scaling) => [1, 2, 2].map((ranks) => `'=hall& ${scaling} ${ranks}`)),
  );
  // Compute, exchange and waiting make up the step.
  for (const row of [rows[0], rows[3]]) expect(row.slice(-4, -1).reduce((sum, cell) => sum + Number(cell), 0) / row[7]).toBeCloseTo(1, 3);
  expect(folder.text('=hall&_scaling.svg')).toContain('Scaling of =hall&#38;');
});

test('partition refuses bad input as run does', async () => {
  const folder = new Folder('&MESH IJK=0,1,1 /\n');
  expect(await folder.run('partition', 'case.fds')).toMatchObject({ status: 2, stderr: expect.stringContaining('case.fds:1:') });
  expect(await folder.run('partition', 'case.fds', '--processes', '2,x')).toMatchObject({
    stderr: expect.stringContaining('whole numbers'),
  });
  for (const options of ['--latency -1', '--bandwidth 0', '--hostfile hosts --latency 5', '--measure --overhead 1']) {
    expect((await folder.run('partition', 'case.fds', ...options.split(' '))).stderr).toMatch(/^error: option '--/);
  }
});
