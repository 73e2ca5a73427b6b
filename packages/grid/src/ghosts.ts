// Where the ghost cells and ghost faces of a mesh take their values from.
import type { Axis, Vector } from '@firemesh/case';
import { type Contact, positionThere } from './contacts.ts';
import { contactAt, type Domain, type GridMesh } from './domain.ts';
import type { Seam } from './faces.ts';
import type { Requests } from './requests.ts';
import { GHOSTS, indexOf, type Shape, type Sign, SIGNS, TOLERANCE, vector } from './shape.ts';

/** Whether the ghosts beyond a side where no other mesh is repeat the values inside. Behind a solid wall nothing reads them. */
export type Repeats = (axis: Axis, sign: Sign) => boolean;

type Visit = (i: number, j: number, k: number) => void;
type RowTest = (j: number, k: number) => boolean;

/** Visits the positions from `lower` to `upper` inclusive that lie outside the box from `ownLower` to the mesh's last cell. */
function forShell({ cells, axes }: Shape, lower: Vector, upper: Vector, ownLower: Vector, visit: Visit, matters?: RowTest): void {
  const [lowestRow, highestRow] = axes.includes(1) ? [lower[1], upper[1]] : [0, 0];
  for (let k = lower[2]; k <= upper[2]; k++) {
    for (let j = lowestRow; j <= highestRow; j++) {
      if (matters && !matters(j, k)) continue;
      const inside = k >= ownLower[2] && k < cells[2] && j >= ownLower[1] && j < cells[1];
      for (let i = lower[0]; i <= upper[0]; i++) {
        if (inside && i === ownLower[0]) i = cells[0];
        visit(i, j, k);
      }
    }
  }
}

const depthOf = (position: number, cells: number): number => Math.max(0, -position, position - cells + 1);

/** Visits the first layer of ghost cells with its edges and corners, and the deep layer behind the faces. */
export function forGhostCells(shape: Shape, visit: (i: number, j: number, k: number, deep: boolean) => void, matters?: RowTest): void {
  const { cells } = shape;
  forShell(
    shape,
    [-GHOSTS, -GHOSTS, -GHOSTS],
    vector((axis) => cells[axis] + GHOSTS - 1),
    [0, 0, 0],
    (i, j, k) => {
      const x = depthOf(i, cells[0]);
      const y = depthOf(j, cells[1]);
      const z = depthOf(k, cells[2]);
      const deep = Math.max(x, y, z) > 1;
      if (!deep || x + y + z === 2) visit(i, j, k, deep);
    },
    matters,
  );
}

/** Asks for the element at a position from a mesh of the same cell size. */
function requestCopy(domain: Domain, mesh: GridMesh, target: number, contact: Contact, position: Vector, requests: Requests): void {
  const { lower } = contact;
  const source = indexOf(domain.meshes[contact.mesh].shape, position[0] - lower[0], position[1] - lower[1], position[2] - lower[2]);
  requests.copy(mesh.index, target, contact.mesh, source);
}

/** Asks for a ghost cell if a mesh of the same cell size holds it, and tells whether one does. */
export function requestSameSize(
  domain: Domain,
  mesh: GridMesh,
  target: number,
  i: number,
  j: number,
  k: number,
  requests: Requests,
): boolean {
  const contact = contactAt(mesh, i + 0.5, j + 0.5, k + 0.5);
  if (contact?.sameSize) requestCopy(domain, mesh, target, contact, [i, j, k], requests);
  return contact?.sameSize ?? false;
}

/** Asks for a ghost whose upper face along an axis is the lower side of a mesh of the same cell size, which keeps it in a ghost too. */
export function requestLowerSide(
  domain: Domain,
  mesh: GridMesh,
  target: number,
  i: number,
  j: number,
  k: number,
  axis: Axis,
  requests: Requests,
): void {
  const contact = contactAt(mesh, i + (axis === 0 ? 1.5 : 0.5), j + (axis === 1 ? 1.5 : 0.5), k + (axis === 2 ? 1.5 : 0.5));
  if (contact?.sameSize) requestCopy(domain, mesh, target, contact, [i, j, k], requests);
}

const meetsRow = ({ contacts }: GridMesh, y: number, z: number): boolean =>
  contacts.some(({ lower, upper }) => y >= lower[1] && y < upper[1] && z >= lower[2] && z < upper[2]);

/** False for a row of ghosts that lies behind solid walls alone, as most do. `normal` is that of the faces, unless they are cells. */
function rowsWithSources(mesh: GridMesh, repeats: Repeats, normal?: Axis): RowTest {
  const lowest = (axis: Axis): number => (axis === normal ? -1 : 0);
  const isOutside = (position: number, axis: Axis): boolean => position < lowest(axis) || position >= mesh.shape.cells[axis];
  const isRepeated = (position: number, axis: Axis): boolean => isOutside(position, axis) && repeats(axis, position < 0 ? -1 : 1);
  return (j, k) =>
    !(isOutside(j, 1) || isOutside(k, 2)) ||
    isRepeated(j, 1) ||
    isRepeated(k, 2) ||
    SIGNS.some((side) => {
      const shift = 0.5 + side * TOLERANCE;
      return meetsRow(mesh, j + 0.5 + (normal === 1 ? shift : 0), k + 0.5 + (normal === 2 ? shift : 0));
    });
}

/** The sets of axes, as bits, along which a ghost may be moved back to the mesh, smallest first. */
const RETREATS = [1, 2, 4, 3, 5, 6, 7];

/** The function finds a ghost's source: it offers `take` the ghost's position, then ever nearer ones, and at last the mesh's own. */
function searcher(
  { index, shape }: GridMesh,
  ownLower: Vector,
  repeats: Repeats,
  requests: Requests,
  take: (target: number, i: number, j: number, k: number) => boolean,
): Visit {
  const [below, above] = SIGNS.map((sign) => vector((axis) => Number(repeats(axis, sign)) << axis));
  const { cells } = shape;
  const moved = (position: number, axis: Axis, retreat: number): number =>
    retreat & (1 << axis) ? Math.min(Math.max(position, ownLower[axis]), cells[axis] - 1) : position;
  const bits = (position: number, axis: Axis, low: number, high: number): number =>
    position < ownLower[axis] ? low : position >= cells[axis] ? high : 0;
  return (i, j, k) => {
    const target = indexOf(shape, i, j, k);
    if (take(target, i, j, k)) return;
    const outside = bits(i, 0, 1, 1) | bits(j, 1, 2, 2) | bits(k, 2, 4, 4);
    const allowed = bits(i, 0, below[0], above[0]) | bits(j, 1, below[1], above[1]) | bits(k, 2, below[2], above[2]);
    for (let attempt = 0; allowed && attempt < RETREATS.length; attempt++) {
      const retreat = RETREATS[attempt];
      if (retreat & ~allowed) continue;
      const x = moved(i, 0, retreat);
      const y = moved(j, 1, retreat);
      const z = moved(k, 2, retreat);
      if (retreat === outside) return requests.copy(index, target, index, indexOf(shape, x, y, z));
      if (take(target, x, y, z)) return;
    }
  };
}

/**
 * Values at cell centres. Cells of another size come to the slots, and the ghosts in their place repeat the values inside. The second
 * layer, which not every field needs, may be asked for apart.
 */
export function requestCells(
  domain: Domain,
  mesh: GridMesh,
  seams: readonly Seam[],
  repeats: Repeats,
  requests: Requests,
  deepRequests = requests,
): void {
  const take = (target: number, i: number, j: number, k: number): boolean => requestSameSize(domain, mesh, target, i, j, k, requests);
  const search = searcher(mesh, [0, 0, 0], repeats, requests, take);
  forGhostCells(
    mesh.shape,
    (i, j, k, deep) => (deep ? requestSameSize(domain, mesh, indexOf(mesh.shape, i, j, k), i, j, k, deepRequests) : search(i, j, k)),
    rowsWithSources(mesh, repeats),
  );
  for (const { slot, otherMesh, otherCell } of seams) if (slot >= 0) requests.copy(mesh.index, slot, otherMesh, otherCell);
}

/** A face of another size: linear along its normal, and the mean of the faces that it covers across it. */
function interpolateFace(
  mesh: GridMesh,
  other: GridMesh,
  contact: Contact,
  face: Vector,
  normal: Axis,
): { sources: number[]; weights: number[] } {
  const { shape } = other;
  let terms = [{ source: shape.origin, weight: 1 }];
  for (const axis of shape.axes) {
    const line = (offset: number): number => positionThere(mesh, other, contact, axis, face[axis] + offset);
    const first = Math.min(Math.max(0, Math.floor(line(axis === normal ? 1 : 0) + 0.01)), shape.cells[axis] - Number(axis !== normal));
    const count = Math.max(1, Math.min(shape.cells[axis], Math.ceil(line(1) - 0.01)) - first);
    const beyond = line(1) - first;
    const along =
      axis !== normal
        ? Array.from({ length: count }, (_, step) => [first + step, 1 / count])
        : beyond < 0.01
          ? [[first - 1, 1]]
          : [
              [first - 1, 1 - beyond],
              [first, beyond],
            ];
    terms = terms.flatMap(({ source, weight }) =>
      along.map(([step, share]) => ({ source: source + step * shape.strides[axis], weight: weight * share })),
    );
  }
  return { sources: terms.map(({ source }) => source), weights: terms.map(({ weight }) => weight) };
}

const faceAcross = (domain: Domain, { otherMesh, otherCell, axis, sign }: Seam): number =>
  sign > 0 ? otherCell - domain.meshes[otherMesh].shape.strides[axis] : otherCell;

/** Values on the faces normal to one axis. Slots get the velocities of the fine faces that the other side owns. */
export function requestFaces(
  domain: Domain,
  mesh: GridMesh,
  normal: Axis,
  seams: readonly Seam[],
  repeats: Repeats,
  requests: Requests,
): void {
  const { shape } = mesh;
  const ownLower = vector((axis) => (axis === normal ? -1 : 0));
  const contactOf = (i: number, j: number, k: number, shift: number): Contact | undefined =>
    contactAt(mesh, i + 0.5 + (normal === 0 ? shift : 0), j + 0.5 + (normal === 1 ? shift : 0), k + 0.5 + (normal === 2 ? shift : 0));
  const lower = vector((axis) => ownLower[axis] - 1);
  forShell(
    shape,
    lower,
    shape.cells,
    ownLower,
    searcher(mesh, ownLower, repeats, requests, (target, i, j, k) => {
      const contact = contactOf(i, j, k, 0.5 - TOLERANCE) ?? contactOf(i, j, k, 0.5 + TOLERANCE);
      if (contact?.sameSize) {
        requestCopy(domain, mesh, target, contact, [i, j, k], requests);
      } else if (contact) {
        const { sources, weights } = interpolateFace(mesh, domain.meshes[contact.mesh], contact, [i, j, k], normal);
        requests.mix(mesh.index, target, contact.mesh, sources, weights);
      }
      return contact !== undefined;
    }),
    rowsWithSources(mesh, repeats, normal),
  );
  for (const seam of seams) {
    if (seam.axis !== normal || seam.slot < 0 || seam.owned) continue;
    requests.copy(mesh.index, seam.slot, seam.otherMesh, faceAcross(domain, seam));
  }
}

/**
 * Gives each seam face that the other side owns the same flow as there. Where this side is the finer, the slot of each face gets the
 * mean over the faces that meet the same coarse cell.
 */
export function requestSeamFaces(domain: Domain, mesh: GridMesh, normal: Axis, seams: readonly Seam[], requests: Requests): void {
  const faceOf = ({ cell, sign }: Seam): number => (sign > 0 ? cell : cell - mesh.shape.strides[normal]);
  const byCoarseFace = new Map<number | string, Seam[]>();
  for (const seam of seams) {
    if (seam.axis !== normal || (seam.owned && seam.slot < 0)) continue;
    const key = seam.owned ? `${seam.otherMesh} ${seam.otherCell} ${seam.sign}` : faceOf(seam);
    if (!byCoarseFace.get(key)?.push(seam)) byCoarseFace.set(key, [seam]);
  }
  for (const parts of byCoarseFace.values()) {
    const [first] = parts;
    if (first.owned) {
      for (const { slot } of parts)
        requests.mix(
          mesh.index,
          slot,
          mesh.index,
          parts.map(faceOf),
          parts.map(() => 1 / parts.length),
        );
    } else {
      const sources = parts.map((seam) => faceAcross(domain, seam));
      requests.mix(
        mesh.index,
        faceOf(first),
        first.otherMesh,
        sources,
        parts.map(({ fraction }) => fraction),
      );
    }
  }
}
