// Fortran's sequential records, little-endian, of which all the binary files are made (FDS User's Guide, "Output File Formats").
import { copyOf, mapSeries, PIECE, piecesOf, type Series, type Values } from '@firemesh/grid';
import type { Bounds } from '@firemesh/instruments';

/** Bytes. gfortran writes and reads a longer record as several, since a length has 32 bits and a sign. */
const LONGEST_RECORD = 2 ** 31 - 9;
/** Values. */
const MOST_KEPT = 16 * PIECE;

/** I1, I2, J1, J2, K1, K2. */
export const corners = ({ lower, upper }: Bounds): number[] => lower.flatMap((low, axis) => [low, upper[axis]]);

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array => new Uint8Array(buffer, byteOffset, byteLength);

/** Several arrays in one record. */
export const together = (...arrays: readonly ArrayBufferView[]): Buffer => Buffer.concat(arrays.map(bytesOf));

/** Each record has its length in bytes before and after it. */
export function records(contents: readonly ArrayBufferView[]): Buffer {
  const bytes = Buffer.allocUnsafe(contents.reduce((total, { byteLength }) => total + byteLength + 8, 0));
  let position = 0;
  for (const array of contents) {
    bytes.writeInt32LE(array.byteLength, position);
    bytes.set(bytesOf(array), position + 4);
    position = bytes.writeInt32LE(array.byteLength, position + 4 + array.byteLength);
  }
  return bytes;
}

function marker(length: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(length);
  return bytes;
}

/**
 * One record of `length` bytes, as its pieces come. Where it is too long and is divided, the length before a part is negative if
 * another follows, and the one after it if another went before.
 */
export function* recordOf(length: number, pieces: Iterable<ArrayBufferView>, longest = LONGEST_RECORD): Generator<Uint8Array> {
  if (length === 0) yield records([new Uint8Array(0)]);
  let done = 0;
  for (const piece of pieces) {
    if (piece.byteLength === length && length > 0 && length <= longest) return yield records([piece]);
    for (let bytes = bytesOf(piece); bytes.length > 0;) {
      const start = done - (done % longest);
      const end = Math.min(start + longest, length);
      if (done >= end) throw new Error(`A record holds more than its ${length} bytes`);
      if (done === start) yield marker(end < length ? start - end : end - start);
      const taken = bytes.subarray(0, end - done);
      yield taken;
      done += taken.length;
      bytes = bytes.subarray(taken.length);
      if (done === end) yield marker(start > 0 ? start - end : end - start);
    }
  }
}

function* piecesOfAll(arrays: readonly Series<Values>[]): Generator<Values> {
  for (const series of arrays) yield* piecesOf(series);
}

/** One record of arrays whose numbers take four bytes each. */
export const recordOfSeries = (...arrays: readonly Series<Float32Array | Int32Array>[]): Iterable<Uint8Array> =>
  recordOf(4 * arrays.reduce((total, { length }) => total + length, 0), piecesOfAll(arrays));

/** The extremes of the values that have been cleansed. */
export class Extremes {
  least = Infinity;
  most = -Infinity;
  /** Whether any value was not finite. */
  hasGaps = false;

  /** Puts 0 in place of what is not finite. */
  cleanse(values: Float32Array): Float32Array {
    let { least, most } = this;
    for (let index = 0; index < values.length; index++) {
      if (!Number.isFinite(values[index])) {
        values[index] = 0;
        this.hasGaps = true;
      }
      // Adding 0 takes the sign off a zero, which ranks need not agree on.
      const value = (values[index] += 0);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    this.least = least;
    this.most = most;
    return values;
  }

  /** The same for whatever is read of a series. */
  watch(series: Series<Float32Array>): Series<Float32Array> {
    return mapSeries(series, (values) => this.cleanse(values));
  }

  /** Reads all of a series, and returns it cleansed. One of a few pieces is kept, which spares joining its parts again. */
  *survey(series: Series<Float32Array>): Generator<void, Series<Float32Array>> {
    const cleansed = this.watch(series);
    if (series.length <= MOST_KEPT) return copyOf(cleansed);
    for (const pieces = piecesOf(cleansed); !pieces.next().done;) yield;
    return cleansed;
  }
}
