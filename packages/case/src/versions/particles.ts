// What other versions say of particles.
import { asLogical, type Assignment, type NamelistRecord } from '@firemesh/namelist';
import { HIGHEST_LIQUID_TEMPERATURE } from '../model/index.ts';
import { amendSpecies, fuelsOf, needWater, WATER } from './gases.ts';
import { assign, describeName, find, isTrue, numberIn, type Revision, textOf, withAssignments, withoutNames } from './revision.ts';

/** FDS 5's properties of a liquid on &PART, and their names on &SPEC. */
const LIQUID_NAMES = new Map([
  ['DENSITY', 'DENSITY_LIQUID'],
  ['SPECIFIC_HEAT', 'SPECIFIC_HEAT_LIQUID'],
  ...['VAPORIZATION_TEMPERATURE', 'HEAT_OF_VAPORIZATION', 'MELTING_TEMPERATURE', 'H_V_REFERENCE_TEMPERATURE'].map(
    (name) => [name, name] as const,
  ),
]);

/** For what the record of a liquid with no species leaves out. */
const LIKE_WATER = { DENSITY_LIQUID: 1000, SPECIFIC_HEAT_LIQUID: 4.184, VAPORIZATION_TEMPERATURE: 100, HEAT_OF_VAPORIZATION: 2259 };

/** A kind that nothing names cannot change the flow, whatever is wrong with it. */
function setIdleAside(revision: Revision): void {
  const assignments = revision.records.flatMap((record) => record.assignments.filter(({ name }) => name === 'PART_ID'));
  const named = new Set(assignments.flatMap(({ values }) => values.map((value) => value?.text.trimEnd())));
  revision.edit(['PART'], (record) => {
    const id = textOf(record, 'ID');
    return named.has(id) ? record : revision.warn(record, `nothing releases the particles '${id ?? ''}', so they are set aside`);
  });
}

/** Early in FDS 5, &PART itself said how many droplets there were at the start, and how many a nozzle made. */
function moveReleases(revision: Revision): void {
  const ofClouds = ['NUMBER_INITIAL_DROPLETS', 'XB', 'MASS_PER_VOLUME'];
  for (const kind of revision.of('PART')) {
    const id = textOf(kind, 'ID') ?? '';
    const [count, ...place] = ofClouds.map((name) => find(kind, name));
    const given = place.flatMap((each) => each ?? []);
    if (count && numberIn(count) !== 0)
      revision.add('INIT', count, assign(count, 'PART_ID', id), { ...count, name: 'N_PARTICLES' }, ...given);
    for (const each of [count ?? [], given].flat()) revision.translated('PART', each, 'part of an &INIT');
    const rate = find(kind, 'DROPLETS_PER_SECOND');
    if (!rate) continue;
    revision.translated('PART', rate, 'PARTICLES_PER_SECOND on each &PROP that sprays them');
    revision.edit(['PROP'], (record) =>
      textOf(record, 'PART_ID') === id && !find(record, rate.name)
        ? withAssignments(record, { ...rate, name: 'PARTICLES_PER_SECOND' })
        : record,
    );
  }
  revision.edit(['PART'], (record) => withoutNames(record, ...ofClouds, 'DROPLETS_PER_SECOND'));
}

/** Gives the liquid of a kind to a species, and returns that. A liquid that does not evaporate gets one that is hard to boil. */
function supplyLiquid(revision: Revision, kind: NamelistRecord, claimed: Map<string, number | undefined>): string | undefined {
  const evaporates = !find(kind, 'EVAPORATE') || isTrue(kind, 'EVAPORATE');
  const known = isTrue(kind, 'WATER') ? WATER : isTrue(kind, 'FUEL') ? fuelsOf(revision)[0] : textOf(kind, 'SPEC_ID');
  const properties = [...LIQUID_NAMES].flatMap(([old, name]): Assignment[] => {
    const given = find(kind, old);
    return given ? [{ ...given, name }] : [];
  });
  if (!evaporates || known === undefined) {
    const id = `${textOf(kind, 'ID')} VAPOR`;
    const defaults = Object.entries(LIKE_WATER).map(([name, value]) => assign(kind, name, value));
    const lasting = evaporates ? [] : [assign(kind, 'VAPORIZATION_TEMPERATURE', HIGHEST_LIQUID_TEMPERATURE - 300)];
    amendSpecies(revision, id, [assign(kind, 'FORMULA', 'H2O'), ...defaults]);
    for (const each of [...properties, ...lasting]) amendSpecies(revision, id, [each]);
    return id;
  }
  if (known === WATER) needWater(revision, kind);
  for (const property of properties) {
    const key = `${known} ${property.name}`;
    if (claimed.has(key) && claimed.get(key) !== numberIn(property)) {
      revision.diagnostics.error(property, `another &PART gives the liquid '${known}' another value`, 'Give each liquid its own &SPEC.');
    }
    claimed.set(key, numberIn(property));
    amendSpecies(revision, known, [property]);
  }
  return known;
}

/** In FDS 5 whatever had mass was a liquid of 500 micrometres, which &PART itself described. WATER=T or FUEL=T stood for its species. */
function nameLiquids(revision: Revision): void {
  const oldNames = ['WATER', 'FUEL', 'EVAPORATE', ...LIQUID_NAMES.keys()];
  const claimed = new Map<string, number | undefined>();
  const liquids = new Map<NamelistRecord, string | undefined>();
  for (const kind of revision.of('PART')) {
    const old = oldNames.flatMap((name) => find(kind, name) ?? []);
    const isLiquid = !isTrue(kind, 'MASSLESS') && !find(kind, 'SURF_ID') && (old.length > 0 || revision.isFrom('5.5'));
    const species = isLiquid ? supplyLiquid(revision, kind, claimed) : undefined;
    liquids.set(kind, species);
    if (isLiquid && old.length === 0 && !find(kind, 'SPEC_ID')) {
      revision.warn(kind, 'this &PART names no liquid, so it is one like water, as in FDS 5', 'Give SPEC_ID, or MASSLESS=T.');
    }
    for (const each of old) {
      if (species) revision.translated('PART', each, `part of the liquid of &SPEC ID='${species}'`);
      else revision.note(each, `${describeName('PART', each.name)} is set aside: these particles are no droplets`);
    }
  }
  revision.edit(['PART'], (record) => {
    const rest = withoutNames(record, ...oldNames);
    const species = liquids.get(record);
    if (species === undefined) return rest;
    const size = find(record, 'DIAMETER') ?? find(record, 'CNF_RAMP_ID') ?? assign(record, 'DIAMETER', 500);
    return withAssignments(rest, assign(find(record, 'SPEC_ID') ?? record, 'SPEC_ID', species), size);
  });
}

/** T_INSERT was a clock of the &INIT's own. */
function addClocks(revision: Revision): void {
  const clocks = new Map<NamelistRecord, string>();
  for (const record of revision.of('INIT')) {
    const at = find(record, 'T_INSERT');
    if (!at || find(record, 'DEVC_ID') || find(record, 'CTRL_ID')) continue;
    const id = `T_INSERT ${clocks.size + 1}`;
    clocks.set(record, id);
    revision.translated('INIT', at, "the SETPOINT of a device that reads 'TIME'");
    revision.add('DEVC', at, assign(at, 'ID', id), assign(at, 'QUANTITY', 'TIME'), assign(at, 'XYZ', 0, 0, 0), { ...at, name: 'SETPOINT' });
  }
  revision.edit(['INIT'], (record) =>
    clocks.has(record) ? withAssignments(withoutNames(record, 'T_INSERT'), assign(record, 'DEVC_ID', clocks.get(record)!)) : record,
  );
}

/** ADHERE_TO_SOLID was T or F, and ORIENTATION could split a particle into several. */
function reshapeValues(revision: Revision): void {
  revision.edit(['PART'], (record) => {
    const orientation = find(record, 'ORIENTATION');
    const [, column = 1] = orientation?.subscripts ?? [];
    if (orientation && (column !== 1 || orientation.values.filter(Boolean).length > 3)) {
      const message = 'several values of ORIENTATION on &PART, from FDS 6.7.8 or earlier, are not supported';
      revision.diagnostics.error(orientation, message, 'Give each orientation a &PART of its own.');
      return withoutNames(record, 'ORIENTATION');
    }
    const changed: Assignment[] = [];
    if (orientation?.subscripts?.length === 2) changed.push({ ...orientation, subscripts: orientation.subscripts.slice(0, 1) });
    const adhesion = find(record, 'ADHERE_TO_SOLID');
    const adheres = adhesion?.values[0] && asLogical(adhesion.values[0]);
    if (adhesion && adheres !== undefined) {
      revision.note(adhesion, 'ADHERE_TO_SOLID=T or F, from FDS 6.7.6 or earlier, is read as 1 or 0');
      changed.push(assign(adhesion, adhesion.name, Number(adheres)));
    }
    return changed.length > 0 ? withAssignments(record, ...changed) : record;
  });
}

export function translateParticles(revision: Revision): void {
  moveReleases(revision);
  setIdleAside(revision);
  nameLiquids(revision);
  addClocks(revision);
  reshapeValues(revision);
}
