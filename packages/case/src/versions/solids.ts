// Materials and surfaces, as other versions describe them.
import { asReal, type Assignment, type NamelistRecord, type Value } from '@firemesh/namelist';
import { fuelsOf, needWater, WATER } from './gases.ts';
import { ARRAY_LENGTH, assign, element, elementsOf, extended, find, numberIn, numberOf } from './revision.ts';
import { type Revision, textOf, withAssignments, withoutNames } from './revision.ts';

/** The first index of FDS 5's NU_GAS. */
const MOST_REACTIONS = 10;
const PRANDTL = 0.7;
const FORCED_CONVECTION = ['C_FORCED_CONSTANT', 'C_FORCED_RE', 'C_FORCED_RE_EXP', 'C_FORCED_PR_EXP'];

const idOf = (value: Value): string => value.text.trimEnd();

/** FDS 5 had lists by reaction: one residue, fuel, water, and a yield for each &SPEC in the order of `species`. */
function nameProducts(revision: Revision, species: readonly (string | undefined)[]): void {
  const [fuel] = fuelsOf(revision);
  const wet: NamelistRecord[] = [];
  revision.edit(['MATL'], (record) => {
    const added: Assignment[] = [];
    const read: string[] = [];
    const gasCounts: number[] = [];
    const addGas = (id: string | undefined, reaction: number, share: Value): void => {
      if (asReal(share) === 0) return;
      if (id === undefined)
        return revision.diagnostics.error(share, 'there is no &SPEC for this yield', 'NU_GAS goes by the order of &SPEC.');
      if (id === WATER) wet.push(record);
      gasCounts[reaction] = (gasCounts[reaction] ?? 0) + 1;
      const subscripts = [gasCounts[reaction], reaction + 1];
      added.push({ ...assign(share, 'SPEC_ID', id), subscripts }, element('NU_SPEC', subscripts, share));
    };
    const take = (name: string, meaning: string, each: (offset: number, value: Value) => void, rows?: number): void => {
      const at = find(record, name);
      const elements = at && elementsOf(record, name, rows);
      if (!at || !elements) return;
      revision.translated('MATL', at, meaning);
      read.push(name);
      for (const [offset, value] of elements) each(offset, value);
    };
    take('RESIDUE', 'MATL_ID', (reaction, value) => added.push(element('MATL_ID', [1, reaction + 1], value)));
    take('NU_RESIDUE', 'NU_MATL', (reaction, value) => added.push(element('NU_MATL', [1, reaction + 1], value)));
    take('NU_FUEL', 'NU_SPEC of the fuel', (reaction, value) => addGas(fuel, reaction, value));
    take('NU_WATER', `NU_SPEC of '${WATER}'`, (reaction, value) => addGas(WATER, reaction, value));
    const addListed = (offset: number, value: Value): void =>
      addGas(species[Math.floor(offset / MOST_REACTIONS)], offset % MOST_REACTIONS, value);
    take('NU_GAS', 'NU_SPEC, by the order of &SPEC', addListed, MOST_REACTIONS);
    return extended(withoutNames(record, ...read), added);
  });
  if (wet.length > 0) needWater(revision, wet[0]);
}

/** Up to FDS 6.7.0 a material had one heat of combustion for each reaction, and not for each product. */
function spreadHeatsOfCombustion(revision: Revision): void {
  const fuels = fuelsOf(revision);
  revision.edit(['MATL'], (record) => {
    const at = find(record, 'HEAT_OF_COMBUSTION');
    const heats = at && (at.subscripts?.length === 1 || revision.isFrom('6.7.0')) ? elementsOf(record, at.name) : undefined;
    if (!at || !heats) return record;
    revision.note(at, 'HEAT_OF_COMBUSTION on &MATL is read as that of the fuel of each reaction, as in FDS 6.7.0 or earlier');
    const spread = [...(elementsOf(record, 'SPEC_ID', ARRAY_LENGTH) ?? [])].flatMap(([offset, id]) => {
      const reaction = Math.floor(offset / ARRAY_LENGTH);
      const heat = heats.get(reaction);
      return heat && fuels.includes(idOf(id)) ? element(at.name, [(offset % ARRAY_LENGTH) + 1, reaction + 1], heat) : [];
    });
    return extended(withoutNames(record, at.name), spread);
  });
}

interface Layer {
  readonly materials: readonly string[];
  /** kg/m3 at the start; NaN if a material or its density is missing. */
  readonly density: number;
}

function layersOf(revision: Revision, surface: NamelistRecord): Layer[] {
  const fractions = elementsOf(surface, 'MATL_MASS_FRACTION', ARRAY_LENGTH);
  const layers: { id: string; fraction: number }[][] = [];
  for (const [offset, value] of elementsOf(surface, 'MATL_ID', ARRAY_LENGTH) ?? []) {
    const given = fractions?.get(offset);
    (layers[offset % ARRAY_LENGTH] ??= []).push({ id: idOf(value), fraction: (given && asReal(given)) ?? Number(offset < ARRAY_LENGTH) });
  }
  const densityOf = (id: string): number => numberOf(revision.withId('MATL', id) ?? surface, 'DENSITY') ?? NaN;
  return Array.from(layers, (components = []) => {
    const mass = components.reduce((sum, { fraction }) => sum + fraction, 0);
    const volume = components.reduce((sum, { id, fraction }) => sum + fraction / densityOf(id), 0);
    return { materials: components.map(({ id }) => id), density: mass / volume };
  });
}

/** The materials of a layer, and all that they turn into. */
function descendantsOf(revision: Revision, layer: Layer): Set<string> {
  const ids = new Set(layer.materials);
  for (const id of ids) {
    const material = revision.withId('MATL', id);
    for (const value of (material && elementsOf(material, 'MATL_ID', ARRAY_LENGTH)?.values()) ?? []) ids.add(idOf(value));
  }
  return ids;
}

/**
 * Up to FDS 6.7.7 the rate of a reaction went with the power N_S of a material's density over the first density of its layer, and since
 * then with that of the density itself. So A = A_old / rho(0)^(N_S - 1) (FDS User's Guide, "Reaction Rates").
 */
function rescaleRates(revision: Revision): void {
  revision.edit(['MATL'], (record) => {
    const orders = [...(elementsOf(record, 'N_S') ?? [])].filter(([, order]) => (asReal(order) ?? 1) !== 1);
    const factors = elementsOf(record, 'A');
    if (orders.length === 0 || !factors) return record;
    const layers = revision.of('SURF').flatMap((surface) => layersOf(revision, surface));
    const densities = layers
      .filter((layer) => descendantsOf(revision, layer).has(textOf(record, 'ID') ?? ''))
      .map(({ density }) => density);
    if (densities.length === 0 || densities.some(Number.isNaN)) return record;
    const at = find(record, 'N_S')!;
    if (densities.some((density) => Math.abs(density / densities[0] - 1) > 0.01)) {
      const message = 'in FDS 6.7.7 or earlier, whose names this input has, N_S made the rate depend on the first density of the layer';
      revision.diagnostics.error(at, message, 'This material lies in layers of different densities. Give each its own &MATL.');
      return record;
    }
    for (const [reaction, order] of orders) {
      const factor = factors.get(reaction);
      const old = factor && asReal(factor);
      if (factor && old) factors.set(reaction, { ...factor, text: String(old / densities[0] ** (asReal(order)! - 1)) });
      const outcome = old
        ? `A is divided by the layer's first density to the power N_S - 1`
        : 'without A, N_S has the meaning that it has in FDS 6.9.1';
      revision.warn(
        order,
        `this input has names of FDS 6.7.7 or earlier, whose rate law differs: ${outcome}`,
        'Check it with TGA_ANALYSIS.',
      );
    }
    return withAssignments(record, ...[...factors].map(([reaction, factor]) => element('A', [reaction + 1], factor)));
  });
}

/** What lay behind a solid: ambient gas by default up to FDS 6.0, and gas at TMP_BACK up to 6.7.9. */
function describeBacks(revision: Revision): void {
  revision.edit(['SURF'], (whole) => {
    let record = whole;
    const temperature = find(record, 'TMP_BACK');
    if (temperature && !find(record, 'TMP_GAS_BACK')) {
      const message =
        'TMP_BACK is read as TMP_GAS_BACK: in FDS 6.7.9 or earlier, whose names this input has, it was that of the gas behind';
      revision.warn(temperature, message, 'To hold the back face itself, bring the other names up to date.');
      record = withAssignments(withoutNames(record, 'TMP_BACK'), { ...temperature, name: 'TMP_GAS_BACK' });
    }
    const isFlat = (textOf(record, 'GEOMETRY') ?? 'CARTESIAN') === 'CARTESIAN';
    if (!revision.isFrom('6.0') || !isFlat || !find(record, 'MATL_ID') || find(record, 'BACKING')) return record;
    revision.note(record, "a &SURF that gives no BACKING has BACKING='VOID', as in FDS 6.0 or earlier");
    return withAssignments(record, assign(record, 'BACKING', 'VOID'));
  });
}

/** Nu = C1 + C2 Re^n Pr^m, with a Prandtl number of 0.7. With both factors zero it was not used. */
function restateConvection(revision: Revision): void {
  revision.edit(['SURF'], (record) => {
    const given = FORCED_CONVECTION.map((name) => find(record, name));
    const [offset, factor, ofReynolds, ofPrandtl] = given.map((each) => (each ? (numberIn(each) ?? NaN) : 0));
    const at = given.find(Boolean);
    if (!at || Number.isNaN(offset + factor + ofReynolds + ofPrandtl)) return record;
    const rest = withoutNames(record, ...FORCED_CONVECTION);
    revision.translated('SURF', at, offset || factor ? 'part of NUSSELT_C0, NUSSELT_C1 and NUSSELT_M' : 'the default correlation');
    if (!offset && !factor) return rest;
    const values = { C0: offset, C1: factor * PRANDTL ** (ofPrandtl - 1 / 3), C2: 0, M: ofReynolds };
    return withAssignments(rest, ...Object.entries(values).map(([name, value]) => assign(at, `NUSSELT_${name}`, value)));
  });
}

/** PACKING_RATIO was the share of the volume that dry vegetation fills. */
function weighVegetation(revision: Revision): void {
  revision.edit(['SURF', 'INIT'], (record) => {
    const at = find(record, 'PACKING_RATIO');
    if (!at) return record;
    const kind = revision.withId('PART', textOf(record, 'PART_ID'));
    const surface = record.group === 'SURF' ? record : kind && revision.withId('SURF', textOf(kind, 'SURF_ID'));
    const mass = (numberIn(at) ?? NaN) * ((surface && layersOf(revision, surface)[0]?.density) ?? NaN);
    if (Number.isNaN(mass)) return record;
    revision.translated(record.group, at, 'MASS_PER_VOLUME, by the density of the dry material');
    const dry = record.group === 'INIT' ? [assign(at, 'DRY', true)] : [];
    return withAssignments(withoutNames(record, at.name), assign(at, 'MASS_PER_VOLUME', mass), ...dry);
  });
}

/** The material that MOISTURE_FRACTION stands for (FDS User's Guide, "Thermal Degradation Model for Vegetation"). */
function supplyMoisture(revision: Revision): void {
  const at = revision.of('SURF').find((record) => numberOf(record, 'MOISTURE_FRACTION') || numberOf(record, 'MOISTURE_CONTENT'));
  if (!at || revision.withId('MATL', 'MOISTURE')) return;
  const values = { ID: 'MOISTURE', DENSITY: 1000, CONDUCTIVITY: 0.6, SPECIFIC_HEAT: 4.19, A: 6e5, E: 48200, N_T: -0.5 };
  const products = { SPEC_ID: WATER, NU_SPEC: 1, HEAT_OF_REACTION: 2259 };
  revision.add('MATL', at, ...Object.entries({ ...values, ...products }).map(([name, value]) => assign(at, name, value)));
  needWater(revision, at);
}

/** `species` are the IDs of the user's own &SPEC records. */
export function translateSolids(revision: Revision, species: readonly (string | undefined)[]): void {
  nameProducts(revision, species);
  spreadHeatsOfCombustion(revision);
  if (revision.isFrom('6.7.7')) rescaleRates(revision);
  if (revision.isFrom('6.7.9')) describeBacks(revision);
  restateConvection(revision);
  weighVegetation(revision);
  supplyMoisture(revision);
}
