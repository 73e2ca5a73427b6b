// Coordinates, widths, areas and volumes for set-up and output, on meshes of every kind. Kernels have theirs in the solver.
// A position counts cells from the mesh's lower side: grid line n is at n, and the centre of cell n at n + 0.5.
import type { Axis, Case, InitialRegion, Vector } from '@firemesh/case';
import { AXES, GHOSTS, meanVolume, otherAxes, type Shape, type Sign, vector } from './shape.ts';

/** A shape and its lowest corner (m). */
export interface Placed {
  readonly lower: Vector;
  readonly shape: Shape;
}

/** The coordinate (m) of a position, which may lie outside the mesh. */
export function coordinateOf({ lower, shape }: Placed, axis: Axis, position: number): number {
  const lines = shape.lines[axis];
  if (!lines) return lower[axis] + position * shape.spacing[axis];
  const line = Math.min(Math.max(Math.floor(position) + GHOSTS, 0), lines.length - 2);
  return lines[line] + (position + GHOSTS - line) * (lines[line + 1] - lines[line]);
}

/** The position of a coordinate (m), which may lie outside the mesh. */
export function positionOf({ lower, shape }: Placed, axis: Axis, coordinate: number): number {
  const lines = shape.lines[axis];
  if (!lines) return (coordinate - lower[axis]) / shape.spacing[axis];
  let below = 0;
  let above = lines.length - 1;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (lines[middle] <= coordinate) below = middle;
    else above = middle;
  }
  return below - GHOSTS + (coordinate - lines[below]) / (lines[above] - lines[below]);
}

/** The centre (m) of a cell. */
export const centreOf = (mesh: Placed, cell: Vector): Vector => vector((axis) => coordinateOf(mesh, axis, cell[axis] + 0.5));

/** The width (m) of a cell or a ghost. */
export function widthOf({ lines, spacing }: Shape, axis: Axis, cell: number): number {
  const along = lines[axis];
  if (!along) return spacing[axis];
  const line = Math.min(Math.max(cell + GHOSTS, 0), along.length - 2);
  return along[line + 1] - along[line];
}

/** From the centre of a cell to that of the next (m). */
export const centreDistance = (shape: Shape, axis: Axis, cell: number): number =>
  (widthOf(shape, axis, cell) + widthOf(shape, axis, cell + 1)) / 2;

/** The least width (m) of the cells along any of these axes. */
export function narrowest(shape: Shape, axes: readonly Axis[] = shape.axes): number {
  let least = Infinity;
  for (const axis of axes) {
    for (let cell = 0; cell < (shape.lines[axis] ? shape.cells[axis] : 1); cell++) least = Math.min(least, widthOf(shape, axis, cell));
  }
  return least;
}

/** What areas and volumes are multiplied by at a position along x: the radius (m) on a cylindrical mesh, whose y is an angle, or else 1. */
export const radialFactor = (shape: Shape, position: number): number =>
  shape.cylindrical ? Math.abs(coordinateOf({ lower: [0, 0, 0], shape }, 0, position)) : 1;

/** FDS gives the budgets and surface integrals of a 2-D case for each metre of depth, and of a cylindrical one for the whole turn. */
export function depthScale({ twoDimensional, meshes }: Case, mesh: number): number {
  const { box, cylindrical } = meshes[mesh];
  return twoDimensional ? (cylindrical ? 2 * Math.PI : 1) / (box.upper[1] - box.lower[1]) : 1;
}

export const isUniform = ({ lines }: Shape): boolean => !(lines[0] || lines[1] || lines[2]);

/** m3 */
export const volumeOf = (shape: Shape, [i, j, k]: Vector): number =>
  widthOf(shape, 0, i) * widthOf(shape, 1, j) * widthOf(shape, 2, k) * radialFactor(shape, i + 0.5);

/** A face's area over the volume of its cell, times the cell's width. It is 1 but for the radial faces of a cylindrical mesh. */
export const flare = (shape: Shape, cell: Vector, axis: Axis, sign: Sign): number =>
  shape.cylindrical && axis === 0 ? radialFactor(shape, cell[0] + Number(sign > 0)) / radialFactor(shape, cell[0] + 0.5) : 1;

/** The area (m2) of a face of a cell. */
export const areaOf = (shape: Shape, cell: Vector, axis: Axis, sign: Sign): number =>
  (volumeOf(shape, cell) / widthOf(shape, axis, cell[axis])) * flare(shape, cell, axis, sign);

/** The length (m) between two positions. */
export const lengthBetween = (shape: Shape, axis: Axis, from: number, to: number): number =>
  shape.lines[axis]
    ? coordinateOf({ lower: [0, 0, 0], shape }, axis, to) - coordinateOf({ lower: [0, 0, 0], shape }, axis, from)
    : (to - from) * shape.spacing[axis];

/** The area (m2) between two corners, which are positions, of the plane that lies at a position along its normal. */
export const areaBetween = (shape: Shape, normal: Axis, position: number, lower: Vector, upper: Vector): number =>
  otherAxes(normal).reduce(
    (area: number, axis) =>
      shape.lines[axis]
        ? area * lengthBetween(shape, axis, lower[axis], upper[axis])
        : area * (upper[axis] - lower[axis]) * shape.spacing[axis],
    normal === 0 ? radialFactor(shape, position) : (radialFactor(shape, lower[0]) + radialFactor(shape, upper[0])) / 2,
  );

/** The volume (m3) of the box between two corners, which are positions. */
export const volumeBetween = (shape: Shape, lower: Vector, upper: Vector): number =>
  isUniform(shape)
    ? AXES.reduce((volume: number, axis) => volume * (upper[axis] - lower[axis]), meanVolume(shape))
    : AXES.reduce(
        (volume: number, axis) => volume * lengthBetween(shape, axis, lower[axis], upper[axis]),
        (radialFactor(shape, lower[0]) + radialFactor(shape, upper[0])) / 2,
      );

/** The volume (m3) of the part of an &INIT that lies in a mesh, as the user gave it. A round one counts as its share of its box. */
export function regionVolume(mesh: Placed, { box, shape }: InitialRegion): number {
  const fullness = shape ? (Math.PI / (shape.kind === 'cone' ? 12 : 4)) * (1 - (shape.innerRadius / shape.radius) ** 2) : 1;
  const [lower, upper] = [box.lower, box.upper].map((corner) =>
    vector((axis) => Math.min(Math.max(positionOf(mesh, axis, corner[axis]), 0), mesh.shape.cells[axis])),
  );
  return volumeBetween(mesh.shape, lower, upper) * fullness;
}
