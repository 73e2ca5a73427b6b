import type { Vector } from '@firemesh/case';
import { Exchange, planCommunication } from '@firemesh/engine';
import { type Faces, type GridMesh, Requests, type Shape, type Workspace } from '@firemesh/grid';
import { type Address, NO_ADDRESS, offsetAddress } from '@firemesh/kernel';
import type { PoissonOptions } from './types.ts';

/** For each mesh, the address of an f32 array's cell (0, 0, 0), and the array's strides. */
export type CellArrays = (mesh: GridMesh) => { readonly address: Address; readonly strides: Vector };

/** For arrays in the layout of the meshes' shapes. */
export const cellsOf =
  (addresses: readonly Address[]): CellArrays =>
  ({ index, shape }) => ({ address: offsetAddress(addresses[index], 'f32', shape.origin), strides: shape.strides });

/** The element that holds the cell beyond a seam. */
export const ghostOf = ({ strides }: Shape, { cell, axis, sign, slot }: Faces['seams'][number]): number =>
  slot >= 0 ? slot : cell + sign * strides[axis];

/** The arrays that the caller sees. All threads of all ranks construct it together. */
export class Fields {
  /** By mesh. */
  readonly sources: readonly Address[];
  readonly potentials: readonly Address[];
  /** Fills the potential's ghosts and slots across open seam faces. */
  readonly seams: Exchange;
  private readonly workspace: Workspace;

  constructor({ workspace, geometry }: PoissonOptions) {
    const { arena, domain, team } = workspace;
    const plan = workspace.prepare(() => {
      const requests = new Requests();
      const { faces } = geometry();
      for (const { index, shape } of workspace.meshes) {
        for (const seam of faces[index].seams) requests.copy(index, ghostOf(shape, seam), seam.otherMesh, seam.otherCell);
      }
      const allocate = (): Address[] =>
        domain.meshes.map(({ rank, shape }) => (rank === team.rank ? arena.allocate('f32', shape.length) : NO_ADDRESS));
      return { sources: allocate(), potentials: allocate(), communication: planCommunication(workspace, requests.list) };
    });
    this.workspace = workspace;
    this.sources = plan.sources;
    this.potentials = plan.potentials;
    this.seams = new Exchange(workspace, [{ communication: plan.communication, element: 'f32', source: (mesh) => plan.potentials[mesh] }]);
  }

  /** With their ghosts. It ends with a barrier. */
  clearPotentials(): void {
    for (const { mesh, first, end } of this.workspace.pieces) {
      const { index, shape } = mesh;
      const potential = this.workspace.arena.view('f32', this.potentials[index], shape.length);
      const plane = shape.strides[2];
      const origin = shape.origin - (shape.origin % plane);
      potential.fill(0, origin + first * plane, origin + end * plane);
    }
    this.seams.run();
  }
}
