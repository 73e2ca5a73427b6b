// What real Chromium draws, and what VTK's own reader finds.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { colours, open, painted, probe, set, startViewer } from './browser.ts';
import { example, Folder } from './command.ts';

const TITLE = '<img src=x onerror=alert(1)> & co';
const folder = new Folder(example('shown'));

beforeAll(async () => expect((await folder.run('run', 'case.fds')).status).toBe(0), 60_000);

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
  await expect.poll(() => page.textContent('#clock'), { timeout: 30_000 }).toBe('0.2 s');
  expect(await page.locator('#slice option').count()).toBe(3);
});

test('the report draws its figures, keeps text as text, and asks for nothing', async () => {
  expect((await folder.run('report', 'shown', '--compare', 'shown.smv')).status).toBe(0);
  const page = await open(pathToFileURL(join(folder.path, 'shown_report.html')).href);
  await page.waitForSelector('canvas');
  expect(await page.textContent('h1')).toBe(TITLE);
  expect(await page.locator('img[src=x], b >> text=hot').count()).toBe(0);
  const canvases = Array.from({ length: await page.locator('canvas').count() }, (_, index) => colours(page, `canvas >> nth=${index}`));
  expect((await Promise.all(canvases)).some(({ blue, red }) => blue > 0.05 && red > 0.05)).toBe(true);
  expect(page.complaints).toEqual([]);
});

const READER = `
import glob, json, sys
from vtkmodules import vtkIOXML as io
def read(reader, pattern):
    reader.SetFileName(glob.glob(sys.argv[1] + pattern)[0])
    reader.Update()
    return reader.GetOutput()
grid = read(io.vtkXMLRectilinearGridReader(), '/slice_1_*/00000.vtr')
walls = read(io.vtkXMLPolyDataReader(), '/boundary_*/00001.vtp')
solids = read(io.vtkXMLPolyDataReader(), '/geometry/00000.vtp')
values = grid.GetPointData().GetArray('TEMPERATURE')
print(json.dumps({
    'gas': [values.GetValue(grid.FindPoint(x, 0.5, 1)) for x in (1, 3)],
    'bounds': walls.GetBounds(),
    'wall': walls.GetPointData().GetArray('WALL TEMPERATURE').GetValue(walls.FindPoint(4, 0.5, 1)),
    'corner': solids.GetPoint(solids.FindPoint(0.6, 0.7, 0.3)),
}))`;

test("VTK's reader finds the values where they belong", async () => {
  expect((await folder.run('export', 'shown')).status).toBe(0);
  const found = JSON.parse(execFileSync('/usr/bin/python3', ['-c', READER, join(folder.path, 'shown_export')], { encoding: 'utf8' }));
  expect([...found.gas, found.wall].map(Math.round)).toEqual([20, 100, 100]);
  expect(found.bounds).toEqual([0, 4, 0, 1, 0, 2]);
  expect(found.corner).toEqual([0.5, 0.75, 0.25]);
});
