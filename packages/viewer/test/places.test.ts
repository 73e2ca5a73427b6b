// Floors and stairs, found from geometries whose areas are known.
import { loadCase } from '@firemesh/case';
import { parseScene } from '@firemesh/readers';
import { previewScene } from '@firemesh/results';
import { expect, test } from 'vitest';
import { findPlaces } from '../src/tenability/places.ts';
import { areaOf } from '../src/tenability/space.ts';

const round = (value) => Number(value.toFixed(3));

/** Each place as its kind, the lowest and highest of its heads, and its area. */
function survey(input, heights = {}) {
  const { model, diagnostics } = loadCase(Buffer.from(`&HEAD CHID='a' /\n${input}\n`), 'a.fds');
  expect(model, JSON.stringify(diagnostics)).toBeDefined();
  const { places, leftOut } = findPlaces(parseScene(previewScene(model)), heights);
  const rows = places.map(({ kind, spots }) => {
    const heads = spots.map(({ head }) => head);
    return [kind, ...[Math.min(...heads), Math.max(...heads), spots.reduce((sum, { box }) => sum + areaOf(box), 0)].map(round)];
  });
  return { rows, leftOut: round(leftOut) };
}

const HALL = '&MESH IJK=40,20,30, XB=0,8,0,4,0,6 /';
const STOREYS = [
  ['floor', 1.8, 1.8, 32],
  ['floor', 4.8, 4.8, 32],
];

test.each([
  ['a slab', `${HALL}\n&OBST XB=0,8,0,4,2.8,3 /`],
  ['a thin slab', `${HALL}\n&OBST XB=0,8,0,4,3,3 /`],
  ['a slab under a seam', '&MESH IJK=8,4,15, XB=0,8,0,4,0,3 /\n&MESH IJK=8,4,15, XB=0,8,0,4,3,6 /\n&OBST XB=0,8,0,4,2.8,3 /'],
  ['a thin slab on a seam', '&MESH IJK=8,4,3, XB=0,8,0,4,0,3 /\n&MESH IJK=16,8,6, XB=0,8,0,4,3,6 /\n&OBST XB=0,8,0,4,3,3 /'],
  [
    'a slab that is taken away',
    `${HALL}\n&OBST XB=0,8,0,4,2.8,3, DEVC_ID='t' /\n&DEVC ID='t', XYZ=1,1,1, QUANTITY='TIME', SETPOINT=1, INITIAL_STATE=T /`,
  ],
])('%s makes two floors', (_, input) => expect(survey(input).rows).toEqual(STOREYS));

test('a seam is no floor, and the heads above it follow the finer mesh', () => {
  const { rows } = survey('&MESH IJK=8,4,1, XB=0,8,0,4,0,1 /\n&MESH IJK=16,8,8, XB=0,8,0,4,1,5 /');
  expect(rows).toEqual([['floor', 1.8, 1.8, 32]]);
});

test('the bottom of a raised mesh is a floor, and an open bottom is none', () => {
  const meshes = '&MESH IJK=10,5,6, XB=0,4,0,2,102.8,105.2 /\n&MESH IJK=5,5,13, XB=4,6,0,2,100,105.2 /';
  const { rows } = survey(`${meshes}\n&VENT XB=4,6,0,0.8,100,100, SURF_ID='OPEN' /`);
  expect(rows).toEqual([
    ['floor', 101.8, 101.8, 2.4],
    ['floor', 104.6, 104.6, 8],
  ]);
});

test('heads pass over a burner and a table, and the top of a partition is left out', () => {
  const { rows, leftOut } = survey(`${HALL}\n&OBST XB=1,1.6,1,1.6,0,0.4 /\n&OBST XB=3,4.6,1,2,0.6,0.8 /\n&OBST XB=6,6.2,0,4,0,2.4 /`);
  expect(rows).toEqual([['floor', 1.8, 1.8, 32 - 0.8]]);
  expect(leftOut).toBe(0.8);
});

test('a stair is followed step by step up to a mezzanine', () => {
  const steps = "&MULT ID='m', DXB=0.4,0.4,0,0,0,0.2, N_UPPER=12 /\n&OBST XB=0.8,1.2,0,1,0,0.2, MULT_ID='m' /";
  const { rows } = survey(`${HALL}\n${steps}\n&OBST XB=6,8,0,4,2.6,2.8 /`);
  expect(rows).toEqual([
    ['floor', 1.8, 1.8, 32 - 5.2],
    ['stairs', 2, 4.4, 5.2],
    ['floor', 4.6, 4.6, 8],
  ]);
});

test('a small balcony is a floor, and so is a stage', () => {
  const { rows } = survey(`${HALL}\n&OBST XB=0,1,0,1.2,3,3.2 /\n&OBST XB=5,8,0,4,0,1 /`);
  expect(rows).toEqual([
    ['floor', 1.8, 1.8, 20],
    ['floor', 2.8, 2.8, 12],
    ['floor', 5, 5, 1.2],
  ]);
});

test('a plane takes the place of its floor, and sets the height of the heads on the others', () => {
  const input = `${HALL}\n&OBST XB=0,4,0,4,2.8,3 /`;
  expect(survey(input, { plane: 5.05 }).rows).toEqual([
    ['plane', 5.05, 5.05, 32],
    ['floor', 2.05, 2.05, 32],
  ]);
  expect(survey(input, { headHeight: 1.2 }).rows.map(([, head]) => head)).toEqual([1.2, 4.2]);
});

test('a space too low to stand in is left out, and counted', () => {
  expect(survey('&MESH IJK=4,4,4, XB=0,2,0,2,0,1.6 /')).toEqual({ rows: [], leftOut: 4 });
});
