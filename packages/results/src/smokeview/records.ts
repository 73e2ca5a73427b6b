// Fortran's sequential records, little-endian, of which all the binary files are made (FDS User's Guide, "Output File Formats").
import type { Bounds } from '@firemesh/instruments';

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

export interface Extremes {
  readonly least: number;
  readonly most: number;
  /** Whether any value was not finite. */
  readonly hasGaps: boolean;
}

/** Puts 0 in place of what is not finite, and finds the extremes. */
export function cleanse(values: Float32Array): Extremes {
  let least = Infinity;
  let most = -Infinity;
  let hasGaps = false;
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) [values[index], hasGaps] = [0, true];
    // Adding 0 takes the sign off a zero, which ranks need not agree on.
    const value = (values[index] += 0);
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { least, most, hasGaps };
}
