// The run-length code of 3-D smoke files (FDS User's Guide, "3-D Smoke Files"): a mark, a value and a count stand for a run.
import { byRows, piecesOf, type Series } from '@firemesh/grid';

const MARK = 255;
/** The largest value, and the longest run. */
export const FULL_SCALE = 254;
/** A shorter run takes no more room as it is, so the code is never longer than the values. */
const SHORTEST_RUN = 4;

/** Writes `count` equal values from `position` on, and returns the position after them. */
export function encodeRun(value: number, count: number, code: Uint8Array, position: number): number {
  for (; count >= SHORTEST_RUN; count -= FULL_SCALE) {
    code[position++] = MARK;
    code[position++] = value;
    code[position++] = Math.min(count, FULL_SCALE);
  }
  while (count-- > 0) code[position++] = value;
  return position;
}

/** Writes whole numbers from 0 to FULL_SCALE from `position` on, and returns the position after them. */
export function encodeRuns(values: Float32Array, code: Uint8Array, position: number): number {
  const { length } = values;
  for (let first = 0, end = 1; first < length; first = end++) {
    const value = values[first];
    while (end < length && values[end] === value) end++;
    if (end === first + 1) code[position++] = value;
    else position = encodeRun(value, end - first, code, position);
  }
  return position;
}

/** No run reaches from one plane into the next. */
export function encodePlanes(values: Float32Array, planes: number): Uint8Array {
  const code = new Uint8Array(values.length);
  const count = values.length / planes;
  let position = 0;
  for (let plane = 0; plane < planes; plane++) position = encodeRuns(values.subarray(plane * count, (plane + 1) * count), code, position);
  return code.slice(0, position);
}

export function decodeRuns(code: Uint8Array, count: number): Float32Array {
  const values = new Float32Array(count);
  for (let position = 0, filled = 0; position < code.length; position++) {
    if (code[position] !== MARK) values[filled++] = code[position];
    else values.fill(code[++position], filled, (filled += code[++position]));
  }
  return values;
}

/** The levels of a frame that has `count` nodes in each plane. Only the planes that are asked for are decoded. */
export function decodePlanes(code: Series<Uint8Array>, count: number): Series<Float32Array> {
  const starts = [0];
  let position = 0;
  let filled = 0;
  /** The bytes of a run that are still to come. */
  let lacking = 0;
  for (const piece of piecesOf(code)) {
    for (let entry = 0; entry < piece.length; entry++) {
      if (lacking > 0) filled += --lacking === 0 ? piece[entry] : 0;
      else if (piece[entry] === MARK) lacking = 2;
      else filled++;
      if (filled < count) continue;
      starts.push(position + entry + 1);
      filled = 0;
    }
    position += piece.length;
  }
  return byRows(count, starts.length - 1, (first, end) => decodeRuns(code.slice(starts[first], starts[end]), count * (end - first)));
}
