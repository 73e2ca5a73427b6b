// A mesh as the kernels of particles see it. Its sizes are run-time values, so that one kernel serves every mesh.
import type { Axis } from '@firemesh/case';
import type { Block, Place, Reach, Site } from '@firemesh/engine';
import { AXES, coordinateOf, GHOSTS, type GridMesh, radialFactor, type Shape, widthOf } from '@firemesh/grid';
import { type Address, addresses, integers, reals, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';

/** The i32 values of a mesh's table. The last two have one for each axis. */
const TABLE = { base: 0, pitch: 1, rowStride: 2, planeStride: 3, wallBase: 4, wallPitch: 5, axisTables: 6, cells: 9 } as const;

/** The table of an axis has a row for each cell: its lower line, 1 over its width, and its factor in 1 over a volume. */
const ROW = { line: 0, inverseWidth: 1, volumeFactor: 2, length: 3 } as const;

/** Stores the table by which kernels know a mesh and its walls. For the leader. */
export function describeMesh(gas: Gas, mesh: GridMesh, walls: Block): Address {
  const { arena } = gas.workspace;
  const { shape } = mesh;
  const { base, pitch } = gas.block(mesh.index);
  const axisTables = AXES.map((axis) => {
    const rows = Array.from({ length: shape.cells[axis] + 1 }, (_, cell) => {
      const inverse = 1 / widthOf(shape, axis, cell);
      return [coordinateOf(mesh, axis, cell), inverse, axis === 0 ? inverse / radialFactor(shape, cell + 0.5) : inverse];
    });
    return arena.store('f64', rows.flat());
  });
  return arena.store('i32', [base, pitch, shape.strides[1], shape.strides[2], walls.base, walls.pitch, ...axisTables, ...shape.cells]);
}

export class MeshView {
  readonly cells: readonly number[];
  readonly axes: readonly Axis[];
  private readonly block: Block;
  private readonly walls: Block;
  private readonly shape: Shape;
  private readonly axisTables: readonly Address[];
  private readonly reach: Reach;

  /** The reach tells whether the cells and walls of the kernel's particles are its thread's own. */
  constructor(gas: Gas, address: Address, reach: Reach) {
    const table = integers(address);
    const arrays = addresses(address);
    const strides = [1, table.get(TABLE.rowStride), table.get(TABLE.planeStride)];
    this.axes = gas.workspace.meshes[0].shape.axes;
    this.block = { base: arrays.get(TABLE.base), pitch: table.get(TABLE.pitch) };
    this.walls = { base: arrays.get(TABLE.wallBase), pitch: table.get(TABLE.wallPitch) };
    this.shape = { axes: this.axes, strides } as unknown as Shape;
    this.axisTables = AXES.map((axis) => arrays.get(TABLE.axisTables + axis));
    this.cells = AXES.map((axis) => table.get(TABLE.cells + axis));
    this.reach = reach;
  }

  /** Only the axes and strides of its shape are true. The places along the axes are reals. Only flags may be read beyond the mesh. */
  site(cell: readonly number[]): Site {
    const { shape, reach } = this;
    const [i, j, k] = cell.map((place) => toInteger(place + GHOSTS));
    return { ...this.block, shape, reach, index: i + j * shape.strides[1] + k * shape.strides[2], plane: k - GHOSTS };
  }

  wall(place: number): Place {
    return { ...this.walls, reach: this.reach, index: toInteger(place) };
  }

  line(axis: Axis, place: number): number {
    return this.entry(axis, place, ROW.line);
  }

  inverseWidth(axis: Axis, place: number): number {
    return this.entry(axis, place, ROW.inverseWidth);
  }

  inverseVolume(cell: readonly number[]): number {
    const [x, y, z] = AXES.map((axis) => this.entry(axis, cell[axis], ROW.volumeFactor));
    return x * y * z;
  }

  private entry(axis: Axis, place: number, column: number): number {
    return reals('f64', this.axisTables[axis]).get(ROW.length * toInteger(place) + column);
  }
}
