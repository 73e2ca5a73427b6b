// The binary files: Fortran records, of which some make a heading and then so many each frame. A frame's first record is its time.
import type { Folder, ReadAt } from './folder.ts';
import type { Box, DataFile } from './scene.ts';

/** Goes from record to record, and gives nothing for one that is not yet whole. */
class Cursor {
  position: number;
  readonly #read: ReadAt;
  readonly #size: number;

  constructor(read: ReadAt, size: number, position: number) {
    [this.#read, this.#size, this.position] = [read, size, position];
  }

  /** Returns its length. */
  skip(): number | undefined {
    const mark = this.#read(this.position, 4);
    const length = mark.length === 4 ? mark.readInt32LE() : -1;
    if (length < 0 || this.position + length + 8 > this.#size) return undefined;
    this.position += length + 8;
    return length;
  }

  take(): Buffer | undefined {
    const length = this.skip();
    return length === undefined ? undefined : this.#read(this.position - 4 - length, length);
  }

  integers(): number[] | undefined {
    const bytes = this.take();
    return bytes && Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readInt32LE(4 * index));
  }

  skipAll(count: number): boolean {
    for (let left = count; left > 0; left--) if (this.skip() === undefined) return false;
    return true;
  }
}

export interface Heading {
  /** Grid lines, and for a boundary file the side that each patch faces. */
  readonly patches: readonly Box[];
  /** For each kind of particle, the number of its quantities. */
  readonly quantities?: readonly number[];
  /** In a frame, after its time. */
  readonly records: number;
}

function repeated<Item>(count: number | undefined, read: () => Item | undefined): Item[] | undefined {
  const items: Item[] = [];
  for (let item; items.length < (count ?? 0) && (item = read()) !== undefined;) items.push(item);
  return items.length === count ? items : undefined;
}

const HEADINGS: Record<DataFile['kind'], (cursor: Cursor) => Heading | undefined> = {
  slice(cursor) {
    const bounds = cursor.skipAll(3) ? cursor.integers() : undefined;
    return bounds && { patches: [bounds], records: 1 };
  },
  boundary(cursor) {
    const patches = cursor.skipAll(3) ? repeated(cursor.integers()?.[0], () => cursor.integers()) : undefined;
    return patches && { patches, records: patches.length };
  },
  smoke(cursor) {
    const values = cursor.integers();
    return values && { patches: [values.slice(2)], records: 2 };
  },
  particles(cursor) {
    const quantities = repeated(cursor.skipAll(2) ? cursor.integers()?.[0] : undefined, () => {
      const count = cursor.integers()?.[0];
      return count !== undefined && cursor.skipAll(2 * count) ? count : undefined;
    });
    return quantities && { patches: [], quantities, records: quantities.reduce((sum, count) => sum + (count ? 4 : 3), 0) };
  },
};

export const realsOf = (bytes: Buffer): Float32Array => new Float32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);

/** It learns where frames start only as far as it is asked to, so a file of any size opens at once. */
export class FrameFile {
  readonly entry: DataFile;
  readonly #folder: Folder;
  #heading?: Heading;
  /** Of the frames that are known to be whole, and the end of the last. */
  #starts: number[] = [];

  constructor(folder: Folder, entry: DataFile) {
    this.#folder = folder;
    this.entry = entry;
  }

  /** Undefined until it has been written. */
  get heading(): Heading | undefined {
    return (this.#heading ??= this.#folder.reading(this.entry.name, (read, size) => {
      const cursor = new Cursor(read, size, 0);
      const heading = HEADINGS[this.entry.kind](cursor);
      this.#starts = [cursor.position];
      return heading;
    }));
  }

  /** Of the whole frames. */
  get frameCount(): number {
    this.#folder.reading(this.entry.name, (read, size) => this.#findStarts(read, size, Infinity));
    return Math.max(this.#starts.length - 1, 0);
  }

  /** Those of the whole frames, from the one after `known` on. */
  timesAfter(known: number): number[] {
    const times = this.#folder.reading(this.entry.name, (read, size) => {
      this.#findStarts(read, size, Infinity);
      return this.#starts.slice(known, -1).map((start) => realsOf(read(start + 4, 4))[0]);
    });
    return times ?? [];
  }

  /** The records of a frame after its time, if it is there. */
  frame(index: number): Buffer[] | undefined {
    return this.#folder.reading(this.entry.name, (read, size) => {
      this.#findStarts(read, size, index + 1);
      if (index + 1 >= this.#starts.length) return undefined;
      const bytes = read(this.#starts[index], this.#starts[index + 1] - this.#starts[index]);
      const cursor = new Cursor((position, length) => bytes.subarray(position, position + length), bytes.length, 0);
      return repeated(this.heading!.records + 1, () => cursor.take())?.slice(1);
    });
  }

  /** The frames of slices and boundaries are all of one length. */
  #findStarts(read: ReadAt, size: number, wanted: number): void {
    const { heading } = this;
    const starts = this.#starts;
    const isRegular = this.entry.kind === 'slice' || this.entry.kind === 'boundary';
    while (heading && starts.length <= wanted) {
      const cursor = new Cursor(read, size, starts.at(-1)!);
      if (isRegular && starts.length > 1) cursor.position += starts[1] - starts[0];
      else if (!cursor.skipAll(heading.records + 1)) return;
      if (cursor.position > size) return;
      starts.push(cursor.position);
    }
  }
}
