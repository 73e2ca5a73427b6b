// Where meshes overlap, the one that comes first in the file computes the gas (FDS User's Guide, "Multiple Meshes").
// What that leaves of each later mesh is a set of boxes, its tiles.
import type { Diagnostics } from '@firemesh/namelist';
import type { Axis, Box, Mesh, Vector } from '../model/index.ts';
import { AXES, AXIS_NAMES, extent, overlap, vectorOf } from '../reading/index.ts';
import { positionIn, widthNear } from './grid-lines.ts';
import { cellSize, ROUNDING } from './meshes.ts';
import { describeMesh } from './naming.ts';

/** The cells of a mesh from `lower` up to but without `upper`. Those at its ends are cut or drawn out to fill just `box`. */
export interface Tile {
  readonly lower: Vector;
  readonly upper: Vector;
  readonly box: Box;
}

/** A tile that is thinner than this share of a cell is worth a warning. */
const THIN = 0.3;
const ALIGN_HINT = 'End each mesh on the grid lines of those that it overlaps.';

const intersect = (a: Box, b: Box): boolean => overlap(a, b, 0) > 0 && overlap(a, b, 1) > 0 && overlap(a, b, 2) > 0;
const replaced = (corner: Vector, axis: Axis, value: number): Vector => vectorOf((along) => (along === axis ? value : corner[along]));

/** What is left of a box beside a hole, cut along these axes in turn. Layers that are thin are cut last, which makes them smallest. */
export function without(box: Box, hole: Box, axes: readonly Axis[], isThin?: (axis: Axis, ends: number[]) => boolean): Box[] {
  if (axes.some((axis) => overlap(box, hole, axis) <= 0)) return [box];
  const cuts = axes.flatMap((axis) =>
    (['lower', 'upper'] as const).flatMap((side) => {
      const ends = [box[side][axis], hole[side][axis]];
      return (side === 'lower' ? ends[0] < ends[1] : ends[0] > ends[1]) ? [{ axis, side, thin: Number(isThin?.(axis, ends) ?? 0) }] : [];
    }),
  );
  let rest = box;
  return cuts
    .sort((a, b) => a.thin - b.thin)
    .map(({ axis, side }) => {
      const other = side === 'lower' ? 'upper' : 'lower';
      const piece = { ...rest, [other]: replaced(rest[other], axis, hole[side][axis]) };
      rest = { ...rest, [side]: replaced(rest[side], axis, hole[side][axis]) };
      return piece;
    });
}

/** Joins boxes that make a box together, until none do. */
function merged(given: readonly Box[]): Box[] {
  const boxes = [...given];
  const leadsInto = (a: Box, b: Box): boolean =>
    AXES.some(
      (axis) =>
        a.upper[axis] === b.lower[axis] &&
        AXES.every((along) => along === axis || (a.lower[along] === b.lower[along] && a.upper[along] === b.upper[along])),
    );
  for (let first = 0; first < boxes.length; first++) {
    const second = boxes.findIndex((other) => leadsInto(boxes[first], other));
    if (second < 0) continue;
    boxes[first] = { lower: boxes[first].lower, upper: boxes[second].upper };
    boxes.splice(second, 1);
    first = -1;
  }
  return boxes;
}

/** The cells whose centres lie in the box; along an axis where it holds none, the cell round its middle. */
function tileOf(mesh: Mesh, box: Box): Tile {
  const ranges = AXES.map((axis) => {
    const [from, to] = [box.lower, box.upper].map((corner) => positionIn(mesh, axis, corner[axis]));
    const middle = Math.min(Math.floor((from + to) / 2), mesh.cells[axis] - 1);
    return Math.round(from) < Math.round(to) ? [Math.round(from), Math.round(to)] : [middle, middle + 1];
  });
  return { box, lower: vectorOf((axis) => ranges[axis][0]), upper: vectorOf((axis) => ranges[axis][1]) };
}

/** For each mesh, the indices of the earlier ones that overlap it, ascending. They are found in a sweep along x. */
export function coversOf(meshes: readonly Mesh[]): number[][] {
  const boxes = meshes.map(({ box: { lower, upper } }, index) => ({ lower, upper, index })).sort((a, b) => a.lower[0] - b.lower[0]);
  const covers = meshes.map((): number[] => []);
  boxes.forEach((box, place) => {
    for (let next = place + 1; next < boxes.length && boxes[next].lower[0] < box.upper[0]; next++) {
      const { index } = boxes[next];
      if (intersect(box, boxes[next])) covers[Math.max(box.index, index)].push(Math.min(box.index, index));
    }
  });
  return covers.map((indices) => indices.sort((a, b) => a - b));
}

const known = new WeakMap<readonly Mesh[], readonly (readonly Tile[] | undefined)[]>();

/** For each mesh that an earlier one overlaps, its tiles, of which there may be none. Rows along x are kept as long as they can be. */
export function tilesOf(meshes: readonly Mesh[]): readonly (readonly Tile[] | undefined)[] {
  if (known.has(meshes)) return known.get(meshes)!;
  const axes: Axis[] = meshes.every(({ cells }) => cells[1] === 1) ? [2, 0] : [2, 1, 0];
  const tiles = coversOf(meshes).map((covers, index) => {
    const mesh = meshes[index];
    const isThin = (axis: Axis, [from, to]: number[]): boolean =>
      Math.abs(positionIn(mesh, axis, to) - positionIn(mesh, axis, from)) < 1 - 1e-6;
    const left = covers.reduce((boxes, cover) => boxes.flatMap((box) => without(box, meshes[cover].box, axes, isThin)), [mesh.box]);
    return covers.length ? merged(left).map((box) => tileOf(mesh, box)) : undefined;
  });
  known.set(meshes, tiles);
  return tiles;
}

function warnOfThinTile(mesh: Mesh, tiles: readonly Tile[], diagnostics: Diagnostics): void {
  for (const { box } of tiles) {
    const axis = AXES.find((along) => extent(box, along) < THIN * widthNear(mesh, along, box.lower[along] + extent(box, along) / 2));
    if (axis === undefined) continue;
    const place = `${Number(extent(box, axis).toPrecision(2))} m thick at ${AXIS_NAMES[axis]} = ${box.lower[axis]}`;
    const message = `the overlap leaves ${describeMesh(mesh)} a layer of cells ${place}, which may shorten the time step`;
    return diagnostics.warning(mesh.origin, message, ALIGN_HINT);
  }
}

/** The side of a tile moves the nearest grid line all along it, and with that line whatever is snapped to it. */
function warnOfMovedLine(mesh: Mesh, tiles: readonly Tile[], diagnostics: Diagnostics): void {
  const sides = tiles.flatMap(({ box }) => AXES.flatMap((axis) => [box.lower, box.upper].map((corner) => ({ axis, at: corner[axis] }))));
  const moved = sides.find(({ axis, at }) => Math.abs(positionIn(mesh, axis, at) - Math.round(positionIn(mesh, axis, at))) > ROUNDING);
  if (!moved) return;
  const place = `${AXIS_NAMES[moved.axis]} = ${Number(moved.at.toFixed(5))}`;
  const message = `an overlap ends between the grid lines of ${describeMesh(mesh)}, at ${place}: the nearest line moves there`;
  diagnostics.warning(mesh.origin, `${message}, with the walls and vents on it`, ALIGN_HINT);
}

/** Tells which mesh computes each overlap. */
export function describeOverlaps(meshes: readonly Mesh[], diagnostics: Diagnostics): void {
  const volume = (mesh: Mesh): number => cellSize(mesh, 0) * cellSize(mesh, 1) * cellSize(mesh, 2);
  coversOf(meshes).forEach((indices, index) => {
    const mesh = meshes[index];
    const tiles = tilesOf(meshes)[index];
    const covers = indices.map((cover) => meshes[cover]);
    if (!tiles) return;
    const coarser = covers.find((cover) => volume(cover) > 1.1 * volume(mesh));
    const owner = describeMesh(coarser ?? covers[0]);
    const share = tiles.length ? 'the overlap' : 'all of it';
    const others = covers.length > 1 ? ` and ${covers.length - 1} more, which come first and compute` : ', which comes first and computes';
    const message = `${describeMesh(mesh)} overlaps ${coarser ? 'the coarser ' : ''}${owner}${others} ${share}`;
    if (coarser) diagnostics.warning(mesh.origin, message, 'To have the finer cells there, put the finer &MESH first.');
    else diagnostics.note(mesh.origin, message);
    warnOfThinTile(mesh, tiles, diagnostics);
    warnOfMovedLine(mesh, tiles, diagnostics);
  });
}
