import { columnItem, type StateItem } from '@firemesh/solver';

/** What a device or control keeps from one moment to the next. Checkpoints hold these numbers, so their order must stay. */
export interface Memory {
  save(): number[];
  load(values: number[]): void;
}

export interface Remembering {
  readonly memory?: Memory;
}

export const remembering = <Work extends object>(work: Work, save: Memory['save'], load: Memory['load']): Work & Remembering =>
  Object.assign(work, { memory: { save, load } });

/** For each of the things, how many numbers it keeps, and then those. */
export const memoryItem = (name: string, things: readonly Remembering[]): StateItem => ({
  name,
  save: () => Float64Array.from(things.map(({ memory }) => memory?.save() ?? []).flatMap((values) => [values.length, ...values])),
  load(values) {
    let next = 0;
    for (const { memory } of things) {
      const count = values[next++];
      memory?.load([...values.subarray(next, next + count)]);
      next += count;
    }
  },
});

/** An item for each of some numbers or truth values that all of the things have. */
export function propertyItems<Key extends string>(
  prefix: string,
  things: readonly Record<Key, number | boolean>[],
  keys: readonly Key[],
): StateItem[] {
  return keys.map((key) =>
    columnItem(
      `${prefix}.${key}`,
      things,
      (thing) => Number(thing[key]),
      (thing, value) => {
        thing[key] = typeof thing[key] === 'boolean' ? value === 1 : value;
      },
    ),
  );
}
