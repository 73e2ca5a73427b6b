// Files that FDS itself has written, for an input whose values are known.
import { cpSync, mkdtempSync, rmSync, truncateSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPaths } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { gather, join, pointsOf, Run } from '../src/index.ts';

const FOLDER = fileURLToPath(new URL('known', import.meta.url));
const run = Run.open(joinPaths(FOLDER, 'known.smv'));
const layersOf = (kind, { layers } = run) => layers.filter(({ entry }) => entry.kind === kind);

/** Each as x, y, z and the rounded value. */
function pointsAbove(least, patches, values) {
  const places = patches.map(pointsOf).flatMap(([xs, ys, zs]) => zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z]))));
  expect(places).toHaveLength(values.length);
  return places.flatMap((place, index) => (values[index] > least ? [[...place, Math.round(values[index])]] : []));
}

test('the one hot cell is in its place, in a plane and in a volume of cells', () => {
  for (const layer of layersOf('slice').slice(0, 2)) {
    const joined = join(layer.patches);
    expect(pointsAbove(25, [joined], gather(joined, layer.values(0)))).toEqual([[1.625, 0.375, 0.625, 300]]);
  }
});

test('a plane of nodes has the four corners of that cell', () => {
  const layer = layersOf('slice')[2];
  const corners = [0.25, 0.5].flatMap((y) => [1.5, 1.75].map((x) => [x, y, 0.5, 20 + 280 / 8]));
  expect(pointsAbove(25, layer.patches, layer.values(0))).toEqual(corners);
});

test('the one warm face is in its place among those of the boundary', () => {
  const [layer] = layersOf('boundary');
  expect(pointsAbove(25, layer.patches, layer.values(1))).toEqual([[1.375, 0.625, 0, 150]]);
});

test('smoke is read as an extinction coefficient, and a particle with its place', () => {
  const [soot] = layersOf('smoke');
  for (const densest of soot.spanOf(0, Math.max(...soot.levels(0)))) expect(densest / (8700 * 2e-4 * 1.2)).toBeCloseTo(1, 1);
  expect([...layersOf('particles')[0].positions(1)]).toEqual([1.1, 0.2, 0.3, 0].map(Math.fround));
});

test('a frame that one mesh has only half written has no values there', () => {
  const copy = mkdtempSync(joinPaths(tmpdir(), 'firemesh-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(FOLDER, copy, { recursive: true });
  const file = joinPaths(copy, 'known_2_1.sf');
  truncateSync(file, statSync(file).size - 10);
  const values = [...layersOf('slice', Run.open(joinPaths(copy, 'known.smv')))[0].values(1)];
  expect(values.map(Math.round)).toEqual([...Array(16).fill(20), ...Array(16).fill(NaN)]);
});
