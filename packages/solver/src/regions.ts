import type { Box } from '@firemesh/case';
import { AXES, type GridBox, type GridMesh, vector, wholeOf } from '@firemesh/grid';

/** The cells whose centres lie in the box. Along an axis where it holds no centre, the cell round its middle. */
export function cellsInside(mesh: GridMesh, box: Box): GridBox {
  const [
    {
      whole: { lower: corner },
      offset,
    },
    { shape },
  ] = [wholeOf(mesh), mesh];
  const ranges = AXES.map((axis) => {
    const [from, to] = [box.lower, box.upper].map((point) => (point[axis] - corner[axis]) / shape.spacing[axis]);
    const [first, end] = [Math.round(from), Math.round(to)];
    const lines = first < end ? [first, end] : [Math.floor((from + to) / 2), Math.floor((from + to) / 2) + 1];
    return lines.map((line) => Math.min(Math.max(line - offset[axis], 0), shape.cells[axis]));
  });
  return { lower: vector((axis) => ranges[axis][0]), upper: vector((axis) => ranges[axis][1]) };
}

/** m3 */
export function overlapVolume({ lower, shape }: GridMesh, box: Box): number {
  return AXES.reduce((volume: number, axis) => {
    const upper = lower[axis] + shape.cells[axis] * shape.spacing[axis];
    return volume * Math.max(0, Math.min(upper, box.upper[axis]) - Math.max(lower[axis], box.lower[axis]));
  }, 1);
}
