import type { Diagnostics, Position } from '@firemesh/namelist';
import type { Origin } from '../model/basics.ts';
import type { Group, Parameter, Parameters } from './parameters.ts';
import { didYouMean, MOST_SUGGESTIONS } from './suggest.ts';
import { isOff, type Places, Usage } from './usage.ts';

export type Values<P extends Parameters> = { readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never };

export type EntryOf<G> = G extends Group<infer P> ? Entry<P> : never;

/** For a parameter that only acts with others, the words that follow "it acts only", such as "with VEL or VOLUME_FLOW". */
export type Conditions = (group: string, name: string) => string | undefined;

/** One record, checked against its group's table. A value that was refused reads as if it had not been given. */
export class Entry<P extends Parameters = Parameters> {
  readonly group: string;
  readonly origin: Origin;
  /** To take a value from here, by destructuring too, says that it has its effect. What is given and never taken gets a warning. */
  readonly values: Values<P>;
  /** The same values for a check or a message, which says nothing of their effect. */
  readonly written: Values<P>;
  /** False if reading it gave an error: then checks that follow from its values may mislead. */
  readonly sound: boolean;
  readonly #parameters: Parameters;
  readonly #places: ReadonlyMap<string, Places>;
  readonly #usage: Usage<Values<P>>;
  readonly #diagnostics: Diagnostics;
  /** The parameters that have had a warning; undefined stands for the record as a whole. */
  #warned?: Set<string | undefined>;
  #isSetAside = false;

  constructor(
    record: { group: Group<P>; origin: Origin; values: Values<P>; sound: boolean; places: ReadonlyMap<string, Places> },
    diagnostics: Diagnostics,
  ) {
    this.group = record.group.name;
    this.origin = record.origin;
    this.written = record.values;
    this.sound = record.sound;
    this.#parameters = record.group.parameters;
    this.#places = record.places;
    this.#usage = new Usage(record.values, record.group.parameters, record.places);
    this.values = this.#usage.values;
    this.#diagnostics = diagnostics;
  }

  /** Whether the user gave it. This does not read it. */
  has(name: keyof P & string): boolean {
    return this.#places.has(name);
  }

  /** Those of the names that the user gave. */
  given<N extends keyof P & string>(...names: N[]): N[] {
    return names.filter((name) => this.has(name));
  }

  /** Where the parameter stands; the start of the record if it is absent. */
  at(name?: keyof P & string): Position {
    return (name !== undefined && this.#places.get(name)?.whole) || this.origin;
  }

  error(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    this.#diagnostics.error(this.at(name), message, hint);
  }

  warning(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    this.#noteWarning(name);
    this.#diagnostics.warning(this.at(name), message, hint);
  }

  note(name: (keyof P & string) | undefined, message: string, hint?: string): undefined {
    if (name) this.use(name);
    this.#diagnostics.note(this.at(name), message, hint);
  }

  /** Whether the parameter, or without a name any part of the record, has had a warning. */
  isDoubted(name?: keyof P & string): boolean {
    return this.#isSetAside || (this.#warned !== undefined && (name === undefined || this.#warned.has(name)));
  }

  /** Counts parameters as read whose mere presence has their effect. */
  use(...names: (keyof P & string)[]): void {
    for (const name of names) this.#usage.settle(name);
  }

  /** Says that the user has been told that the whole record does nothing, so that its parameters need no warnings of their own. */
  setAside(): undefined {
    this.#isSetAside = true;
  }

  /**
   * Warns that those of the names that the user gave have no effect, read or not. `when` ends the sentence, as in "without a wind".
   * It passes over one that has had a warning, and one that is switched off.
   */
  warnOfIdle(names: readonly (keyof P & string)[], when: string, hint?: string): undefined {
    for (const name of names) {
      if (!this.has(name) || this.isDoubted(name) || isOff(this.written[name], this.#parameters[name].default)) continue;
      this.#noteWarning(name);
      this.#diagnostics.recurringWarning(this.at(name), `${name} has no effect ${when}`, hint);
    }
  }

  /** Warns of all that the user gave and nothing has read. */
  warnOfUnread(conditions?: Conditions): void {
    for (const { name, at, subscripts } of this.#isSetAside ? [] : this.#usage.unread()) {
      this.#noteWarning(name);
      if (subscripts.length > 0) {
        const others =
          subscripts.length > 1
            ? `, nor ${subscripts.length > 2 ? `have ${subscripts.length - 1} more` : `has ${name}${subscripts[1]}`}`
            : '';
        const hint = 'Check its subscripts against those of the species, layers or reactions that it goes with.';
        this.#diagnostics.recurringWarning(at, `${name}${subscripts[0]} has no effect on this &${this.group}${others}`, hint);
        continue;
      }
      const condition = conditions?.(this.group, name);
      const reason = condition ? `: it acts only ${condition}` : ` on this &${this.group}`;
      this.#diagnostics.recurringWarning(at, `${name} has no effect${reason}`, 'Remove it, or add what it goes with.');
    }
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

  #noteWarning(name: string | undefined): void {
    this.#warned ??= new Set();
    this.#warned.add(name);
    if (name) this.#usage.settle(name);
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
