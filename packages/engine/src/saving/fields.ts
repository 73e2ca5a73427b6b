// Fields in checkpoints. The logical order of cells is x fastest, then y, then z, without ghosts or padding.
import { AXES, coordinatesOf, type GridMesh, indexOf, type Shape } from '@firemesh/grid';
import type { Field } from '../fields/field.kernel.ts';
import { LEVELS } from '../fields/level.ts';
import type { Registry } from '../fields/registry.ts';
import type { FieldStore } from '../fields/store.ts';
import { gatheredItem, type StateItem } from './items.ts';

/** The copies of the fields that checkpoints hold, each with its name there. */
export function savedFields(registry: Registry): { name: string; field: Field; isOptional: boolean }[] {
  return registry.inUse.flatMap(({ saved, components }) =>
    components.flatMap(({ name, field }) => {
      if (typeof saved === 'object') return LEVELS.map((level) => ({ name: saved[level], field: field.at(level), isOptional: false }));
      return saved ? [{ name, field, isOptional: saved === 'optional' }] : [];
    }),
  );
}

/** A field's values in the cells, or on all its faces. */
function fieldItem(name: string, store: FieldStore, field: Field, mesh: GridMesh): StateItem {
  const { shape } = mesh;
  const [west, south, bottom] = AXES.map((axis) => (axis === field.origin.normal ? -1 : 0));
  const rows: number[] = [];
  for (let k = bottom; k < shape.cells[2]; k++) for (let j = south; j < shape.cells[1]; j++) rows.push(indexOf(shape, west, j, k));
  return gatheredItem(name, mesh.index, store.values(field, mesh), rows, shape.cells[0] - west);
}

/** All that has been declared as saved, on the meshes of this rank. */
export function* fieldItems(store: FieldStore): Iterable<StateItem> {
  for (const mesh of store.workspace.meshes) {
    for (const { name, field, isOptional } of savedFields(store.registry)) {
      const { normal } = field.origin;
      if (normal === undefined || mesh.shape.axes.includes(normal)) yield { ...fieldItem(name, store, field, mesh), isOptional };
    }
  }
}

/** The place of a cell in the logical order. */
export function cellNumber(shape: Shape, cell: number): number {
  const [i, j, k] = coordinatesOf(shape, cell);
  return i + shape.cells[0] * (j + shape.cells[1] * k);
}

/** The indices of the keys, from that of the least key up. Equal keys keep their order. */
export const ascending = (keys: ArrayLike<number>): Int32Array =>
  new Int32Array(keys.length).map((_, index) => index).sort((a, b) => keys[a] - keys[b] || a - b);
