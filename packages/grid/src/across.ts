// What lies across a face on the boundary of a mesh.
import type { Axis, Vector } from '@firemesh/case';
import { type Contact, ON_LINE, positionThere } from './contacts.ts';
import { contactAt, type Domain, type GridMesh } from './domain.ts';
import { coordinateOf, widthOf } from './metrics.ts';
import { forEachCell, indexOf, otherAxes, type Sign, TOLERANCE, vector } from './shape.ts';

/** The piece of a face that it shares with one cell of another mesh. */
export interface Facet {
  readonly contact: Contact;
  readonly cell: number;
  /** Its share of the face. */
  readonly fraction: number;
}

export interface Across {
  readonly facets: readonly Facet[];
  /** The share of the face that has no mesh behind it. */
  readonly bare: number;
}

const NOTHING: Across = { facets: [], bare: 1 };

/** A share of the finer cell. A thinner facet is left out on both sides; the number is one that no round input gives. */
const SLIVER = 1 / 97;

function nestedFacets(domain: Domain, mesh: GridMesh, contact: Contact, cell: Vector, axis: Axis, sign: Sign): Facet[] {
  const other = domain.meshes[contact.mesh];
  const { shape } = other;
  if (contact.sameSize) {
    const there = (along: Axis): number => cell[along] + (along === axis ? sign : 0) - contact.lower[along];
    return [{ contact, cell: indexOf(shape, there(0), there(1), there(2)), fraction: 1 }];
  }
  const line = (along: Axis, offset: number): number => positionThere(mesh, other, contact, along, cell[along] + offset);
  const lower = vector((along) =>
    along !== axis ? Math.max(0, Math.floor(line(along, 0) + ON_LINE)) : sign > 0 ? 0 : shape.cells[axis] - 1,
  );
  const upper = vector((along) => (along !== axis ? Math.min(shape.cells[along], Math.ceil(line(along, 1) - ON_LINE)) : lower[axis] + 1));
  const cells: number[] = [];
  forEachCell(shape, lower, upper, (index) => void cells.push(index));
  return cells.map((index) => ({ contact, cell: index, fraction: 1 / cells.length }));
}

/** The other mesh's cells that share a part of this one's extent along an axis, each with that share. */
function sharesAlong(mesh: GridMesh, other: GridMesh, contact: Contact, axis: Axis, cell: number) {
  const [from, to] = [cell, cell + 1].map((line) => coordinateOf(mesh, axis, line));
  // Round a cylinder, area grows with the square of the radius.
  const measure = (lower: number, upper: number): number => (upper - lower) * (mesh.shape.cylindrical && axis === 0 ? lower + upper : 1);
  const shares: { cell: number; share: number; sliver: boolean }[] = [];
  const end = Math.min(other.shape.cells[axis], Math.ceil(positionThere(mesh, other, contact, axis, cell + 1)));
  for (let there = Math.max(0, Math.floor(positionThere(mesh, other, contact, axis, cell))); there < end; there++) {
    const lower = Math.max(from, coordinateOf(other, axis, there) + contact.shift[axis]);
    const upper = Math.min(to, coordinateOf(other, axis, there + 1) + contact.shift[axis]);
    const sliver = upper - lower < SLIVER * Math.min(to - from, widthOf(other.shape, axis, there));
    if (upper > lower) shares.push({ cell: there, share: measure(lower, upper) / measure(from, to), sliver });
  }
  return shares;
}

/** Any two grids: a facet for each cell that the face overlaps, in whichever mesh. */
function overlappedFacets(domain: Domain, mesh: GridMesh, cell: Vector, axis: Axis, sign: Sign): Across {
  const [first, second] = otherAxes(axis);
  const facets: Facet[] = [];
  let bare = 1;
  for (const contact of mesh.contacts) {
    if (contact.sameSize || (sign > 0 ? contact.lower[axis] !== mesh.shape.cells[axis] : contact.upper[axis] !== 0)) continue;
    const other = domain.meshes[contact.mesh];
    const [ones, twos] = [first, second].map((along) => sharesAlong(mesh, other, contact, along, cell[along]));
    const layer = sign > 0 ? 0 : other.shape.cells[axis] - 1;
    for (const two of twos) {
      for (const one of ones) {
        const there = vector((along) => (along === axis ? layer : along === first ? one.cell : two.cell));
        bare -= one.share * two.share;
        if (!one.sliver && !two.sliver) facets.push({ contact, cell: indexOf(other.shape, ...there), fraction: one.share * two.share });
      }
    }
  }
  return facets.length ? { facets, bare: bare > SLIVER ? bare : 0 } : NOTHING;
}

/** For a face on the boundary of a mesh. */
export function facetsAcross(domain: Domain, mesh: GridMesh, cell: Vector, axis: Axis, sign: Sign): Across {
  const beyond = (along: Axis): number => cell[along] + 0.5 + (along === axis ? sign * (0.5 + TOLERANCE) : 0);
  const contact = contactAt(mesh, beyond(0), beyond(1), beyond(2));
  if (!domain.nested && !contact?.sameSize) return overlappedFacets(domain, mesh, cell, axis, sign);
  return contact ? { facets: nestedFacets(domain, mesh, contact, cell, axis, sign), bare: 0 } : NOTHING;
}
