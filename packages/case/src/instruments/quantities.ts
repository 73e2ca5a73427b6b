// From the QUANTITY and SPEC_ID of a record to a Quantity.
import type { Axis, Gases, Quantity, QuantityOptions, SpeciesChoice } from '../model/index.ts';
import { type Context, didYouMean, type Entry, type Parameter } from '../reading/index.ts';
import { GAS_QUANTITIES, LISTINGS, SYNONYMS, UNBUILT_QUANTITIES } from './catalogue.ts';

/** What the records that name a quantity have in common. */
export type Naming = Pick<Entry<Record<'QUANTITY' | 'SPEC_ID', Parameter>>, 'error' | 'warning' | 'note'>;

export interface Named {
  readonly name: string;
  /** A species that an old name implies. */
  readonly species?: string;
}

/** In FDS 5 a species' name in lower case was its volume fraction; soot and fuel had names of their own. */
function fromVersion5(written: string, { gases, combustion }: Context): Named | undefined {
  const name = written.toUpperCase().replaceAll('_', ' ');
  if (name === 'FUEL' && combustion) return { name: 'VOLUME FRACTION', species: gases.tracked[combustion.reactions[0].fuel].id };
  if (name === 'SOOT DENSITY') return { name: 'DENSITY', species: 'SOOT' };
  if (name === 'SOOT VOLUME FRACTION') return { name: 'AEROSOL VOLUME FRACTION', species: 'SOOT' };
  const species = gases.primitive.find(({ id }) => name === id || name === `${id} MASS FRACTION`);
  return species && { name: name === species.id ? 'VOLUME FRACTION' : 'MASS FRACTION', species: species.id };
}

/** FDS 6.9.1's name for a quantity, built or not; undefined after an error. */
export function recognise(
  entry: Pick<Entry<{ QUANTITY: Parameter }>, 'error' | 'note'>,
  written: string,
  context: Context,
): Named | undefined {
  const upper = written.trim().toUpperCase();
  for (const spelling of [upper, upper.replaceAll('_', ' ')]) {
    const name = SYNONYMS.get(spelling) ?? spelling;
    if (LISTINGS.has(name) || UNBUILT_QUANTITIES.has(name)) return { name };
  }
  const old = fromVersion5(written.trim(), context);
  if (old) {
    entry.note('QUANTITY', `the old name '${written}' is read as QUANTITY='${old.name}', SPEC_ID='${old.species}'`);
    return old;
  }
  const hint = didYouMean(upper, [...LISTINGS.keys(), ...SYNONYMS.keys(), ...UNBUILT_QUANTITIES]);
  return entry.error('QUANTITY', `there is no quantity '${written}'`, hint ?? 'docs/devices.md lists the quantities.');
}

/** A chemical species wins over a tracked one of the same name, since other tracked species may hold some of it too. */
function findSpecies({ primitive, tracked }: Gases, id: string): SpeciesChoice | undefined {
  const [first, second] = [primitive, tracked].map((list) => list.findIndex((species) => species.id === id));
  return first >= 0 ? { kind: 'primitive', index: first } : second >= 0 ? { kind: 'tracked', index: second } : undefined;
}

function chooseSpecies(entry: Naming, name: string, id: string | undefined, gases: Gases): SpeciesChoice | undefined {
  if (id === undefined) return entry.error('QUANTITY', `'${name}' needs a species`, 'Add SPEC_ID.');
  const found = findSpecies(gases, id);
  if (found) return found;
  const hint = didYouMean(
    id,
    [...gases.primitive, ...gases.tracked].map((species) => species.id),
  );
  const remedy = id === 'SOOT' ? 'Add a &REAC with a SOOT_YIELD, or name the smoke with SPEC_ID.' : 'Add a &SPEC with this ID.';
  return entry.error('SPEC_ID', `'${name}' needs the species '${id}', which this case does not have`, hint ?? remedy);
}

export function plainQuantity(name: string, options: QuantityOptions = {}): Quantity {
  const { unit, shortName, faceAxis } = LISTINGS.get(name)!;
  return { name, label: name, shortName, unit, faceAxis, options };
}

/** The quantity of a built name, with its species; undefined after an error. */
export function quantityOf(
  entry: Naming,
  named: Named,
  speciesId: string | undefined,
  options: QuantityOptions,
  { gases, combustion }: Context,
): Quantity | undefined {
  const { name } = named;
  if (name === 'MIXTURE FRACTION' && !combustion) return entry.error('QUANTITY', `'${name}' needs a reaction`, 'Add a &REAC.');
  const need = LISTINGS.get(name)!.species;
  const id = named.species ?? speciesId ?? (need === 'smoke' ? 'SOOT' : undefined);
  if (!need && id !== undefined && !options.subject)
    entry.warning('SPEC_ID', `'${name}' belongs to the whole mixture, so SPEC_ID has no effect`, 'Remove it.');
  if (!need || (need === 'optional' && id === undefined)) return plainQuantity(name, options);
  const species = chooseSpecies(entry, name, id, gases);
  if (!species) return undefined;
  const plain = plainQuantity(name, { ...options, species });
  return { ...plain, label: `${id} ${name}`, shortName: `${plain.shortName}_${gases[species.kind][species.index].formula || id}` };
}

/** What VELO_INDEX means to a quantity. */
export function signOption(name: string, index = 0): QuantityOptions {
  if (name !== 'VELOCITY' || index === 0) return {};
  return { signAxis: (Math.abs(index) - 1) as Axis, ...(index < 0 && { isReversed: true }) };
}

/** What REAC_ID means to a quantity. */
export function reactionOption(
  entry: Pick<Entry<{ REAC_ID: Parameter }>, 'lookUp'>,
  id: string | undefined,
  { combustion }: Context,
): QuantityOptions {
  return id === undefined ? {} : { reaction: entry.lookUp('REAC_ID', id, 'REAC', combustion?.reactions.map((each) => each.id) ?? []) };
}

/** What MATL_ID means to a quantity; undefined after an error. */
export function materialOption(
  entry: Pick<Entry<{ MATL_ID: Parameter }>, 'lookUp' | 'error'>,
  name: string,
  material: string | undefined,
  { input }: Context,
): QuantityOptions | undefined {
  if (material === undefined)
    return name === 'SOLID MASS FRACTION' ? entry.error(undefined, `'${name}' needs a material`, 'Add MATL_ID.') : {};
  if (!/^SOLID |^SURFACE DENSITY$|^MASS FLUX$|^NORMALIZED MASS/.test(name)) {
    return entry.error('MATL_ID', `'${name}' cannot be had for one material`, 'Remove MATL_ID for that of the whole wall.');
  }
  return entry.lookUp('MATL_ID', material, 'MATL', input.ids('MATL')) === undefined ? undefined : { material };
}

/** The options of a 'WAVELET ERROR', from the QUANTITY2 whose resolution it measures; undefined after an error. */
export function waveletOption(
  entry: Naming,
  written: string | undefined,
  id: string | undefined,
  context: Context,
): QuantityOptions | undefined {
  const named = written === undefined ? undefined : recognise(entry, written, context);
  if (written !== undefined && !named) return undefined;
  if (!named || !(named.name in GAS_QUANTITIES) || /^(WAVELET|ORIENTED)/.test(named.name)) {
    return entry.error('QUANTITY', "'WAVELET ERROR' needs a quantity of the gas to measure", "Name it as QUANTITY2, such as 'HRRPUV'.");
  }
  const subject = quantityOf(entry, named, id, {}, context);
  return subject && { subject };
}

/** Those in which the measure does not simply cancel. */
const INTEGRATED_UNITS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  volume: { '1/s': 'm3/s', '1/m': 'm2', '': 'm3' },
  mass: { 'm2/s2': 'J', '': 'kg' },
  area: { 'm/s': 'm3/s', Pa: 'N', '': 'm2' },
  time: { kW: 'kJ', 'kW/m2': 'kJ/m2', 'kW/m3': 'kJ/m3', '': 's' },
};

const MEASURES = { volume: 'm3', mass: 'kg', area: 'm2', time: 's' };

/** The unit of an integral. */
export function integratedUnit(unit: string, over: keyof typeof MEASURES): string {
  if (Object.hasOwn(INTEGRATED_UNITS[over], unit)) return INTEGRATED_UNITS[over][unit];
  const factors = unit.split('/');
  const cancelled = factors.indexOf(MEASURES[over], 1);
  return cancelled > 0 ? factors.toSpliced(cancelled, 1).join('/') : `${unit}*${MEASURES[over]}`;
}
