import { get } from 'node:http';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startViewer } from './browser.ts';
import { example, Folder } from './command.ts';
import { report, succeed } from './reports.ts';

const folder = new Folder(example('shown'));
const library = () => import('../../../dist/index.js');

beforeAll(async () => expect((await folder.run('run', 'case.fds')).status).toBe(0));

test('the viewer answers only its own Host and Origin, and serves no file by name', async () => {
  const { port } = new URL(await startViewer(folder, 'case.fds'));
  const status = (path, headers = {}) =>
    new Promise((resolve) => get({ host: '127.0.0.1', port, path, headers }, (reply) => resolve(reply.resume().statusCode)));
  expect(await status('/scene')).toBe(200);
  expect(await status('/scene', { host: 'example.test' })).toBe(403);
  expect(await status('/scene', { origin: 'http://example.test' })).toBe(403);
  for (const path of ['/case.fds', '/../case.fds', '/layers/99']) expect(await status(path)).toBe(404);
});

test('a mean slice is exported as one table across the meshes', async () => {
  expect((await folder.run('export', 'shown', '--format', 'csv', '--average')).status).toBe(0);
  const { x, TEMPERATURE } = folder.table('shown_export/slice_1_temperature_mean.csv');
  expect(x).toHaveLength(17 * 9);
  x.forEach((place, row) => Math.abs(place - 2) > 0.6 && expect(TEMPERATURE[row]).toBeCloseTo(place < 2 ? 20 : 100, 0));
});

test('the library runs a case and reads its fields', async () => {
  const { loadCase, openResults, runCase } = await library();
  const input = loadCase(join(folder.path, 'case.fds'));
  expect(input.summary).toMatchObject({ chid: 'shown', cells: 512, meshes: 2 });
  const run = await runCase(input, { folder: join(folder.path, 'library'), threads: 1 });
  const { slices, devices } = openResults(run.results);
  const [nodes, centres] = slices.map((slice) => slice.frame(0));
  expect([nodes.shape, centres.shape]).toEqual([
    [17, 1, 9],
    [16, 4, 1],
  ]);
  expect([7, 8].map((cell) => Math.round(centres.get(cell, 1, 0)))).toEqual([20, 100]);
  expect(slices[1].coordinates[0][8]).toBeCloseTo(2.125);
  expect(devices[1].values.get(0)).toBeCloseTo(100);
});

test('the library stops on a signal, and refuses bad input by line', async () => {
  const { InputError, runCase } = await library();
  const long = new Folder(example('shown').replace('T_END=0.2', 'T_END=1e6'));
  const control = new AbortController();
  const options = { folder: long.path, threads: 1, signal: control.signal, onProgress: () => control.abort(new Error('enough')) };
  await expect(runCase(join(long.path, 'case.fds'), options)).rejects.toThrow('enough');
  long.write('bad.fds', example('shown').replace('NOISE=F', 'NOSE=F'));
  const error = await runCase(join(long.path, 'bad.fds'), { folder: long.path }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.diagnostics.find(({ severity }) => severity === 'error').line).toBe(4);
});

test('the library takes the dwelling from fire to egress', async () => {
  const { runEgress, runZone } = await library();
  const { people } = runEgress('configs/dwelling.egress', runZone('configs/dwelling.in'));
  expect(people.map(({ outcome }) => outcome)).toEqual(Array(4).fill('escaped'));
});

test('the spectrum of a sine has its frequency, and its integral is the variance', async () => {
  const swaying = new Folder(`&HEAD CHID='sine' /
&MESH IJK=2,2,2, XB=0,1,0,1,0,1 /
&TIME T_END=16, DT=0.015625 /
&MISC SOLID_PHASE_ONLY=T /
&DUMP DT_DEVC=0.015625 /
&DEVC ID='angle', XYZ=0.5,0.5,0.5, QUANTITY='TIME', OUTPUT=F /
&CTRL ID='phase', FUNCTION_TYPE='MULTIPLY', INPUT_ID='angle','CONSTANT', CONSTANT=${2 * Math.PI * 3} /
&CTRL ID='wave', FUNCTION_TYPE='SIN', INPUT_ID='phase' /
&DEVC ID='sway', XYZ=0.5,0.5,0.5, QUANTITY='CONTROL VALUE', CTRL_ID='wave' /
`);
  for (const words of [
    ['run', 'case.fds'],
    ['export', 'sine', '--spectra'],
  ]) {
    const { status, stderr } = await swaying.run(...words);
    expect(status, stderr).toBe(0);
  }
  const { Frequency, sway } = swaying.table('sine_export/spectra.csv');
  expect(Frequency[sway.indexOf(Math.max(...sway))]).toBeCloseTo(3, 1);
  expect(sway.reduce((sum, density) => sum + density * Frequency[1], 0)).toBeCloseTo(0.5, 1);
});

test("a run's slices and boundaries are those that FDS writes for the same input", async () => {
  const { openResults, runCase } = await library();
  const known = 'packages/readers/test/known/known';
  const { results } = await runCase(`${known}.fds`, { folder: join(folder.path, 'known'), threads: 1 });
  const [ours, theirs] = [results, `${known}.smv`].map((name) => {
    const { slices, boundaries } = openResults(name);
    const warm = boundaries.filter((field) => field.frame(0).data.some((value) => value > 25));
    return [...slices, ...warm].map((field) => [field.coordinates, [...field.frame(0).data].map(Math.round)]);
  });
  expect(ours.slice(0, 3)).toEqual(theirs.slice(0, 3));
  expect(ours).toHaveLength(theirs.length);
});

test('map coordinates keep their decimals in exports, in the line file and in the report', async () => {
  const site = new Folder(example('site'));
  await succeed(site, 'run case.fds --threads 1');
  const lines = [5400000, 5400000.2, 5400000.4, 5400000.6, 5400000.8];
  await succeed(site, 'export site --format csv');
  expect([...new Set(site.table('site_export/slice_1_temperature.csv').y)]).toEqual(lines);
  expect(site.table('site_line.csv')['line-y']).toEqual([5400000.125, 5400000.375, 5400000.625]);

  await succeed(site, 'export site');
  for (const name of ['geometry', 'boundary_2_wall-temperature']) {
    const [, data] = /<Points><DataArray type="Float64".*?>(.*?)</.exec(site.text(`site_export/${name}/00000.vtp`));
    const points = new Float64Array(Uint8Array.from(Buffer.from(data, 'base64').subarray(4)).buffer);
    expect(points.filter((at, place) => place % 3 === 1 && !lines.includes(at))).toHaveLength(0);
  }
  expect((await report(site, 'site')).figures.find(({ kind }) => kind === 'picture').edges[1]).toEqual(lines);
});
