// What real Chromium draws in the viewer.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { colours, open, painted, probe, set, startViewer } from './browser.ts';
import { example, Folder } from './command.ts';

const TITLE = '<img src=x onerror=alert(1)> & co';
const folder = new Folder(example('shown'));

beforeAll(async () => expect((await folder.run('run', 'case.fds')).status).toBe(0));

test('the viewer draws a slice with its values, and saves the picture', async () => {
  const page = await open(await startViewer(folder, 'case.fds'));
  await painted(page);
  expect(await page.textContent('#title')).toBe(TITLE);
  await page.selectOption('#slice', { index: 1 });
  await set(page, 'time', 0);
  await page.click('#views >> text=Front');
  await set(page, 'solids', false);
  const drawn = await colours(page);
  expect(Math.min(drawn.blue, drawn.red)).toBeGreaterThan(0.02);
  expect(await probe(page, 0.35, 0.5)).toMatch(/\b20\b/);
  expect(await probe(page, 0.65, 0.5)).toMatch(/\b100\b/);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#picture')]);
  expect(download.suggestedFilename()).toBe('shown_0.0.png');
  await page.selectOption('#slice', { index: 0 });
  await painted(page);
  expect((await colours(page)).red).toBeLessThan(0.002);
  expect(page.complaints).toEqual([]);
});

test('the viewer shows an input, and then follows its run', async () => {
  const fresh = new Folder(example('shown'));
  const page = await open(await startViewer(fresh, 'case.fds'));
  await painted(page);
  expect(await page.locator('#slice option').count()).toBeLessThan(2);
  await fresh.run('run', 'case.fds');
  await expect.poll(() => page.textContent('#clock')).toBe('0.2 s');
  expect(await page.locator('#slice option').count()).toBe(3);
});

test('flame, smoke, particles, vectors and boundary values are each drawn, and the cut opens the roof', async () => {
  const fire = new Folder(example('burning'));
  await fire.run('run', 'case.fds');
  const page = await open(await startViewer(fire, 'burning'));
  await painted(page);
  await page.click('#views >> text=Front');
  await set(page, 'slice', 'None');
  const marked = await colours(page);
  await set(page, 'particles', false);
  const bare = await colours(page);
  expect(marked.green).toBeGreaterThan(0.002 + bare.green);

  await set(page, 'smoke', true);
  const smoky = await colours(page);
  // How much of the flame is bright enough to be yellow is a matter of chance.
  expect(smoky.red + smoky.yellow).toBeGreaterThan(0.003 + bare.red + bare.yellow);
  expect(smoky.dark).toBeGreaterThan(0.01 + bare.dark);
  await set(page, 'smoke', false);

  await set(page, 'slice', 'TEMPERATURE, y = 0.4 m');
  const plain = await colours(page);
  await set(page, 'vectors', true);
  expect((await colours(page)).blue).toBeLessThan(plain.blue - 0.002);
  expect(await page.textContent('label:has(#vectors)')).toMatch(/up to [1-9](\.\d)? m\/s/);
  await set(page, 'slice', 'None');

  await page.click('#views >> text=Plan');
  await set(page, 'boundary', 'WALL TEMPERATURE');
  expect(await probe(page, 0.73, 0.5)).toMatch(/: 500\n.*, 0\.00 m/);
  expect(await page.getAttribute('#bars', 'aria-label')).toMatch(/from 20 to 500/);
  await set(page, 'cut', 1.2);
  expect(await probe(page, 0.74, 0.5)).toMatch(/, 1\.20 m/);
  expect(page.complaints).toEqual([]);
});

test('the clock and the saved picture have the time of the frame, and map coordinates keep their decimals', async () => {
  const site = new Folder(example('site'));
  await site.run('run', 'case.fds');
  const page = await open(await startViewer(site, 'site'));
  await painted(page);
  await set(page, 'time', 4);
  expect(await page.textContent('#clock')).toBe('0.0 s');
  await set(page, 'boundary', 'WALL TEMPERATURE');
  await set(page, 'time', 7);
  expect(await page.textContent('#clock')).toBe('10.0 s (surfaces at 7.0 s)');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#picture')]);
  expect(download.suggestedFilename()).toBe('site_10.0.png');

  await set(page, 'boundary', 'None');
  await page.click('#views >> text=Plan');
  expect(await probe(page, 0.5, 0.5)).toMatch(/500000\.40, 5400000\.40, 1\.80 m/);
  expect(page.complaints).toEqual([]);
});

test('a run on two processes shows its progress and the load of each', async () => {
  const fire = new Folder(example('burning').replace('T_END=2', 'T_END=1e5').replace('NFRAMES=2', 'DT_CPU=0.1, DT_HRR=0.1'));
  const page = await open(await startViewer(fire, 'case.fds'));
  const { child, ended } = fire.start(['run', 'case.fds', '--processes', '2', '--threads', '1']);
  await expect.poll(() => page.textContent('#loads')).toMatch(/^Rank 0\d+ % busyRank 1\d+ % busy$/);
  expect(await page.textContent('#status')).toMatch(/^Running at [\d.]+ of 100000 s/);
  child.kill('SIGTERM');
  await ended;
  await expect.poll(() => page.textContent('#status')).toMatch(/^Stopped early/);
});

test("FDS's own run is drawn", async () => {
  const page = await open(await startViewer(folder, resolve('packages/readers/test/known/known.smv')));
  await painted(page);
  await set(page, 'time', 0);
  await page.click('#views >> text=Front');
  await set(page, 'devices', false);
  expect(await probe(page, 0.75, 0.43)).toMatch(/: 300\n/);
  expect(await probe(page, 0.3, 0.43)).toMatch(/: 20\n/);
  expect(page.complaints).toEqual([]);
});

test('a zone run shows its layers as they come down, and its detector as it trips', async () => {
  const flat = new Folder();
  flat.write('dwelling.in', readFileSync('configs/dwelling.in'));
  const page = await open(await startViewer(flat, 'dwelling.in'));
  await painted(page);
  await page.click('#views >> text=Plan');
  const before = await colours(page);
  await flat.run('zone', 'dwelling.in');
  await expect.poll(() => page.textContent('#clock')).toBe('180.0 s');
  await painted(page);
  const [, temperature, height] = /^living room: (\S+) °C above (\S+) m/.exec(await probe(page, 0.4, 0.7));
  const rows = flat.text('dwelling_compartments.csv').trim().split('\n');
  const last = (name) => Number(rows.at(-1).split(',')[rows[0].split(',').indexOf(name)]);
  expect([temperature / last('ULT_1'), height / last('HGT_1')]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
  expect(before.green).toBeGreaterThan(0);
  const { devices } = await page.evaluate(async () => (await fetch('scene')).json());
  expect(devices[0].changes).toEqual([[expect.closeTo(28, -1), true]]);
});
