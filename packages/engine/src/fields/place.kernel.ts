// Where a kernel reads and writes. Fields lie one after another in a block of memory, so that one pointer reaches all of them.
import { type Axis, GHOSTS, type Shape, type Vector, vector } from '@firemesh/grid';
import { ADDRESS, type Address, INTEGER } from '@firemesh/kernel';

/** A block whose fields each have room for `pitch` elements. */
export interface Block {
  readonly base: Address;
  readonly pitch: number;
}

export const BLOCK = { base: ADDRESS, pitch: INTEGER };

/** How far a place may lie from the elements that its thread owns. It is known when the kernel is built, and places barriers and halos. */
export interface Reach {
  /** The cells by which it may lie below the mesh's first cell and above its last, along each axis. */
  readonly lower: Vector;
  readonly upper: Vector;
  /** Whether it may belong to another thread. */
  readonly crossesThreads: boolean;
}

/** One element of all the fields of a block. Without a reach it is the thread's own. */
export interface Place extends Block {
  readonly index: number;
  readonly reach?: Reach;
}

/** A cell of a mesh, and with it the cell's three upper faces. */
export interface Site extends Place {
  readonly shape: Shape;
  /** The cell's position along z. */
  readonly plane: number;
}

export const OWN: Reach = { lower: [0, 0, 0], upper: [0, 0, 0], crossesThreads: false };
/** An element of the thread's own planes, which may be a ghost. */
export const WITH_GHOSTS: Reach = { ...OWN, lower: vector(() => -GHOSTS), upper: vector(() => GHOSTS) };
/** An element of the mesh that any thread may own. */
export const IN_MESH: Reach = { ...OWN, crossesThreads: true };
export const ANYWHERE: Reach = { ...WITH_GHOSTS, crossesThreads: true };

/** The faces normal to an axis begin with that below the first cell. */
export const reachOfFaces = (normal: Axis): Reach => ({ ...OWN, lower: vector((axis) => (axis === normal ? -1 : 0)) });

/** An odd multiple of 16, which keeps the same element of different fields out of the same cache set. */
export const pitchFor = (count: number): number => 32 * Math.ceil(count / 32) + 16;

export const siteAt = (shape: Shape, base: Address, index: number, plane: number, reach = OWN): Site => ({
  shape,
  base,
  pitch: pitchFor(shape.length),
  index,
  plane,
  reach,
});

export const cellAt = (shape: Shape, base: Address, i: number, j: number, k: number, reach = OWN): Site =>
  siteAt(shape, base, shape.origin + i + j * shape.strides[1] + k * shape.strides[2], k, reach);

/** The site of a slot, which holds a cell from across a seam. Its `plane` finds what varies with height for that cell. */
export const slotAt = (shape: Shape, base: Address, slot: number, reach = ANYWHERE): Site =>
  siteAt(shape, base, slot, slot - GHOSTS, reach);

/** Another element of the same block. */
export const elementAt = <Of extends Block>(block: Of, index: number, reach: Reach): Of & Place => ({ ...block, index, reach });

/** The steps must be known when the kernel is built. */
export function shifted<Of extends Site>(site: Of, axis: Axis, steps = 1): Of {
  const { lower, upper, crossesThreads } = site.reach ?? OWN;
  const moved = (bounds: Vector): Vector => vector((along) => (along === axis ? bounds[along] + steps : bounds[along]));
  return {
    ...site,
    index: site.index + steps * site.shape.strides[axis],
    plane: axis === 2 ? site.plane + steps : site.plane,
    reach: { lower: moved(lower), upper: moved(upper), crossesThreads: crossesThreads || (axis === 2 && steps !== 0) },
  };
}
