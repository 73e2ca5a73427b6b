import type { CellValues, InitialFields, Vector } from '@firemesh/case';
import { AXES, type GridMesh, wholeOf } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';

/** Reads what CSVF gives a mesh: a cell's row, or nothing where the file does not reach. */
export function givenRows({ model }: Gas, mesh: GridMesh, name: keyof InitialFields): ((cell: Vector) => number[] | undefined) | undefined {
  const { whole, offset } = wholeOf(mesh);
  const given: CellValues | undefined = model.initialFields[whole.index]?.[name];
  if (!given) return undefined;
  const { lower, upper, values } = given;
  const counts = AXES.map((axis) => upper[axis] - lower[axis]);
  const width = values.length / (counts[0] * counts[1] * counts[2]);
  return (cell) => {
    const [i, j, k] = AXES.map((axis) => cell[axis] + offset[axis] - lower[axis]);
    if (Math.min(i, j, k) < 0 || i >= counts[0] || j >= counts[1] || k >= counts[2]) return undefined;
    const first = width * (i + counts[0] * (j + counts[1] * k));
    return values.slice(first, first + width);
  };
}
