// The logical order of cells and of their sides: x fastest, then y, then z, without ghosts or padding.
import type { Axis } from '@firemesh/case';
import { coordinatesOf, type GridMesh, indexOf, type Shape } from '@firemesh/grid';
import type { Field } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';
import { gatheredItem, type StateItem } from './items.ts';

/** A field's values in the cells, or on all the faces normal to an axis. */
export function fieldItem(name: string, gas: Gas, field: Field, mesh: GridMesh, normal?: Axis): StateItem {
  const { shape } = mesh;
  const [west, south, bottom] = [0, 1, 2].map((axis) => (axis === normal ? -1 : 0));
  const rows: number[] = [];
  for (let k = bottom; k < shape.cells[2]; k++) for (let j = south; j < shape.cells[1]; j++) rows.push(indexOf(shape, west, j, k));
  return gatheredItem(name, mesh.index, gas.values(field, mesh), rows, shape.cells[0] - west);
}

/** The place of a cell in the logical order. */
export function cellNumber(shape: Shape, cell: number): number {
  const [i, j, k] = coordinatesOf(shape, cell);
  return i + shape.cells[0] * (j + shape.cells[1] * k);
}

/** The indices of the keys, from that of the least key up. Equal keys keep their order. */
export const ascending = (keys: ArrayLike<number>): Int32Array =>
  new Int32Array(keys.length).map((_, index) => index).sort((a, b) => keys[a] - keys[b] || a - b);
