// What any box of a mesh holds, for weighing the work in it. It is the geometry with every switched obstruction present.
import type { Case, Vector } from '@firemesh/case';
import type { MeshPart } from './cutting.ts';
import { contactAt, type Domain, type GridMesh } from './domain.ts';
import { Raster } from './raster.ts';
import { AXES, indexOf, otherAxes, SIGNS, vector } from './shape.ts';
import type { Snapped } from './snapped.ts';
import { snapGeometry } from './snapping.ts';

/** Along each axis. Within a bin, solids and walls count as evenly spread. */
const MOST_BINS = 64;

export interface Contents {
  readonly cells: number;
  readonly gasCells: number;
  /** Faces of gas cells on solids, or on the outside of the domain. */
  readonly walls: number;
}

/** A summed-volume table: entry (i, j, k) holds the total of all bins below it. */
class RunningTotals {
  private readonly width: Vector;
  private readonly cells: Vector;
  private readonly strides: Vector;
  private readonly totals: Float64Array;

  constructor(cells: Vector) {
    this.cells = cells;
    this.width = vector((axis) => Math.ceil(cells[axis] / MOST_BINS));
    const [x, y, z] = vector((axis) => Math.ceil(cells[axis] / this.width[axis]) + 1);
    this.strides = [1, x, x * y];
    this.totals = new Float64Array(x * y * z);
  }

  add(i: number, j: number, k: number, amount: number): void {
    const { width, strides } = this;
    const row = (Math.floor(j / width[1]) + 1) * strides[1] + (Math.floor(k / width[2]) + 1) * strides[2];
    this.totals[row + Math.floor(i / width[0]) + 1] += amount;
  }

  /** Once, after all is added. */
  accumulate(): void {
    const { totals, strides } = this;
    for (const axis of AXES) {
      const stride = strides[axis];
      const block = strides[axis + 1] ?? totals.length;
      for (let start = 0; start < totals.length; start += block) {
        for (let entry = start + stride; entry < start + block; entry++) totals[entry] += totals[entry - stride];
      }
    }
  }

  within(lower: Vector, upper: Vector): number {
    const [xs, ys, zs] = AXES.map((axis) =>
      [lower, upper].flatMap((corner, end) => {
        const line = corner[axis];
        const width = this.width[axis];
        const sign = end ? 1 : -1;
        const bin = Math.floor(line / width);
        const beyond = line % width && (line % width) / Math.min(width, this.cells[axis] - bin * width);
        return [[bin * this.strides[axis], sign * (1 - beyond)], ...(beyond ? [[(bin + 1) * this.strides[axis], sign * beyond]] : [])];
      }),
    );
    let total = 0;
    for (const x of xs) for (const y of ys) for (const z of zs) total += x[1] * y[1] * z[1] * this.totals[x[0] + y[0] + z[0]];
    return total;
  }
}

function countInnerWalls({ shape }: GridMesh, { filling, sheetBits }: Raster, solids: RunningTotals, walls: RunningTotals): void {
  const { cells, strides, axes } = shape;
  for (let k = 0; k < cells[2]; k++) {
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0, cell = indexOf(shape, 0, j, k); i < cells[0]; i++, cell++) {
        let count = 0;
        for (let each = 0; each < axes.length; each++) {
          const bit = 1 << axes[each];
          const stride = strides[axes[each]];
          count += Number(filling[cell + stride] > 0 || (sheetBits[cell] & bit) > 0);
          count += Number(filling[cell - stride] > 0 || (sheetBits[cell - stride] & bit) > 0);
        }
        if (filling[cell]) solids.add(i, j, k, 1);
        else if (count) walls.add(i, j, k, count);
      }
    }
  }
}

function countOuterWalls(mesh: GridMesh, raster: Raster | undefined, walls: RunningTotals): void {
  const { shape } = mesh;
  for (const axis of shape.axes) {
    const [first, second] = otherAxes(axis);
    for (const sign of SIGNS) {
      const cell: [number, number, number] = [0, 0, 0];
      const [x, y, z] = vector((along) => 0.5 + (along === axis ? 0.75 * sign : 0));
      cell[axis] = sign > 0 ? shape.cells[axis] - 1 : 0;
      for (cell[second] = 0; cell[second] < shape.cells[second]; cell[second]++) {
        for (cell[first] = 0; cell[first] < shape.cells[first]; cell[first]++) {
          const index = indexOf(shape, ...cell);
          if (raster && (raster.filling[index] || raster.sheetAt(index, axis, sign) >= 0)) continue;
          if (!contactAt(mesh, cell[0] + x, cell[1] + y, cell[2] + z)) walls.add(...cell, 1);
        }
      }
    }
  }
}

/** The user's meshes, each looked at once and only when it is asked for. */
export class Inventory {
  readonly domain: Domain;
  readonly snapped: Snapped;
  private readonly model: Case;
  private readonly solidsAlone: Snapped;
  private readonly tables: { solids: RunningTotals; walls: RunningTotals }[] = [];

  constructor(model: Case, domain: Domain) {
    this.model = model;
    this.domain = domain;
    const snapped = snapGeometry(model, domain);
    this.snapped = { ...snapped, blocks: snapped.blocks.map((blocks) => blocks.map((block) => ({ ...block, conditions: [] }))) };
    this.solidsAlone = { ...this.snapped, patches: domain.meshes.map(() => []) };
  }

  of({ mesh, lower, upper }: MeshPart): Contents {
    const { solids, walls } = (this.tables[mesh] ??= this.count(this.domain.meshes[mesh]));
    const cells = (upper[0] - lower[0]) * (upper[1] - lower[1]) * (upper[2] - lower[2]);
    return { cells, gasCells: cells - solids.within(lower, upper), walls: walls.within(lower, upper) };
  }

  private count(mesh: GridMesh): { solids: RunningTotals; walls: RunningTotals } {
    const solids = new RunningTotals(mesh.shape.cells);
    const walls = new RunningTotals(mesh.shape.cells);
    const raster = this.snapped.blocks[mesh.index].length
      ? new Raster(this.model, this.solidsAlone, mesh, { device: [], control: [] })
      : undefined;
    if (raster) countInnerWalls(mesh, raster, solids, walls);
    countOuterWalls(mesh, raster, walls);
    solids.accumulate();
    walls.accumulate();
    return { solids, walls };
  }
}
