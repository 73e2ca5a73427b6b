// Values on parts of meshes. Browsers use this too.
import { nearest, rowAt } from './scene.ts';

/** A rectangle or box of values, with x running fastest. An axis along which it is flat has one line. */
export interface Patch {
  readonly lines: readonly (readonly number[])[];
  /** Whether the values are those of the cells between the lines. */
  readonly isCentred: boolean;
  /** Of a patch of a boundary: the axis, counted from 1, and with the sign of the side that the gas is on. */
  readonly facing?: number;
}

/** Where the values lie along each axis. */
export const pointsOf = ({ lines, isCentred }: Patch): (readonly number[])[] =>
  lines.map((along) => (isCentred && along.length > 1 ? along.slice(1).map((line, cell) => (line + along[cell]) / 2) : along));

export const sizeOf = ({ lines, isCentred }: Patch): number =>
  lines.reduce((count, { length }) => count * Math.max(length - Number(isCentred), 1), 1);

/** Where each patch's values start in a frame. */
export function startsOf(patches: readonly Patch[]): number[] {
  let start = 0;
  return patches.map((patch) => (start += sizeOf(patch)) - sizeOf(patch));
}

/** The axis along which it is flat, or -1. */
export const flatAxisOf = ({ lines }: Patch): number => lines.findLastIndex(({ length }) => length === 1);

export interface Joined extends Patch {
  /** For each of its values, the place in a frame of the patches that it is taken from, or -1 where there is no mesh. */
  readonly sources: Int32Array;
}

/** m within which two grid lines are one. CHID.smv has five decimals. */
const SAME_LINE = 2e-5;
const MOST_JOINED = 3e8;

/**
 * One grid with all the lines of some patches of gas. A coarse patch repeats its nearest value, and the finer of two that meet counts.
 * With `plane`, only the values nearest to that plane are taken.
 */
export function join(patches: readonly Patch[], plane?: { readonly axis: number; readonly at: number }): Joined {
  const { isCentred } = patches[0];
  const starts = startsOf(patches);
  const lines = [0, 1, 2].map((axis) => {
    if (axis === plane?.axis) return [plane.at];
    if (patches.every((patch) => patch.lines[axis].length === 1)) return patches[0].lines[axis];
    const all = [...new Set(patches.flatMap((patch) => patch.lines[axis]))].sort((a, b) => a - b);
    return all.filter((line, index) => index === 0 || line - all[index - 1] > SAME_LINE);
  });
  const points = pointsOf({ lines, isCentred });
  const size = sizeOf({ lines, isCentred });
  if (size > MOST_JOINED) throw new RangeError(`joined across its meshes it would have ${size} values`);
  const sources = new Int32Array(size).fill(-1);
  const spacing = (patch: Patch): number =>
    Math.max(...patch.lines.map((along) => (along.at(-1)! - along[0]) / Math.max(along.length - 1, 1)));
  for (const [index, patch] of [...patches.entries()].sort(([, a], [, b]) => spacing(b) - spacing(a))) {
    const own = pointsOf(patch);
    const [alongX, alongY, alongZ] = points.map((along, axis) => {
      const ends = patch.lines[axis];
      const holds = (at: number): boolean =>
        (along.length === 1 && ends.length === 1) || (at > ends[0] - SAME_LINE && at < ends.at(-1)! + SAME_LINE);
      const source = (at: number): number => (isCentred ? Math.min(rowAt(ends, at), own[axis].length - 1) : nearest(ends, at));
      return along.flatMap((at, place) => (holds(at) ? [[place, source(at)]] : []));
    });
    for (const [k, fromK] of alongZ) {
      for (const [j, fromJ] of alongY) {
        const row = (k * points[1].length + j) * points[0].length;
        const fromRow = starts[index] + (fromK * own[1].length + fromJ) * own[0].length;
        for (const [i, fromI] of alongX) sources[row + i] = fromRow + fromI;
      }
    }
  }
  return { lines, isCentred, sources };
}

export const gather = ({ sources }: Joined, frame: ArrayLike<number>): Float32Array =>
  Float32Array.from(sources, (source) => frame[source] ?? NaN);

/** The corners of a flat patch's cells, with the place of the value at each. Those of one cell follow each other, anticlockwise. */
export function forCorners(patch: Patch, visit: (position: readonly number[], place: number) => void): void {
  const { lines, isCentred } = patch;
  const flat = patch.facing ? Math.abs(patch.facing) - 1 : flatAxisOf(patch);
  const [first, second] = patch.facing! < 0 ? [(flat + 2) % 3, (flat + 1) % 3] : [(flat + 1) % 3, (flat + 2) % 3];
  const counts = pointsOf(patch).map(({ length }) => length);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const position = lines.map(([line]) => line);
  for (let v = 0; v < lines[second].length - 1; v++) {
    for (let u = 0; u < lines[first].length - 1; u++) {
      for (const corner of [0, 1, 3, 2]) {
        const atU = u + (corner & 1);
        const atV = v + (corner >> 1);
        [position[first], position[second]] = [lines[first][atU], lines[second][atV]];
        visit(position, isCentred ? u * strides[first] + v * strides[second] : atU * strides[first] + atV * strides[second]);
      }
    }
  }
}
