// Gives fields their initial values. The leader does it, inside `prepare`.
import { AXES, type Axis, centreOf, FLAG, forEachCell, GHOSTS, type GridMesh, indexOf } from '@firemesh/grid';
import { copiesOf, type Declaration } from './registry.ts';
import type { FieldStore } from './store.ts';

/** Calls `visit` for each copy of each component, with its initial value in each plane. */
function forCopies(
  store: FieldStore,
  mesh: GridMesh,
  declarations: readonly Declaration[],
  visit: (values: Float64Array | Float32Array, initialAt: (plane: number) => number, normal?: Axis) => void,
): void {
  for (const { components, initial } of declarations) {
    components.forEach(({ field }, component) => {
      const { normal } = field.origin;
      if (normal !== undefined && !mesh.shape.axes.includes(normal)) return;
      const initialAt = (plane: number): number => initial?.(component, centreOf(mesh, [0, 0, plane])[2]) ?? 0;
      for (const copy of copiesOf(field)) visit(store.values(copy, mesh), initialAt, normal);
    });
  }
}

/** In every element, ghosts and slots too, of the fields that do not start at 0. */
export function fillInitial(store: FieldStore, mesh: GridMesh): void {
  const { cells, strides, length } = mesh.shape;
  const planes = cells[2] + 2 * GHOSTS;
  const given = store.registry.declarations.filter(({ initial }) => initial);
  forCopies(store, mesh, given, (values, initialAt) => {
    for (let plane = 0; plane < planes; plane++) {
      values.fill(initialAt(plane - GHOSTS), plane * strides[2], plane === planes - 1 ? length : (plane + 1) * strides[2]);
    }
  });
}

/** In the cells that are solid, which hold that if they open again, and on the faces that are walls. */
export function clearSolids(store: FieldStore, mesh: GridMesh): void {
  const { shape } = mesh;
  const flags = store.flagBytes(mesh);
  const cleared = store.registry.inUse.filter(({ isClearedInSolids }) => isClearedInSolids);
  const solids = Array.from({ length: shape.cells[2] }, (): number[] => []);
  forEachCell(shape, [0, 0, 0], shape.cells, (cell, _i, _j, k) => {
    if (!(flags[cell] & FLAG.gas)) solids[k].push(cell);
  });
  forCopies(store, mesh, cleared, (values, initialAt, normal) => {
    if (normal !== undefined) {
      for (let face = 0; face < shape.length; face++) if (!(flags[face] & FLAG.flows[normal])) values[face] = 0;
      return;
    }
    solids.forEach((cells, plane) => {
      const value = initialAt(plane);
      for (const cell of cells) values[cell] = value;
    });
  });
}

/** In the ghosts of the fields with halos. Those that a new geometry does not fill would be a state that no checkpoint has. */
export function clearGhosts(store: FieldStore, mesh: GridMesh): void {
  const { shape } = mesh;
  const [columns, rows, planes] = shape.cells;
  const exchanged = store.registry.inUse.filter(({ hasHalo }) => hasHalo);
  forCopies(store, mesh, exchanged, (values, initialAt, normal) => {
    const [west, south, bottom] = AXES.map((axis) => (axis === normal ? -1 : 0));
    for (let k = -GHOSTS; k < planes + GHOSTS; k++) {
      const value = initialAt(k);
      let ghost = (k + GHOSTS) * shape.strides[2];
      for (let j = south; j < rows && k >= bottom && k < planes; j++) {
        values.fill(value, ghost, indexOf(shape, west, j, k));
        ghost = indexOf(shape, columns, j, k);
      }
      values.fill(value, ghost, (k + GHOSTS + 1) * shape.strides[2]);
    }
  });
}
