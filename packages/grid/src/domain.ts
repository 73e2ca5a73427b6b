import type { Case, Vector } from '@firemesh/case';
import { AXES, createShape, GHOSTS, otherAxes, type Shape, vector } from './shape.ts';

/** A share of a cell below which two positions are the same. */
export const TOLERANCE = 1e-4;

export interface GridMesh {
  readonly index: number;
  readonly rank: number;
  /** The lowest corner (m). */
  readonly lower: Vector;
  readonly shape: Shape;
  /** The meshes that reach into this one's ghost cells; across a periodic boundary, that may be itself. */
  readonly contacts: readonly Contact[];
}

export interface Contact {
  readonly mesh: number;
  /** Its corners, in cells of the mesh that has the contact. */
  readonly lower: Vector;
  readonly upper: Vector;
  /** Its cells for each of ours. */
  readonly ratio: Vector;
  readonly sameSize: boolean;
}

/** The meshes of a case and how they meet. Every rank knows all of it. */
export interface Domain {
  readonly meshes: readonly GridMesh[];
  readonly periodic: readonly boolean[];
}

/** Gives cell sizes that differ only by round-off the same bits, so that both sides of a seam compute the same flux. */
function commonSpacings(model: Case): Vector[] {
  const seen: number[] = [];
  return model.meshes.map(({ box, cells }) => vector((axis) => {
    const size = (box.upper[axis] - box.lower[axis]) / cells[axis];
    return seen.find((other) => Math.abs(other / size - 1) * cells[axis] < TOLERANCE) ?? seen[seen.push(size) - 1];
  }));
}

function periodicShifts(model: Case): Vector[] {
  let shifts: Vector[] = [[0, 0, 0]];
  for (const axis of AXES) {
    if (!model.flow.periodic[axis] || (axis === 1 && model.twoDimensional)) continue;
    const period = Math.max(...model.meshes.map(({ box }) => box.upper[axis])) - Math.min(...model.meshes.map(({ box }) => box.lower[axis]));
    shifts = shifts.flatMap((shift) => [0, -1, 1].map((turns) => shift.with(axis, turns * period) as unknown as Vector));
  }
  return shifts;
}

function findContacts(model: Case, spacings: readonly Vector[], shifts: readonly Vector[], index: number): Contact[] {
  const { box, cells } = model.meshes[index];
  return model.meshes.flatMap((other, mesh) => shifts.flatMap((shift, turn) => {
    const ratio = vector((axis) => spacings[index][axis] / spacings[mesh][axis]);
    const [lower, upper] = [other.box.lower, other.box.upper].map((corner) => vector((axis) => {
      const position = (corner[axis] + shift[axis] - box.lower[axis]) / spacings[index][axis];
      return Math.abs(position - Math.round(position)) < 0.01 ? Math.round(position) : position;
    }));
    const near = AXES.every((axis) => upper[axis] > -GHOSTS && lower[axis] < cells[axis] + GHOSTS);
    const sameSize = ratio.every((value) => value === 1) && lower.every(Number.isInteger);
    return near && (mesh !== index || turn > 0) ? [{ mesh, lower, upper, ratio, sameSize }] : [];
  }));
}

/** The fine faces on a mesh's seams with cells of another size. */
function countSlots(cells: Vector, contacts: readonly Contact[]): number {
  let slots = 0;
  for (const { lower, upper, ratio, sameSize } of contacts) {
    for (const axis of AXES) {
      if (sameSize || (upper[axis] !== 0 && lower[axis] !== cells[axis])) continue;
      const [first, second] = otherAxes(axis).map((along) =>
        Math.max(0, Math.ceil(Math.min(upper[along], cells[along])) - Math.floor(Math.max(lower[along], 0))) * Math.ceil(ratio[along] - 0.01));
      slots += first * second;
    }
  }
  return slots;
}

export function createDomain(model: Case, assignment: readonly number[] = model.meshes.map(() => 0)): Domain {
  const spacings = commonSpacings(model);
  const shifts = periodicShifts(model);
  const meshes = model.meshes.map(({ box, cells }, index) => {
    const contacts = findContacts(model, spacings, shifts, index);
    const shape = createShape(cells, spacings[index], model.twoDimensional, countSlots(cells, contacts));
    return { index, rank: assignment[index], lower: box.lower, shape, contacts };
  });
  return { meshes, periodic: model.flow.periodic };
}

/** The contact that holds a point, which is given in cells of `mesh`. */
export function contactAt(mesh: GridMesh, x: number, y: number, z: number): Contact | undefined {
  for (const contact of mesh.contacts) {
    const { lower, upper } = contact;
    if (x >= lower[0] && x < upper[0] && y >= lower[1] && y < upper[1] && z >= lower[2] && z < upper[2]) return contact;
  }
  return undefined;
}

/** The centre (m) of a cell. */
export const centreOf = ({ lower, shape }: GridMesh, cell: Vector): Vector =>
  vector((axis) => lower[axis] + (cell[axis] + 0.5) * shape.spacing[axis]);
