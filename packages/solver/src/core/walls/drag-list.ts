// Lists each open face that runs along a wall with shear, once for each such wall plane.
import type { Axis } from '@firemesh/case';
import { allocateList, columnOf, pitchFor, type PlaneList } from '@firemesh/engine';
import { coordinatesOf, type Faces, FLAG, type GridMesh, type Shape, sideKey, type Sign, slips, type Wall } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import { DRAG_BYTES, DRAG_COLUMNS } from './drag.kernel.ts';
import type { PlannedWalls } from './planning.ts';
import { borrowedPosition, type SeamWall } from './seam-walls.ts';

/** The values of DRAG_COLUMNS for one face. */
const WIDTH = 4;

class DragFaces {
  /** How many faces each plane has, and the faces in the order in which they were found, with their planes. */
  readonly counts: Int32Array;
  readonly entries: Int32Array;
  readonly planes: Int32Array;
  count = 0;
  private readonly shape: Shape;
  private readonly flags: Uint8Array;
  private readonly planned: PlannedWalls;
  private readonly grips: Uint8Array;

  /** `grips` is by position in the wall list. */
  constructor(shape: Shape, flags: Uint8Array, planned: PlannedWalls, grips: Uint8Array, borrowed: number) {
    this.shape = shape;
    this.flags = flags;
    this.planned = planned;
    this.grips = grips;
    this.counts = new Int32Array(shape.cells[2]);
    this.planes = new Int32Array(4 * planned.list.count + borrowed);
    this.entries = new Int32Array(WIDTH * this.planes.length);
  }

  addAround(wall: Wall): void {
    const own = this.planned.positions.get(sideKey(wall.cell, wall.axis, wall.sign))!;
    const coordinates = coordinatesOf(this.shape, wall.cell);
    for (let side = 0; side < 6; side++) {
      const along = (side >> 1) as Axis;
      if (along !== wall.axis && this.shape.strides[along])
        this.add(wall, own, along, side & 1 ? 1 : -1, coordinates[along], coordinates[2]);
    }
  }

  /** A wall beyond a seam shares the face with this side's, if there is one. */
  addAcross({ seam: { cell, axis: along, sign: step }, axis, sign }: SeamWall, theirs: number): void {
    const own = this.hasWall(cell, axis, sign) ? this.planned.positions.get(sideKey(cell, axis, sign))! : theirs;
    const face = step > 0 ? cell : cell - this.shape.strides[along];
    this.enter(face, along, own, theirs, coordinatesOf(this.shape, cell)[2]);
  }

  private hasWall(cell: number, axis: Axis, sign: Sign): boolean {
    return !(this.flags[sign > 0 ? cell : cell - this.shape.strides[axis]] & FLAG.flows[axis]);
  }

  private add({ cell, axis, sign }: Wall, own: number, along: Axis, step: number, position: number, k: number): void {
    const { shape, flags, planned } = this;
    const next = cell + step * shape.strides[along];
    const face = Math.min(cell, next);
    if (!(flags[face] & FLAG.flows[along])) return;
    const beyond = position + step < 0 || position + step === shape.cells[along];
    const goesOn = this.hasWall(next, axis, sign);
    // A face in a seam between like cells is listed with the wall that is borrowed from beyond it.
    if (beyond && flags[face] & FLAG.conducts[along] && goesOn) return;
    // At a corner this wall grips the whole face, and so it does at an opening and where the cell size changes.
    const other = beyond || !goesOn ? own : (planned.positions.get(sideKey(next, axis, sign)) ?? planned.list.count);
    if (step < 0 && other !== own && this.grips[other]) return;
    this.enter(face, along, own, other, along === 2 && step < 0 ? Math.max(k - 1, 0) : k);
  }

  private enter(face: number, along: Axis, own: number, other: number, plane: number): void {
    const { shape, entries } = this;
    const entry = WIDTH * this.count;
    entries[entry] = along * pitchFor(shape.length) + face;
    entries[entry + 1] = along;
    entries[entry + 2] = own;
    entries[entry + 3] = other;
    this.counts[(this.planes[this.count++] = plane)]++;
  }
}

/** `next` is where the first face of each plane goes, and is used up. */
function sortByPlane({ entries, planes, count }: DragFaces, next: number[], columns: readonly { [item: number]: number }[]): void {
  for (let face = 0; face < count; face++) {
    const item = next[planes[face]]++;
    for (let column = 0; column < WIDTH; column++) columns[column][item] = entries[WIDTH * face + column];
  }
}

/** The leader does it, inside `prepare`. */
export function planDrag(
  gas: Gas,
  { shape }: GridMesh,
  { flags, walls }: Faces,
  planned: PlannedWalls,
  borrowed: readonly SeamWall[],
): PlaneList {
  const { arena } = gas.workspace;
  const gripping = gas.model.surfaces.map((surface) => surface.kind === 'solid' && !slips(surface));
  const grips = new Uint8Array(planned.list.count + 1);
  for (const { surface, first, end } of planned.list.groups) grips.fill(Number(gripping[surface]), first, end);
  const faces = new DragFaces(shape, flags, planned, grips, borrowed.length);
  walls.forEach((wall) => gripping[wall.surface] && faces.addAround(wall));
  borrowed.forEach((wall, index) => faces.addAcross(wall, borrowedPosition(planned, index)));
  const starts = [0];
  for (const count of faces.counts) starts.push(starts.at(-1)! + count);
  const block = allocateList(arena, DRAG_BYTES, faces.count);
  const columns = Object.values(DRAG_COLUMNS).map((column) => columnOf(arena, block, column));
  sortByPlane(faces, [...starts], columns);
  return { ...block, starts: arena.store('i32', starts) };
}
