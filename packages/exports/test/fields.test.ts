import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Unreadable } from '@firemesh/readers';
import { arraysOf, exported, inGroupsOf, layerOf, rowsOf } from './runs.ts';

const ramp = (x, y, z, time = 0) => x + 10 * y + 100 * z + 1000 * time;
const plane = (alongX, alongZ, isCentred = true) => ({ lines: [alongX, [2], alongZ], isCentred });
const CELL = [plane([0, 1], [0, 1])];

/** The area of a face, as a vector along the normal that the order of its corners gives. */
function areaOf([origin, first, , last]) {
  const along = first.map((at, axis) => at - origin[axis]);
  const across = last.map((at, axis) => at - origin[axis]);
  return [0, 1, 2].map((axis) => along[(axis + 1) % 3] * across[(axis + 2) % 3] - along[(axis + 2) % 3] * across[(axis + 1) % 3] + 0);
}
const facesOf = (xml) => inGroupsOf(4, inGroupsOf(3, arraysOf(xml).position));
const centreOf = (corners) => [0, 1, 2].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / 4);

describe('slices', () => {
  const layers = [layerOf(ramp, [plane([0, 1], [0, 1, 2]), plane([1, 3], [0, 1])], { times: [0, 0.1] })];

  test('a table has a row for each time and each point that lies in a mesh', () => {
    const csv = exported({ layers })['slice_1_temperature.csv'];
    expect(csv.split('\n').slice(0, 2)).toEqual(['s,m,m,m,C', 'Time,x,y,z,TEMPERATURE']);
    const points = [
      [0.5, 2, 0.5],
      [2, 2, 0.5],
      [0.5, 2, 1.5],
    ];
    expect(rowsOf(csv)).toEqual([0, 0.1].flatMap((time) => points.map((point) => [time, ...point, ramp(...point, time)])));
  });

  test('a VTK grid joins the meshes, with NaN where there is none', () => {
    const files = exported({ layers }, { format: 'vtk' });
    const grid = files['slice_1_temperature/00001.vtr'];
    expect(files['slice_1_temperature.pvd']).toContain('<DataSet timestep="0.1" file="slice_1_temperature/00001.vtr"/>');
    expect(grid).toMatch(/WholeExtent="0 2 0 0 0 2"[^]*<CellData/);
    expect(arraysOf(grid)).toEqual({ x: [0, 1, 3], y: [2], z: [0, 1, 2], TEMPERATURE: [170.5, 172, 270.5, NaN] });
  });

  test('a window takes the frames at its ends, whose times were stored in single precision', () => {
    const frames = [layerOf(ramp, CELL, { times: [0, 0.1, 0.7, 0.9] })];
    const rows = rowsOf(exported({ layers: frames }, { from: 0.1, to: 0.7 })['slice_1_temperature.csv']);
    expect(rows.map(([time]) => time)).toEqual([0.1, 0.7]);
  });

  test('the mean of a steady rise is its value halfway, however the frames are spaced', () => {
    const moments = fc.uniqueArray(fc.nat(200), { minLength: 1, maxLength: 12 }).map((times) => times.sort((a, b) => a - b));
    const property = fc.property(moments, fc.nat(), fc.nat(), (times, one, other) => {
      const [from, to] = [one, other].map((pick) => times[pick % times.length]).sort((a, b) => a - b);
      const rising = layerOf((x, y, z, time) => 3 * time, CELL, { times });
      const files = exported({ layers: [rising] }, { from: from - 0.5, to: to + 0.5, average: true });
      expect(rowsOf(files['slice_1_temperature_mean.csv'])).toEqual([[0.5, 2, 0.5, expect.closeTo(1.5 * (from + to), 3)]]);
    });
    fc.assert(property, { seed: 4 });
  });
});

test.each([true, false])('each face of a boundary looks into the gas and has its own values (centred: %s)', (isCentred) => {
  const patches = [1, -1, 2, -2, 3, -3].map((facing) => ({
    facing,
    isCentred,
    lines: [0, 1, 2].map((axis) => (axis === Math.abs(facing) - 1 ? [facing] : [0, 1, 2, 3].slice(0, 2 + axis))),
  }));
  const layers = [layerOf(ramp, patches, { kind: 'boundary' })];
  const xml = exported({ layers }, { format: 'vtk' })['boundary_1_temperature/00000.vtp'];
  const faces = facesOf(xml);
  expect(faces).toHaveLength(22);
  expect(arraysOf(xml).TEMPERATURE).toEqual((isCentred ? faces.map(centreOf) : faces.flat()).map((point) => ramp(...point)));
  for (const corners of faces) {
    const area = areaOf(corners);
    const axis = area.findIndex(Boolean);
    expect(area[axis] * (axis + 1)).toBe(corners[0][axis]);
  }
  const rows = rowsOf(exported({ layers })['boundary_1_temperature.csv']);
  expect(rows).toHaveLength(isCentred ? 22 : 52);
  for (const [, x, y, z, facing, value] of rows) expect([[x, y, z][Math.abs(facing) - 1], value]).toEqual([facing, ramp(x, y, z)]);
});

describe('geometry', () => {
  const RED = [1, 0, 0, 1];
  const blockOf = (box, changes = []) => ({ box, changes, colours: Array(6).fill(RED) });
  const drawn = (scene, step = 0) => exported(scene, { format: 'vtk' })[`geometry/0000${step}.vtp`];

  test.each([0, 5400000.25])('the faces of a block at %d m enclose its volume', (origin) => {
    const xml = drawn({ blocks: [blockOf([origin, origin + 2, 0, 3, 1, 5])] });
    // By Gauss's theorem, the flux of the position vector is three times the volume.
    const fluxes = facesOf(xml).flatMap((corners) => areaOf(corners).map((area, axis) => area * corners[0][axis]));
    expect(fluxes.reduce((sum, flux) => sum + flux)).toBe(3 * 24);
    expect(Math.min(...facesOf(xml).map(([[x]]) => x))).toBe(origin);
    expect(inGroupsOf(3, arraysOf(xml).colour)).toEqual(Array(6).fill([255, 0, 0]));
  });

  test('a thin block or a vent is one face, and an opening none', () => {
    const vents = ['solid', 'open'].map((kind) => ({ kind, box: [0, 1, 0, 1, 0, 0], changes: [], colour: RED }));
    expect(facesOf(drawn({ blocks: [blockOf([1, 1, 0, 1, 0, 1])], vents }))).toHaveLength(2);
  });

  test('a block is there until it is removed', () => {
    const scene = { blocks: [blockOf([0, 1, 0, 1, 0, 1], [[4, false]])] };
    expect([0, 1].map((step) => facesOf(drawn(scene, step)).length)).toEqual([6, 0]);
    expect(exported(scene)['geometry.csv'].split('\n').slice(2, -1)).toEqual([
      '0,obstruction,0,1,0,1,0,1,1',
      '4,obstruction,0,1,0,1,0,1,0',
    ]);
  });
});

describe('requests', () => {
  const layers = [layerOf(ramp, CELL), layerOf(ramp, CELL, { quantity: 'U-VELOCITY' })];

  test('a quantity is chosen in any case of letters, and keeps its number', () => {
    expect(Object.keys(exported({ layers }, { quantities: ['u-velocity'] }))).toEqual(['geometry.csv', 'slice_2_u-velocity.csv']);
  });

  test.each([
    [{ quantities: ['SOOT'] }, 'no slice or boundary of SOOT; it has TEMPERATURE, U-VELOCITY'],
    [{ from: 1 }, 'no frame within these times'],
    [{ spectra: true }, 'a spectrum needs 16 rows'],
  ])('%j is refused', (request, reason) => {
    expect(() => exported({ layers }, request)).toThrow(Unreadable);
    expect(() => exported({ layers }, request)).toThrow(reason);
  });

  test("a quantity's name stays text in file names, in XML and in a spreadsheet", () => {
    const odd = [layerOf(ramp, CELL, { quantity: '=../<a>,"b"' })];
    expect(exported({ layers: odd })['slice_1_a-b.csv']).toContain(`z,"'=../<a>,""b"""\n`);
    expect(exported({ layers: odd }, { format: 'vtk' })['slice_1_a-b/00000.vtr']).toContain('Name="=../&#60;a&#62;,&#34;b&#34;"');
  });
});
