/** The vocabulary of the parameter tables. Values stay in the units of the input file. */

export type Scalar = number | boolean | string;

export interface Options<T> {
  readonly unit?: string;
  readonly default?: T;
  /** For the reference page, where the default depends on other input. */
  readonly defaultRule?: string;
  /** The record is refused without it. */
  readonly required?: boolean;
  /** Inclusive bounds. */
  readonly min?: number;
  readonly max?: number;
  /** An exclusive lower bound. */
  readonly above?: number;
}

/** `T` is the type that `Entry.values` gives for it. */
export interface Parameter<T = unknown> extends Options<Scalar | readonly Scalar[]> {
  readonly type: 'real' | 'integer' | 'logical' | 'text';
  readonly choices?: readonly string[];
  /** Choices that FDS has and we refuse. */
  readonly unbuiltChoices?: readonly string[];
  /** What its values are the IDs of. */
  readonly refersTo?: string;
  readonly shape?: { readonly kind: 'vector' | 'list' | 'matrix'; readonly sizes: readonly number[]; readonly firstIndex: number };
  readonly valueType?: { readonly value: T };
}

type Given<T, O> = O extends { readonly default: unknown } | { readonly required: true } ? T : T | undefined;

export function real<const O extends Options<number> = object>(options?: O): Parameter<Given<number, O>> {
  return { type: 'real', ...options };
}

export function integer<const O extends Options<number> = object>(options?: O): Parameter<Given<number, O>> {
  return { type: 'integer', ...options };
}

export function logical<const O extends Options<boolean> = object>(options?: O): Parameter<Given<boolean, O>> {
  return { type: 'logical', ...options };
}

/** Trailing blanks are dropped, and FDS's 'null' counts as not given. */
export function text<const O extends Options<string> = object>(options?: O): Parameter<Given<string, O>> {
  return { type: 'text', ...options };
}

/** The ID of a record of another group, such as 'RAMP', or of one type of it, such as 'HVAC fan'. */
export function reference<const O extends Options<string> = object>(refersTo: string, options?: O): Parameter<Given<string, O>> {
  return { type: 'text', refersTo, ...options };
}

/** One of some upper-case words, which the user may write in any case. */
export function choice<const C extends string, const O extends Options<string> & { unbuiltChoices?: readonly string[] } = object>(
  choices: readonly C[],
  options?: O,
): Parameter<Given<C, O>> {
  return { type: 'text', choices, ...options };
}

/** An array of fixed size, such as XB. Every element must be given, unless the array has a default to fill the gaps. */
export function vector<T, const O extends Options<readonly Scalar[]> = object>(
  element: Parameter<T>,
  size: number,
  options?: O,
): Parameter<Given<readonly NonNullable<T>[], O>> {
  return { ...element, ...options, valueType: undefined, shape: { kind: 'vector', sizes: [size], firstIndex: 1 } };
}

/** An array of which any elements may be given. Its value ends at the last of them, and is empty if there are none. */
export function list<T>(element: Parameter<T>, size: number, firstIndex = 1): Parameter<readonly (T | undefined)[]> {
  return { ...element, valueType: undefined, shape: { kind: 'list', sizes: [size], firstIndex } };
}

/** A list of lists: NAME(i,j) arrives at `[i - 1][j - 1]`. */
export function matrix<T>(element: Parameter<T>, rows: number, columns: number): Parameter<readonly (readonly (T | undefined)[])[]> {
  return { ...element, valueType: undefined, shape: { kind: 'matrix', sizes: [rows, columns], firstIndex: 1 } };
}

export type Parameters = Readonly<Record<string, Parameter>>;

/** The rest of the names that FDS knows in a group, each list separated by white space. */
export interface OtherNames {
  /** They change no result, and pass. */
  readonly harmless?: string;
  /** They ask for output that is not written, and get a warning. `NAME=default` is silent at its default. */
  readonly notWritten?: string;
  /** They are refused. `NAME=default`, as in `DRY=F` or `SHAPE='BLOCK'`, passes at its default. */
  readonly notBuilt?: string;
}

export interface Group<P extends Parameters = Parameters> extends OtherNames {
  readonly name: string;
  /** The honoured parameters. */
  readonly parameters: P;
}

const formatsOfGroups = new WeakMap<Group, ReadonlyMap<string, Group>>();

/** The function that defines the groups of one input format. A hint about a misplaced name leads only to groups of the same format. */
export function defineFormat(): <P extends Parameters>(name: string, parameters: P, others?: OtherNames) => Group<P> {
  const groups = new Map<string, Group>();
  return (name, parameters, others = {}) => {
    const group = { name, parameters, ...others };
    if (!groups.has(name)) groups.set(name, group);
    formatsOfGroups.set(group, groups);
    return group;
  };
}

/** Defines a group of FDS's. */
export const defineGroup = defineFormat();

export interface OtherName {
  readonly status: keyof OtherNames;
  /** The value, as an input file would spell it, at which the parameter changes nothing. */
  readonly neutral?: string;
}

const otherNamesOfGroups = new WeakMap<Group, ReadonlyMap<string, OtherName>>();

export function otherNames(group: Group): ReadonlyMap<string, OtherName> {
  const known = otherNamesOfGroups.get(group);
  if (known) return known;
  const names = new Map<string, OtherName>();
  for (const status of ['harmless', 'notWritten', 'notBuilt'] as const) {
    for (const [, name, quoted, bare] of (group[status] ?? '').matchAll(/(\w+)(?:='([^']*)'|=(\S+))?/g)) {
      names.set(name, { status, neutral: quoted ?? bare });
    }
  }
  otherNamesOfGroups.set(group, names);
  return names;
}

/** Whether FDS 6.9.1 has the name in this group, be it honoured or not. */
export const knowsName = (group: Group, name: string): boolean => Object.hasOwn(group.parameters, name) || otherNames(group).has(name);

/** The names of the groups that have a parameter, in the format of the group given. */
export const groupsWith = (name: string, beside: Group): string[] =>
  [...(formatsOfGroups.get(beside)?.values() ?? [])].filter((group) => knowsName(group, name)).map((group) => group.name);
