// The cell sizes and grid lines of each mesh, with those of its ghosts.
import type { Axis, Case, Vector } from '@firemesh/case';
import { coordinateOf, type Placed, positionOf, widthOf } from './metrics.ts';
import { AXES, createShape, GHOSTS, type Grading, otherAxes, TOLERANCE, vector } from './shape.ts';

/** A mesh near another, with the shift (m) that brings it there across periodic boundaries. */
export interface Neighbour extends Placed {
  readonly shift: Vector;
}

/** Lines within this share of a cell are one line. Any more would show in the balance of mass. */
const SAME_LINE = 1e-9;

/** Gives cell sizes that differ only by round-off the same bits, so that both sides of a seam compute the same flux. */
function commonSpacings(model: Case): Vector[] {
  const seen: number[] = [];
  return model.meshes.map(({ box, cells, lines }) =>
    vector((axis) => {
      const size = (box.upper[axis] - box.lower[axis]) / cells[axis];
      if (lines?.[axis]) return size;
      return seen.find((other) => Math.abs(other / size - 1) * cells[axis] < TOLERANCE) ?? seen[seen.push(size) - 1];
    }),
  );
}

/** The lines with those of ghosts that are as wide as the cell at their end. */
function withGhosts(lines: readonly number[]): number[] {
  const beyond = (end: number, inner: number): number[] => Array.from({ length: GHOSTS }, (_, ghost) => end + (ghost + 1) * (end - inner));
  return [...beyond(lines[0], lines[1]).reverse(), ...lines, ...beyond(lines.at(-1)!, lines.at(-2)!)];
}

const allLines = (mesh: Placed, axis: Axis): number[] =>
  Array.from({ length: mesh.shape.cells[axis] + 2 * GHOSTS + 1 }, (_, line) => coordinateOf(mesh, axis, line - GHOSTS));

/** Each mesh as it would be with no other near. */
export function placeAlone(model: Case): Placed[] {
  return commonSpacings(model).map((spacing, index) => {
    const { box, cells, lines, cylindrical = false } = model.meshes[index];
    const radii = Array.from({ length: cylindrical ? cells[0] + 1 : 0 }, (_, line) => box.lower[0] + line * spacing[0]);
    const tabulated = AXES.map((axis) => lines?.[axis] ?? (cylindrical && axis === 0 ? radii : undefined));
    const grading = { spacing, cylindrical, lines: tabulated.map((own) => own && withGhosts(own)) };
    return { lower: box.lower, shape: createShape(cells, grading, model.twoDimensional, 0) };
  });
}

/** The other mesh's lower side in cells of this one, if the two grids were one. */
function offsetOf(mesh: Placed, other: Neighbour, axis: Axis): number {
  const ahead = Math.round(positionOf(mesh, axis, other.lower[axis] + other.shift[axis]));
  return ahead > 0 ? ahead : 0 - Math.round(positionOf(other, axis, mesh.lower[axis] - other.shift[axis]));
}

/**
 * The other mesh's lower side in cells of this one, if their lines agree along the axis: those of the cells that they share, or
 * where they share none, those that the ghosts of each reach in the other.
 */
export function sharedGrid(mesh: Placed, other: Neighbour, axis: Axis): number | undefined {
  const offset = offsetOf(mesh, other, axis);
  const cells = mesh.shape.cells[axis];
  const end = offset + other.shape.cells[axis];
  const first = Math.max(0, offset);
  const last = Math.min(cells, end);
  const [from, to] =
    first < last ? [first, last] : [Math.max(first - GHOSTS, Math.min(0, offset)), Math.min(last + GHOSTS, Math.max(cells, end))];
  for (let line = from; line <= to; line++) {
    const here = coordinateOf(mesh, axis, line);
    const there = coordinateOf(other, axis, line - offset) + other.shift[axis];
    if (Math.abs(here - there) > SAME_LINE * widthOf(mesh.shape, axis, line) + 4 * Number.EPSILON * Math.abs(here)) return undefined;
  }
  return from < to ? offset : undefined;
}

/**
 * Where a mesh goes on into another with the same lines across the seam, and either is stretched along it, the ghosts take the
 * widths of the cells that they stand for. The bulk kernels then cross the seam as they cross any face.
 */
export function gradeGhosts(mesh: Placed, neighbours: readonly Neighbour[]): Grading {
  const { cells } = mesh.shape;
  const lines = AXES.map((axis) => {
    const own = mesh.shape.lines[axis];
    let adopted: number[] | undefined;
    for (const sign of [-1, 1]) {
      const side = sign > 0 ? cells[axis] : 0;
      const theirSide = ({ shape }: Neighbour): number => (sign > 0 ? 0 : shape.cells[axis]);
      const gap = (other: Neighbour): number =>
        Math.abs(coordinateOf(other, axis, theirSide(other)) + other.shift[axis] - coordinateOf(mesh, axis, side));
      const faces = (other: Neighbour, along: Axis): boolean => {
        const offset = sharedGrid(mesh, other, along);
        return offset !== undefined && offset < cells[along] && offset + other.shape.cells[along] > 0;
      };
      const next = neighbours.find(
        (other) =>
          (own || other.shape.lines[axis]) &&
          gap(other) < TOLERANCE * widthOf(mesh.shape, axis, side) &&
          otherAxes(axis).every((along) => faces(other, along)),
      );
      if (!next) continue;
      adopted ??= own ? [...own] : allLines(mesh, axis);
      for (let ghost = 1; ghost <= GHOSTS; ghost++) {
        adopted[GHOSTS + side + sign * ghost] = coordinateOf(next, axis, theirSide(next) + sign * ghost) + next.shift[axis];
      }
    }
    return adopted ?? own;
  });
  return { ...mesh.shape, lines };
}
