// The areas of vents and of the faces of obstructions, as given and on the grid. Where meshes overlap, only the owner counts.
import type { Axis, Box, Vector } from '@firemesh/case';
import { contactAt, type Domain, type GridMesh } from './domain.ts';
import { areaBetween, coordinateOf, positionOf } from './metrics.ts';
import { type Sign, TOLERANCE, vector } from './shape.ts';

/** m2, summed over the meshes. Their ratio keeps a burner's heat release when the grid changes its size. */
export interface Areas {
  given: number;
  snapped: number;
}

/** A box of cells that a mesh computes, with its true corners as positions. */
export interface Share extends Box {
  readonly exact: Box;
}

/**
 * The shares of a mesh that have cells beside a grid plane, on one side of it or on either.
 * A mesh that no earlier one overlaps is one share.
 */
export function sharesBeside(mesh: GridMesh, normal: Axis, line: number, side?: Sign): Share[] {
  const { cells } = mesh.shape;
  const all: Box = { lower: [0, 0, 0], upper: cells };
  return (mesh.tiles ?? [{ ...all, box: undefined }]).flatMap(({ lower, upper, box }) => {
    const below = lower[normal] < line && line <= upper[normal];
    const above = lower[normal] <= line && line < upper[normal];
    if (!(side === undefined ? below || above : side < 0 ? below : above)) return [];
    const positions = (corner: Vector): Vector => vector((axis) => positionOf(mesh, axis, corner[axis]));
    return [{ lower, upper, exact: box ? { lower: positions(box.lower), upper: positions(box.upper) } : all }];
  });
}

/** The part of a box of positions that lies in a share. */
export function givenIn({ exact }: Share, box: Box): Box {
  const limit = (corner: Vector): Vector => vector((axis) => Math.min(Math.max(corner[axis], exact.lower[axis]), exact.upper[axis]));
  return { lower: limit(box.lower), upper: limit(box.upper) };
}

/** The same for a box of grid lines, whose cells at the ends of the share reach just to its true sides. */
export function snappedIn({ lower, upper, exact }: Share, box: Box): Box {
  const limit = (corner: Vector): Vector =>
    vector((axis) => (corner[axis] <= lower[axis] ? exact.lower[axis] : corner[axis] >= upper[axis] ? exact.upper[axis] : corner[axis]));
  return { lower: limit(box.lower), upper: limit(box.upper) };
}

/**
 * What a share counts of a vent's patch, whose plane was given at a position. On a seam that is a half if the other side snaps the
 * plane there too. If it does not, the side that holds the plane counts all of it.
 */
export function weightOfPatch({ meshes }: Domain, mesh: GridMesh, share: Share, patch: Box, normal: Axis, given: number): number {
  const line = patch.lower[normal];
  if (line > share.lower[normal] && line < share.upper[normal]) return 1;
  const [sign, side] = line === share.lower[normal] ? [-1, share.exact.lower[normal]] : [1, share.exact.upper[normal]];
  const { lower, upper } = snappedIn(share, patch);
  const contact = contactAt(mesh, ...vector((axis) => (axis === normal ? side + sign * TOLERANCE : (lower[axis] + upper[axis]) / 2)));
  const isInside = side > TOLERANCE && side < mesh.shape.cells[normal] - TOLERANCE;
  if (isInside && line % mesh.shape.cells[normal] === 0) return 0;
  if (isInside && !(contact && contact.mesh < mesh.index)) return 0.5;
  if (!contact) return 1;
  const other = meshes[contact.mesh];
  const [seam, plane] = [side, given].map((position) =>
    positionOf(other, normal, coordinateOf(mesh, normal, position) - contact.shift[normal]),
  );
  // An overlapped mesh may round the seam to its own outer side, which is another place.
  const isRounded = Math.abs(seam - Math.round(seam)) > TOLERANCE && Math.round(seam) % other.shape.cells[normal] === 0;
  return Math.round(plane) === Math.round(seam) && !isRounded ? 0.5 : Number(sign * (given - side) <= TOLERANCE);
}

/** The area (m2) of the lower or upper side of a box of positions. */
export const areaOfSide = ({ shape }: GridMesh, box: Box, normal: Axis, end: keyof Box): number =>
  areaBetween(shape, normal, box[end][normal], box.lower, box.upper);
