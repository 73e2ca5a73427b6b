// A face in a seam between like cells is dragged by the walls of both its cells, like any other. Each of the two meshes borrows the
// drag of the other's walls, into spare elements at the end of its own list. The leaders plan this together, inside `prepare`.
import type { Axis } from '@firemesh/case';
import { type CommunicationPlan, planAnyCommunication } from '@firemesh/engine';
import { type Faces, FLAG, type GridMesh, otherAxes, Requests, type Seam, sideKey, type Sign, SIGNS, type Workspace } from '@firemesh/grid';
import type { PlannedWalls } from './planning.ts';

/** A wall of one of the two cells at a seam's face, that runs along that face. */
export interface SeamWall {
  readonly seam: Seam;
  readonly axis: Axis;
  readonly sign: Sign;
}

/** Those beyond a mesh's seams, or else its own. */
export function seamWallsOf({ shape }: GridMesh, { flags, seams }: Faces, which: 'borrowed' | 'lent'): SeamWall[] {
  const found: SeamWall[] = [];
  for (const seam of seams) {
    if (seam.slot >= 0) continue;
    const cell = which === 'borrowed' ? seam.cell + seam.sign * shape.strides[seam.axis] : seam.cell;
    for (const axis of otherAxes(seam.axis)) {
      const stride = shape.strides[axis];
      for (const sign of SIGNS)
        if (stride && !(flags[sign > 0 ? cell : cell - stride] & FLAG.flows[axis])) found.push({ seam, axis, sign });
    }
  }
  return found;
}

/** Where a mesh keeps one of the walls that it borrows. */
export const borrowedPosition = ({ list }: PlannedWalls, borrowed: number): number => list.count + 1 + borrowed;

/** Collects what each of a rank's meshes borrows and lends. */
export class WallLoans {
  private readonly requests = new Requests();
  /** By mesh and `sideKey`. */
  private readonly lent: Map<number, number>[] = [];

  add(mesh: GridMesh, faces: Faces, planned: PlannedWalls, borrowed: readonly SeamWall[]): void {
    borrowed.forEach(({ seam, axis, sign }, index) =>
      this.requests.copy(mesh.index, borrowedPosition(planned, index), seam.otherMesh, sideKey(seam.otherCell, axis, sign)),
    );
    const keys = seamWallsOf(mesh, faces, 'lent').map(({ seam, axis, sign }) => sideKey(seam.cell, axis, sign));
    this.lent[mesh.index] = new Map(keys.map((key) => [key, planned.positions.get(key)!]));
  }

  plan(workspace: Workspace): CommunicationPlan | undefined {
    return planAnyCommunication(workspace, this.requests.list, (mesh, key) => this.lent[mesh].get(key)!);
  }
}
