import { asInteger, asLogical, asReal } from '@firemesh/namelist';
import type { Assignment, Diagnostics, Value } from '@firemesh/namelist';
import type { Parameter, Scalar } from './parameters.ts';
import { didYouMean } from './suggest.ts';

/** Text whose meaning is plain without quotes. */
const WORD = /^[\p{L}\d][\p{L}\w.+-]*$/u;

/** Fortran takes this for an exponent without its letter. */
const ARITHMETIC = /[\d.][+-]/;

const CONVERSIONS = {
  real: { convert: asReal, wanted: 'a number' },
  integer: { convert: asInteger, wanted: 'a whole number' },
  logical: { convert: asLogical, wanted: 'T or F' },
  text: { convert: (value: Value) => (value.quoted || WORD.test(value.text) ? value.text.trimEnd() : undefined), wanted: 'text in quotes' },
};

/** No quantity is this large or, unless it is zero, this small; within these bounds products and quotients stay finite. */
const SMALLEST = 1e-99;
const LARGEST = 1e99;

export function describeRange({ min, max, above }: Parameter): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  const bounds = [above !== undefined && `above ${above}`, min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  return bounds.filter(Boolean).join(' and ');
}

function hintFor({ text, quoted }: Value, { type }: Parameter): string | undefined {
  const [stranger] = (!quoted && /[^ -~]/u.exec(text)) || [];
  if (stranger)
    return `Replace '${stranger}' (U+${stranger.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}) with the plain ASCII mark.`;
  if (type === 'text') return `Write '${text}'.`;
  if (quoted) return 'Leave out the quotes.';
  return type !== 'logical' && /^[+-]?[\d.]+[A-Z%]+$/i.test(text) ? 'Give the number alone, without its unit.' : undefined;
}

/** The value in the parameter's type; undefined after an error, and for the text 'null'. */
export function convertValue(name: string, parameter: Parameter, value: Value, diagnostics: Diagnostics): Scalar | undefined {
  const { convert, wanted } = CONVERSIONS[parameter.type];
  const converted = convert(value);
  if (converted === undefined) {
    const found = value.quoted ? `the text '${value.text}'` : value.text;
    return void diagnostics.error(value, `${name} takes ${wanted}, not ${found}`, hintFor(value, parameter));
  }
  if (parameter.type === 'text' && !value.quoted && !parameter.choices) {
    diagnostics.warning(value, `${value.text} is read as text, which FDS may refuse without quotes`, `Write '${value.text}'.`);
  }
  if (typeof converted === 'number') {
    if (converted !== 0 && (Math.abs(converted) < SMALLEST || Math.abs(converted) > LARGEST)) {
      return void diagnostics.error(value, `${name}=${value.text} is beyond any physical size`, 'Check its exponent.');
    }
    if (ARITHMETIC.test(value.text)) {
      const message = `${value.text} is read as ${converted}: as in FDS, what follows its sign is a power of ten`;
      diagnostics.warning(value, message, 'Write the number that you mean.');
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
