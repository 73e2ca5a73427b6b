import type { Gases } from '../model/index.ts';
import type { Entry, Parameter, Parameters } from '../reading/index.ts';

export interface Share {
  /** The index of a tracked species. */
  readonly species: number;
  /** Its place in the record's lists. */
  readonly position: number;
  readonly value: number;
}

/** The index of the tracked species that a record's SPEC_ID names; undefined after an error. */
export function findTracked(entry: Pick<Entry<{ SPEC_ID: Parameter }>, 'error' | 'lookUp'>, id: string, gases: Gases): number | undefined {
  const ids = gases.tracked.map((species) => species.id);
  if (ids.includes(id) || !gases.primitive.some((species) => species.id === id)) return entry.lookUp('SPEC_ID', id, 'SPEC', ids);
  return entry.error('SPEC_ID', `'${id}' is only a component of lumped species`, `To track it on its own, add &SPEC ID='${id}' /.`);
}

/** Pairs the SPEC_ID list of a SURF or INIT with the list `name`. */
export function readShares<P extends Parameters>(
  entry: Entry<P>,
  name: keyof P & string,
  ids: readonly (string | undefined)[],
  values: readonly (number | undefined)[],
  gases: Gases,
): Share[] {
  const shares: Share[] = [];
  for (let position = 0; position < Math.max(ids.length, values.length); position++) {
    const id = ids[position];
    const value = values[position];
    if (id === undefined) {
      if (value) entry.error(name, `${name}(${position + 1}) has no SPEC_ID(${position + 1})`, 'Name the species.');
    } else if (value === undefined) {
      if (entry.sound) entry.error('SPEC_ID', `SPEC_ID '${id}' has no ${name}(${position + 1})`, 'Give it, or remove the species.');
    } else {
      const species = findTracked(entry, id, gases);
      if (shares.some((share) => share.species === species)) entry.error('SPEC_ID', `SPEC_ID lists '${id}' twice`);
      else if (species !== undefined) shares.push({ species, position, value });
    }
  }
  return shares;
}

/** A fraction for each tracked species, in which the background makes up what the shares leave. */
export function completeFractions<P extends Parameters>(
  entry: Entry<P>,
  name: keyof P & string,
  shares: readonly Share[],
  gases: Gases,
): number[] {
  const fractions = gases.tracked.map((_, index) => (index > 0 && shares.find(({ species }) => species === index)?.value) || 0);
  const total = fractions.reduce((sum, fraction) => sum + fraction, 0);
  const background = shares.find(({ species }) => species === 0);
  if (total > 1 + 1e-6) entry.error(name, `the values of ${name} add up to more than 1`);
  else if (background && Math.abs(background.value + total - 1) > 1e-3) {
    entry.error(name, `the background species '${gases.tracked[0].id}' makes up what the others leave`, 'Leave it out of SPEC_ID.');
  }
  return fractions.map((fraction, index) => (index === 0 ? Math.max(0, 1 - total) : fraction / Math.max(1, total)));
}
