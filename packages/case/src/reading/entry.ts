import type { Diagnostics, Position } from '@firemesh/namelist';
import type { Origin } from '../model/basics.ts';
import type { Group, Parameter, Parameters } from './parameters.ts';
import { didYouMean, MOST_SUGGESTIONS } from './suggest.ts';

export type Values<P extends Parameters> = { readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never };

export type EntryOf<G> = G extends Group<infer P> ? Entry<P> : never;

/** One record, checked against its group's table. A value that was refused reads as if it had not been given. */
export class Entry<P extends Parameters = Parameters> {
  readonly group: string;
  readonly origin: Origin;
  readonly values: Values<P>;
  /** False if reading it gave an error: then checks that follow from its values may mislead. */
  readonly sound: boolean;
  readonly #places: ReadonlyMap<string, Position>;
  readonly #diagnostics: Diagnostics;

  constructor(
    record: { group: string; origin: Origin; values: Values<P>; sound: boolean; places: ReadonlyMap<string, Position> },
    diagnostics: Diagnostics,
  ) {
    this.group = record.group;
    this.origin = record.origin;
    this.values = record.values;
    this.sound = record.sound;
    this.#places = record.places;
    this.#diagnostics = diagnostics;
  }

  /** Whether the user gave it. */
  has(name: keyof P & string): boolean {
    return this.#places.has(name);
  }

  /** Those of the names that the user gave. */
  given<N extends keyof P & string>(...names: N[]): N[] {
    return names.filter((name) => this.has(name));
  }

  /** Where the parameter stands; the start of the record if it is absent. */
  at(name?: keyof P & string): Position {
    return (name !== undefined && this.#places.get(name)) || this.origin;
  }

  error(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    this.#diagnostics.error(this.at(name), message, hint);
  }

  warning(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    this.#diagnostics.warning(this.at(name), message, hint);
  }

  note(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    this.#diagnostics.note(this.at(name), message, hint);
  }

  /** Warns that those of the names that the user gave have no effect. `when` ends the sentence, as in "without a wind". */
  warnOfIdle(names: readonly (keyof P & string)[], when: string, hint?: string): undefined {
    for (const name of this.given(...names)) this.warning(name, `${name} has no effect ${when}`, hint);
  }

  /** Refuses the record if it gives more than one of the names. */
  exclusive(...names: (keyof P & string)[]): void {
    const [first, second] = this.given(...names);
    if (second) this.error(second, `${first} and ${second} cannot both be given on &${this.group}`, 'Remove one of them.');
  }

  /** The index of `id` among the IDs of some group's records, or else an error at the parameter `name`. */
  lookUp(name: keyof P & string, id: string, group: string, ids: readonly string[]): number | undefined {
    const index = indexAmong(ids, id);
    if (index >= 0) return index;
    const near = this.#diagnostics.errorCount < MOST_SUGGESTIONS ? didYouMean(id, ids) : undefined;
    return this.error(name, `${name} '${id}' is not the ID of any &${group}`, near ?? `Add a &${group} with this ID.`);
  }
}

const indices = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

/** As `indexOf`, but a list that is asked again and again costs no search. */
export function indexAmong(ids: readonly string[], id: string): number {
  if (ids.length < 32) return ids.indexOf(id);
  if (!indices.has(ids)) indices.set(ids, new Map(ids.map((each, index) => [each, index] as const).reverse()));
  const index = indices.get(ids)!.get(id) ?? -1;
  return ids[index] === id ? index : ids.indexOf(id);
}
