import { loadCase } from '@firemesh/case';
import { Exchange, planCommunication } from '@firemesh/engine';
import { createMemory } from '@firemesh/kernel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  AXES,
  buildGeometry,
  centreOf,
  createDomain,
  FLAG,
  forEachCell,
  indexOf,
  requestCells,
  requestFaces,
  Requests,
  snapGeometry,
  SOLITARY,
  Workspace,
} from '../src/index.ts';

function build(text, states = { device: [], control: [] }) {
  const { model } = loadCase(new TextEncoder().encode(`&HEAD CHID='test' /\n&TIME T_END=1 /\n${text}`), 'test.fds');
  const workspace = new Workspace(createDomain(model), SOLITARY, createMemory());
  const snapped = snapGeometry(model, workspace.domain);
  return { model, workspace, snapped, geometry: buildGeometry(model, snapped, workspace, states) };
}

const CUBE = '&MESH IJK=10,10,10, XB=0,1,0,1,0,1 /';
const boxes = (text) =>
  build(`${CUBE}\n${text}`).snapped.blocks[0].map(({ lower, upper }) => AXES.flatMap((axis) => [lower[axis], upper[axis]]));

test.each([
  ['to the nearest lines', 'XB=0.12,0.38,0.2,0.5,-1,0.26', [[1, 4, 2, 5, 0, 3]]],
  ['to a sheet', 'XB=0.31,0.34,0,1,0,1', [[3, 3, 0, 10, 0, 10]]],
  ['to a sheet, though it straddles a centre', 'XB=0.345,0.36,0,1,0,1', [[4, 4, 0, 10, 0, 10]]],
  ['to a whole cell when thickened', 'XB=0.31,0.34,0,1,0,1, THICKEN=T', [[3, 4, 0, 10, 0, 10]]],
  ['to nothing when thin both ways', 'XB=0.31,0.34,0.51,0.52,0,1', []],
])('an obstruction snaps %s', (_, given, expected) => expect(boxes(`&OBST ${given} /`)).toEqual(expected));

test('holes remove exactly their cells', () => {
  const range = fc.uniqueArray(fc.nat(10), { minLength: 2, maxLength: 2 }).map((ends) => ends.sort((a, b) => a - b));
  const box = fc.tuple(range, range, range);
  const record = (group, ends) => `&${group} XB=${ends.flat().map((line) => line / 10)} /`;
  const holds = (ends, cell) => AXES.every((axis) => cell[axis] >= ends[axis][0] && cell[axis] < ends[axis][1]);
  fc.assert(
    fc.property(fc.array(box, { maxLength: 3 }), fc.array(box, { maxLength: 3 }), (solids, holes) => {
      const { geometry, workspace } = build(
        [CUBE, ...solids.map((ends) => record('OBST', ends)), ...holes.map((ends) => record('HOLE', ends))].join('\n'),
      );
      const wrong = [];
      forEachCell(workspace.meshes[0].shape, [0, 0, 0], [10, 10, 10], (index, ...cell) => {
        const solid = solids.some((ends) => holds(ends, cell)) && !holes.some((ends) => holds(ends, cell));
        if (solid === Boolean(geometry.faces[0].flags[index] & FLAG.gas)) wrong.push(cell);
      });
      expect(wrong).toEqual([]);
    }),
    { seed: 2, numRuns: 20 },
  );
});

const LAYOUT = `&MESH IJK=6,6,6, XB=0,1.2,0,1.2,0,1.2 /
  &MESH IJK=5,4,6, XB=1.2,2.2,0.2,1,0,1.2 /
  &MESH IJK=2,2,3, XB=0,1.2,0,1.2,1.2,3 /`;

test('both sides of every seam list the same open area, and walls close the rest', () => {
  const { geometry } = build(`${LAYOUT}\n&OBST XB=0,0.4,0,0.4,1,1.2 /\n&OBST XB=1.2,1.2,0,1.2,0,0.4 /`);
  const area = (from, to) =>
    geometry.faces[from].seams.filter(({ otherMesh }) => otherMesh === to).reduce((sum, { area }) => sum + area, 0);
  for (const [from, to, open] of [
    [0, 1, 0.64],
    [1, 0, 0.64],
    [0, 2, 1.28],
    [2, 0, 1.28],
  ])
    expect(area(from, to)).toBeCloseTo(open, 12);
  expect(geometry.faces[2].walls.filter(({ obstruction }) => obstruction === 0).map(({ fraction }) => fraction)).toEqual([4 / 9]);
});

test('volumes are joined across seams, parted by sheets, and sealed unless they have an open vent', () => {
  const sealed = (text) => build(`${LAYOUT}\n${text}`).geometry.volumes.sealed;
  expect(sealed('')).toEqual([true]);
  expect(sealed("&VENT PBZ=3, SURF_ID='OPEN' /")).toEqual([false]);
  expect(sealed("&VENT PBZ=3, SURF_ID='OPEN' /\n&OBST XB=1.2,1.2,0,1.2,0,1.2 /")).toEqual([false, true]);
});

test('ghosts take the values of the cells and faces that they stand for', () => {
  const { workspace, geometry } = build(LAYOUT);
  const { arena, domain, meshes } = workspace;
  const height = ([x, y, z]) => x + 10 * y + 100 * z;
  /** Fills a field that is linear in space, at centres or on the faces along x, and exchanges it. */
  function exchanged(shift, request) {
    const valueAt = (mesh, [i, j, k]) => height(centreOf(mesh, [i + shift, j, k]));
    const addresses = meshes.map(({ shape }) => arena.allocate('f64', shape.length));
    const fields = meshes.map(({ index, shape }) => arena.view('f64', addresses[index], shape.length));
    const requests = new Requests();
    for (const mesh of meshes) {
      forEachCell(
        mesh.shape,
        [shift ? -1 : 0, 0, 0],
        mesh.shape.cells,
        (index, ...cell) => (fields[mesh.index][index] = valueAt(mesh, cell)),
      );
      request(mesh, geometry.faces[mesh.index].seams, requests);
    }
    new Exchange(workspace, [
      { communication: planCommunication(workspace, requests.list), element: 'f64', source: (mesh) => addresses[mesh] },
    ]).run();
    return (mesh, cell) => fields[mesh][indexOf(meshes[mesh].shape, ...cell)] - valueAt(meshes[mesh], cell);
  }
  const cellError = exchanged(0, (mesh, seams, requests) => requestCells(domain, mesh, seams, () => false, requests));
  for (const [mesh, cell] of [
    [0, [6, 1, 0]],
    [0, [7, 4, 5]],
    [1, [-2, 0, 3]],
    [1, [-1, -1, 3]],
  ]) {
    expect(cellError(mesh, cell)).toBeCloseTo(0, 10);
  }
  const faceError = exchanged(0.5, (mesh, seams, requests) => requestFaces(domain, mesh, 0, seams, () => false, requests));
  // The last is the mean of nine fine faces.
  for (const [mesh, cell] of [
    [0, [6, 2, 2]],
    [1, [-2, 0, 0]],
    [1, [-1, 4, 1]],
    [2, [0, 1, -1]],
  ]) {
    expect(faceError(mesh, cell)).toBeCloseTo(0, 10);
  }
});
