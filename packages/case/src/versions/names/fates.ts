/** The vocabulary of the tables of names. Lists are separated by white space, and a name that ends in `*` stands for all that start so. */
import type { Scalar } from '../../reading/parameters.ts';
import type { Release } from './releases.ts';

type Meanings = Readonly<Record<string, readonly [name: string, value: Scalar, group?: string]>>;

type Fate = { readonly group: string; readonly name: string } & (
  | { readonly kind: 'moved'; readonly to: string; readonly newName: string }
  | { readonly kind: 'respelt'; readonly meanings: Meanings }
  | { readonly kind: 'rewritten' }
  | { readonly kind: 'aside'; readonly reason: string }
  | { readonly kind: 'missed' | 'refused'; readonly hint: string; readonly neutral?: string }
);

export type Row = Fate & { readonly release: Release };

const words = (list: string): string[] => list.trim().split(/\s+/);

export const lastIn = (release: Release, fates: readonly Fate[][]): Row[] => fates.flat().map((fate) => ({ ...fate, release }));

/** Parameters that FDS 6.9.1 has on the group `to`, which may be the same. `OLD>NEW` renames one. */
export const moved = (group: string, to: string, names: string): Fate[] =>
  words(names).map((word) => {
    const [name, newName = name] = word.split('>');
    return { kind: 'moved', group, name, to, newName };
  });

/** A parameter of which some values stand for another assignment, on this group or another. Any other value is what happens anyway. */
export const respelt = (group: string, name: string, meanings: Meanings): Fate[] => [{ kind: 'respelt', group, name, meanings }];

/** Parameters that take more than a row. The modules beside this folder rewrite them, and one that they leave is refused. */
export const rewritten = (group: string, names: string): Fate[] => words(names).map((name) => ({ kind: 'rewritten', group, name }));

/** Parameters that do not affect the physics. */
export const aside = (group: string, reason: string, names: string): Fate[] =>
  words(names).map((name) => ({ kind: 'aside', group, name, reason }));

/** `NAME=default` is set aside at its default. */
const unhonoured =
  (kind: 'missed' | 'refused') =>
  (group: string, hint: string, names: string): Fate[] =>
    words(names).map((word) => {
      const [name, neutral] = word.split('=');
      return { kind, group, name, hint, neutral };
    });

/** Parameters that chose among that version's models or shaped its output. The run goes on, with a warning. */
export const missed = unhonoured('missed');

/** Parameters whose physics has no counterpart here. */
export const refused = unhonoured('refused');
