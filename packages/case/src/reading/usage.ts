// Which of the values that a record gives have been read. Whatever the readers leave unread cannot have shaped the case.
import type { Position } from '@firemesh/namelist';
import type { Parameter, Parameters } from './parameters.ts';

/** Where the user gave a parameter. Each element of a list or matrix has its own place, by its offset in Fortran's order. */
export interface Places {
  readonly whole: Position;
  readonly elements?: readonly (Position | undefined)[];
}

/** A parameter that nothing has read, or the elements that nothing has read of one that is otherwise in use. */
export interface Unread {
  readonly name: string;
  readonly at: Position;
  /** Such as `(2)` or `(1,3)`. Empty if no part of the parameter was read. */
  readonly subscripts: readonly string[];
}

type Row = readonly unknown[];

/** F or 0 where that is the default, or where there is none: the usual way to switch something off. */
export function isOff(value: unknown, fallback: Parameter['default']): boolean {
  if (Array.isArray(value)) return value.every((element, index) => isOff(element, Array.isArray(fallback) ? fallback[index] : fallback));
  return !value && !fallback;
}

function subscriptOf(offset: number, { shape }: Parameter): string {
  const { sizes, firstIndex } = shape!;
  return sizes.length === 1 ? `(${offset + firstIndex})` : `(${(offset % sizes[0]) + 1},${Math.floor(offset / sizes[0]) + 1})`;
}

/** A true array, which can be cloned as a proxy cannot, that tells when an element is read. */
function watchRow(row: Row, onRead: (index: number) => void): Row {
  const watched = [...row];
  row.forEach((element, index) => {
    if (element === undefined) return;
    const get = (): unknown => {
      onRead(index);
      return element;
    };
    Object.defineProperty(watched, index, { enumerable: true, get });
  });
  return watched;
}

export class Usage<V extends object> {
  /** The values again: to take one from here is to read it. The length of a list is none of its elements. */
  readonly values: V;
  readonly #written: Readonly<Record<string, unknown>>;
  readonly #parameters: Parameters;
  readonly #places: ReadonlyMap<string, Places>;
  readonly #unread: Set<string>;
  /** For each list or matrix that was asked for: its watched copy, and the offsets that were read. */
  #lists?: Map<string, { readonly copy: Row; readonly read: Set<number> }>;

  constructor(written: V, parameters: Parameters, places: ReadonlyMap<string, Places>) {
    this.#written = written as Record<string, unknown>;
    this.#parameters = parameters;
    this.#places = places;
    this.#unread = new Set(places.keys());
    // An ID serves as a label even where nothing looks it up.
    this.#unread.delete('ID');
    this.values = new Proxy(written, { get: (_, name: string) => this.#read(name) });
  }

  /** Counts the whole of a parameter as read. */
  settle(name: string): void {
    this.#unread.delete(name);
  }

  unread(): Unread[] {
    return [...this.#unread].flatMap((name): Unread | [] => {
      const { whole, elements = [] } = this.#places.get(name)!;
      const parameter = this.#parameters[name];
      const read = this.#lists?.get(name)?.read;
      if (!read?.size) return isOff(this.#written[name], parameter.default) ? [] : { name, at: whole, subscripts: [] };
      const offsets = [...elements.keys()].filter((offset) => elements[offset] && !read.has(offset) && this.#element(name, offset));
      if (offsets.length === 0) return [];
      return { name, at: elements[offsets[0]]!, subscripts: offsets.map((offset) => subscriptOf(offset, parameter)) };
    });
  }

  #element(name: string, offset: number): unknown {
    const { kind, sizes } = this.#parameters[name].shape!;
    const rows = this.#written[name] as readonly Row[];
    return kind === 'list' ? rows[offset] : rows[offset % sizes[0]][Math.floor(offset / sizes[0])];
  }

  #read(name: string): unknown {
    const value = this.#written[name];
    if (!this.#unread.has(name)) return value;
    if (!this.#places.get(name)!.elements) {
      this.#unread.delete(name);
      return value;
    }
    this.#lists ??= new Map();
    if (!this.#lists.has(name)) {
      const { kind, sizes } = this.#parameters[name].shape!;
      const read = new Set<number>();
      const copy =
        kind === 'list'
          ? watchRow(value as Row, (index) => read.add(index))
          : (value as readonly Row[]).map((row, index) => watchRow(row, (column) => read.add(index + column * sizes[0])));
      this.#lists.set(name, { copy, read });
    }
    return this.#lists.get(name)!.copy;
  }
}
