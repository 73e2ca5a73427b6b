// Threads share the solve by planes. A wide, low domain has few along z, so the solver exchanges y and z there.
import type { Axis, Vector } from '@firemesh/case';
import { type Domain, type GridMesh, vector, Workspace } from '@firemesh/grid';

/** The axis of the grid for each axis of the lattices, and so also the other way round. */
export type AxisOrder = readonly [Axis, Axis, Axis];

export const UPRIGHT: AxisOrder = [0, 1, 2];
const ON_ITS_SIDE: AxisOrder = [0, 2, 1];
/** A thread takes planes in pairs, so these are enough for 64. */
const ENOUGH_PLANES = 128;

/** The order changes the bits, so it depends on the meshes alone. */
export function chooseAxisOrder({ meshes }: Domain): AxisOrder {
  const planesAlong = (axis: Axis): number => meshes.reduce((total, { shape }) => total + shape.cells[axis], 0);
  return planesAlong(2) < ENOUGH_PLANES && planesAlong(1) > 2 * planesAlong(2) ? ON_ITS_SIDE : UPRIGHT;
}

export const inOrder = (order: AxisOrder, components: Vector): Vector => vector((axis) => components[order[axis]]);

/** The workspace as the lattices see it. Only the corners, counts, spacings and strides of its meshes are to be used. */
export function workspaceInOrder(workspace: Workspace, order: AxisOrder): Workspace {
  if (order === UPRIGHT) return workspace;
  const turn = ({ shape, ...mesh }: GridMesh): GridMesh => ({
    ...mesh,
    lower: inOrder(order, mesh.lower),
    shape: { ...shape, cells: inOrder(order, shape.cells), spacing: inOrder(order, shape.spacing), strides: inOrder(order, shape.strides) },
  });
  const all = workspace.domain.meshes.map(turn);
  const changes = { domain: { ...workspace.domain, meshes: all }, meshes: workspace.meshes.map(({ index }) => all[index]), pieces: [] };
  return Object.assign(Object.create(Workspace.prototype), workspace, changes);
}
