import { describeLine } from '@firemesh/namelist';
import { MULT } from '../groups/geometry.ts';
import { LIMITS } from '../limits.ts';
import type { Box } from '../model/basics.ts';
import { AXES, boxOf } from './boxes.ts';
import type { Copy, Multipliers } from './context.ts';
import type { EntryOf } from './entry.ts';
import type { Input } from './input.ts';

type MultiplierEntry = EntryOf<typeof MULT>;
type Counter = 'I' | 'J' | 'K' | 'N';

export function readMultipliers(input: Input): Multipliers {
  const entries = new Map<string, MultiplierEntry>();
  for (const entry of input.all(MULT)) {
    const earlier = entries.get(entry.values.ID);
    if (earlier)
      entry.error('ID', `&MULT '${entry.values.ID}' is already defined on ${describeLine(earlier.origin)}`, 'Rename one of them.');
    else entries.set(entry.values.ID, entry);
    checkCounters(entry);
    checkSteps(entry);
  }
  let made = 0;
  return {
    copies(entry, id, box) {
      const multiplier = id === undefined ? undefined : entries.get(id);
      if (id !== undefined && !multiplier) entry.lookUp('MULT_ID', id, 'MULT', [...entries.keys()]);
      if (!multiplier) return [{ box, suffix: '' }];
      const count = countersOf(multiplier).reduce((product, counter) => product * Math.max(1, lengthOf(multiplier, counter)), 1);
      if (made + count > LIMITS.copies) {
        entry.error('MULT_ID', `&MULT '${id}' brings the number of copies to more than ${LIMITS.copies}`, 'Check its bounds.');
        return [];
      }
      made += count;
      return multiply(multiplier, box);
    },
  };
}

/** A MULT makes a sequence if it gives bounds for N, and otherwise an array. */
function countersOf({ values }: MultiplierEntry): Counter[] {
  return values.N_LOWER || values.N_UPPER ? ['N'] : ['I', 'J', 'K'];
}

function lengthOf({ values }: MultiplierEntry, counter: Counter): number {
  return values[`${counter}_UPPER`] - values[`${counter}_LOWER`] + 1;
}

function checkCounters(entry: MultiplierEntry): void {
  const used = countersOf(entry);
  for (const counter of ['I', 'J', 'K', 'N'] as const) {
    const length = lengthOf(entry, counter);
    if (length < 1) entry.error(`${counter}_UPPER`, `${counter}_UPPER is less than ${counter}_LOWER, so there would be no copies`);
    else if (length > 1 && !used.includes(counter)) entry.warning(`${counter}_UPPER`, `${counter} has no effect where N has bounds`);
  }
}

/** A step acts only along an axis on which a copy has another index than 0. */
function checkSteps(entry: MultiplierEntry): void {
  const { written } = entry;
  const isSequence = countersOf(entry)[0] === 'N';
  const stepsAlong = (['I', 'J', 'K'] as const).map((counter) => isSequence || written[`${counter}_LOWER`] || written[`${counter}_UPPER`]);
  const names = ['DX', 'DY', 'DZ'] as const;
  for (const axis of AXES) if (!stepsAlong[axis]) entry.warnOfIdle([names[axis]], `without ${'IJK'[axis]}_UPPER or N_UPPER`);
  if (!written.DXB.some((step, index) => step && stepsAlong[index >> 1] && !written[names[index >> 1]])) {
    entry.warnOfIdle(['DXB'], 'along an axis that has no copies, or that has DX, DY or DZ');
  }
}

function multiply(entry: MultiplierEntry, box: Box): Copy[] {
  const { values } = entry;
  const counters = countersOf(entry);
  const steps = values.DXB.map((step, index) => [values.DX, values.DY, values.DZ][index >> 1] || step);
  const shift = [values.DX0, values.DY0, values.DZ0];
  const starts = AXES.flatMap((axis) => [box.lower[axis] + shift[axis], box.upper[axis] + shift[axis]]);
  const skipping = counters.some((counter) => entry.given(`${counter}_LOWER_SKIP`, `${counter}_UPPER_SKIP`).length > 0);
  const skipped = (counter: Counter, index: number) =>
    index >= (values[`${counter}_LOWER_SKIP`] ?? -Infinity) && index <= (values[`${counter}_UPPER_SKIP`] ?? Infinity);

  // The first counter runs fastest.
  let places: number[][] = [[]];
  for (const counter of counters) {
    const indices = Array.from({ length: lengthOf(entry, counter) }, (_, step) => values[`${counter}_LOWER`] + step);
    places = indices.flatMap((index) => places.map((place) => [...place, index]));
  }
  const kept = places.filter((place) => !skipping || !counters.every((counter, which) => skipped(counter, place[which])));
  if (kept.length === places.length) {
    const bounds = counters.flatMap((counter) => [`${counter}_LOWER_SKIP`, `${counter}_UPPER_SKIP`] as const);
    entry.warnOfIdle(bounds, 'where no copy lies within the bounds to skip');
  }
  return kept.map((place, ordinal) => ({
    box: boxOf(starts.map((start, index) => start + steps[index] * (place[index >> 1] ?? place[0]))),
    suffix: `-${ordinal + 1}`,
  }));
}
