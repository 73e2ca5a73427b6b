// Carries the values of an output from a mesh to the covered part of another that it overlaps.
import type { Vector } from '@firemesh/case';
import { AXES, coordinateOf, type GridMesh, positionOf, widthOf } from '@firemesh/grid';
import type { Bounds } from '@firemesh/instruments';
import { countsOf, sizeOf } from './pasting.ts';

export type Values = Float32Array | Float64Array | Uint8Array;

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

/** 1 for each entry that the mesh computes itself. */
export function ownEntries({ mesh, bounds, offsets }: Lattice): Uint8Array {
  const own = new Uint8Array(sizeOf(bounds));
  const strides = stridesOf(bounds);
  for (const tile of mesh.tiles!) {
    const from = AXES.map((axis) => Math.max(Math.ceil(tile.lower[axis] - offsets[axis]), bounds.lower[axis]) - bounds.lower[axis]);
    const to = AXES.map((axis) => Math.min(Math.floor(tile.upper[axis] - offsets[axis]), bounds.upper[axis]) - bounds.lower[axis]);
    for (let k = from[2]; k <= to[2] && from[0] <= to[0]; k++) {
      for (let j = from[1]; j <= to[1]; j++)
        own.fill(1, from[0] + j * strides[1] + k * strides[2], to[0] + 1 + j * strides[1] + k * strides[2]);
    }
  }
  return own;
}

/** The function fills the entries that the source's mesh covers, but for the target's own. Undefined if there are none. */
export function resampler(target: Lattice, source: Lattice, own: Uint8Array): ((to: Values, from: Values) => void) | undefined {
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
  return (to, from) => {
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const entry = x.target + y.target + z.target;
          if (!own[entry]) to[entry] = blend(z, (plane) => blend(y, (row) => blend(x, (column) => from[plane + row + column])));
        }
      }
    }
  };
}
