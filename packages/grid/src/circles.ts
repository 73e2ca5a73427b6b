// Circular vents on the grid (FDS User's Guide, "Circular Vents").
import type { Axis, Circle, Vector } from '@firemesh/case';
import { coordinateOf, type Placed } from './metrics.ts';
import { otherAxes } from './shape.ts';
import type { GridBox } from './snapped.ts';

/** The signed area that a circle about the origin shares with the rectangle from the origin to (x, y). */
function cornerArea(radius: number, x: number, y: number): number {
  const width = Math.min(Math.abs(x), radius);
  const height = Math.min(Math.abs(y), radius);
  const underArc = (to: number): number => (to * Math.sqrt(radius ** 2 - to ** 2) + radius ** 2 * Math.asin(to / radius)) / 2;
  const level = Math.min(width, Math.sqrt(radius ** 2 - height ** 2));
  return Math.sign(x * y) * (level * height + underArc(width) - underArc(level));
}

/** The area (m2) of the circle within a rectangle whose corners are positions on the mesh. */
export function areaInCircle(mesh: Placed, { centre, radius }: Circle, normal: Axis, { lower, upper }: GridBox): number {
  const [[x0, x1], [y0, y1]] = otherAxes(normal).map((axis) =>
    [lower, upper].map((corner) => coordinateOf(mesh, axis, Math.min(Math.max(corner[axis], 0), mesh.shape.cells[axis])) - centre[axis]),
  );
  return cornerArea(radius, x1, y1) - cornerArea(radius, x0, y1) - cornerArea(radius, x1, y0) + cornerArea(radius, x0, y0);
}

/** The faces of a patch whose centres lie in the circle: a strip for each row. */
export function stripsInCircle(mesh: Placed, { centre, radius }: Circle, normal: Axis, patch: GridBox): GridBox[] {
  const [along, across] = otherAxes(normal);
  const offset = (axis: Axis, cell: number): number => coordinateOf(mesh, axis, cell + 0.5) - centre[axis];
  const corner = (column: number, row: number): Vector => patch.lower.with(along, column).with(across, row) as unknown as Vector;
  const strips: GridBox[] = [];
  for (let row = patch.lower[across]; row < patch.upper[across]; row++) {
    // A centre on the rim is inside, on all sides alike.
    const outside = (column: number): boolean => Math.hypot(offset(along, column), offset(across, row)) > radius * (1 + 1e-9);
    let first = patch.lower[along];
    let end = patch.upper[along];
    while (first < end && outside(first)) first++;
    while (first < end && outside(end - 1)) end--;
    if (first < end) strips.push({ lower: corner(first, row), upper: corner(end, row + 1) });
  }
  return strips;
}
