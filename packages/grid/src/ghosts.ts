// Where the ghost cells and ghost faces of a mesh take their values from.
import type { Axis, Vector } from '@firemesh/case';
import { type Contact, contactAt, type Domain, type GridMesh, TOLERANCE } from './domain.ts';
import type { Seam } from './faces.ts';
import type { Requests } from './requests.ts';
import { AXES, GHOSTS, indexOf, type Shape, type Sign, vector } from './shape.ts';

/** Whether the ghosts beyond a side of the mesh, where no other mesh is, repeat the values inside. Behind a solid wall nothing reads them. */
export type Repeats = (axis: Axis, sign: Sign) => boolean;

/** The positions from `lower` to `upper` inclusive that lie outside the box from `ownLower` to the mesh's last cell. */
function shell({ cells, axes }: Shape, lower: Vector, upper: Vector, ownLower: Vector): Vector[] {
  const positions: Vector[] = [];
  const [lowestRow, highestRow] = axes.includes(1) ? [lower[1], upper[1]] : [0, 0];
  for (let k = lower[2]; k <= upper[2]; k++) {
    for (let j = lowestRow; j <= highestRow; j++) {
      const inside = k >= ownLower[2] && k < cells[2] && j >= ownLower[1] && j < cells[1];
      for (let i = lower[0]; i <= upper[0]; i++) {
        if (inside && i === ownLower[0]) i = cells[0];
        positions.push([i, j, k]);
      }
    }
  }
  return positions;
}

const depthOf = ({ cells }: Shape, position: Vector, axis: Axis): number => Math.max(0, -position[axis], position[axis] - cells[axis] + 1);

/** The first layer of ghost cells with its edges and corners, and the second layer behind the faces. */
export function ghostCells(shape: Shape): Vector[] {
  return shell(shape, [-GHOSTS, -GHOSTS, -GHOSTS], vector((axis) => shape.cells[axis] + GHOSTS - 1), [0, 0, 0]).filter((ghost) => {
    const [x, y, z] = [depthOf(shape, ghost, 0), depthOf(shape, ghost, 1), depthOf(shape, ghost, 2)];
    return Math.max(x, y, z) === 1 || x + y + z === 2;
  });
}

export function sameSizeContact(mesh: GridMesh, [i, j, k]: Vector): Contact | undefined {
  const contact = contactAt(mesh, i + 0.5, j + 0.5, k + 0.5);
  return contact?.sameSize ? contact : undefined;
}

export const indexAcross = (domain: Domain, { mesh, lower }: Contact, [i, j, k]: Vector): number =>
  indexOf(domain.meshes[mesh].shape, i - lower[0], j - lower[1], k - lower[2]);

/** The sets of axes along which a ghost may be moved back to the mesh, smallest first. */
const RETREATS: readonly (readonly Axis[])[] = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]];

/** Offers `take` the ghost's position, then ever nearer ones, until it finds a source. */
function search(shape: Shape, ghost: Vector, ownLower: Vector, repeats: Repeats, take: (position: Vector, own: boolean) => boolean): void {
  if (take(ghost, false)) return;
  const outside = AXES.filter((axis) => ghost[axis] < ownLower[axis] || ghost[axis] >= shape.cells[axis]);
  for (const retreat of RETREATS) {
    if (!retreat.every((axis) => outside.includes(axis) && repeats(axis, ghost[axis] < 0 ? -1 : 1))) continue;
    const nearer = vector((axis) => (!retreat.includes(axis) ? ghost[axis] : ghost[axis] < 0 ? ownLower[axis] : shape.cells[axis] - 1));
    if (take(nearer, retreat.length === outside.length)) return;
  }
}

/** Values at cell centres. Cells of another size come to the slots, and the ghosts in their place repeat the values inside. */
export function requestCells(domain: Domain, mesh: GridMesh, seams: readonly Seam[], repeats: Repeats, requests: Requests): void {
  const { shape } = mesh;
  for (const ghost of ghostCells(shape)) {
    const target = indexOf(shape, ...ghost);
    const deep = AXES.some((axis) => depthOf(shape, ghost, axis) > 1);
    search(shape, ghost, [0, 0, 0], repeats, (position, own) => {
      const contact = own ? undefined : sameSizeContact(mesh, position);
      if (contact) requests.copy(mesh.index, target, contact.mesh, indexAcross(domain, contact, position));
      else if (own) requests.copy(mesh.index, target, mesh.index, indexOf(shape, ...position));
      return own || deep || contact !== undefined;
    });
  }
  for (const { slot, otherMesh, otherCell } of seams) if (slot >= 0) requests.copy(mesh.index, slot, otherMesh, otherCell);
}

/** A face of another size: linear along its normal, and the mean of the faces that it covers across it. */
function interpolateFace(domain: Domain, contact: Contact, face: Vector, normal: Axis): { sources: number[]; weights: number[] } {
  const { shape } = domain.meshes[contact.mesh];
  let terms = [{ source: shape.origin, weight: 1 }];
  for (const axis of shape.axes) {
    const line = (offset: number): number => (face[axis] + offset - contact.lower[axis]) * contact.ratio[axis];
    const first = Math.max(0, Math.floor(line(axis === normal ? 1 : 0) + 0.01));
    const count = Math.max(1, Math.min(shape.cells[axis], Math.ceil(line(1) - 0.01)) - first);
    const beyond = line(1) - first;
    const along = axis !== normal ? Array.from({ length: count }, (_, step) => [first + step, 1 / count])
      : beyond < 0.01 ? [[first - 1, 1]] : [[first - 1, 1 - beyond], [first, beyond]];
    terms = terms.flatMap(({ source, weight }) =>
      along.map(([step, share]) => ({ source: source + step * shape.strides[axis], weight: weight * share })));
  }
  return { sources: terms.map(({ source }) => source), weights: terms.map(({ weight }) => weight) };
}

const faceAcross = (domain: Domain, { otherMesh, otherCell, axis, sign }: Seam): number =>
  sign > 0 ? otherCell - domain.meshes[otherMesh].shape.strides[axis] : otherCell;

/** Values on the faces normal to one axis. Slots get the velocities of the fine faces that the other side owns. */
export function requestFaces(domain: Domain, mesh: GridMesh, normal: Axis, seams: readonly Seam[], repeats: Repeats, requests: Requests): void {
  const { shape } = mesh;
  const ownLower = vector((axis) => (axis === normal ? -1 : 0));
  const contactOf = ([i, j, k]: Vector, shift: number): Contact | undefined =>
    contactAt(mesh, i + 0.5 + (normal === 0 ? shift : 0), j + 0.5 + (normal === 1 ? shift : 0), k + 0.5 + (normal === 2 ? shift : 0));
  for (const ghost of shell(shape, vector((axis) => ownLower[axis] - 1), shape.cells, ownLower)) {
    const target = indexOf(shape, ...ghost);
    search(shape, ghost, ownLower, repeats, (position, own) => {
      const contact = own ? undefined : contactOf(position, 0.5 - TOLERANCE) ?? contactOf(position, 0.5 + TOLERANCE);
      if (own) requests.copy(mesh.index, target, mesh.index, indexOf(shape, ...position));
      else if (contact?.sameSize) requests.copy(mesh.index, target, contact.mesh, indexAcross(domain, contact, position));
      else if (contact) {
        const { sources, weights } = interpolateFace(domain, contact, position, normal);
        requests.mix(mesh.index, target, contact.mesh, sources, weights);
      }
      return own || contact !== undefined;
    });
  }
  for (const seam of seams) {
    if (seam.axis === normal && seam.slot >= 0 && !seam.owned) requests.copy(mesh.index, seam.slot, seam.otherMesh, faceAcross(domain, seam));
  }
}

/** Gives each seam face that the other side owns the same flow as there. */
export function requestSeamFaces(domain: Domain, mesh: GridMesh, normal: Axis, seams: readonly Seam[], requests: Requests): void {
  const byFace = new Map<number, Seam[]>();
  for (const seam of seams) {
    if (seam.axis !== normal || seam.owned) continue;
    const face = seam.sign > 0 ? seam.cell : seam.cell - mesh.shape.strides[normal];
    byFace.set(face, [...(byFace.get(face) ?? []), seam]);
  }
  for (const [face, parts] of byFace) {
    requests.mix(mesh.index, face, parts[0].otherMesh, parts.map((seam) => faceAcross(domain, seam)), parts.map((seam) => seam.fraction));
  }
}
