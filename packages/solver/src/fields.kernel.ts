// Fields lie one after another in a block of memory, so that a kernel reaches all of them from one pointer.
import type { Axis } from '@firemesh/case';
import { FLAG, type Shape } from '@firemesh/grid';
import { ELEMENT_SIZE, flags, integers, reals, type RealType } from '@firemesh/kernel';

/** A block whose fields each have room for `pitch` elements. */
export interface Block {
  readonly base: number;
  readonly pitch: number;
}

/** One element of all the fields of a block. */
export interface Place extends Block {
  readonly index: number;
}

/** A cell of a mesh, and with it the cell's three upper faces. */
export interface Site extends Place {
  readonly shape: Shape;
  /** The cell's position along z. */
  readonly plane: number;
}

/** An odd multiple of 16, which keeps the same element of different fields out of the same cache set. */
export const pitchFor = (count: number): number => 32 * Math.ceil(count / 32) + 16;

export const siteAt = (shape: Shape, base: number, index: number, plane: number): Site => ({
  shape,
  base,
  pitch: pitchFor(shape.length),
  index,
  plane,
});

export const cellAt = (shape: Shape, base: number, i: number, j: number, k: number): Site =>
  siteAt(shape, base, shape.origin + i + j * shape.strides[1] + k * shape.strides[2], k);

export const shifted = (site: Site, axis: Axis, steps = 1): Site => ({
  ...site,
  index: site.index + steps * site.shape.strides[axis],
  plane: axis === 2 ? site.plane + steps : site.plane,
});

class Column<Element extends keyof typeof ELEMENT_SIZE> {
  readonly element: Element;
  /** The bytes that the fields before this one take for each element. */
  readonly start: number;

  constructor(element: Element, start: number) {
    this.element = element;
    this.start = start;
  }

  address({ base, pitch }: Block): number {
    return base + this.start * pitch;
  }
}

export class Field extends Column<RealType> {
  get(place: Place): number {
    return reals(this.element, this.address(place)).get(place.index);
  }

  set(place: Place, value: number): void {
    reals(this.element, this.address(place)).set(place.index, value);
  }

  add(place: Place, value: number): void {
    reals(this.element, this.address(place)).add(place.index, value);
  }

  /** The field that lies `count` times `bytes` further on. The count may be a run-time value. */
  further(count: number, bytes = ELEMENT_SIZE[this.element]): Field {
    return new Field(this.element, this.start + count * bytes);
  }
}

export class IndexField extends Column<'i32'> {
  get(place: Place): number {
    return integers(this.address(place)).get(place.index);
  }
}

export class FlagField extends Column<'u8'> {
  private has(site: Site, bits: number): boolean {
    return flags(this.address(site)).has(site.index, bits);
  }

  isGas(site: Site): boolean {
    return this.has(site, FLAG.gas);
  }

  isNearWall(site: Site): boolean {
    return this.has(site, FLAG.nearWall);
  }

  /** For a cell behind a wall: whether it mirrors the cell in front. */
  isImage(site: Site): boolean {
    return this.isGas(site) && !this.isNearWall(site);
  }

  isExterior(site: Site): boolean {
    return this.isNearWall(site) && !this.isGas(site);
  }

  /** Whether the cell's upper face has gas of the same cell size on both sides. */
  conducts(site: Site, axis: Axis): boolean {
    return this.has(site, FLAG.conducts[axis]);
  }

  /** Whether the cell's upper face is no wall. */
  flows(site: Site, axis: Axis): boolean {
    return this.has(site, FLAG.flows[axis]);
  }
}

/** Hands out the fields of a block. A field that is never touched takes no physical memory. */
export class Layout {
  /** For each element, over all fields so far. */
  bytes = 0;
  private readonly real: RealType;

  constructor(real: RealType) {
    this.real = real;
  }

  field(element = this.real): Field {
    return new Field(element, this.take(ELEMENT_SIZE[element]));
  }

  fields(count: number): Field[] {
    return Array.from({ length: count }, () => this.field());
  }

  indices(): IndexField {
    return new IndexField('i32', this.take(ELEMENT_SIZE.i32));
  }

  flags(): FlagField {
    return new FlagField('u8', this.take(ELEMENT_SIZE.u8));
  }

  take(bytes: number): number {
    this.bytes += bytes;
    return this.bytes - bytes;
  }
}
