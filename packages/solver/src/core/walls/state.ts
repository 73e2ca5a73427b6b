// The state of the walls, in the order of their cells and then of the sides -x, +x, -y, +y, -z, +z.
import { ascending, cellNumber, checkedItem, columnOf, gatheredItem, type Numbers, savedFields, type StateItem } from '@firemesh/engine';
import type { GridMesh } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import type { WallColumns } from './columns.kernel.ts';
import type { WallList } from './lists.ts';

/** A number for each wall of a list that no memory layout has a say in. */
function sideNumbers({ workspace: { arena } }: Gas, columns: WallColumns, { shape }: GridMesh, list: WallList): Float64Array {
  const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(arena, list, column));
  return new Float64Array(list.count).map((_, wall) => 6 * cellNumber(shape, cells[wall]) + 2 * axes[wall] + Number(signs[wall] > 0));
}

/** The positions of the walls in a list, in the order of checkpoints. */
export const savingOrder = (gas: Gas, columns: WallColumns, mesh: GridMesh, list: WallList): Int32Array =>
  ascending(sideNumbers(gas, columns, mesh, list));

/** All the columns that have been declared as saved. */
export function* wallState(gas: Gas, columns: WallColumns, mesh: GridMesh, list: WallList): Iterable<StateItem> {
  const sides = sideNumbers(gas, columns, mesh, list);
  const order = ascending(sides);
  yield checkedItem('walls.side', mesh.index, sides.sort());
  for (const { name, field, isOptional } of savedFields(gas.declarations.walls)) {
    yield { ...gatheredItem(name, mesh.index, columnOf(gas.workspace.arena, list, field) as Numbers, order), isOptional };
  }
}
