// Lists of cell faces in the shared memory. The leader writes them, inside `prepare`.
import { GHOSTS, type Piece, type Shape, type Side } from '@firemesh/grid';
import type { Arena } from '@firemesh/kernel';
import { type Block, type Field, type IndexField, pitchFor } from './fields.kernel.ts';
import type { PieceKernel } from './gas.ts';

/** Items in the order of their planes. */
export interface PlaneList extends Block {
  readonly count: number;
  /** The address of the first item of each plane, and of the end. */
  readonly starts: number;
}

/** A block with room for `count` items and one more. */
export function allocateList(arena: Arena, bytes: number, count: number): Block {
  const pitch = pitchFor(count + 1);
  return { base: arena.allocate('u8', bytes * pitch), pitch };
}

export const columnOf = (arena: Arena, list: Block, column: Field | IndexField): Float64Array | Float32Array | Int32Array =>
  arena.view(column.element, column.address(list), list.pitch);

export function fillColumn<Item>(
  arena: Arena,
  list: Block,
  column: Field | IndexField,
  items: readonly Item[],
  valueOf: (item: Item) => number,
  first = 0,
): void {
  const values = columnOf(arena, list, column);
  for (let index = 0; index < items.length; index++) values[first + index] = valueOf(items[index]);
}

/** Stores where each plane begins among items that are sorted by cell. */
export function storeStarts(arena: Arena, shape: Shape, cells: ArrayLike<number>, first = 0): number {
  const starts = new Int32Array(shape.cells[2] + 1);
  for (let plane = 0, item = 0; plane <= shape.cells[2]; plane++) {
    while (item < cells.length && cells[item] < (plane + GHOSTS) * shape.strides[2]) item++;
    starts[plane] = first + item;
  }
  return arena.store('i32', starts);
}

/** The element of a side's velocity, counted from the start of the x component. */
export const faceElement = (shape: Shape, { cell, axis, sign }: Side): number =>
  axis * pitchFor(shape.length) + (sign > 0 ? cell : cell - shape.strides[axis]);

/** Runs a kernel on the items of a piece, unless the list is empty. */
export function runOnList(kernel: PieceKernel, piece: Piece, list: PlaneList, ...parameters: number[]): void {
  if (list.count) kernel(piece, list.base, list.pitch, list.starts, ...parameters);
}
