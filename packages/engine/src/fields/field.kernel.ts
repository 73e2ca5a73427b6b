// Arrays with one element for each cell, face or item of a list.
import { AXES, type Axis } from '@firemesh/grid';
import { type Address, ELEMENT_SIZE, type ElementType, integers, offsetAddress, reals, type RealType } from '@firemesh/kernel';
import { isNoting, type Mode, note, resourceAt } from './access.ts';
import type { Level } from './level.ts';
import { type Block, OWN, type Place } from './place.kernel.ts';

/** What a column is a part of. */
export interface Origin {
  /** The name under which the scheduler knows it. */
  readonly resource: string;
  /** For a field on faces: the axis that they are normal to. */
  readonly normal?: Axis;
  /** For a field with time levels: which copy this is, and where its layout keeps the copies. */
  readonly level?: Level;
  readonly copies?: { readonly start: number; readonly bytes: number };
}

export class Column<Element extends ElementType = ElementType> {
  readonly element: Element;
  readonly origin: Origin;
  /** The bytes that the columns before this one take for each element. */
  protected readonly offset: number;

  constructor(element: Element, offset: number, origin: Origin) {
    this.element = element;
    this.offset = offset;
    this.origin = origin;
  }

  /** With its level, outside kernels. */
  get resource(): string {
    return resourceAt(this.origin.resource, this.origin.level);
  }

  address({ base, pitch }: Block): Address {
    const { level, copies } = this.origin;
    const start = copies ? copies.start + this.offset + level! * copies.bytes : this.offset;
    return offsetAddress(base, 'u8', start * pitch);
  }

  protected visit(place: Place, mode: Mode): Address {
    if (isNoting()) {
      const { resource, level, normal } = this.origin;
      const { lower, upper, crossesThreads } = place.reach ?? OWN;
      const hasGhosts = AXES.some((axis) => lower[axis] < (axis === normal ? -1 : 0) || upper[axis] > 0);
      note({ resource, level, mode, hasGhosts, crossesThreads });
    }
    return this.address(place);
  }
}

export class Field extends Column<RealType> {
  get(place: Place): number {
    return reals(this.element, this.visit(place, 'read')).get(place.index);
  }

  set(place: Place, value: number): void {
    reals(this.element, this.visit(place, 'write')).set(place.index, value);
  }

  add(place: Place, value: number): void {
    reals(this.element, this.visit(place, 'modify')).add(place.index, value);
  }

  /** Replaces a value by a function of itself. */
  update(place: Place, change: (value: number) => number): void {
    const values = reals(this.element, this.visit(place, 'modify'));
    values.set(place.index, change(values.get(place.index)));
  }

  /** The copy at a time level, of a field that has been declared with levels. */
  at(level: Level): Field {
    if (!this.origin.copies) throw new Error(`The field ${this.origin.resource} has no time levels`);
    return new Field(this.element, this.offset, { ...this.origin, level });
  }

  /** The field that lies so many fields further on. The count may be a run-time value. */
  further(count: number): Field {
    return new Field(this.element, this.offset + count * ELEMENT_SIZE[this.element], this.origin);
  }
}

/** Indices into other arrays. Set-up writes them, and no pass does. */
export class IndexField extends Column<'i32'> {
  get(place: Place): number {
    return integers(this.address(place)).get(place.index);
  }
}
