// From the words of a command line to the input of a calculation.
import { alternativesTo, convert, type Field, type Fields, GROWTH_CLASSES, type Path, type Problem, type Unit } from '@firemesh/calc';
import { didYouMean } from '@firemesh/case/reading';
import { readFireFile } from './fire-file.ts';

export const kebab = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** A list's option gives one item at a time. */
export const optionOf = (key: string, field: Field): string => `--${field.kind === 'list' ? field.item : kebab(key)}`;

const QUANTITY = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*?)\s*$/is;

/** Throws an Error whose message goes on from the name of the value. */
function readQuantity(text: string, unit: Unit): number {
  const [, digits, written] = QUANTITY.exec(text) ?? [];
  if (digits === undefined || /^[,.\d]/.test(written)) throw new Error(`must be a number with a point for its decimal mark, not '${text}'`);
  const value = convert(Number(digits), written, unit);
  if (value !== undefined) return value;
  throw new Error(`cannot be in '${written}'; use ${[unit || 'a plain number', ...alternativesTo(unit)].join(', ')}`);
}

function readFire(text: string): unknown {
  if (Object.hasOwn(GROWTH_CLASSES, text)) return text;
  return QUANTITY.test(text) && !/[\\/].*\.|\.[a-z]{3,4}$/i.test(text) ? readQuantity(text, 'kW') : readFireFile(text);
}

/** `width=0.8,height=2` */
function readRecord(fields: Fields, text: string, path: Path, problems: Problem[]): object {
  const keys = new Map(Object.keys(fields).map((key) => [kebab(key), key]));
  const given: Record<string, unknown> = {};
  for (const part of text.split(',')) {
    const [, name, value] = /^\s*([^=]*?)\s*=(.*)$/s.exec(part) ?? [];
    const key = keys.get(name);
    if (name === undefined) throw new Error(`takes NAME=VALUE pairs with commas between them, not '${part}'`);
    if (key === undefined)
      throw new Error(`has no '${name}'. ${didYouMean(name, keys.keys()) ?? `It takes ${[...keys.keys()].join(', ')}`}`);
    if (key in given) throw new Error(`has ${name} twice`);
    given[key] = readValue(fields[key], value, [...path, key], problems);
  }
  return given;
}

function readValue(field: Field, text: string, path: Path, problems: Problem[]): unknown {
  try {
    if (field.kind === 'number') return readQuantity(text, field.unit);
    if (field.kind === 'fire') return readFire(text);
    return 'fields' in field ? readRecord(field.fields, text, path, problems) : text;
  } catch (error) {
    return void problems.push({ path, message: (error as Error).message });
  }
}

/** `texts` has what was written for each input, once for each time that its option was given. */
export function readOptions(fields: Fields, texts: ReadonlyMap<string, readonly string[]>, problems: Problem[]): object {
  const values = [...texts].map(([key, all]) => {
    const field = fields[key];
    if (field.kind === 'list') return [key, all.map((text, index) => readValue(field, text, [key, index], problems))];
    if (all.length > 1) problems.push({ path: [key], message: 'is given more than once' });
    return [key, field.kind === 'flag' || readValue(field, all[0], [key], problems)];
  });
  return Object.fromEntries(values);
}

/** As in `--vent number 2: width must be above 0 m`. */
export function describeProblem(fields: Fields, { path: [key, ...steps], message }: Problem): string {
  const option = (name: string): string => optionOf(name, fields[name]);
  const within = steps.map((step) => (typeof step === 'number' ? ` number ${step + 1}` : `: ${kebab(step)}`));
  const rest = message.replace(/\{(\w+)\}/g, (whole, name) => (Object.hasOwn(fields, name) ? option(name) : whole));
  return `${option(key as string)}${within.join('')} ${rest}`;
}
