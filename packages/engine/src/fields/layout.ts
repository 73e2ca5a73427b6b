import { ELEMENT_SIZE, type ElementType, type RealType } from '@firemesh/kernel';
import { Field, IndexField, type Origin } from './field.kernel.ts';
import { FlagField } from './flags.kernel.ts';
import { CURRENT, LEVELS } from './level.ts';

/** Hands out the columns of a block. A column that is never touched takes no physical memory. */
export class Layout {
  readonly real: RealType;
  private readonly resource: string;
  /** For each element: the bytes of the plain columns, which come first, and those of the columns of one time level. */
  private readonly copies = { start: 0, bytes: 0 };

  /** Unless a column has a name of its own, the scheduler takes all of them for one resource. */
  constructor(resource: string, real: RealType) {
    this.resource = resource;
    this.real = real;
  }

  /** For each element, over all columns so far. */
  get bytes(): number {
    return this.copies.start + LEVELS.length * this.copies.bytes;
  }

  field(element = this.real, origin: Origin = { resource: this.resource }): Field {
    return new Field(element, this.take('start', element), origin);
  }

  fields(count: number): Field[] {
    return Array.from({ length: count }, () => this.field());
  }

  /** The current copy of a field that has one for each time level. Its address holds once all columns have been handed out. */
  levelled(element: RealType, origin: Origin): Field {
    return new Field(element, this.take('bytes', element), { ...origin, level: CURRENT, copies: this.copies });
  }

  indices(): IndexField {
    return new IndexField('i32', this.take('start', 'i32'), { resource: this.resource });
  }

  flags(): FlagField {
    return new FlagField('u8', this.take('start', 'u8'), { resource: this.resource });
  }

  private take(part: 'start' | 'bytes', element: ElementType): number {
    const offset = this.copies[part];
    this.copies[part] += ELEMENT_SIZE[element];
    return offset;
  }
}
