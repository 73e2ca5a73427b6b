// Carries the values of an output from a mesh to the covered part of another that it overlaps.
import type { Vector } from '@firemesh/case';
import { AXES, byRows, coordinateOf, type GridMesh, positionOf, rowBlocks, type Series, type Values, widthOf } from '@firemesh/grid';
import type { Bounds } from '@firemesh/instruments';
import { countsOf } from './pasting.ts';

/** Where the entries of an array lie, x fastest. */
export interface Lattice {
  readonly mesh: GridMesh;
  readonly bounds: Bounds;
  /** An entry's position on the mesh, less its index. Along an axis where it is 0, values are interpolated; else the nearest is taken. */
  readonly offsets: Vector;
}

/** A row of the target along one axis, and the two of the source that it lies between: all as steps into their arrays. */
interface Tap {
  readonly target: number;
  readonly below: number;
  readonly above: number;
  readonly share: number;
}

const stridesOf = (bounds: Bounds): number[] => countsOf(bounds).map((_, axis, counts) => counts.slice(0, axis).reduce((a, b) => a * b, 1));
const within = (value: number, lowest: number, highest: number): number => Math.min(Math.max(value, lowest), highest);

/** 1 for each entry of a row that the mesh computes itself. */
function ownEntries({ mesh, bounds, offsets }: Lattice, j: number, k: number): Uint8Array {
  const own = new Uint8Array(countsOf(bounds)[0]);
  for (const tile of mesh.tiles!) {
    const from = AXES.map((axis) => Math.max(Math.ceil(tile.lower[axis] - offsets[axis]), bounds.lower[axis]) - bounds.lower[axis]);
    const to = AXES.map((axis) => Math.min(Math.floor(tile.upper[axis] - offsets[axis]), bounds.upper[axis]) - bounds.lower[axis]);
    if (from[0] <= to[0] && from[1] <= j && j <= to[1] && from[2] <= k && k <= to[2]) own.fill(1, from[0], to[0] + 1);
  }
  return own;
}

/** Gives the target's series with the source's values in it. */
export type Resampler = (to: Series<Values>, from: Series<Values>) => Series<Values>;

/** It fills the entries that the source's mesh covers, but for the target's own. Undefined if there are none. */
export function resampler(target: Lattice, source: Lattice): Resampler | undefined {
  const [targetStrides, sourceStrides] = [target, source].map(({ bounds }) => stridesOf(bounds));
  const [xs, ys, zs] = AXES.map((axis) => {
    const first = source.bounds.lower[axis];
    const last = source.bounds.upper[axis];
    const [start, end] = [first, last].map((line) => positionOf(target.mesh, axis, coordinateOf(source.mesh, axis, line)));
    // The two meshes round the same box to their own lines, which may lie up to half a cell of each apart.
    const slack = 0.501 + (0.5 * widthOf(source.mesh.shape, axis, first)) / widthOf(target.mesh.shape, axis, Math.floor(start));
    const [lowest, highest] = [0, source.mesh.shape.cells[axis]].map((line) =>
      positionOf(target.mesh, axis, coordinateOf(source.mesh, axis, line)),
    );
    const taps: Tap[] = [];
    for (let index = target.bounds.lower[axis]; index <= target.bounds.upper[axis]; index++) {
      const position = index + target.offsets[axis];
      if (
        target.mesh.shape.axes.includes(axis) &&
        (position < Math.max(start - slack * (source.offsets[axis] < 0 ? 2 : 1), lowest - 0.501) ||
          position > Math.min(end + slack, highest + 0.501))
      )
        continue;
      const exact = positionOf(source.mesh, axis, coordinateOf(target.mesh, axis, position)) - source.offsets[axis];
      const place = within(source.offsets[axis] ? Math.round(exact) : exact, first, last);
      const [below, above] = [Math.floor(place), Math.ceil(place)].map((row) => (row - first) * sourceStrides[axis]);
      taps.push({ target: (index - target.bounds.lower[axis]) * targetStrides[axis], below, above, share: place % 1 });
    }
    return taps;
  });
  if (xs.length * ys.length * zs.length === 0) return undefined;
  const blend = ({ below, above, share }: Tap, value: (step: number) => number): number =>
    share ? value(below) * (1 - share) + value(above) * share : value(below);
  const [width, depth, height] = countsOf(target.bounds);
  return (to, from) =>
    byRows(width, depth * height, (firstRow, endRow) => {
      const values = to.slice(width * firstRow, width * endRow);
      for (const { j, k, rows } of rowBlocks(depth, firstRow, endRow)) {
        const z = zs[k - zs[0].target / targetStrides[2]];
        const covered = ys.filter((y) => y.target >= width * j && y.target < width * (j + rows));
        if (!z || covered.length === 0) continue;
        const first = covered[0].below;
        const end = covered.at(-1)!.above + sourceStrides[1];
        const below = from.slice(z.below + first, z.below + end);
        const above = z.share ? from.slice(z.above + first, z.above + end) : below;
        for (const y of covered) {
          const own = ownEntries(target, y.target / width, k);
          const start = y.target + z.target - width * firstRow;
          for (const x of xs) {
            if (own[x.target]) continue;
            values[start + x.target] = blend(z, (plane) =>
              blend(y, (row) => blend(x, (column) => (plane === z.below ? below : above)[row + column - first])),
            );
          }
        }
      }
      return values;
    });
}
