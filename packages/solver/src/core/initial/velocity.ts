// The first velocity. The leader sets it, inside `prepare`.
import type { Axis } from '@firemesh/case';
import { LEVELS } from '@firemesh/engine';
import { centreOf, FLAG, forEachCell, GHOSTS, type GridMesh, indexOf, vector, wholeOf } from '@firemesh/grid';
import { flowFields } from '../flow/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { noise } from '../gas/random.ts';
import { Weather } from '../gas/weather.ts';
import { givenRows } from './given.ts';
import { START_FIELDS } from './start-fields.ts';

type Visit = (face: number, velocity: number, i: number, j: number, k: number) => void;

/** Visits the faces along an axis with their velocity before any noise: that of CSVF, of PERIODIC_TEST, or of the wind. */
function forFirstVelocities(gas: Gas, mesh: GridMesh, axis: Axis, visit: Visit): void {
  const { model, drives } = gas;
  const { shape } = mesh;
  const weather = new Weather(model, drives);
  const winds = Array.from({ length: shape.cells[2] + 1 }, (_, plane) =>
    weather.wind(centreOf(mesh, [0, 0, plane - 1])[2], model.timing.begin),
  );
  const given = givenRows(gas, mesh, 'velocity');
  const field = model.flow.startField && START_FIELDS[model.flow.startField];
  const lowest = vector((along) => (along === axis ? -1 : 0));
  forEachCell(shape, lowest, shape.cells, (face, i, j, k) => {
    const point = field && centreOf(mesh, [i - lowest[0] / 2, j - lowest[1] / 2, k - lowest[2] / 2]);
    visit(face, (given?.([i, j, k]) ?? (point && field.velocity(point[0], point[2])) ?? winds[k + 1])[axis], i, j, k);
  });
}

/** For a velocity that is not solved for. */
export function fillFrozenVelocity(gas: Gas, mesh: GridMesh): void {
  for (const axis of gas.model.flow.frozen ? mesh.shape.axes : []) {
    const values = gas.values(gas.fieldsOf(flowFields).frozenVelocity[axis], mesh);
    forFirstVelocities(gas, mesh, axis, (face, velocity) => (values[face] = velocity));
  }
}

/** Sets the velocity of the open faces. The noise has the strength of a random vortex on every edge; the first projection makes it one. */
export function stirGas(gas: Gas, mesh: GridMesh): void {
  const flags = gas.flagBytes(mesh);
  const { flow } = gas.model;
  const { whole, offset } = wholeOf(mesh);
  for (const axis of mesh.shape.axes) {
    const values = gas.values(gas.current.velocity[axis], mesh);
    forFirstVelocities(gas, mesh, axis, (face, velocity, i, j, k) => {
      if (!(flags[face] & FLAG.flows[axis])) return;
      const element = 3 * indexOf(whole.shape, i + offset[0], j + offset[1], k + offset[2]) + axis;
      values[face] = velocity + 2 * flow.noise * noise(whole.index + flow.seed, element);
    });
  }
  if (gas.model.wind && !flow.frozen) fillHead(gas, mesh);
}

/** A wind blows at ambient pressure, so its head is its kinetic energy. */
function fillHead(gas: Gas, mesh: GridMesh): void {
  const { cells, strides } = mesh.shape;
  const weather = new Weather(gas.model, gas.drives);
  for (let k = -GHOSTS; k < cells[2] + GHOSTS; k++) {
    const head = Math.hypot(...weather.wind(centreOf(mesh, [0, 0, k])[2], gas.model.timing.begin)) ** 2 / 2;
    for (const level of LEVELS) gas.values(gas.at(level).head, mesh).fill(head, (k + GHOSTS) * strides[2], (k + GHOSTS + 1) * strides[2]);
  }
}
