import type { Value } from './records.ts';

/** Fortran writes an exponent with E, D or Q, or with its sign alone, as in 1.5-3. */
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[EDQ]([+-]?\d+)|([+-]\d+))?$/i;

/** The finite number that a value spells, if any. */
export function asReal(value: Value): number | undefined {
  const match = value.quoted ? null : REAL.exec(value.text);
  if (!match) return undefined;
  const number = Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
  return Number.isFinite(number) ? number : undefined;
}

/** Takes `10.` as well as `10`, though Fortran does not: its meaning is plain. */
export function asInteger(value: Value): number | undefined {
  const number = asReal(value);
  return number !== undefined && Number.isInteger(number) && Math.abs(number) < 2 ** 31 ? number + 0 : undefined;
}

/** Fortran reads an optional point, then T or F, and passes over the rest. */
export function asLogical(value: Value): boolean | undefined {
  const match = value.quoted ? null : /^\.?([TF])/i.exec(value.text);
  return match ? match[1].toUpperCase() === 'T' : undefined;
}
