// Lists of items that each belong to a cell, such as walls. The leader writes them, inside `prepare`.
import { GHOSTS, type Piece, type Shape, type Workspace } from '@firemesh/grid';
import { ADDRESS, type Address, type Arena, integers, lanes, loop } from '@firemesh/kernel';
import type { Field, IndexField } from '../fields/field.kernel.ts';
import { BLOCK, type Block, elementAt, OWN, pitchFor, type Place, type Site, siteAt } from '../fields/place.kernel.ts';
import type { Slab } from '../fields/store.ts';

/** Items in the order of their planes. */
export interface PlaneList extends Block {
  /** The address of the first item of each plane, and of the end. */
  readonly starts: Address;
}

export const LIST = { ...BLOCK, starts: ADDRESS };

/** The items of a list that lie in some planes. */
export interface ListPiece extends Piece {
  readonly list: PlaneList;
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
export function storeStarts(arena: Arena, shape: Shape, cells: ArrayLike<number>, first = 0): Address {
  const starts = new Int32Array(shape.cells[2] + 1);
  for (let plane = 0, item = 0; plane <= shape.cells[2]; plane++) {
    while (item < cells.length && cells[item] < (plane + GHOSTS) * shape.strides[2]) item++;
    starts[plane] = first + item;
  }
  return arena.store('i32', starts);
}

/** The first item of a list in a piece, and the one after the last. */
export function itemsOf(arena: Arena, { list, first, end }: ListPiece): [number, number] {
  const starts = arena.view('i32', list.starts, end + 1);
  return [starts[first], starts[end]];
}

export function hasItems(arena: Arena, piece: ListPiece): boolean {
  const [first, end] = itemsOf(arena, piece);
  return first < end;
}

/** This thread's share of a list on each mesh, without the pieces that are empty. */
export const piecesOfLists = ({ arena, pieces }: Workspace, lists: readonly PlaneList[]): ListPiece[] =>
  pieces.map((piece) => ({ ...piece, list: lists[piece.mesh.index] })).filter((piece) => hasItems(arena, piece));

/** Runs the body on the items of one plane. Their cells all lie in that plane, so no other thread writes to them. */
export function forItemsOfPlane(
  { shape, base }: Slab,
  list: PlaneList,
  plane: number,
  cells: IndexField,
  body: (item: Place, site: Site) => void,
): void {
  lanes(integers(list.starts).get(plane), integers(list.starts).get(plane + 1), (index) => {
    const item = elementAt(list, index, OWN);
    body(item, siteAt(shape, base, cells.get(item), plane));
  });
}

/** Runs the body on the items of all the slab's planes. */
export function forItems(slab: Slab, list: PlaneList, cells: IndexField, body: (item: Place, site: Site) => void): void {
  loop(slab.first, slab.end, (plane) => forItemsOfPlane(slab, list, plane, cells, body));
}
