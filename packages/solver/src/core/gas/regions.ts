import type { Box, InitialRegion, RoundShape, Vector } from '@firemesh/case';
import { AXES, centreOf, type GridBox, type GridMesh, positionOf, vector, wholeOf } from '@firemesh/grid';

/** The cells whose centres lie in the box. Along an axis where it holds no centre, the cell round its middle. */
export function cellsInside(mesh: GridMesh, box: Box): GridBox {
  const { whole, offset } = wholeOf(mesh);
  const { shape } = mesh;
  const ranges = AXES.map((axis) => {
    const [from, to] = [box.lower, box.upper].map((point) => positionOf(whole, axis, point[axis]));
    const first = Math.round(from);
    const end = Math.round(to);
    const lines = first < end ? [first, end] : [Math.floor((from + to) / 2), Math.floor((from + to) / 2) + 1];
    return lines.map((line) => Math.min(Math.max(line - offset[axis], 0), shape.cells[axis]));
  });
  return { lower: vector((axis) => ranges[axis][0]), upper: vector((axis) => ranges[axis][1]) };
}

function holds({ kind, base, height, radius, innerRadius }: RoundShape, [x, y, z]: Vector): boolean {
  const taper = kind === 'cone' ? 1 - (z - base[2]) / height : 1;
  const distance = Math.hypot(x - base[0], y - base[1]);
  return distance <= taper * radius && distance >= taper * innerRadius;
}

/** The cells whose centres lie in a region: one box, or for a round shape its runs along x. */
export function boxesInside(mesh: GridMesh, { box, shape }: InitialRegion): GridBox[] {
  const { lower, upper } = cellsInside(mesh, box);
  if (!shape) return [{ lower, upper }];
  const { whole, offset } = wholeOf(mesh);
  const runs: GridBox[] = [];
  for (let k = lower[2]; k < upper[2]; k++) {
    for (let j = lower[1]; j < upper[1]; j++) {
      for (let first = lower[0], end = first; end <= upper[0]; end++) {
        if (end < upper[0] && holds(shape, centreOf(whole, [end + offset[0], j + offset[1], k + offset[2]]))) continue;
        if (first < end) runs.push({ lower: [first, j, k], upper: [end, j + 1, k + 1] });
        first = end + 1;
      }
    }
  }
  return runs;
}
