import { asInteger, asLogical, asReal } from '@firemesh/namelist';
import type { Assignment, Diagnostics, Value } from '@firemesh/namelist';
import type { Parameter, Scalar } from './parameters.ts';
import { didYouMean } from './suggest.ts';

const CONVERSIONS = {
  real: { convert: asReal, wanted: 'a number' },
  integer: { convert: asInteger, wanted: 'a whole number' },
  logical: { convert: asLogical, wanted: 'T or F' },
  text: { convert: (value: Value) => (value.quoted ? value.text.trimEnd() : undefined), wanted: 'text in quotes' },
};

/** No quantity is this large or, unless it is zero, this small; within these bounds products and quotients stay finite. */
const [SMALLEST, LARGEST] = [1e-99, 1e99];

export function describeRange({ min, max, above }: Parameter): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  const bounds = [above !== undefined && `above ${above}`, min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  return bounds.filter(Boolean).join(' and ');
}

/** The value in the parameter's type; undefined after an error, and for the text 'null'. */
export function convertValue(name: string, parameter: Parameter, value: Value, diagnostics: Diagnostics): Scalar | undefined {
  const { convert, wanted } = CONVERSIONS[parameter.type];
  // Some builds of FDS take a word without quotes. Where it is one of a parameter's choices, its meaning is plain.
  const converted = parameter.choices?.includes(value.text.toUpperCase()) ? value.text : convert(value);
  if (converted === undefined) {
    const found = value.quoted ? `the text '${value.text}'` : value.text;
    const hint = parameter.type === 'text' ? `Write '${value.text}'.` : undefined;
    return void diagnostics.error(value, `${name} takes ${wanted}, not ${found}`, hint);
  }
  if (typeof converted === 'number') {
    if (converted !== 0 && (Math.abs(converted) < SMALLEST || Math.abs(converted) > LARGEST)) {
      return void diagnostics.error(value, `${name}=${value.text} is beyond any physical size`, 'Check its exponent.');
    }
    const { min = -Infinity, max = Infinity, above = -Infinity, unit } = parameter;
    if (converted >= min && converted <= max && converted > above) return converted;
    return void diagnostics.error(value, `${name} must be ${describeRange(parameter)}${unit ? ` ${unit}` : ''}, not ${value.text}`);
  }
  if (converted === 'null') return undefined;
  if (typeof converted === 'boolean' || !parameter.choices) return converted;
  const word = converted.trim().toUpperCase();
  if (parameter.choices.includes(word)) return word;
  const offer = `Use one of ${parameter.choices.map((each) => `'${each}'`).join(', ')}.`;
  if (parameter.unbuiltChoices?.includes(word)) diagnostics.error(value, `${name}='${word}' is not supported yet`, offer);
  else diagnostics.error(value, `${name} cannot be '${converted}'`, didYouMean(word, parameter.choices) ?? offer);
  return undefined;
}

/**
 * The offsets, in Fortran's column-major order, that an assignment's values go to; undefined if its subscripts do not fit.
 * As in GNU Fortran, values after a single element run on into the following ones.
 */
export function targetOffsets({ subscripts }: Assignment, { shape }: Parameter): number[] | undefined {
  if (!shape) return subscripts ? undefined : [0];
  const { sizes, firstIndex } = shape;
  if (subscripts && subscripts.length !== sizes.length) return undefined;
  let offsets = [0];
  let count = 1;
  for (const [dimension, size] of sizes.entries()) {
    const subscript = subscripts?.[dimension] ?? { stride: 1 };
    const section = typeof subscript === 'number' ? { first: subscript, last: subscript, stride: 1 } : subscript;
    const first = (section.first ?? firstIndex) - firstIndex;
    const last = (section.last ?? firstIndex + size - 1) - firstIndex;
    if (Math.min(first, last) < 0 || Math.max(first, last) >= size) return undefined;
    const extended: number[] = [];
    for (let index = first; (last - index) * section.stride >= 0; index += section.stride) {
      for (const offset of offsets) extended.push(offset + index * count);
    }
    offsets = extended;
    count *= size;
  }
  if (!subscripts?.every((subscript) => typeof subscript === 'number')) return offsets;
  return Array.from({ length: count - offsets[0] }, (_, step) => offsets[0] + step);
}
