// The cells of whole meshes, as they are. Index n of their bounds stands for the cell below line n, or for its upper faces.
import { byRows, FLAG, type GridMesh, indexOf, mapSeries, type Series } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import type { Bounds, DumpedField } from '../samples.ts';
import { countsOf } from './layout.ts';

export const nodesOf = ({ shape }: GridMesh): Bounds => ({ lower: [0, 0, 0], upper: shape.cells });
export const cellsOf = ({ shape }: GridMesh): Bounds => ({ lower: [1, 1, 1], upper: shape.cells });

/** Velocities start at the faces on the mesh's lower sides. */
export const dumpBounds = (field: DumpedField, mesh: GridMesh): Bounds => (field === 'velocities' ? nodesOf(mesh) : cellsOf(mesh));

function within<T extends Float64Array | Uint8Array>(
  { shape }: GridMesh,
  bounds: Bounds,
  source: ArrayLike<number>,
  Target: new (length: number) => T,
): Series<T> {
  const [width, depth, height] = countsOf(bounds);
  const [i, j, k] = bounds.lower.map((line) => line - 1);
  return byRows(width, depth * height, (firstRow, endRow) => {
    const target = new Target(width * (endRow - firstRow));
    for (let row = firstRow, entry = 0; row < endRow; row++) {
      const start = indexOf(shape, i, j + (row % depth), k + Math.floor(row / depth));
      for (let index = start; index < start + width; index++) target[entry++] = source[index];
    }
    return target;
  });
}

/** 1 for each cell of gas. */
export const gasCells = ({ gas }: Simulation, mesh: GridMesh): Series<Uint8Array> =>
  mapSeries(within(mesh, cellsOf(mesh), gas.flagBytes(mesh), Uint8Array), (cells) =>
    cells.map((flags) => Number((flags & FLAG.gas) !== 0)),
  );

/** m/s along each axis; K; or the mass fraction of each tracked species, unclipped so that no mass is made. */
export function dumpColumns({ gas }: Simulation, field: DumpedField, mesh: GridMesh): Series<Float64Array>[] {
  const { velocity, partialDensities } = gas.current;
  const fields = { velocities: velocity, temperatures: [gas.temperature], species: partialDensities }[field];
  const columns = fields.map((each) => within(mesh, dumpBounds(field, mesh), gas.values(each, mesh), Float64Array));
  if (field !== 'species') return columns;
  return columns.map(({ length }, species) => ({
    length,
    slice(first, end) {
      const amounts = columns.map((column) => column.slice(first, end));
      const densities = amounts.reduce((total, column) => total.map((value, cell) => value + column[cell]));
      return amounts[species].map((amount, cell) => amount / densities[cell]);
    },
  }));
}
