// The stages of a transform. Element j of all lines lies together, so the lanes run across the lines.
import { type Compiler, integers, type Kernel, lanes, loop, reals, reduction, sum } from '@firemesh/kernel';
import { singleKernel } from '../kernels.ts';
import { singles } from '../multigrid/cycle.kernel.ts';

type Complex = readonly [real: number, imaginary: number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const entry = (table: number, index: number): Complex => [singles(table).get(2 * index), singles(table).get(2 * index + 1)];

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

/** One pass: `groups` butterflies, each on runs of `run` numbers. Imaginary parts lie `imaginary` after the real ones. */
export function passKernel(compiler: Compiler, radix: number, twiddled: boolean): Kernel {
  return singleKernel(compiler, `fourier pass ${radix} ${twiddled}`, 0, (target, source, imaginary, groups, run, twiddles) => {
    loop(0, groups, (group) => {
      const legs = [...Array(radix).keys()];
      const factors = legs.map((leg): Complex => (twiddled && leg > 0 ? entry(twiddles, radix * group + leg) : [1, 0]));
      const [from, to] = [legs.map((leg) => run * (group + groups * leg)), legs.map((leg) => run * (radix * group + leg))];
      lanes(0, run, (line) => {
        const values = from.map((start): Complex => [singles(source).get(start + line), singles(source).get(start + imaginary + line)]);
        smallFourier(values).forEach((value, leg) => {
          times(value, factors[leg]).forEach((part, index) => singles(target).set(to[leg] + index * imaginary + line, part));
        });
      });
    });
  });
}

/** Each of `rows` elements is a weighted sum of `terms` others. Each array has its own step between elements, and to imaginary parts. */
export function mixKernel(compiler: Compiler, terms: number): Kernel {
  return singleKernel(
    compiler,
    `fourier mix ${terms}`,
    0,
    (target, targetStep, targetImaginary, source, sourceStep, sourceImaginary, rows, lines, sources, weights) => {
      loop(0, rows, (row) => {
        const items = Array.from({ length: terms }, (_, term) => terms * row + term);
        const starts = items.map((item) => sourceStep * integers(sources).get(item));
        const factors = items.map((item) => entry(weights, item));
        const first = targetStep * row;
        lanes(0, lines, (line) => {
          const read = (start: number): Complex => [singles(source).get(start + line), singles(source).get(start + sourceImaginary + line)];
          const total = starts.map((start, term) => times(read(start), factors[term])).reduce(plus);
          total.forEach((part, index) => singles(target).set(first + index * targetImaginary + line, part));
        });
      });
    },
  );
}

/** Copies a box. On a side that is not strided, the innermost step must be 1. */
export function copyKernel(compiler: Compiler, targetStrided: boolean, sourceStrided: boolean): Kernel {
  return singleKernel(
    compiler,
    `copy ${targetStrided} ${sourceStrided}`,
    0,
    (
      target,
      targetOuter,
      targetMiddle,
      targetInner,
      source,
      sourceOuter,
      sourceMiddle,
      sourceInner,
      outerCount,
      middleCount,
      innerCount,
    ) => {
      loop(0, outerCount, (outer) =>
        loop(0, middleCount, (middle) => {
          const [to, from] = [outer * targetOuter + middle * targetMiddle, outer * sourceOuter + middle * sourceMiddle];
          lanes(0, innerCount, (inner) => {
            const value = singles(source).get(from + (sourceStrided ? sourceInner : 1) * inner);
            singles(target).set(to + (targetStrided ? targetInner : 1) * inner, value);
          });
        }),
      );
    },
  );
}

/** For each plane: the largest magnitude in its cells, times `scale`; NaN if any is not finite. */
export function sizeKernel(compiler: Compiler): Kernel {
  return singleKernel(compiler, 'size', 1, (firstPlane, endPlane, totals, cells, row, plane, columns, rows, scale) => {
    loop(firstPlane, endPlane, (k) => {
      const [largest, total] = [reduction('maximum'), reduction('sum')];
      loop(0, rows, (j) =>
        lanes(0, columns, (i) => {
          const value = singles(cells).get(i + j * row + k * plane);
          largest.add(Math.abs(value));
          total.add(value);
        }),
      );
      reals('f64', totals).set(k, Math.abs(total.result()) < Infinity ? scale * largest.result() : NaN);
    });
  });
}
