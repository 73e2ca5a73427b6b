/** Where vents lie once they are snapped to the grid, as far as messages need to know. */
import type { Axis, Box, Mesh, Obstruction } from '../model/index.ts';
import { AXES, overlap, vectorOf } from '../reading/index.ts';
import { positionIn } from './grid-lines.ts';
import { cellSize, ROUNDING } from './meshes.ts';
import { without } from './overlaps.ts';
import { sharedArea, tangents } from './seams.ts';

/** The index of the grid plane nearest a coordinate. */
function gridPlane(mesh: Mesh, axis: Axis, coordinate: number): number {
  return Math.round(positionIn(mesh, axis, coordinate));
}

/** The part of a box that lies in a mesh. */
function clip(box: Box, mesh: Mesh): Box {
  const limit = (corner: Box['lower']) => vectorOf((axis) => Math.min(Math.max(corner[axis], mesh.box.lower[axis]), mesh.box.upper[axis]));
  return { lower: limit(box.lower), upper: limit(box.upper) };
}

/** Whether any of a patch on a mesh's lower or upper side has no other mesh behind it. */
export function isExposed(patch: Box, mesh: Mesh, normal: Axis, side: 'lower' | 'upper', meshes: readonly Mesh[]): boolean {
  const part = clip(patch, mesh);
  const plane = mesh.box[side][normal];
  const behind = meshes.filter(({ box }) => box.lower[normal] <= plane && plane <= box.upper[normal] && box[side][normal] !== plane);
  const [first, second] = tangents(normal);
  const bare = behind.reduce((pieces, { box }) => pieces.flatMap((piece) => without(piece, box, [first, second])), [part]);
  return (
    bare.reduce((area, piece) => area + sharedArea(piece, piece, normal), 0) >
    ROUNDING ** 2 * cellSize(mesh, first) * cellSize(mesh, second)
  );
}

/** Where a flat patch meets one mesh. */
export interface Contact {
  readonly mesh: Mesh;
  readonly plane: number;
  readonly place: 'exterior' | 'seam' | 'interior';
}

export function contactsOf(patch: Box, normal: Axis, meshes: readonly Mesh[]): Contact[] {
  const contacts = meshes.flatMap((mesh): Contact[] => {
    const plane = gridPlane(mesh, normal, patch.lower[normal]);
    if (plane < 0 || plane > mesh.cells[normal]) return [];
    if (tangents(normal).some((axis) => overlap(patch, mesh.box, axis) <= ROUNDING * cellSize(mesh, axis))) return [];
    if (plane > 0 && plane < mesh.cells[normal]) return [{ mesh, plane, place: 'interior' }];
    return [{ mesh, plane, place: isExposed(patch, mesh, normal, plane === 0 ? 'lower' : 'upper', meshes) ? 'exterior' : 'seam' }];
  });
  // What lies on the side of one mesh and inside another that overlaps it is on their seam.
  const onSeam = ({ box }: Mesh): boolean =>
    contacts.some(({ mesh, place }) => place !== 'interior' && AXES.every((axis) => overlap(box, mesh.box, axis) > 0));
  return contacts.map((contact) => (contact.place === 'interior' && onSeam(contact.mesh) ? { ...contact, place: 'seam' } : contact));
}

/** Whether a patch lies on a face of an obstruction that takes vents. Thickening may move a face by one cell. */
export function liesOnObstruction(patch: Box, normal: Axis, { mesh, plane }: Contact, obstructions: readonly Obstruction[]): boolean {
  return obstructions.some(({ box, allowVent, thicken }) => {
    const lower = gridPlane(mesh, normal, box.lower[normal]);
    const upper = gridPlane(mesh, normal, box.upper[normal]);
    const reach = thicken && lower === upper ? 1 : 0;
    const touching = Math.min(Math.abs(lower - plane), Math.abs(upper - plane)) <= reach;
    return allowVent && touching && tangents(normal).every((axis) => overlap(patch, box, axis) > 0);
  });
}
