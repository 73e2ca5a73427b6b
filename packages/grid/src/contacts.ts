// How one mesh meets another.
import type { Axis, Box, Vector } from '@firemesh/case';
import { type Neighbour, sharedGrid } from './grading.ts';
import { coordinateOf, type Placed, positionOf, widthOf } from './metrics.ts';
import { AXES, GHOSTS, otherAxes, vector } from './shape.ts';

export interface Contact {
  readonly mesh: number;
  /** Its corners, in cells of the mesh that has the contact. */
  readonly lower: Vector;
  readonly upper: Vector;
  /** Its cells for each of ours; along a stretched axis, the mean where the two meet. */
  readonly ratio: Vector;
  /** What brings it here across periodic boundaries (m). */
  readonly shift: Vector;
  /** Its cells are just those that our ghosts stand for. */
  readonly sameSize: boolean;
  /** On any side that the two share, the faces of one are whole numbers of equal faces of the other. */
  readonly nested: boolean;
}

/** A share of the finer cell within which a position is taken to be on a grid line. */
export const ON_LINE = 0.01;

export const onLine = (position: number, ratio = 1): number =>
  Math.abs(position - Math.round(position)) * Math.max(ratio, 1) < ON_LINE ? Math.round(position) : position;

export const isNear = ({ lower, upper }: Box, cells: Vector): boolean =>
  AXES.every((axis) => upper[axis] > -GHOSTS && lower[axis] < cells[axis] + GHOSTS);

/** The normal of the side that a mesh of so many cells shares with a contact, if it shares any. */
export const sharedSide = ({ lower, upper }: Box, cells: Vector): Axis | undefined =>
  AXES.find(
    (normal) =>
      (upper[normal] === 0 || lower[normal] === cells[normal]) &&
      otherAxes(normal).every((along) => upper[along] > 0 && lower[along] < cells[along]),
  );

const isStretched = (mesh: Placed, other: Placed, axis: Axis): boolean => Boolean(mesh.shape.lines[axis] ?? other.shape.lines[axis]);

/** A position on a mesh, in cells of one that it has a contact with. */
export const positionThere = (mesh: Placed, other: Placed, contact: Contact, axis: Axis, position: number): number =>
  isStretched(mesh, other, axis)
    ? positionOf(other, axis, coordinateOf(mesh, axis, position) - contact.shift[axis])
    : (position - contact.lower[axis]) * contact.ratio[axis];

interface Span {
  readonly lower: number;
  readonly upper: number;
  readonly ratio: number;
  readonly same: boolean;
  readonly nested: boolean;
}

function uniformSpan(mesh: Placed, other: Neighbour, end: number, axis: Axis): Span {
  const ratio = mesh.shape.spacing[axis] / other.shape.spacing[axis];
  const [lower, upper] = [other.lower[axis], end].map((side) => onLine(positionOf(mesh, axis, side + other.shift[axis]), ratio));
  const ends = [Math.max(lower, 0), Math.min(upper, mesh.shape.cells[axis])];
  const theirEnds = ends.map((position) => onLine((position - lower) * ratio, 1 / ratio));
  const [fewer, more] = [ends, theirEnds].map(([from, to]) => to - from).sort((a, b) => a - b);
  const nested = [...ends, ...theirEnds].every(Number.isInteger) && more % fewer === 0;
  return { lower, upper, ratio, nested, same: ratio === 1 && Number.isInteger(lower) };
}

function stretchedSpan(mesh: Placed, other: Neighbour, end: number, axis: Axis): Span {
  const [cells, theirs] = [mesh, other].map(({ shape }) => shape.cells[axis]);
  const offset = sharedGrid(mesh, other, axis);
  if (offset !== undefined) return { lower: offset, upper: offset + theirs, ratio: 1, same: true, nested: false };
  const [lower, upper] = [other.lower[axis], end].map((side, isUpper) => {
    const position = positionOf(mesh, axis, side + other.shift[axis]);
    const nearest = Math.min(Math.max(Math.floor(position), 0), cells - 1);
    return onLine(position, widthOf(mesh.shape, axis, nearest) / widthOf(other.shape, axis, isUpper * (theirs - 1)));
  });
  const from = Math.max(lower, 0);
  const to = Math.min(upper, cells);
  const there = (position: number): number => positionOf(other, axis, coordinateOf(mesh, axis, position) - other.shift[axis]);
  const ratio = from < to ? (there(to) - there(from)) / (to - from) : mesh.shape.spacing[axis] / other.shape.spacing[axis];
  return { lower, upper, ratio, same: false, nested: false };
}

/** `end` is the other mesh's upper corner (m). */
export function contactWith(mesh: Placed, other: Neighbour & { index: number }, end: Vector): Contact {
  const spans = AXES.map((axis) => (isStretched(mesh, other, axis) ? stretchedSpan : uniformSpan)(mesh, other, end[axis], axis));
  const [lower, upper, ratio] = (['lower', 'upper', 'ratio'] as const).map((name) => vector((axis) => spans[axis][name]));
  const sameSize = spans.every(({ same }) => same);
  const normal = sharedSide({ lower, upper }, mesh.shape.cells);
  const across = normal === undefined ? [] : otherAxes(normal).map((axis) => spans[axis]);
  const oneIsFiner = across.every((span) => span.ratio > 1 - ON_LINE) || across.every((span) => span.ratio < 1 + ON_LINE);
  const nested = sameSize || (oneIsFiner && across.every((span) => span.nested));
  return { mesh: other.index, lower, upper, ratio, shift: other.shift, sameSize, nested };
}

/** Room for the pieces into which a mesh's seams with cells of another size cut its faces. */
export function countSlots(cells: Vector, contacts: readonly Contact[]): number {
  let slots = 0;
  for (const { lower, upper, ratio, sameSize, nested } of contacts) {
    for (const axis of AXES) {
      if (sameSize || (upper[axis] !== 0 && lower[axis] !== cells[axis])) continue;
      const [first, second] = otherAxes(axis).map((along) => {
        const own = Math.max(0, Math.ceil(Math.min(upper[along], cells[along])) - Math.floor(Math.max(lower[along], 0)));
        return nested ? own * Math.ceil(ratio[along] - ON_LINE) : own + Math.ceil(own * ratio[along]) + 1;
      });
      slots += first * second;
    }
  }
  return slots;
}
