// Species and reactions, as other versions describe them.
import { asReal, type Assignment, type NamelistRecord } from '@firemesh/namelist';
import { PREDEFINED_SPECIES } from '../gases/data/index.ts';
import { molarMassOf } from '../gases/formula.ts';
import { assign, boundsOf, describeName, element, elementsOf, extended, find, isTrue, numberIn, numberOf } from './revision.ts';
import { type Revision, textOf, withAssignments, withoutNames } from './revision.ts';
import { replaceValues } from './values.ts';

/** The gases of FDS 5's mixture fraction model, which were written in lower case. */
export const IMPLIED_GASES = ['oxygen', 'nitrogen', 'water vapor', 'carbon dioxide', 'carbon monoxide', 'hydrogen', 'soot'];
export const WATER = 'WATER VAPOR';

const OUTPUT_GROUPS = ['DEVC', 'SLCF', 'ISOF', 'BNDF', 'PROP', 'DUMP', 'SM3D'];
const BACKGROUND_PROPERTIES = ['MW', 'VISCOSITY', 'CONDUCTIVITY', 'SPECIFIC_HEAT', 'SPECIFIC_ENTHALPY', 'REFERENCE_TEMPERATURE'];
const RENAMED_SPECIES = new Map([
  ['HYDROGEN FLOURIDE', 'HYDROGEN FLUORIDE'],
  ['NITROGEN OXIDE', 'NITRIC OXIDE'],
]);

export const speciesIds = (revision: Revision): (string | undefined)[] => revision.of('SPEC').map((record) => textOf(record, 'ID'));

export const fuelsOf = (revision: Revision): string[] =>
  revision.of('REAC').map((reaction) => textOf(reaction, 'FUEL') ?? textOf(reaction, 'ID') ?? 'FUEL');

/** Adds to the &SPEC of this ID. If there is none, it is made with `otherwise` too. */
export function amendSpecies(revision: Revision, id: string, given: readonly Assignment[], otherwise: readonly Assignment[] = []): void {
  if (!revision.withId('SPEC', id)) return revision.add('SPEC', given[0], assign(given[0], 'ID', id), ...given, ...otherwise);
  revision.edit(['SPEC'], (record) => (textOf(record, 'ID') === id ? withAssignments(record, ...given) : record));
}

export function needWater(revision: Revision, at: NamelistRecord): void {
  if (!revision.withId('SPEC', WATER)) revision.add('SPEC', at, assign(at, 'ID', WATER));
}

const givesFuel = (record: NamelistRecord): boolean =>
  record.assignments.some(({ name, values }) => /^(HRRPUA|MLRPUA|NU_FUEL)$/.test(name) && values.some((value) => value && asReal(value))) ||
  (record.group === 'PART' && isTrue(record, 'FUEL'));

/** In FDS 5 a fire needed no &REAC, and what one left out was that of propane with 1 % of soot. */
function supplyFuel(revision: Revision): void {
  const burner = revision.records.find(givesFuel);
  if (burner && revision.of('REAC').length === 0) {
    revision.warn(burner, 'there is no &REAC, so this fire burns propane with SOOT_YIELD=0.01, as in FDS 5', 'Add a &REAC for your fuel.');
    revision.add('REAC', burner, assign(burner, 'FUEL', 'PROPANE'), assign(burner, 'SOOT_YIELD', 0.01));
  }
  revision.edit(['REAC'], (record) => {
    if (find(record, 'NU')) return record;
    const id = textOf(record, 'ID') ?? '';
    const given = (...names: string[]): boolean => names.some((name) => find(record, name));
    const defaults = Object.entries(given('C', 'H', 'O', 'N', 'OTHER') ? { C: 3, H: 8, SOOT_YIELD: 0.01 } : { SOOT_YIELD: 0.01 });
    const supplied = defaults.filter(([name]) => !given(name));
    for (const [name, value] of supplied) revision.note(record, `this &REAC gives no ${name}, so it has ${name}=${value}, as in FDS 5`);
    const filled = extended(
      record,
      supplied.map(([name, value]) => assign(record, name, value)),
    );
    if (given('FUEL', 'FORMULA') || find(filled, 'C') || PREDEFINED_SPECIES.has(id) || revision.withId('SPEC', id)) return filled;
    revision.warn(record, 'this &REAC names no fuel, so it burns propane, as in FDS 5', 'Give FUEL, or C, H, O and N.');
    return withAssignments(filled, assign(record, 'FUEL', 'PROPANE'));
  });
}

/** MASS_FLUX(2) was that of the second &SPEC. */
function nameSpecies(revision: Revision): void {
  const ids = speciesIds(revision);
  revision.edit(['SURF', 'INIT'], (record) => {
    if (find(record, 'SPEC_ID')) return record;
    const names = ['MASS_FLUX', 'MASS_FRACTION'].flatMap((name) =>
      [...(elementsOf(record, name) ?? [])].flatMap(([offset, value]) => {
        const id = ids[offset];
        if (id === undefined) return [];
        revision.note(value, `${name}(${offset + 1}) has no SPEC_ID, so it is that of '${id}' by the order of &SPEC, as in FDS 5`);
        return { ...assign(value, 'SPEC_ID', id), subscripts: [offset + 1] };
      }),
    );
    return extended(record, names);
  });
}

/** NU(2) and N_S(2) of a finite-rate reaction were those of the second &SPEC, and nothing checked its atoms. */
function nameReactants(revision: Revision): void {
  const ids = speciesIds(revision);
  revision.edit(['REAC'], (record) => {
    const at = find(record, 'NU');
    if (!at || find(record, 'SPEC_ID_NU')) return record;
    const lists = ['NU', 'N_S'].map((name) => [...(elementsOf(record, name) ?? [])].filter(([, value]) => asReal(value) !== 0));
    if (lists[0].length === 0 || lists.flat().some(([offset]) => ids[offset] === undefined)) return record;
    const named = ['NU', 'N_S'].flatMap((name, which) =>
      lists[which].flatMap(([offset, value], place) => [
        element(name, [place + 1], value),
        { ...assign(value, `SPEC_ID_${name}`, ids[offset]!), subscripts: [place + 1] },
      ]),
    );
    revision.note(at, 'NU and N_S have no species named, so they go by the order of &SPEC, as in FDS 5');
    const heat = find(record, 'HEAT_OF_COMBUSTION') ?? assign(at, 'HEAT_OF_COMBUSTION', 40000);
    return withAssignments(withoutNames(record, 'OXIDIZER', 'N_S'), ...named, heat, assign(at, 'CHECK_ATOM_BALANCE', false));
  });
}

function moveBackground(revision: Revision): void {
  const named = revision.extract('MISC', 'BACKGROUND_SPECIES');
  const properties = BACKGROUND_PROPERTIES.flatMap((name) => revision.extract('MISC', name) ?? []);
  const at = named ?? properties.at(0);
  if (!at) return;
  const id = named?.values[0]?.text.trimEnd() ?? 'AIR';
  if (id === 'AIR' && properties.length === 0) {
    return revision.note(at, `${describeName('MISC', at.name)} is set aside: it has its default value`);
  }
  revision.translated('MISC', at, `part of &SPEC ID='${id}', BACKGROUND=T`);
  const air = id === 'AIR' && !properties.some(({ name }) => name === 'MW') ? [assign(at, 'MW', 29)] : [];
  amendSpecies(revision, id, [assign(at, 'BACKGROUND', true), ...properties], air);
}

/** OTHER counted inert molecules in the fuel, which the flame set free. */
function foldOtherAtoms(revision: Revision): void {
  revision.edit(['REAC'], (record) => {
    const at = find(record, 'OTHER') ?? find(record, 'MW_OTHER');
    if (!at) return record;
    const mass = (numberOf(record, 'OTHER') ?? 0) * (numberOf(record, 'MW_OTHER') ?? 28);
    revision.translated('REAC', at, 'the same mass of nitrogen in the fuel');
    const rest = withoutNames(record, 'OTHER', 'MW_OTHER');
    return mass ? withAssignments(rest, assign(at, 'N', (numberOf(record, 'N') ?? 0) + mass / molarMassOf({ N: 1 }))) : rest;
  });
}

function renameImpliedGases(revision: Revision): void {
  const [fuel] = fuelsOf(revision);
  const names = new Map(IMPLIED_GASES.map((name) => [name, name.toUpperCase()]));
  if (fuel) names.set('fuel', fuel);
  if (fuel && revision.isFrom('5.5')) names.set('FUEL', fuel);
  for (const id of [...speciesIds(revision), fuel]) names.delete(id ?? '');
  replaceValues(revision, OUTPUT_GROUPS, new Map(['SPEC_ID', 'PLOT3D_SPEC_ID', 'SMOKE3D_SPEC_ID'].map((name) => [name, names])));
}

/** A gas with no data of its own absorbed as methane does. */
function nameAbsorbers(revision: Revision): void {
  revision.edit(['SPEC'], (record) => {
    const at = find(record, 'ABSORBING');
    if (!at) return record;
    const rest = withoutNames(record, 'ABSORBING');
    if (isTrue(record, 'ABSORBING') && !PREDEFINED_SPECIES.has(textOf(record, 'ID') ?? '')) {
      revision.translated('SPEC', at, "RADCAL_ID='METHANE'");
      return withAssignments(rest, assign(at, 'RADCAL_ID', 'METHANE'));
    }
    revision.note(at, `${describeName('SPEC', at.name)} is set aside: a predefined gas absorbs as its data say, and any other does not`);
    return rest;
  });
}

/** The properties of soot stood on &REAC. */
function moveSoot(revision: Revision): void {
  const amend = (group: string, at: Assignment, ...given: Assignment[]): void => {
    revision.translated(group, at, `${given.map(({ name }) => name).join(' and ')} on &SPEC ID='SOOT'`);
    amendSpecies(revision, 'SOOT', given, [assign(at, 'LUMPED_COMPONENT_ONLY', true)]);
  };
  const extinction = revision.extract('REAC', 'MASS_EXTINCTION_COEFFICIENT');
  if (extinction) amend('REAC', extinction, extinction);
  for (const group of ['REAC', 'COMB']) {
    const hydrogen = revision.extract(group, 'SOOT_H_FRACTION');
    if (!hydrogen) continue;
    const share = numberIn(hydrogen) ?? -1;
    if (share >= 0 && share < 1) amend(group, hydrogen, assign(hydrogen, 'C', 1 - share), assign(hydrogen, 'H', share));
    else revision.diagnostics.error(hydrogen, 'SOOT_H_FRACTION must be at least 0 and less than 1');
  }
}

/** A pilot was a region whose temperature of ignition was no more than the ambient one. */
function movePilots(revision: Revision): void {
  const ambient = numberOf(revision.merged('MISC'), 'TMPA') ?? 20;
  const zones: Assignment[] = [];
  revision.edit(['INIT'], (record) => {
    const at = find(record, 'AUTO_IGNITION_TEMPERATURE');
    if (!at) return record;
    const bounds = boundsOf(record);
    if (bounds && !find(record, 'MULT_ID') && (numberIn(at) ?? Infinity) <= ambient) {
      revision.translated('INIT', at, 'an AIT_EXCLUSION_ZONE on every &REAC');
      zones.push({ ...assign(at, 'AIT_EXCLUSION_ZONE', ...bounds), subscripts: [{ stride: 1 }, zones.length + 1] });
    } else {
      revision.refuse('INIT', at, 'except for a pilot: one XB, at no more than the ambient temperature', 'Give it on &REAC.');
    }
    const rest = withoutNames(record, at.name);
    return rest.assignments.every(({ name }) => name === 'XB' || name === 'ID') ? undefined : rest;
  });
  if (zones.length > 0) revision.edit(['REAC'], (record) => extended(record, zones));
}

/** A second name for a species, by which any other group may call it. */
function resolveAliases(revision: Revision): void {
  const ids = new Map<string, string>();
  revision.edit(['SPEC'], (record) => {
    const at = find(record, 'ALT_ID');
    if (!at) return record;
    const id = textOf(record, 'ID') ?? '';
    const alias = textOf(record, 'ALT_ID') ?? id;
    if (!revision.withId('SPEC', alias)) ids.set(alias, id);
    revision.translated('SPEC', at, 'a second name for the species');
    return withoutNames(record, 'ALT_ID');
  });
  const naming = 'SPEC_ID SPEC_ID2 SPEC_ID_NU SPEC_ID_N_S THIRD_EFF_ID FUEL PLOT3D_SPEC_ID QUANTITIES_SPEC_ID'.split(' ');
  if (ids.size > 0) replaceValues(revision, 'all', new Map(naming.map((name) => [name, ids])));
}

/** &BACK, of FDS 6.10, lists the first mass fractions of species. */
function moveFirstFractions(revision: Revision): void {
  for (const record of revision.of('BACK')) {
    const fractions = elementsOf(record, 'MASS_FRACTION');
    const ids = elementsOf(record, 'SPEC_ID');
    const stray = record.assignments.find(({ name }) => !['FYI', 'SPEC_ID', 'MASS_FRACTION'].includes(name));
    if (stray || !ids || ids.size !== fractions?.size) {
      revision.diagnostics.error(stray ?? record, '&BACK takes a list SPEC_ID, and a MASS_FRACTION for each');
      continue;
    }
    revision.note(record, '&BACK, from FDS 6.10 or later, is read as MASS_FRACTION_0 on each &SPEC');
    for (const [offset, value] of ids) {
      const id = value.text.trimEnd();
      const species = revision.withId('SPEC', id);
      const fraction = { ...assign(fractions.get(offset) ?? value, 'MASS_FRACTION_0'), values: [fractions.get(offset)] };
      if (!species) revision.diagnostics.error(value, `SPEC_ID '${id}' is not the ID of any &SPEC`, 'Add a &SPEC with this ID.');
      else if (!isTrue(species, 'BACKGROUND')) amendSpecies(revision, id, [fraction]);
    }
  }
  revision.edit(['BACK'], () => undefined);
}

/** Whatever goes by the order of &SPEC comes before any &SPEC is added. */
export function translateGases(revision: Revision): void {
  if (revision.isFrom('5.5')) {
    replaceValues(revision, 'all', new Map(['ID', 'SPEC_ID', 'BACKGROUND_SPECIES'].map((name) => [name, RENAMED_SPECIES])));
    supplyFuel(revision);
    nameSpecies(revision);
    nameReactants(revision);
  }
  for (const misc of revision.of('MISC')) {
    const named = find(misc, 'SURF_DEFAULT');
    if (named) revision.note(named, 'SURF_DEFAULT on &MISC, from FDS 5, is read as DEFAULT=T on that &SURF');
  }
  moveBackground(revision);
  foldOtherAtoms(revision);
  renameImpliedGases(revision);
  nameAbsorbers(revision);
  moveSoot(revision);
  movePilots(revision);
  resolveAliases(revision);
  moveFirstFractions(revision);
}
