// What real Chromium draws of a report, and what VTK's own reader finds in an export.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { colours, open } from './browser.ts';
import { example, Folder } from './command.ts';
import { copyOf, report as reportText, viewer } from './reports.ts';

const folder = new Folder(example('shown'));

beforeAll(async () => expect((await folder.run('run', 'case.fds')).status).toBe(0));

async function report(...options) {
  const { status, stderr } = await folder.run('report', 'shown', ...options);
  expect(status, stderr).toBe(0);
  const page = await open(pathToFileURL(join(folder.path, 'shown_report.html')).href);
  await page.waitForSelector('canvas');
  return page;
}

test('the report draws its figures, keeps text as text, and asks for nothing', async () => {
  const page = await report();
  expect(await page.textContent('h1')).toBe('<img src=x onerror=alert(1)> & co');
  expect(await page.locator('img[src=x], b >> text=hot').count()).toBe(0);
  const drawn = await colours(page, 'figure:has-text("y = 0.5 m") canvas >> nth=0');
  expect(Math.min(drawn.blue, drawn.red)).toBeGreaterThan(0.05);
  expect(page.complaints).toEqual([]);
});

test('a cooler run is laid over it, on one scale, and stays tenable where the first does not', async () => {
  folder.write('cooler.fds', example('shown').replace("'shown'", "'cooler'").replace('TEMPERATURE=100', 'TEMPERATURE=50'));
  await folder.run('run', 'cooler.fds');
  const page = await report('--compare', 'cooler');
  const cells = await page.locator('tr:has-text("<b>hot</b>") td').allTextContents();
  expect([cells[3], cells[6]].map(Math.round)).toEqual([100, 50]);
  const [hot, cool] = await Promise.all(
    ['shown', 'cooler'].map((name) => colours(page, `figure:has-text("${name}, y = 0.5 m") canvas >> nth=0`)),
  );
  expect(cool.red).toBeLessThan(hot.red / 5);
  const captions = await page.locator('figcaption:has-text("Temperature over 60")').allTextContents();
  expect(captions).toEqual([expect.stringMatching(/^shown.*first at 0 s/), expect.stringMatching(/^cooler.*nowhere/)]);
});

test('a table of 2,000 devices and 18,000 rows, which is longer than any string, is reported and plotted with its peak', async () => {
  const copy = copyOf(folder);
  const names = Array.from({ length: 2000 }, (_, column) => `t${column}`);
  const row = (time) => `${time / 10}${`, ${time === 9001 ? '7.77' : '2.00'}00000E+002`.repeat(names.length)}\n`;
  copy.write('shown_devc.csv', `s${',C'.repeat(names.length)}\nTime,${names}\n`);
  for (let time = 0; time < 18_000; time++) appendFileSync(join(copy.path, 'shown_devc.csv'), row(time));
  expect((await reportText(copy, 'shown')).text).toContain('t1999 | C | 200 | 777 | 200');
  const { devices } = await (await viewer(copy, 'shown'))('tables');
  expect([devices.length, Math.max(...devices[2000].values)]).toEqual([2001, 777]);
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
