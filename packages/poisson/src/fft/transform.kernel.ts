// The stages of a transform. Element j of all lines lies together, so the lanes run across the lines.
import {
  accumulator,
  ADDRESS,
  type Address,
  type Compiler,
  INTEGER,
  integers,
  lanes,
  listOf,
  loop,
  memoiseKernels,
  REAL,
  reals,
  sum,
} from '@firemesh/kernel';
import { RANGE, singleKernel, singles } from '../kernels.ts';

type Complex = readonly [real: number, imaginary: number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const entry = (table: Address, index: number): Complex => [singles(table).get(2 * index), singles(table).get(2 * index + 1)];

/** even + odd exp(-2 pi i turn), and even - odd exp(-2 pi i turn), for the turns of a radix up to 8. */
function butterfly(even: Complex, odd: Complex, turn: number): Complex[] {
  const [a, b] = (turn * 8) % 2 === 1 ? [Math.SQRT1_2 * (odd[0] + odd[1]), Math.SQRT1_2 * (odd[1] - odd[0])] : odd;
  if (turn < 1 / 4) return [plus(even, [a, b]), minus(even, [a, b])];
  return [
    [even[0] + b, even[1] - a],
    [even[0] - b, even[1] + a],
  ];
}

/** The Fourier transform of 2, 4 or 8 values, or of an odd number. */
function smallFourier(values: readonly Complex[]): Complex[] {
  const count = values.length;
  const result: Complex[] = [];
  if (count % 2 === 0) {
    const [even, odd] = [0, 1].map((parity) => smallFourier(values.filter((_, index) => index % 2 === parity)));
    even.forEach((value, k) => void ([result[k], result[k + count / 2]] = butterfly(value, odd[k], k / count)));
    return result;
  }
  const lower = values.slice(1, (count + 1) / 2);
  const [sums, differences] = [plus, minus].map((join) => lower.map((value, index) => join(value, values[count - 1 - index])));
  result[0] = sums.reduce(plus, values[0]);
  for (let k = 1; 2 * k < count; k++) {
    const weighted = (terms: Complex[], wave: (angle: number) => number, part: number): number =>
      sum(terms.map((term, index) => wave((2 * Math.PI * k * (index + 1)) / count) * term[part]));
    const cosines = plus(values[0], [weighted(sums, Math.cos, 0), weighted(sums, Math.cos, 1)]);
    [result[k], result[count - k]] = butterfly(cosines, [weighted(differences, Math.sin, 0), weighted(differences, Math.sin, 1)], 1 / 4);
  }
  return result;
}

const PASS = { target: ADDRESS, source: ADDRESS, imaginary: INTEGER, groups: INTEGER, run: INTEGER, twiddles: ADDRESS };

/** One pass: `groups` butterflies, each on runs of `run` numbers. Imaginary parts lie `imaginary` after the real ones. */
export const passKernel = memoiseKernels((compiler: Compiler, radix: number, twiddled: boolean) =>
  singleKernel(compiler, `fourier pass ${radix}`, PASS, ({ target, source, imaginary, groups, run, twiddles }) => {
    loop(0, groups, (group) => {
      const legs = [...Array(radix).keys()];
      const factors = legs.map((leg): Complex => (twiddled && leg > 0 ? entry(twiddles, radix * group + leg) : [1, 0]));
      const from = legs.map((leg) => run * (group + groups * leg));
      const to = legs.map((leg) => run * (radix * group + leg));
      lanes(0, run, (line) => {
        const values = from.map((start): Complex => [singles(source).get(start + line), singles(source).get(start + imaginary + line)]);
        smallFourier(values).forEach((value, leg) => {
          times(value, factors[leg]).forEach((part, index) => singles(target).set(to[leg] + index * imaginary + line, part));
        });
      });
    });
  }),
);

/** Complex lines, with the step from one element to the next, and from a real part to its imaginary one. */
const LINES = { address: ADDRESS, step: INTEGER, imaginary: INTEGER };
const MIXING = { target: LINES, source: LINES, rows: INTEGER, lines: INTEGER, sources: ADDRESS, weights: ADDRESS };

/** Each of `rows` elements is a weighted sum of `terms` others. */
export const mixKernel = memoiseKernels((compiler: Compiler, terms: number) =>
  singleKernel(compiler, 'fourier mix', MIXING, ({ target, source, rows, lines, sources, weights }) => {
    const values = singles(source.address);
    loop(0, rows, (row) => {
      const items = Array.from({ length: terms }, (_, term) => terms * row + term);
      const starts = items.map((item) => source.step * integers(sources).get(item));
      const factors = items.map((item) => entry(weights, item));
      const first = target.step * row;
      lanes(0, lines, (line) => {
        const read = (start: number): Complex => [values.get(start + line), values.get(start + source.imaginary + line)];
        const total = starts.map((start, term) => times(read(start), factors[term])).reduce(plus);
        total.forEach((part, index) => singles(target.address).set(first + index * target.imaginary + line, part));
      });
    });
  }),
);

/** Steps and counts go from the outermost direction to the innermost. */
const BOX = { address: ADDRESS, steps: listOf(3, INTEGER) };

/** Copies a box. On a side that is not strided, the innermost step must be 1. */
export const copyKernel = memoiseKernels((compiler: Compiler, targetStrided: boolean, sourceStrided: boolean) =>
  singleKernel(compiler, 'copy', { target: BOX, source: BOX, counts: listOf(3, INTEGER) }, ({ target, source, counts }) => {
    loop(0, counts[0], (outer) =>
      loop(0, counts[1], (middle) => {
        const to = outer * target.steps[0] + middle * target.steps[1];
        const from = outer * source.steps[0] + middle * source.steps[1];
        lanes(0, counts[2], (inner) => {
          const value = singles(source.address).get(from + (sourceStrided ? source.steps[2] : 1) * inner);
          singles(target.address).set(to + (targetStrided ? target.steps[2] : 1) * inner, value);
        });
      }),
    );
  }),
);

const MEASURING = {
  planes: RANGE,
  rows: ADDRESS,
  array: { address: ADDRESS, strides: listOf(3, INTEGER) },
  cells: listOf(2, INTEGER),
  scale: REAL,
};

/** The row of each plane gets the largest magnitude in its cells, times `scale`; NaN if any is not finite. */
export const sizeKernel = memoiseKernels((compiler: Compiler) =>
  singleKernel(compiler, 'size', MEASURING, ({ planes, rows, array: { address, strides }, cells, scale }) => {
    loop(planes.first, planes.end, (k) => {
      const largest = accumulator('maximum');
      const total = accumulator('sum');
      loop(0, cells[1], (j) =>
        lanes(0, cells[0], (i) => {
          const value = singles(address).get(i + j * strides[1] + k * strides[2]);
          largest.add(Math.abs(value));
          total.add(value);
        }),
      );
      reals('f64', rows).set(k, Math.abs(total.result()) < Infinity ? scale * largest.result() : NaN);
    });
  }),
);
