// A case whose meshes are cut into parts. Each part remembers its mesh, on which all geometry is still snapped.
import { type Case, lineOf, type Mesh, type Tile, tilesOf, type Vector } from '@firemesh/case';
import { AXES, vector } from './shape.ts';

/** The cells of one of the user's meshes from `lower` up to but without `upper`. */
export interface MeshPart {
  readonly mesh: number;
  readonly lower: Vector;
  readonly upper: Vector;
  /** On a mesh that an earlier one overlaps: which of its tiles the part lies in. */
  readonly tile?: number;
}

/** Parts that fill the domain once, in the order of the user's meshes. */
export type Layout = readonly MeshPart[];

/** A share of a cell by which the end of a tile may miss a grid line and leave its cells uniform. */
const ROUND_OFF = 1e-5;

/** The fewest parts: each mesh, or where an earlier one overlaps it, its tiles. */
export const uncutLayout = ({ meshes }: Case): Layout =>
  meshes.flatMap(
    ({ cells }, mesh): Layout =>
      tilesOf(meshes)[mesh]?.map(({ lower, upper }, tile) => ({ mesh, lower, upper, tile })) ?? [{ mesh, lower: [0, 0, 0], upper: cells }],
  );

/** For a case that is not cut. */
export const hasOverlaps = ({ meshes }: Case): boolean => tilesOf(meshes).some(Boolean);

/** Whether the parts are anything but the user's meshes. */
export const isCut = (model: Case, layout: Layout): boolean => layout.length !== model.meshes.length || hasOverlaps(model);

function meshOf(whole: Mesh, { mesh, lower, upper }: MeshPart, tile?: Tile): Mesh {
  const { id, origin, cylindrical } = whole;
  const cells = vector((axis) => upper[axis] - lower[axis]);
  const [first, last] = ([lower, upper] as const).map((corner, isUpper) => {
    const side = isUpper ? 'upper' : 'lower';
    return vector((axis) => (corner[axis] === tile?.[side][axis] ? tile.box[side][axis] : lineOf(whole, axis, corner[axis])));
  });
  const lines = AXES.map((axis) => {
    const own = Array.from({ length: cells[axis] + 1 }, (_, line) => lineOf(whole, axis, lower[axis] + line));
    const moved = Math.max(Math.abs(own[0] - first[axis]), Math.abs(own[cells[axis]] - last[axis])) > ROUND_OFF * (own[1] - own[0]);
    return whole.lines?.[axis] || moved ? [first[axis], ...own.slice(1, -1), last[axis]] : undefined;
  });
  const grading = { ...(lines.some(Boolean) && { lines }), ...(cylindrical && { cylindrical }) };
  return { id, origin, box: { lower: first, upper: last }, cells, ...grading, cutFrom: { index: mesh, offset: lower } };
}

/** The case with a mesh for each part. Where nothing is cut, it is the very case given. */
export function cutCase(model: Case, layout: Layout): Case {
  if (!isCut(model, layout)) return model;
  const tiles = tilesOf(model.meshes);
  const meshes = layout.map((part) => meshOf(model.meshes[part.mesh], part, tiles[part.mesh]?.[part.tile!]));
  return { ...model, uncutMeshes: model.meshes, meshes };
}

/** The case with the user's meshes again. */
export const uncutCase = (model: Case): Case =>
  model.uncutMeshes ? { ...model, meshes: model.uncutMeshes, uncutMeshes: undefined } : model;

/** What lies within a part, or on its sides, of a box of grid lines on the user's mesh. The result counts from the part's corner. */
export function clipToPart<T extends Omit<MeshPart, 'mesh'>>(box: T, offset: Vector, cells: Vector): T | undefined {
  const lower = vector((axis) => Math.max(box.lower[axis] - offset[axis], 0));
  const upper = vector((axis) => Math.min(box.upper[axis] - offset[axis], cells[axis]));
  return AXES.every((axis) => lower[axis] <= upper[axis]) ? { ...box, lower, upper } : undefined;
}
