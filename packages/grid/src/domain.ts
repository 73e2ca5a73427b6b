import { type Box, type Case, type Tile, tilesOf, type Vector } from '@firemesh/case';
import { BoxTree } from './box-tree.ts';
import { type Contact, contactWith, countSlots, isNear, onLine } from './contacts.ts';
import { uncutCase } from './cutting.ts';
import { gradeGhosts, placeAlone } from './grading.ts';
import { coordinateOf, isUniform, type Placed } from './metrics.ts';
import { AXES, createShape, GHOSTS, type Shape, vector } from './shape.ts';

export interface GridMesh {
  readonly index: number;
  readonly rank: number;
  /** The lowest corner (m). */
  readonly lower: Vector;
  readonly shape: Shape;
  /** The meshes that reach into this one's ghost cells; across a periodic boundary, that may be itself. */
  readonly contacts: readonly Contact[];
  /** On a mesh of the user's that an earlier one overlaps: what is left to it. */
  readonly tiles?: readonly Tile[];
  /** Where the user's meshes are cut: the one that this is a part of, and the part's first cell in it. */
  readonly cutFrom?: { readonly whole: GridMesh; readonly offset: Vector };
}

/** The meshes of a case and how they meet. Every rank knows all of it. */
export interface Domain {
  readonly meshes: readonly GridMesh[];
  readonly periodic: readonly boolean[];
  /** Whether all contacts are nested. If not, each seam between cells of different sizes keeps a velocity for each of its facets. */
  readonly nested: boolean;
  /** Where the user's meshes are cut: their own domain, and the parts of each. */
  readonly cutFrom?: { readonly whole: Domain; readonly parts: readonly (readonly number[])[] };
}

/** The user's mesh, which may be this one. What is rounded to the grid is rounded there, so that no cut can turn a tie. */
export const wholeOf = (mesh: GridMesh): { whole: GridMesh; offset: Vector } => mesh.cutFrom ?? { whole: mesh, offset: [0, 0, 0] };

/** A mesh's box (m), widened by a number of its cells. */
export const surroundings = (mesh: Placed, margin: number): Box => ({
  lower: vector((axis) => coordinateOf(mesh, axis, -margin)),
  upper: vector((axis) => coordinateOf(mesh, axis, mesh.shape.cells[axis] + margin)),
});

function periodicShifts(model: Case): Vector[] {
  let shifts: Vector[] = [[0, 0, 0]];
  for (const axis of AXES) {
    if (!model.flow.periodic[axis] || (axis === 1 && model.twoDimensional)) continue;
    const period =
      Math.max(...model.meshes.map(({ box }) => box.upper[axis])) - Math.min(...model.meshes.map(({ box }) => box.lower[axis]));
    shifts = shifts.flatMap((shift) => [0, -1, 1].map((turns) => shift.with(axis, turns * period) as unknown as Vector));
  }
  return shifts;
}

/** The meshes with the contacts that their coordinates give. */
function placeMeshes(model: Case, assignment: readonly number[]): GridMesh[] {
  const shifts = periodicShifts(model);
  const tree = new BoxTree(model.meshes.map(({ box }) => box));
  const neighboursIn = (meshes: readonly Placed[], own: number) =>
    shifts.flatMap((shift, turn) => {
      const reach = surroundings(meshes[own], GHOSTS);
      const [lower, upper] = [reach.lower, reach.upper].map((corner) => vector((axis) => corner[axis] - shift[axis]));
      return tree.touching({ lower, upper }).flatMap((index) => (index !== own || turn > 0 ? [{ ...meshes[index], index, shift }] : []));
    });
  const alone = placeAlone(model);
  const graded = alone.every(({ shape }) => isUniform(shape))
    ? alone
    : alone.map((mesh, index) => ({ ...mesh, shape: { ...mesh.shape, ...gradeGhosts(mesh, neighboursIn(alone, index)) } }));
  return graded.map((mesh, index) => {
    const { cells } = mesh.shape;
    const contacts = neighboursIn(graded, index)
      .map((other) => contactWith(mesh, other, model.meshes[other.index].box.upper))
      .filter((contact) => isNear(contact, cells))
      .sort((a, b) => a.mesh - b.mesh);
    const shape = createShape(cells, mesh.shape, model.twoDimensional, countSlots(cells, contacts));
    return {
      index,
      rank: assignment[index],
      lower: mesh.lower,
      shape,
      contacts,
      tiles: model.uncutMeshes ? undefined : tilesOf(model.meshes)[index],
    };
  });
}

/** Parts meet as their wholes do. Their contacts are worked out in cells, so that a cut adds no round-off to the user's coordinates. */
function placeParts(model: Case, uncut: Domain, parts: readonly number[][], assignment: readonly number[]): GridMesh[] {
  const boxes = model.meshes.map(({ cells, cutFrom }) => ({
    lower: cutFrom!.offset,
    upper: vector((axis) => cutFrom!.offset[axis] + cells[axis]),
  }));
  const trees = parts.map((members) => new BoxTree(members.map((member) => boxes[member])));
  return model.meshes.map(({ box, cells, cutFrom }, index) => {
    const whole = uncut.meshes[cutFrom!.index];
    const { lower: offset, upper: end } = boxes[index];
    const zero: Vector = vector(() => 0);
    const one: Vector = vector(() => 1);
    const itself: Contact = {
      mesh: whole.index,
      lower: zero,
      upper: whole.shape.cells,
      ratio: one,
      shift: zero,
      sameSize: true,
      nested: true,
    };
    const contacts = [itself, ...whole.contacts].flatMap((contact) => {
      const size = vector((axis) => (contact.upper[axis] - contact.lower[axis]) / uncut.meshes[contact.mesh].shape.cells[axis]);
      const there = (corner: Vector, margin: number): Vector =>
        vector((axis) => (corner[axis] + margin - contact.lower[axis]) / size[axis]);
      const here = (corner: Vector): Vector => vector((axis) => onLine(contact.lower[axis] + corner[axis] * size[axis] - offset[axis]));
      return trees[contact.mesh]
        .touching({ lower: there(offset, -GHOSTS), upper: there(end, GHOSTS) })
        .map((member) => parts[contact.mesh][member])
        .map((mesh) => ({ ...contact, mesh, lower: here(boxes[mesh].lower), upper: here(boxes[mesh].upper) }))
        .filter((near) => isNear(near, cells) && (contact !== itself || near.mesh !== index));
    });
    const shape = createShape(cells, whole.shape, model.twoDimensional, countSlots(cells, contacts));
    return { index, rank: assignment[index], lower: box.lower, shape, contacts };
  });
}

function domainOf(model: Case, meshes: readonly GridMesh[]): Domain {
  return { meshes, periodic: model.flow.periodic, nested: meshes.every(({ contacts }) => contacts.every(({ nested }) => nested)) };
}

function cutDomain(model: Case, assignment: readonly number[]): Domain {
  const whole = createDomain(uncutCase(model));
  const parts = whole.meshes.map((): number[] => []);
  model.meshes.forEach(({ cutFrom }, index) => parts[cutFrom!.index].push(index));
  const plain = whole.nested && whole.meshes.every(({ shape, tiles }) => isUniform(shape) && !tiles);
  const meshes = (plain ? placeParts(model, whole, parts, assignment) : placeMeshes(model, assignment)).map((mesh) => {
    const { index, offset } = model.meshes[mesh.index].cutFrom!;
    return { ...mesh, cutFrom: { whole: whole.meshes[index], offset } };
  });
  return { ...domainOf(model, meshes), cutFrom: { whole, parts } };
}

export function createDomain(model: Case, assignment: readonly number[] = model.meshes.map(() => 0)): Domain {
  return model.meshes[0].cutFrom ? cutDomain(model, assignment) : domainOf(model, placeMeshes(model, assignment));
}

/** The contact that holds a point, which is given in cells of `mesh`. */
export function contactAt(mesh: GridMesh, x: number, y: number, z: number): Contact | undefined {
  for (const contact of mesh.contacts) {
    const { lower, upper } = contact;
    if (x >= lower[0] && x < upper[0] && y >= lower[1] && y < upper[1] && z >= lower[2] && z < upper[2]) return contact;
  }
  return undefined;
}
