import { columnItem, type StateItem } from '@firemesh/engine';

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

/** For each of the parts, how many numbers it keeps, and then those. */
export const joined = (parts: readonly (Memory | undefined)[]): Memory => ({
  save: () => parts.map((part) => part?.save() ?? []).flatMap((values) => [values.length, ...values]),
  load(values) {
    let next = 0;
    for (const part of parts) {
      const count = values[next++];
      part?.load(values.slice(next, next + count));
      next += count;
    }
  },
});

export function memoryItem(name: string, things: readonly Remembering[]): StateItem {
  const { save, load } = joined(things.map(({ memory }) => memory));
  return { name, save: () => Float64Array.from(save()), load: (values) => load([...values]) };
}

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
