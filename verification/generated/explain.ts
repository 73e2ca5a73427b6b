// Whether a difference from FDS is one of the deliberate departures, which are taken out as sparingly as that allows.
import { type Check, NO_PEER, tighten } from './checks.ts';
import { type Departure, DEPARTURES } from './deliberate.ts';
import { type Input, textOf } from './input.ts';
import type { Fault } from './outcome.ts';

/** The departures that were taken out in one go, and what was wrong before that. */
export interface Removal {
  readonly departures: readonly string[];
  readonly faults: readonly Fault[];
}

export interface Explanation {
  readonly removals: readonly Removal[];
  /** What is left of the input, and what is still wrong with that. */
  readonly input: Input;
  readonly faults: Fault[];
}

const NARROW = DEPARTURES.filter((departure) => !departure.moves);

/** The input without these departures, and the names of those that it had. */
export function avoidDepartures(given: Input, chosen: readonly Departure[] = NARROW): { input: Input; departures: string[] } {
  let input = given;
  const departures: string[] = [];
  for (const { name, avoid } of chosen) {
    const plainer = avoid(input);
    if (textOf(plainer) !== textOf(input)) departures.push(name);
    input = plainer;
  }
  return { input, departures };
}

const isOf = (faults: readonly Fault[], check: string): boolean => faults[0]?.check === check;

/** The narrow departures go all at once, since each changes little. A glance is enough to tell that they should. */
function withoutNarrow(given: Input, check: Check, glance: Check): Explanation {
  const { input, departures } = avoidDepartures(given);
  const asGiven = (faults: Fault[]): Explanation => ({ removals: [], input: given, faults });
  if (!departures.length) return asGiven(check(given));
  const found = glance(given);
  if (!isOf(found, 'FDS') && !isOf(found, NO_PEER)) return asGiven(found);
  // FDS's crashes come and go with settings that have no part in them, so a difference gets a second try before it stands.
  for (const plainer of [input, tighten(input)]) {
    const faults = check(plainer);
    if (!isOf(faults, NO_PEER) || isOf(found, NO_PEER)) return { removals: [{ departures, faults: found }], input: plainer, faults };
  }
  return asGiven(check(given));
}

/** The broad ones go one by one, for as long as a reading differs that one of them can move. */
function withoutBroad(earlier: Explanation, left: readonly Departure[], check: Check): Explanation {
  const differing = earlier.input.filter(({ grade, values }) => grade && earlier.faults.some(({ subject }) => subject === values.ID));
  const next = left.find(
    (departure) => differing.some((device) => departure.moves?.(device)) && avoidDepartures(earlier.input, [departure]).departures.length,
  );
  if (!next || !isOf(earlier.faults, 'FDS')) return earlier;
  const { input, departures } = avoidDepartures(earlier.input, [next]);
  const faults = check(input);
  const later = isOf(faults, NO_PEER)
    ? earlier
    : { removals: [...earlier.removals, { departures, faults: earlier.faults }], input, faults };
  return withoutBroad(later, left.toSpliced(left.indexOf(next), 1), check);
}

/** `glance` is a cheaper check, which may find differences that `check` would excuse. */
export const explain = (given: Input, check: Check, glance: Check): Explanation =>
  withoutBroad(withoutNarrow(given, check, glance), DEPARTURES, check);
