// The vocabulary of the tables: what a calculation takes and gives.
import type { Fire } from '../physics/fires.ts';
import type { Unit } from './units.ts';

export interface Presence<T> {
  readonly default?: T;
  readonly optional?: true;
}

export interface Bounds {
  /** Inclusive. Beyond these a value has no meaning and is refused, whereas a calculation's `ranges` only warn. */
  readonly min?: number;
  readonly max?: number;
  /** Exclusive. */
  readonly above?: number;
  readonly whole?: true;
}

export type Shape =
  | ({ readonly kind: 'number'; readonly unit: Unit } & Bounds)
  | { readonly kind: 'choice'; readonly choices: readonly string[] }
  | { readonly kind: 'text' | 'flag' | 'fire' }
  | { readonly kind: 'record'; readonly fields: Fields }
  /** `item` names the option that gives one of them. */
  | { readonly kind: 'list'; readonly fields: Fields; readonly item: string; readonly most: number };

/** A caller gives a `Given`, and the calculation gets a `Value`, with the defaults filled in. */
export type Field<Given = unknown, Value = Given> = Shape &
  Presence<unknown> & { readonly about: string; readonly types?: { readonly given: Given; readonly value: Value } };

export type Fields = Readonly<Record<string, Field>>;

type GivenTo<F extends Field> = NonNullable<F['types']>['given'];
type OptionalKeys<F extends Fields> = { [K in keyof F]: undefined extends GivenTo<F[K]> ? K : never }[keyof F];

export type Given<F extends Fields> = { readonly [K in OptionalKeys<F>]?: GivenTo<F[K]> } & {
  readonly [K in Exclude<keyof F, OptionalKeys<F>>]: GivenTo<F[K]>;
};
export type Values<F extends Fields> = { readonly [K in keyof F]: NonNullable<F[K]['types']>['value'] };

type Declared<O, G, V = G> = O extends { readonly default: unknown }
  ? Field<G | undefined, V>
  : O extends { readonly optional: true }
    ? Field<G | undefined, V | undefined>
    : Field<G, V>;

const declare = <T>(shape: Shape, about: string, options?: object): T => ({ ...shape, about, ...options }) as T;

type NumberOptions = Bounds & Presence<number>;

/** A number of zero or more, unless `min` says otherwise. */
export const amount = <const O extends NumberOptions = object>(unit: Unit, about: string, options?: O): Declared<O, number> =>
  declare({ kind: 'number', unit, min: 0 }, about, options);

export const positive = <const O extends NumberOptions = object>(unit: Unit, about: string, options?: O): Declared<O, number> =>
  declare({ kind: 'number', unit, above: 0 }, about, options);

export const share = <const O extends NumberOptions = object>(about: string, options?: O): Declared<O, number> =>
  declare({ kind: 'number', unit: '', min: 0, max: 1 }, about, options);

export const temperature = <const O extends NumberOptions = object>(about: string, options?: O): Declared<O, number> =>
  declare({ kind: 'number', unit: 'C', min: -100, max: 2500 }, about, options);

export const choice = <const C extends string, const O extends Presence<C> = object>(
  choices: readonly C[],
  about: string,
  options?: O,
): Declared<O, C> => declare({ kind: 'choice', choices }, about, options);

export const text = (about: string): Field<string> => ({ kind: 'text', about });

export const flag = (about: string): Field<boolean | undefined, boolean> => ({ kind: 'flag', about, default: false });

export const fire = <const O extends Presence<never> = object>(about: string, options?: O): Declared<O, Fire> =>
  declare({ kind: 'fire' }, about, options);

/** It may be left out. */
export const record = <F extends Fields>(fields: F, about: string): Field<Given<F> | undefined, Values<F> | undefined> => ({
  kind: 'record',
  fields,
  about,
  optional: true,
});

/** It needs an item, unless its default is the empty list. */
export const list = <F extends Fields, const O extends Presence<readonly []> & { most?: number } = object>(
  item: string,
  fields: F,
  about: string,
  options?: O,
): Declared<O, readonly Given<F>[], readonly Values<F>[]> => declare({ kind: 'list', fields, item, most: 20 }, about, options);

export const isRequired = (field: Field): boolean => field.default === undefined && !field.optional;

export interface Output<T = unknown> {
  readonly kind: 'number' | 'number or null' | 'text' | 'table';
  readonly about: string;
  readonly unit?: Unit;
  readonly columns?: Outputs;
  readonly types?: { readonly value: T };
}

export type Outputs = Readonly<Record<string, Output>>;
export type Results<O extends Outputs> = { readonly [K in keyof O]: NonNullable<O[K]['types']>['value'] };

export const result = (unit: Unit, about: string): Output<number> => ({ kind: 'number', unit, about });

/** Null for an event that does not come, or where the input that it needs is not given. */
export const possibly = (unit: Unit, about: string): Output<number | null> => ({ kind: 'number or null', unit, about });

export const label = (about: string): Output<string> => ({ kind: 'text', about });

export const rows = <O extends Outputs>(columns: O, about: string): Output<readonly Results<O>[]> => ({ kind: 'table', columns, about });
