// The state that lasts from one step to the next. Declared fields list themselves, and a model lists the rest.
// docs/checkpoints.md says what the names promise.
import { copyOf, piecesOf, type Series } from '@firemesh/grid';

export type Numbers = Float64Array | Float32Array;

/** A named array in an order that no memory layout, thread or rank has a say in. */
export interface StateItem {
  readonly name: string;
  /** Such an item is for the leader of the mesh's rank. One without a mesh is the same everywhere, and each thread loads its own. */
  readonly mesh?: number;
  /** Whether a checkpoint may lack it. */
  readonly isOptional?: boolean;
  /** A copy. */
  save(): Numbers;
  load(values: Numbers): void;
  /** An item that grows with the cells, walls or particles gives this too, so that it need not be copied whole. `load` is then unused. */
  inPieces?(): StateSeries;
}

export interface StateSeries extends Series<Numbers> {
  /** Loads the values from a place on. */
  set(values: Numbers, first: number): void;
}

/** Hands out what an earlier run has saved. If there is no such item it throws, or gives nothing for one that is optional. */
export type SavedState = (name: string, mesh?: number, isOptional?: boolean) => Series<Numbers> | undefined;

export function loadItems(items: Iterable<StateItem>, saved: SavedState, isLeader: boolean): void {
  for (const { name, mesh, isOptional, load, inPieces } of items) {
    const values = isLeader || mesh === undefined ? saved(name, mesh, isOptional) : undefined;
    if (!values) continue;
    if (inPieces) loadPieces(name, inPieces(), values);
    else load(copyOf(values));
  }
}

function loadPieces(name: string, target: StateSeries, values: Series<Numbers>): void {
  checkLength(name, values, target.length);
  let first = 0;
  for (const piece of piecesOf(values)) {
    target.set(piece, first);
    first += piece.length;
  }
}

export const seriesItem = (name: string, mesh: number | undefined, inPieces: () => StateSeries): StateItem => ({
  name,
  mesh,
  save: () => copyOf(inPieces()),
  load: (values) => loadPieces(name, inPieces(), values),
  inPieces,
});

export function checkLength(name: string, values: { readonly length: number }, length: number): void {
  if (values.length !== length) throw new Error(`The checkpoint has ${values.length} values of ${name}, and this case needs ${length}`);
}

export const numberItem = (name: string, get: () => number, set: (value: number) => void): StateItem => ({
  name,
  save: () => Float64Array.of(get()),
  load: ([value]) => set(value),
});

/** A number that an object keeps under a key. */
export const propertyItem = <Key extends string>(name: string, holder: Record<NoInfer<Key>, number>, key: Key): StateItem =>
  numberItem(
    name,
    () => holder[key],
    (value) => (holder[key] = value),
  );

/** One number for each of some things. */
export const columnItem = <Thing>(
  name: string,
  things: readonly Thing[],
  get: (thing: Thing) => number,
  set: (thing: Thing, value: number) => void,
): StateItem => ({
  name,
  save: () => Float64Array.from(things, get),
  load(values) {
    checkLength(name, values, things.length);
    things.forEach((thing, index) => set(thing, values[index]));
  },
});

const alike = (memory: Numbers, length: number): Numbers => new (memory instanceof Float32Array ? Float32Array : Float64Array)(length);

/** Runs of `width` elements of an array in the shared memory, one from each of `starts`. */
export function gatheredItem(name: string, mesh: number | undefined, memory: Numbers, starts: ArrayLike<number>, width = 1): StateItem {
  return seriesItem(name, mesh, () => ({
    length: starts.length * width,
    slice(first, end) {
      const values = alike(memory, end - first);
      for (let run = Math.floor(first / width), skipped = first % width, next = 0; next < values.length; run++, skipped = 0) {
        const stop = Math.min(next + width - skipped, values.length);
        for (let element = starts[run] + skipped; next < stop; element++) values[next++] = memory[element];
      }
      return values;
    },
    set(values, first) {
      for (let run = Math.floor(first / width), skipped = first % width, next = 0; next < values.length; run++, skipped = 0) {
        const stop = Math.min(next + width - skipped, values.length);
        for (let element = starts[run] + skipped; next < stop; element++) memory[element] = values[next++];
      }
    },
  }));
}

/** An array in the shared memory whose order is the logical one already. */
export const arrayItem = (name: string, mesh: number, memory: Numbers): StateItem => gatheredItem(name, mesh, memory, [0], memory.length);

/** An array that is the same everywhere. It is loaded whole, so that its owner can add to `load`. */
export function wholeItem(name: string, memory: Numbers): StateItem {
  const { save, load } = gatheredItem(name, undefined, memory, [0], memory.length);
  return { name, save, load };
}

/** Values that follow from the case. They are saved to show that a later run lists the same things. */
export const checkedItem = (name: string, mesh: number, expected: Float64Array): StateItem =>
  seriesItem(name, mesh, () => ({
    length: expected.length,
    slice: (first, end) => expected.slice(first, end),
    set(values, first) {
      if (values.some((value, index) => value !== expected[first + index]))
        throw new Error(`The checkpoint and this case differ in ${name}`);
    },
  }));
