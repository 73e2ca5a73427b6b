// An input as a list of records, which can be transformed and shrunk, and its text.

export type Scalar = number | string | boolean;
export type Value = Scalar | readonly Scalar[];
/** By the parameter's name, which may have subscripts. */
export type Values = Readonly<Record<string, Value | undefined>>;

/** How well an input determines a reading: by itself and conservation, through the flow as a whole, or through the flow at one place. */
export type Grade = 'given' | 'bulk' | 'local';

export interface Line {
  readonly group: string;
  readonly values: Values;
  /** The feature that wrote it, or `FRAME`. */
  readonly feature: string;
  /** Of a device or control whose readings and changes of state are compared. */
  readonly grade?: Grade;
}

export type Input = readonly Line[];

/** Stands for the meshes, the clock, and the records that several features share. */
export const FRAME = 'frame';

export const CHID = 'generated';

/** The groups that an input has once. Each feature keeps its own settings, and they are joined in the text. */
const SETTINGS = ['TIME', 'MISC', 'WIND', 'PRES', 'RADI', 'COMB', 'CLIP', 'DUMP'];

export const nameOf = (key: string): string => key.replace(/\(.*/, '');

export const linesOf = (input: Input, group: string): Line[] => input.filter((line) => line.group === group);

export const settingsOf = (input: Input, group: string): Values => Object.assign({}, ...linesOf(input, group).map(({ values }) => values));

/** Whether the record gives any of these parameters, with or without subscripts. */
export const gives = ({ values }: Line, ...names: string[]): boolean =>
  Object.entries(values).some(([key, value]) => value !== undefined && names.includes(nameOf(key)));

export const withValues = (line: Line, values: Values): Line => ({ ...line, values: { ...line.values, ...values } });

export const without = (line: Line, ...names: string[]): Line => ({
  ...line,
  values: Object.fromEntries(Object.entries(line.values).filter(([key]) => !names.includes(nameOf(key)))),
});

/** The input with these settings in place of any that it has of the same names. */
export const withSettings = (input: Input, group: string, values: Values): Input => [
  ...input.map((line) => (line.group === group ? without(line, ...Object.keys(values)) : line)),
  { group, values, feature: FRAME },
];

export const numbersOf = (line: Line, name: string): number[] => [...(line.values[name] as readonly number[])];

function spell(value: Value): string {
  if (typeof value === 'object') return value.map(spell).join(',');
  if (typeof value === 'number') return String(Number(value.toPrecision(13)));
  return typeof value === 'string' ? `'${value}'` : value ? 'T' : 'F';
}

function recordText(group: string, values: Values): string[] {
  const given = Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${spell(value)}`));
  return given.length ? [`&${group} ${given.join(', ')} /`] : [];
}

export function textOf(input: Input): string {
  const records = input.flatMap((line) => {
    if (!SETTINGS.includes(line.group)) return recordText(line.group, line.values);
    return line === linesOf(input, line.group)[0] ? recordText(line.group, settingsOf(input, line.group)) : [];
  });
  return [`&HEAD CHID='${CHID}' /`, ...records, '&TAIL /', ''].join('\n');
}
