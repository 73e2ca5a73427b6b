// Puts the arrays of the parts of a mesh together, for the rows that are asked for.
import type { Vector } from '@firemesh/case';
import { byRows, type Series, type Values } from '@firemesh/grid';
import type { Bounds } from '@firemesh/instruments';

/** Values on the nodes or cells of a part, whose first cell on the user's mesh is `offset`. */
export interface Tile<T extends Values> {
  readonly bounds: Bounds;
  readonly offset: Vector;
  readonly values: Series<T>;
}

export interface WeightedTile extends Tile<Float32Array> {
  /** Without them, each value counts 1. */
  readonly weights?: Series<Values>;
}

export const sizeOf = (bounds: Bounds): number => countsOf(bounds).reduce((product, count) => product * count);

export const countsOf = ({ lower, upper }: Bounds): number[] => lower.map((low, axis) => upper[axis] - low + 1);

/** The rows of a tile that lie within a run of those of the whole. They follow one another in the tile's arrays, from `first` to `end`. */
interface Overlap {
  readonly first: number;
  readonly end: number;
  readonly width: number;
  /** For each, its place in the tile, and where it starts in the run. */
  readonly rows: readonly { readonly j: number; readonly k: number; readonly target: number }[];
}

function overlapOf(whole: Bounds, { bounds, offset }: Tile<Values>, firstRow: number, endRow: number): Overlap {
  const [wholeWidth, wholeDepth] = countsOf(whole);
  const [width, depth, height] = countsOf(bounds);
  const [left, front, bottom] = bounds.lower.map((line, axis) => line + offset[axis] - whole.lower[axis]);
  const rowsBefore = (row: number): number => {
    const k = Math.floor(row / wholeDepth) - bottom;
    return k < 0 ? 0 : k >= height ? depth * height : depth * k + Math.min(Math.max((row % wholeDepth) - front, 0), depth);
  };
  const first = rowsBefore(firstRow);
  const end = rowsBefore(endRow);
  const rows = [];
  for (let row = first; row < end; row++) {
    const j = row % depth;
    const k = (row - j) / depth;
    rows.push({ j, k, target: left + wholeWidth * (front + j + wholeDepth * (bottom + k) - firstRow) });
  }
  return { first: width * first, end: width * end, width, rows };
}

/** A node on a cut gets the weighted mean of the parts that share it, which is the mean that the uncut mesh would have taken. */
export function paste(whole: Bounds, tiles: readonly WeightedTile[]): Series<Float32Array> {
  const [wholeWidth, depth, height] = countsOf(whole);
  return byRows(wholeWidth, depth * height, (firstRow, endRow) => {
    const means = new Float32Array(wholeWidth * (endRow - firstRow));
    const totals = new Float32Array(means.length).fill(-1);
    for (const tile of tiles) {
      const { first, end, width, rows } = overlapOf(whole, tile, firstRow, endRow);
      if (rows.length === 0) continue;
      const values = tile.values.slice(first, end);
      const weights = tile.weights?.slice(first, end);
      let entry = 0;
      for (const { target } of rows) {
        for (let node = target; node < target + width; node++, entry++) {
          const before = totals[node];
          const weight = weights ? weights[entry] : 1;
          if (before < 0) means[node] = values[entry];
          else if (weight > 0) means[node] = (before * means[node] + weight * values[entry]) / (before + weight);
          totals[node] = Math.max(before, 0) + weight;
        }
      }
    }
    return means;
  });
}

/** The index n stands for the cell below line n. Index 0 is a ghost, which counts only outside the user's mesh. */
export function pasteCells<T extends Values>(whole: Bounds, Type: new (length: number) => T, tiles: readonly Tile<T>[]): Series<T> {
  const [wholeWidth, depth, height] = countsOf(whole);
  return byRows(wholeWidth, depth * height, (firstRow, endRow) => {
    const cells = new Type(wholeWidth * (endRow - firstRow));
    for (const tile of tiles) {
      const { first, end, width, rows } = overlapOf(whole, tile, firstRow, endRow);
      if (rows.length === 0) continue;
      const values = tile.values.slice(first, end);
      const [left, front, bottom] = tile.bounds.lower.map((line, axis) => Number(line === 0 && tile.offset[axis] > 0));
      rows.forEach(({ j, k, target }, row) => {
        if (j >= front && k >= bottom) cells.set(values.subarray(width * row + left, width * (row + 1)), target + left);
      });
    }
    return cells;
  });
}
