import * as library from './library.ts';
import { type Table, tableOf } from './table/calculation.ts';

/** By the name of the function, in the order of the alphabet. */
export const CATALOGUE: ReadonlyMap<string, Table> = new Map(
  Object.entries(library)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, calculate]) => [name, tableOf(calculate)]),
);
