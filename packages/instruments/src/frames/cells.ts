// Copies of whole meshes' cells, as they are. Index n of their bounds stands for the cell below line n, or for its upper faces.
import { FLAG, forEachCell, type GridMesh, vector } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import type { Bounds, DumpedField } from '../samples.ts';

export const nodesOf = ({ shape }: GridMesh): Bounds => ({ lower: [0, 0, 0], upper: shape.cells });
export const cellsOf = ({ shape }: GridMesh): Bounds => ({ lower: [1, 1, 1], upper: shape.cells });

/** Velocities start at the faces on the mesh's lower sides. */
export const dumpBounds = (field: DumpedField, mesh: GridMesh): Bounds => (field === 'velocities' ? nodesOf(mesh) : cellsOf(mesh));

function copy<T extends Float64Array | Uint8Array>(
  mesh: GridMesh,
  bounds: Bounds,
  source: ArrayLike<number>,
  Target: new (length: number) => T,
): T {
  const { lower, upper } = bounds;
  const target = new Target(upper.reduce((product, last, axis) => product * (last - lower[axis] + 1), 1));
  let entry = 0;
  forEachCell(
    mesh.shape,
    vector((axis) => lower[axis] - 1),
    upper,
    (index) => void (target[entry++] = source[index]),
  );
  return target;
}

/** 1 for each cell of gas. */
export const gasCells = ({ gas }: Simulation, mesh: GridMesh): Uint8Array =>
  copy(mesh, cellsOf(mesh), gas.flagBytes(mesh), Uint8Array).map((flags) => Number((flags & FLAG.gas) !== 0));

/** m/s along each axis; K; or the mass fraction of each tracked species, unclipped so that no mass is made. */
export function dumpColumns({ gas }: Simulation, field: DumpedField, mesh: GridMesh): Float64Array[] {
  const { velocity, partialDensities } = gas.current;
  const fields = { velocities: velocity, temperatures: [gas.temperature], species: partialDensities }[field];
  const columns = fields.map((each) => copy(mesh, dumpBounds(field, mesh), gas.values(each, mesh), Float64Array));
  if (field !== 'species') return columns;
  const densities = columns.reduce((total, column) => total.map((value, cell) => value + column[cell]));
  return columns.map((column) => column.map((amount, cell) => amount / densities[cell]));
}
