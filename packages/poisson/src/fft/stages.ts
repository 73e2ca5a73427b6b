// The orthonormal transforms that diagonalise the second difference on n cells, as lists of stages on complex lines.
//
// Each is X[k] = Re(post[k] V[k]), where V is the Fourier transform of the reordered and weighted line (Makhoul's method). For a real line,
// the conjugate of V[k] is V[partner(k)], so X[k] = (post[k] V[k] + conj(post[k]) V[partner(k)]) / 2. That is linear over the complex
// numbers, so one complex line carries two real ones. The inverse is the transpose.

/** What holds at the two ends of a line: no flow, a potential of 0 on the face, or a join to each other. */
export type Ends = 'closed' | 'open' | 'closed-open' | 'open-closed' | 'periodic';

type Complex = readonly [real: number, imaginary: number];
type Term = { readonly source: number; readonly weight: Complex };

/** Each element of the result is a sum of one or two weighted elements. */
export interface Mixing {
  readonly kind: 'mix';
  readonly rows: readonly (readonly Term[])[];
}

/** A pass of Stockham's algorithm, which splits `stride` interleaved transforms of `length` by `radix`. */
export interface Pass {
  readonly kind: 'pass';
  readonly radix: number;
  readonly length: number;
  readonly stride: number;
}

export type Stage = Mixing | Pass;

const RADICES = [8, 4, 2, 3, 5, 7, 11, 13, 17, 19];

/** exp(-i pi angle) */
export const phase = (angle: number, size = 1): Complex => [size * Math.cos(Math.PI * angle), -size * Math.sin(Math.PI * angle)];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const listOf = <T>(length: number, item: (index: number) => T): T[] => Array.from({ length }, (_, index) => item(index));

/** Undefined if the length has a prime factor that is no radix. */
function passesFor(total: number): Pass[] | undefined {
  const passes: Pass[] = [];
  for (let length = total; length > 1;) {
    const radix = length % 16 === 0 && length % 32 !== 0 ? 4 : RADICES.find((candidate) => length % candidate === 0);
    if (!radix) return undefined;
    passes.push({ kind: 'pass', radix, length, stride: total / length });
    length /= radix;
  }
  return passes;
}

/** `before`, a Fourier transform of any length, then `after`. Lengths with a large prime factor become a convolution (Bluestein). */
function aroundFourier(before: Term[][], after: Term[][]): Stage[] {
  const count = before.length;
  const direct = passesFor(count);
  if (direct) return [{ kind: 'mix', rows: before }, ...direct, { kind: 'mix', rows: after }];
  let length = 2 * count - 1;
  while (!passesFor(length)?.every(({ radix }) => radix < 7 || radix === 8)) length++;
  const chirp = (index: number): Complex => phase(((index * index) % (2 * count)) / count);
  const turns = listOf(length, (index) => phase((2 * index) / length)[0]);
  const conjugates = listOf(count, (index) => [chirp(index)[0], -chirp(index)[1]]);
  const filter = listOf(length, (k): Term[] => {
    const [real, imaginary] = [0, 1].map(
      (part) => conjugates.reduce((total, value, index) => total + (index ? 2 : 1) * turns[(index * k) % length] * value[part], 0) / length,
    );
    return [{ source: k, weight: [real, imaginary] }];
  });
  const padded = listOf(length, (index) =>
    before[index % count].map(({ source, weight }): Term => ({ source, weight: index < count ? times(weight, chirp(index)) : [0, 0] })),
  );
  // A second forward transform is the inverse, read backwards.
  const unpadded = after.map((row) =>
    row.map(({ source, weight }) => ({ source: (length - source) % length, weight: times(weight, chirp(source)) })),
  );
  const passes = passesFor(length)!;
  return [{ kind: 'mix', rows: padded }, ...passes, { kind: 'mix', rows: filter }, ...passes, { kind: 'mix', rows: unpadded }];
}

function reordering(ends: Ends, count: number): Term[][] {
  return listOf(count, (index) => {
    if (ends === 'periodic') return [{ source: index, weight: [1, 0] }];
    const rising = 2 * index < count;
    const cell = rising ? 2 * index : 2 * (count - index) - 1;
    const sign = rising || ends === 'closed' ? 1 : -1;
    return [{ source: ends === 'open-closed' ? count - 1 - cell : cell, weight: phase(ends.includes('-') ? index / count : 0, sign) }];
  });
}

function twiddling(ends: Ends, count: number): Term[][] {
  return listOf(count, (k) => {
    const mixed = ends.includes('-');
    const angle = ends === 'periodic' ? -1 / 4 : (k + (mixed ? 0.5 : 0)) / (2 * count);
    const size = Math.sqrt((k === 0 && (ends === 'closed' || ends === 'open') ? 1 : 2) / count) / 2;
    const partner = mixed ? count - 1 - k : (count - k) % count;
    return [
      { source: k, weight: phase(angle, size) },
      { source: partner, weight: phase(-angle, size) },
    ];
  });
}

function transposed(rows: readonly Term[][]): Term[][] {
  const columns = rows.map((): Term[] => []);
  rows.forEach((row, index) => row.forEach(({ source, weight }) => columns[source].push({ source: index, weight })));
  return columns;
}

export function stagesOf(ends: Ends, count: number, direction: 'forward' | 'inverse'): Stage[] {
  if (count === 1) return [];
  const before = reordering(ends, count);
  const after = twiddling(ends, count);
  return direction === 'forward' ? aroundFourier(before, after) : aroundFourier(transposed(after), transposed(before));
}

/** What minus the second difference multiplies mode k by. */
export function eigenvalue(ends: Ends, count: number, k: number): number {
  const halfWaves = ends === 'periodic' ? 2 * k : ends === 'closed' ? k : ends === 'open' ? count - k : k + 0.5;
  return 4 * Math.sin((Math.PI * halfWaves) / (2 * count)) ** 2;
}
