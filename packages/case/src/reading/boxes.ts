import type { Axis, Box, Vector } from '../model/basics.ts';

export const AXES: readonly Axis[] = [0, 1, 2];
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** The sides that MB and DB name, in the order -x, +x, -y, +y, -z, +z. */
export const SIDES = ['XMIN', 'XMAX', 'YMIN', 'YMAX', 'ZMIN', 'ZMAX'] as const;
export type Side = (typeof SIDES)[number];

export function vectorOf(component: (axis: Axis) => number): Vector {
  return [component(0), component(1), component(2)];
}

/** The box of an XB, whose pairs may come in either order. */
export function boxOf(xb: readonly number[]): Box {
  return {
    lower: vectorOf((axis) => Math.min(xb[2 * axis], xb[2 * axis + 1])),
    upper: vectorOf((axis) => Math.max(xb[2 * axis], xb[2 * axis + 1])),
  };
}

export function extent(box: Box, axis: Axis): number {
  return box.upper[axis] - box.lower[axis];
}

/** The length that two boxes share along an axis; negative if there is a gap. */
export function overlap(a: Box, b: Box, axis: Axis): number {
  return Math.min(a.upper[axis], b.upper[axis]) - Math.max(a.lower[axis], b.lower[axis]);
}

/** The smallest box that holds them all. */
export function boundingBox(boxes: readonly Box[]): Box {
  return {
    lower: vectorOf((axis) => boxes.reduce((least, box) => Math.min(least, box.lower[axis]), Infinity)),
    upper: vectorOf((axis) => boxes.reduce((most, box) => Math.max(most, box.upper[axis]), -Infinity)),
  };
}

/** The cut through a box at a coordinate, as PBX, PBY and PBZ ask. */
export function planeOf(box: Box, normal: Axis, coordinate: number): Box {
  const flatten = (corner: Vector) => vectorOf((axis) => (axis === normal ? coordinate : corner[axis]));
  return { lower: flatten(box.lower), upper: flatten(box.upper) };
}

export function sideOf(box: Box, side: Side): Box {
  const index = SIDES.indexOf(side);
  const axis = AXES[index >> 1];
  return planeOf(box, axis, (index % 2 ? box.upper : box.lower)[axis]);
}
