// SPATIAL_STATISTIC='INTERPOLATION': linear between the places where a quantity is kept.
import { type Axis, type Case, evaluateRamp, type Vector } from '@firemesh/case';
import { coordinateOf, type GridMesh, otherAxes, type Sign, vector, wholeOf } from '@firemesh/grid';
import { type Cell, cellHolding, inCells, inPart, moved, within } from '../placing/locate.ts';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import type { Reading } from '../sampling/board.ts';
import type { Survey } from '../sampling/survey.ts';

/** The value on the domain's boundary, for the quantities that a surface fixes; NaN where it does not. */
function boundaryValue({ walls, simulation }: Survey, quantity: GasQuantity, { mesh, cell }: Cell, axis: Axis, sign: Sign): Reading {
  const { surfaces, timing, flow } = simulation.model;
  const places = [{ mesh, cell: vector((along) => Math.max(cell[along], 0)), axis, sign }];
  if (quantity.name === 'TEMPERATURE') return walls.point({ name: 'WALL TEMPERATURE', options: {} }, places);
  if (!/^.-VELOCITY/.test(quantity.name)) return () => NaN;
  return walls.custom(places, (map, wall) => {
    const { kind, slip, tangentialVelocity: sliding } = surfaces[map.groupOf(wall).surface];
    if (kind !== 'solid' || slip === 'free' || (slip === 'wallModel' && flow.mode !== 'DNS')) return () => NaN;
    const speed = sliding?.value[otherAxes(axis).indexOf(quantity.faceAxis!)] ?? 0;
    return () => (sliding ? speed * evaluateRamp(sliding.ramp, simulation.time - timing.begin, simulation.gas.drives) : 0);
  });
}

/** A coordinate beyond a periodic boundary, brought back into the domain. */
function wrapped({ flow, meshes }: Case, axis: Axis, coordinate: number): number {
  if (!flow.periodic[axis]) return coordinate;
  const least = Math.min(...meshes.map(({ box }) => box.lower[axis]));
  const most = Math.max(...meshes.map(({ box }) => box.upper[axis]));
  return coordinate + (coordinate < least ? most - least : coordinate > most ? least - most : 0);
}

/** The value at one of the eight places. Beyond the domain it is the mirror image of the cell inside, about the boundary's value. */
function cornerOf(survey: Survey, quantity: GasQuantity, home: GridMesh, corner: Vector): { value: Reading; isGas: Reading } {
  const {
    model,
    workspace: { domain },
  } = survey.simulation;
  const { shape } = home;
  const offset = (axis: Axis): number => (axis === quantity.faceAxis ? 1 : 0.5);
  const position = vector((axis) => wrapped(model, axis, coordinateOf(home, axis, corner[axis] + offset(axis))));
  const found = cellHolding(domain, position, quantity.faceAxis);
  const nearest = vector((axis) => within(corner[axis], axis === quantity.faceAxis ? -1 : 0, shape.cells[axis] - 1));
  const inner = found ?? inPart(domain, { mesh: home, cell: nearest });
  const value = survey.gas.point(quantity, inner);
  const isGas = quantity.faceAxis === undefined ? survey.gas.point({ name: 'GAS', options: {} }, inner) : () => 1;
  const boundaries = shape.axes
    .filter((axis) => !found && axis !== quantity.faceAxis && corner[axis] !== nearest[axis])
    .map((axis) => boundaryValue(survey, quantity, inner, axis, corner[axis] < 0 ? -1 : 1));
  const mirrored = (): number => {
    const fixed = boundaries.map((boundary) => boundary()).filter((each) => !Number.isNaN(each));
    return fixed.length ? (2 * fixed.reduce((total, each) => total + each)) / fixed.length - value() : value();
  };
  return { value: boundaries.length ? mirrored : value, isGas };
}

/** Solid cells are left out. */
export function interpolated(survey: Survey, quantity: GasQuantity, { mesh }: Cell, position: Vector): Reading {
  const home = wholeOf(mesh).whole;
  let corners = [{ cell: vector(() => 0), weight: 1 }];
  for (const axis of home.shape.axes) {
    const offset = axis === quantity.faceAxis ? 1 : 0.5;
    const place = inCells(home, axis, position[axis]) - offset;
    const below = Math.floor(place);
    const [from, to] = [below, below + 1].map((cell) => coordinateOf(home, axis, cell + offset));
    const share = home.shape.lines[axis] ? (position[axis] - from) / (to - from) : place - below;
    corners = corners.flatMap(({ cell, weight }) => [
      { cell: moved(cell, axis, below), weight: weight * (1 - share) },
      { cell: moved(cell, axis, below + 1), weight: weight * share },
    ]);
  }
  const terms = corners
    .filter(({ weight }) => weight > 1e-12)
    .map(({ cell, weight }) => ({ weight, ...cornerOf(survey, quantity, home, cell) }));
  return () => {
    let total = 0;
    let weights = 0;
    for (const { weight, value, isGas } of terms) {
      if (!isGas()) continue;
      total += weight * value();
      weights += weight;
    }
    return weights > 0 ? total / weights : terms[0].value();
  };
}
