// What other versions say of particles, and what FDS adds for them by itself.
import type { NamelistRecord } from '@firemesh/namelist';
import { assign, find, isTrue, numberOf, type Revision, textOf, withAssignments, without } from './revision.ts';

const WATER = 'WATER VAPOR';

function needWater(revision: Revision, at: NamelistRecord): void {
  if (!revision.of('SPEC').some((record) => textOf(record, 'ID') === WATER)) revision.add('SPEC', at, assign(at, 'ID', WATER));
}

/** A kind that nothing names cannot change the flow, whatever is wrong with it. */
function setIdleAside(revision: Revision): void {
  const assignments = revision.records.flatMap((record) => record.assignments.filter(({ name }) => name === 'PART_ID'));
  const named = new Set(assignments.flatMap(({ values }) => values.map((value) => value?.text.trimEnd())));
  revision.edit(['PART'], (record) => {
    const id = textOf(record, 'ID');
    if (named.has(id) || find(record, 'NUMBER_INITIAL_DROPLETS')) return record;
    return revision.warn(record, `nothing releases the particles '${id ?? ''}', so they are set aside`);
  });
}

/** FDS 5 had WATER=T and FUEL=T in place of a species. */
function nameLiquids(revision: Revision): void {
  const [reaction] = revision.of('REAC');
  const fuel = reaction && (textOf(reaction, 'FUEL') ?? textOf(reaction, 'ID'));
  for (const record of revision.of('PART')) if (isTrue(record, 'WATER')) needWater(revision, record);
  revision.edit(['PART'], (record) => {
    const [flag, species] = isTrue(record, 'WATER') ? ['WATER', WATER] : ['FUEL', isTrue(record, 'FUEL') ? fuel : undefined];
    const rest = without(record, (name) => name === 'WATER' || name === 'FUEL');
    if (species === undefined) return rest;
    revision.note(find(record, flag)!, `${flag}=T on &PART, from FDS 5, is read as SPEC_ID='${species}'`);
    return withAssignments(rest, assign(find(record, flag)!, 'SPEC_ID', species));
  });
}

/** The material that MOISTURE_FRACTION stands for (FDS User's Guide, "Thermal Degradation Model for Vegetation"). */
function supplyMoisture(revision: Revision): void {
  const at = revision.of('SURF').find((record) => numberOf(record, 'MOISTURE_FRACTION'));
  if (!at || revision.of('MATL').some((record) => textOf(record, 'ID') === 'MOISTURE')) return;
  const values = { ID: 'MOISTURE', DENSITY: 1000, CONDUCTIVITY: 0.6, SPECIFIC_HEAT: 4.19, A: 6e5, E: 48200, N_T: -0.5 };
  const products = { SPEC_ID: WATER, NU_SPEC: 1, HEAT_OF_REACTION: 2259 };
  revision.add('MATL', at, ...Object.entries({ ...values, ...products }).map(([name, value]) => assign(at, name, value)));
  needWater(revision, at);
}

export function translateParticles(revision: Revision): void {
  setIdleAside(revision);
  nameLiquids(revision);
  supplyMoisture(revision);
}
