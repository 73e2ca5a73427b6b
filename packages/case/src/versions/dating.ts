// Which release an input was written for. Only an input that FDS 6.9.1 would refuse is given the meanings of an earlier one.
import type { NamelistRecord } from '@firemesh/namelist';
import { IMPLIED_GASES } from './gases.ts';
import { rowOf } from './names/index.ts';
import { EARLIER_RELEASES, type EarlierRelease, type Release } from './names/releases.ts';
import { find, numberOf, type Revision } from './revision.ts';
import { OLD_QUANTITIES, releaseOfQuantity } from './values.ts';

/** Habits of FDS 5 that later releases went on taking for a while. */
const LINGERING = ['TIME TWFIN', 'MISC RADIATION', 'MISC ISOTHERMAL', 'MISC SURF_DEFAULT', 'PROP DROPLET_VELOCITY'];

/** Editors went on writing SAWTOOTH into files that were otherwise brought up to date. */
function releasesIn({ group, assignments }: NamelistRecord): Release[] {
  return assignments.flatMap(({ name, values }): Release | [] => {
    if (name.startsWith('EVAC')) return '6.7.7';
    if (name !== 'QUANTITY') return (name === 'SAWTOOTH' ? undefined : rowOf(group, name)?.release) ?? [];
    const text = values[0]?.text.trim() ?? '';
    return IMPLIED_GASES.includes(text) || text === 'soot density' ? '5.5' : (releaseOfQuantity(text) ?? []);
  });
}

/** Whether it has such habits, and leaves something unsaid that only FDS 5 could supply. */
function leansOnVersion5(revision: Revision): boolean {
  const hasHabit = revision.records.some(({ group, assignments }) =>
    assignments.some(({ name, values }) => {
      const text = values[0]?.text ?? '';
      if (name === 'SPEC_ID') return IMPLIED_GASES.includes(text) && !revision.withId('SPEC', text);
      return name === 'QUANTITY' ? OLD_QUANTITIES.has(text) : LINGERING.includes(`${group} ${name}`);
    }),
  );
  const reactions = revision.of('REAC');
  const surfaces = revision.of('SURF');
  const burns = surfaces.some((record) => numberOf(record, 'HRRPUA') || numberOf(record, 'MLRPUA'));
  const namesNoFuel = reactions.length > 0 ? !reactions.some((record) => find(record, 'FUEL')) : burns;
  const namesNoSpecies = [...surfaces, ...revision.of('INIT')].some(
    (record) => (find(record, 'MASS_FLUX') ?? find(record, 'MASS_FRACTION')) && !find(record, 'SPEC_ID'),
  );
  return hasHabit && (namesNoFuel || namesNoSpecies);
}

/** The latest release that has all of the input's names, if that is before 6.9.1. One that also has later names has none. */
export function findRelease(revision: Revision): EarlierRelease | undefined {
  const releases = new Set(revision.records.flatMap(releasesIn));
  if (releases.has('later')) return undefined;
  return leansOnVersion5(revision) ? '5.5' : EARLIER_RELEASES.find((release) => releases.has(release));
}
