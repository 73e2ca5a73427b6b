import type { Axis, Case } from '@firemesh/case';
import type { GridMesh } from './domain.ts';
import { AXES, forEachCell, type Shape, type Sign, vector } from './shape.ts';
import { exists, type GridBox, isOn, type Snapped, type SnappedBlock, type SwitchStates } from './snapped.ts';

/** Names the face of a cell as seen from that cell. */
export const sideKey = (cell: number, axis: Axis, sign: Sign): number => 6 * cell + 2 * axis + (sign > 0 ? 1 : 0);

function forEachFace(shape: Shape, { lower, upper }: GridBox, axis: Axis, visit: (below: number, above: number) => void): void {
  forEachCell(
    shape,
    lower,
    vector((along) => upper[along] + Number(along === axis)),
    (above) => visit(above - shape.strides[axis], above),
  );
}

/** The blocks and vents that exist now, painted on the cells and faces of one mesh. */
export class Raster {
  readonly blocks: readonly SnappedBlock[];
  /** For each cell, 1 more than the index of the last block that fills it, or 0. */
  readonly filling: Int32Array;
  /** For each cell, the bit 1 << axis where a sheet lies on its upper face. */
  readonly sheetBits: Uint8Array;
  private readonly shape: Shape;
  private readonly sheets = new Map<number, number>();
  private readonly vents = new Map<number, number>();

  constructor(model: Case, snapped: Snapped, mesh: GridMesh, states: SwitchStates) {
    const { shape } = mesh;
    this.shape = shape;
    this.blocks = snapped.blocks[mesh.index];
    this.filling = new Int32Array(shape.length);
    this.sheetBits = new Uint8Array(shape.length);
    this.blocks.forEach((block, index) => {
      if (!exists(block, states)) return;
      const flat = AXES.find((axis) => block.lower[axis] === block.upper[axis]);
      if (flat === undefined) return forEachCell(shape, block.lower, block.upper, (cell) => void (this.filling[cell] = index + 1));
      forEachFace(shape, block, flat, (below) => {
        this.sheets.set(3 * below + flat, index);
        this.sheetBits[below] |= 1 << flat;
      });
    });
    // Where vents overlap, the first in the file wins.
    for (const patch of snapped.patches[mesh.index].toReversed()) {
      const { orientation, switch: which } = model.vents[patch.vent];
      if (!isOn(states, which)) continue;
      forEachFace(shape, patch, patch.axis, (below, above) => {
        if (!orientation || orientation < 0) this.vents.set(sideKey(below, patch.axis, 1), patch.vent);
        if (!orientation || orientation > 0) this.vents.set(sideKey(above, patch.axis, -1), patch.vent);
      });
    }
  }

  /** The index of the sheet on a face of the cell, or -1. */
  sheetAt(cell: number, axis: Axis, sign: Sign): number {
    const below = sign > 0 ? cell : cell - this.shape.strides[axis];
    return this.sheetBits[below] & (1 << axis) ? this.sheets.get(3 * below + axis)! : -1;
  }

  /** The block that the gas in a cell meets at one of its faces: of two, the later in the file. */
  blockAt(cell: number, axis: Axis, sign: Sign): SnappedBlock | undefined {
    const index = Math.max(this.sheetAt(cell, axis, sign), this.filling[cell + sign * this.shape.strides[axis]] - 1);
    return index < 0 ? undefined : this.blocks[index];
  }

  /** The index of the vent on a face of the cell, or -1. */
  ventAt(cell: number, axis: Axis, sign: Sign): number {
    return this.vents.get(sideKey(cell, axis, sign)) ?? -1;
  }
}
