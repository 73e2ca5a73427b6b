// Elementary functions from the four operations alone, so that every machine and both back ends give the same bits.
import { exponentOf, isSingle, powerOfTwo } from './bits.ts';
import { Node } from './graph.ts';

/** The sum of coefficient(n) x^n for n from 0 to `degree`, in two interleaved Horner chains for a shorter latency. */
function polynomial(x: number, degree: number, coefficient: (power: number) => number): number {
  const square = x * x;
  const chains = [0, 0];
  for (let power = degree; power >= 0; power--) chains[power % 2] = chains[power % 2] * square + coefficient(power);
  return chains[0] + x * chains[1];
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** e^x = 2^n e^r with |r| <= ln(2)/2, by Taylor's series. It saturates where the result would leave the normal numbers. */
export function exp(x: number): number {
  const limit = isSingle(x) ? 87 : 708;
  const bounded = Math.min(Math.max(x, -limit), limit);
  const twos = Math.floor(bounded * Math.LOG2E + 0.5);
  // ln 2 in two parts, the first so short that its multiples are exact.
  const rest = bounded - twos * 0.693359375 + twos * 2.121944400546906e-4;
  return polynomial(rest, isSingle(x) ? 7 : 13, (power) => 1 / factorial(power)) * powerOfTwo(twos);
}

/** ln x = n ln 2 + 2 artanh((m - 1)/(m + 1)) with m between 1/sqrt(2) and sqrt(2), for positive x. */
export function log(x: number): number {
  const twos = exponentOf(x * Math.SQRT2);
  const mantissa = x * powerOfTwo(-twos);
  const ratio = (mantissa - 1) / (mantissa + 1);
  return twos * Math.LN2 + ratio * polynomial(ratio * ratio, isSingle(x) ? 4 : 10, (power) => 2 / (2 * power + 1));
}

function wholePower(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  const half = wholePower(base, exponent >> 1);
  return exponent % 2 === 1 ? half * half * base : half * half;
}

/** A whole exponent that is known when the kernel is built takes any base; otherwise a base that is not positive gives 0. */
export function pow(base: number, exponent: number): number {
  if (!((exponent as unknown) instanceof Node) && Number.isInteger(4 * exponent) && Math.abs(exponent) <= 64) {
    if (exponent < 0) return 1 / pow(base, -exponent);
    if (Number.isInteger(exponent)) return wholePower(base, exponent);
    const whole = Math.floor(exponent);
    return wholePower(base, whole) * pow(Math.sqrt(Math.max(base, 0)), 2 * (exponent - whole));
  }
  return base > 0 ? exp(exponent * log(base)) : 0;
}

export function cbrt(x: number): number {
  const root = pow(Math.abs(x), 1 / 3);
  return x < 0 ? -root : root;
}

export function hypot(...values: number[]): number {
  return Math.sqrt(values.reduce((total, value) => total + value * value, 0));
}
