// Puts the arrays of the parts of a mesh together.
import ndarray, { type NdArray } from 'ndarray';
import type { Vector } from '@firemesh/case';
import type { Bounds } from '@firemesh/instruments';

/** Values on the nodes of a part, whose first cell on the user's mesh is `offset`. */
export interface Tile {
  readonly bounds: Bounds;
  readonly offset: Vector;
  readonly values: Float32Array;
  readonly weights: ArrayLike<number>;
}

export const sizeOf = (bounds: Bounds): number => countsOf(bounds).reduce((product, count) => product * count);

export const countsOf = ({ lower, upper }: Bounds): number[] => lower.map((low, axis) => upper[axis] - low + 1);

/** Values on the nodes of a box, x fastest. */
const onNodes = <T extends Float32Array | Float64Array | Uint8Array>(values: T, [width, depth, height]: number[]): NdArray<T> =>
  ndarray(values, [width, depth, height], [1, width, width * depth]);

/** A node on a cut gets the weighted mean of the parts that share it, which is the mean that the uncut mesh would have taken. */
export function paste(whole: Bounds, tiles: readonly Tile[]): Float32Array {
  const counts = countsOf(whole);
  const joined = onNodes(new Float32Array(counts[0] * counts[1] * counts[2]), counts);
  const counted = onNodes(new Float32Array(joined.size).fill(-1), counts);
  for (const { bounds, offset, values, weights } of tiles) {
    const corner = bounds.lower.map((line, axis) => line + offset[axis] - whole.lower[axis]);
    const [means, totals] = [joined, counted].map((nodes) => nodes.lo(...corner));
    const [width, depth, height] = countsOf(bounds);
    for (let k = 0, entry = 0; k < height; k++) {
      for (let j = 0; j < depth; j++) {
        for (let i = 0; i < width; i++, entry++) {
          const before = totals.get(i, j, k);
          const weight = weights[entry];
          if (before < 0) means.set(i, j, k, values[entry]);
          else if (weight > 0) means.set(i, j, k, (before * means.get(i, j, k) + weight * values[entry]) / (before + weight));
          totals.set(i, j, k, Math.max(before, 0) + weight);
        }
      }
    }
  }
  return joined.data;
}

/** The cells of a part, where the index n stands for the cell below line n. */
export interface CellTile {
  readonly bounds: Bounds;
  readonly offset: Vector;
  readonly values: ArrayLike<number>;
}

/** Fills an array for the whole. Index 0 is a ghost, which counts only outside the user's mesh. */
export function pasteCells<T extends Float64Array | Uint8Array>(whole: Bounds, target: T, tiles: readonly CellTile[]): T {
  const joined = onNodes(target, countsOf(whole));
  for (const { bounds, offset, values } of tiles) {
    const cells = joined.lo(...bounds.lower.map((line, axis) => line + offset[axis] - whole.lower[axis]));
    const [width, depth, height] = countsOf(bounds);
    const [left, front, bottom] = bounds.lower.map((line, axis) => Number(line === 0 && offset[axis] > 0));
    for (let k = bottom; k < height; k++) {
      for (let j = front; j < depth; j++) {
        for (let i = left; i < width; i++) cells.set(i, j, k, values[i + width * (j + depth * k)]);
      }
    }
  }
  return target;
}
