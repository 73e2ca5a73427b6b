import { loadCase } from '@firemesh/case';
import { createMemory } from '@firemesh/kernel';
import { expect, test } from 'vitest';
import { areaOf, buildGeometry, centreOf, coordinatesOf, createDomain, snapGeometry, SOLITARY, Workspace } from '../src/index.ts';

/** Every wall with its surface's name, its area, the height of its cell and the side of the solid that it is. */
function survey(text) {
  const source = `&HEAD CHID='test' /\n&TIME T_END=1 /\n&SURF ID='a', TMP_FRONT=50 /\n&SURF ID='b', TMP_FRONT=60 /\n${text}`;
  const { model, diagnostics } = loadCase(new TextEncoder().encode(source), 'test.fds');
  const workspace = new Workspace(createDomain(model), SOLITARY, createMemory());
  const snapped = snapGeometry(model, workspace.domain);
  const { faces } = buildGeometry(model, snapped, workspace, { device: [], control: [] });
  const walls = workspace.meshes.flatMap((mesh) =>
    faces[mesh.index].walls.map((wall) => {
      const cell = coordinatesOf(mesh.shape, wall.cell);
      const area = wall.fraction * areaOf(mesh.shape, cell, wall.axis, wall.sign);
      return { ...wall, id: model.surfaces[wall.surface].id, area, height: centreOf(mesh, cell)[2], facing: -wall.sign * (wall.axis + 1) };
    }),
  );
  const areaWith = (chosen) => walls.filter(chosen).reduce((total, { area }) => total + area, 0);
  /** m2 that a surface's vent acts with, by the way that it faces. */
  const trueAreas = (surface) => {
    const areas = {};
    for (const { facing, area, vent } of walls.filter(({ id }) => id === surface)) {
      areas[facing] = (areas[facing] ?? 0) + (area * snapped.ventAreas[vent].given) / snapped.ventAreas[vent].snapped;
    }
    return Object.entries(areas).map(([facing, area]) => [Number(facing), Number(area.toFixed(9))]);
  };
  return { walls, areaWith, trueAreas, snapped, messages: diagnostics.map(({ message }) => message).join('\n') };
}

const ONE = '&MESH IJK=10,10,10, XB=0,1,0,1,0,1 /';
const stacked = (below, above) =>
  `&MESH IJK=${below},${below},${below / 2}, XB=0,1,0,1,0,0.5 /\n&MESH IJK=${above},${above},${above / 2}, XB=0,1,0,1,0.5,1 /`;
const LAYOUTS = [ONE, stacked(10, 10), stacked(10, 20), stacked(20, 10)];
const table = (bottom, top, rest = '') => `&OBST XB=0.1,0.9,0.1,0.9,${bottom},${top}, ${rest} /`;
const vent = (surface, height, rest = '') => `&VENT XB=0.26,0.63,0.3,0.7,${height},${height}, SURF_ID='${surface}', ${rest} /`;

test.each([
  ['above a line', 0.5, 0.51, ''],
  ['below a line', 0.49, 0.5, ''],
  ['across a line', 0.49, 0.51, ''],
  ['across the centre of a cell', 0.535, 0.555, ''],
  ['across the centre of a lower cell', 0.445, 0.465, ''],
  ['thickened', 0.51, 0.52, 'THICKEN=T'],
  ['thick, up to a line', 0.3, 0.5, ''],
  ['thick, from a line', 0.5, 0.7, ''],
])('vents on both faces of a table %s act once each, on their own side, on any meshes', (_, bottom, top, rest) => {
  for (const meshes of LAYOUTS) {
    const { trueAreas, snapped, messages } = survey([meshes, table(bottom, top, rest), vent('a', top), vent('b', bottom)].join('\n'));
    expect([meshes, trueAreas('a'), trueAreas('b')]).toEqual([meshes, [[3, 0.148]], [[-3, 0.148]]]);
    for (const { given } of snapped.ventAreas) expect(given).toBeCloseTo(0.148, 9);
    expect(messages).toBe('');
  }
});

test('IOR chooses the side of a sheet, and without it a sheet of no thickness gets the upper side and a warning', () => {
  for (const meshes of LAYOUTS) {
    const told = survey([meshes, table(0.5, 0.51), vent('a', 0.51, 'IOR=-3')].join('\n'));
    expect(told.trueAreas('a')).toEqual([[-3, 0.148]]);
    const untold = survey([meshes, table(0.5, 0.5), vent('a', 0.5)].join('\n'));
    expect(untold.trueAreas('a')).toEqual([[3, 0.148]]);
    expect(untold.messages).toMatch(/either side/);
  }
});

test.each([
  ['under a carpet on a slab', [table(0.3, 0.5), table(0.5, 0.51), vent('a', 0.5)], 3],
  ['on a thickened mat on the floor', [table(0, 0.02, 'THICKEN=T'), vent('a', 0.02)], 3],
  ['under a mat on the floor', [table(0, 0.02), vent('a', 0)], 3],
  ['under a lining of the ceiling', [table(0.98, 1), vent('a', 0.98)], -3],
  ['under a slab and a sheet that adjoins it', ['&OBST XB=0,0.4,0,1,0.5,0.7 /', '&OBST XB=0.4,1,0,1,0.5,0.5 /', vent('a', 0.5)], -3],
])('a vent %s faces the gas', (_, lines, facing) => {
  expect(survey([ONE, ...lines].join('\n')).trueAreas('a')).toEqual([[facing, 0.148]]);
});

test.each([
  ['that stands on it', [0.48, 0.5], [0.5, 0.8], false],
  ['that hangs from it', [0.5, 0.52], [0.2, 0.5], false],
  ['that ends on a sheet of no thickness', [0.5, 0.5], [0.5, 0.8], false],
  ['that is flat', [0.49, 0.51], [0.5, 0.5], false],
  ['that snaps to it and does not reach it', [0.48, 0.5], [0.51, 0.8], false],
  ['that just enters it', [0.48, 0.5], [0.4999, 0.8], true],
  ['that is as thin as it', [0.5, 0.52], [0.5, 0.52], true],
  ['through a sheet of no thickness', [0.5, 0.5], [0.499, 0.501], true],
])('a thin floor and a hole %s', (_, floor, hole, isCut) => {
  for (const meshes of LAYOUTS) {
    const { areaWith } = survey(`${meshes}\n&OBST XB=0,1,0,1,${floor} /\n&HOLE XB=0.2,0.6,0.2,0.7,${hole} /`);
    for (const side of [3, -3])
      expect(areaWith(({ obstruction, facing }) => obstruction === 0 && facing === side)).toBeCloseTo(isCut ? 0.8 : 1);
  }
});

test.each(['0.49,0.5', '0.5,0.5', '0.5,0.51', '0.2,0.5', '0.5,0.8', '0.2,0.46', '0.3,0.8', '0.535,0.555', '0.54,0.57', '0.44,0.46'])(
  'an obstruction from z = %s has one top and one bottom, each with its true area, on any meshes',
  (heights) => {
    for (const meshes of LAYOUTS) {
      const { areaWith, snapped } = survey(`${meshes}\n&OBST XB=0.26,0.63,0.14,0.68,${heights} /`);
      for (const side of [-3, 3]) {
        const { given, snapped: onGrid } = snapped.obstructionAreas[side < 0 ? 4 : 5];
        expect(given, meshes).toBeCloseTo(0.37 * 0.54, 9);
        expect(
          areaWith(({ obstruction, facing }) => obstruction === 0 && facing === side),
          meshes,
        ).toBeCloseTo(onGrid, 9);
      }
    }
  },
);

test('each side of a sheet has its own surface, on any meshes', () => {
  for (const meshes of LAYOUTS) {
    for (const heights of ['0.49,0.5', '0.5,0.5', '0.5,0.51']) {
      const { areaWith } = survey(`${meshes}\n&OBST XB=0.2,0.6,0.2,0.7,${heights}, SURF_IDS='a','INERT','b' /`);
      const areas = [3, -3].flatMap((side) => ['a', 'b'].map((surface) => areaWith(({ id, facing }) => id === surface && facing === side)));
      expect(areas.map((area) => Number(area.toFixed(9)))).toEqual([0.2, 0, 0, 0.2]);
    }
  }
});
