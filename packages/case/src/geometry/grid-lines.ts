// The grid lines of a mesh, uniform or stretched, as far as reading and checking need them.
import type { Axis, Mesh } from '../model/index.ts';
import { extent } from '../reading/index.ts';

/** The coordinate (m) of a grid line; line 0 is the mesh's lower side. */
export function lineOf(mesh: Mesh, axis: Axis, line: number): number {
  const { box, cells } = mesh;
  return (
    mesh.lines?.[axis]?.[line] ?? (line === cells[axis] ? box.upper[axis] : box.lower[axis] + (extent(box, axis) * line) / cells[axis])
  );
}

/** A coordinate in cells from the mesh's lower side. Outside the mesh, the cells at its ends repeat. */
export function positionIn(mesh: Mesh, axis: Axis, coordinate: number): number {
  const lines = mesh.lines?.[axis];
  if (!lines) return (coordinate - mesh.box.lower[axis]) / (extent(mesh.box, axis) / mesh.cells[axis]);
  let below = 0;
  let above = lines.length - 1;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (lines[middle] <= coordinate) below = middle;
    else above = middle;
  }
  return below + (coordinate - lines[below]) / (lines[above] - lines[below]);
}

/** The width (m) of the cell that holds a coordinate, or of the nearest. */
export function widthNear(mesh: Mesh, axis: Axis, coordinate: number): number {
  const cell = Math.min(Math.max(Math.floor(positionIn(mesh, axis, coordinate)), 0), mesh.cells[axis] - 1);
  return lineOf(mesh, axis, cell + 1) - lineOf(mesh, axis, cell);
}

/** The widths (m) of the narrowest and the widest cell along an axis. */
export function widthRange(mesh: Mesh, axis: Axis): readonly [number, number] {
  const lines = mesh.lines?.[axis];
  const widths = lines ? lines.slice(1).map((line, cell) => line - lines[cell]) : [extent(mesh.box, axis) / mesh.cells[axis]];
  return [widths.reduce((a, b) => Math.min(a, b)), widths.reduce((a, b) => Math.max(a, b))];
}
