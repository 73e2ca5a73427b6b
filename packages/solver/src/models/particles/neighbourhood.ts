import type { Axis, Vector } from '@firemesh/case';
import { columnOf, type Field } from '@firemesh/engine';
import { type Faces, type GridMesh, indexOf, type Seam, sideKey, type Sign } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { WallGroup, WallList } from '../../core/walls/lists.ts';

/** A face of a cell, as sign (axis + 1). */
export const axisOf = (side: number): Axis => (Math.abs(side) - 1) as Axis;
export const signOf = (side: number): Sign => (side > 0 ? 1 : -1);

/** The walls and seams of a mesh as the geometry now stands, by cell and side. For the leader. */
export class Neighbourhood {
  readonly mesh: GridMesh;
  readonly list: WallList;
  private readonly gas: Gas;
  private readonly walls = new Map<number, number>();
  private readonly seams = new Map<number, Seam[]>();
  private readonly flags: Uint8Array;

  constructor(gas: Gas, columns: WallColumns, mesh: GridMesh, list: WallList, faces: Faces) {
    this.gas = gas;
    this.mesh = mesh;
    this.list = list;
    this.flags = gas.flagBytes(mesh);
    const [cells, axes, signs] = [columns.cell, columns.axis, columns.outward].map((column) => columnOf(gas.workspace.arena, list, column));
    for (let wall = 0; wall < list.count; wall++) this.walls.set(sideKey(cells[wall], axes[wall] as Axis, signs[wall] as Sign), wall);
    for (const seam of faces.seams) {
      const key = sideKey(seam.cell, seam.axis, seam.sign);
      this.seams.set(key, [...(this.seams.get(key) ?? []), seam]);
    }
  }

  holds(cell: Vector): boolean {
    return cell.every((place, axis) => place >= 0 && place < this.mesh.shape.cells[axis]);
  }

  /** Whether a cell has all of some FLAG bits. */
  has(cell: Vector, bits: number): boolean {
    return (this.flags[indexOf(this.mesh.shape, ...cell)] & bits) === bits;
  }

  wallAt(cell: Vector, side: number): number | undefined {
    return this.walls.get(sideKey(indexOf(this.mesh.shape, ...cell), axisOf(side), signOf(side)));
  }

  seamsAt(cell: Vector, side: number): readonly Seam[] {
    return this.seams.get(sideKey(indexOf(this.mesh.shape, ...cell), axisOf(side), signOf(side))) ?? [];
  }

  groupOf(wall: number): WallGroup {
    return this.list.groups.find(({ first, end }) => wall >= first && wall < end)!;
  }

  column(column: Field): Float64Array | Float32Array {
    return columnOf(this.gas.workspace.arena, this.list, column) as Float64Array;
  }
}
