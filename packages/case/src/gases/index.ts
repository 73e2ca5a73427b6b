import { COMB, REAC, SPEC } from '../groups/chemistry.ts';
import type { FlowSettings, TrackedSpecies } from '../model/index.ts';
import type { LiquidFinder } from '../reading/context.ts';
import type { Context, Input } from '../reading/index.ts';
import { binMixtures, readAerosols } from './aerosols.ts';
import { moistAir } from './air.ts';
import { defineCombustion, describeFuel } from './combustion.ts';
import { mistId, mistMixtures } from './condensates.ts';
import { liquidData, tabulateLiquid } from './liquids.ts';
import { mix, type Mixture } from './mixture.ts';
import { FORMATION_TEMPERATURE, lookUp } from './properties.ts';
import { SpeciesBook } from './species.ts';
import { isStated, readStatedReaction } from './stated-reaction.ts';
import { burn, type Stoichiometry } from './stoichiometry.ts';
import type { GasSettings, SpeciesEntry } from './substance.ts';
import { trackMixtures } from './tracking.ts';

export type { GasSettings } from './substance.ts';

/** Simple chemistry implies these beside air's components, so that outputs may ask for them whatever the yields. */
const IMPLIED_BY_REACTION = ['CARBON MONOXIDE', 'SOOT', 'HYDROGEN', 'HYDROGEN CYANIDE'];

/**
 * Reads SPEC, REAC and COMB. The tracked species are the background, then the fuel and products of each reaction of simple chemistry,
 * then the user's own.
 */
export function readGases(
  input: Input,
  settings: GasSettings,
  mode: FlowSettings['mode'],
): Pick<Context, 'gases' | 'combustion' | 'findLiquid'> {
  const entries = input.all(SPEC);
  const reactions = input.all(REAC);
  const options = input.merged(COMB);
  const ids = entries.map(({ values }) => values.ID);
  const fuels = new Map(reactions.filter((entry) => !isStated(entry)).map((entry) => [entry, describeFuel(entry, ids)]));
  const book = new SpeciesBook(entries, settings, [...fuels.values()]);
  const background = findBackground(book, fuels.size > 0);
  const air = () =>
    mix(
      'AIR',
      moistAir(settings.air).map(([id, mass]) => [book.substance(id), mass]),
    );
  const mixtures = [background ? book.mixture(background.values.ID, []) : air()];

  if (fuels.size > 0) for (const id of IMPLIED_BY_REACTION) book.substance(id);
  const simple = new Map(
    [...fuels].map(([entry, { id, known }], number) => {
      if (mixtures.some((mixture) => mixture.id === id))
        entry.error('FUEL', `'${id}' is the fuel of an earlier &REAC`, 'Remove one of them.');
      const fuel = mixtures.push(book.mixture(id, mixtures)) - 1;
      const products = number ? `PRODUCTS ${number + 1}` : 'PRODUCTS';
      const steps = known ? burn(entry, mixtures, fuel, products, book) : undefined;
      if (!steps) mixtures.push({ ...mixtures[0], id: products });
      return [entry, steps];
    }),
  );
  for (const [id, entry] of book.entries) {
    const implied = mixtures.some((mixture) => mixture.id === id);
    if (implied && entry !== background && !book.isFuel(id)) entry.error('ID', `'${id}' is defined for you already`, 'Choose another ID.');
    else if (entry.values.LUMPED_COMPONENT_ONLY) checkComponentOnly(entry, implied, book);
    else if (!implied) mixtures.push(book.mixture(id, mixtures));
  }
  mixtures.push(...binMixtures(book), ...mistMixtures(book, mixtures));

  const read = reactions.map((entry) => (fuels.has(entry) ? simple.get(entry) : readStatedReaction(entry, mixtures, book)));

  const ambient = ambientFractions(mixtures, book);
  const tracked = trackMixtures(mixtures, ambient, book.substances, settings.constantGamma);
  setSchmidtNumbers(tracked, book, mode);
  const findLiquid: LiquidFinder = (species) => {
    const [{ substance }, ...others] = mixtures[species].parts;
    const entry = book.entries.get(substance.species.id);
    const data = others.length ? undefined : liquidData(substance, entry, settings.ramps);
    return data && { liquid: tabulateLiquid(data, species, tracked[species]), like: substance.like };
  };
  const aerosols = readAerosols(input, book, mixtures, findLiquid);
  const gases = { primitive: book.substances.map(({ species }) => species), tracked, aerosols };
  if (read.length === 0 || read.includes(undefined)) return { gases, findLiquid };
  const steps = read.flatMap((each) => each!);
  // A later step's fuel may be an earlier one's product.
  for (const step of steps.toReversed().filter(({ isReverse }) => !isReverse)) {
    tracked[step.fuel] = { ...tracked[step.fuel], formationEnthalpy: fuelFormationEnthalpy(tracked, step) };
  }
  return { gases, findLiquid, combustion: defineCombustion(steps, options, tracked, { mode, ramps: settings.ramps }) };
}

function findBackground(book: SpeciesBook, burning: boolean): SpeciesEntry | undefined {
  const [first, ...others] = [...book.entries.values()].filter(({ values }) => values.BACKGROUND);
  for (const other of others) other.error('BACKGROUND', `'${first.values.ID}' is the background species already`);
  if (!first || !burning) return first;
  const hint = 'Set the air with Y_O2_INFTY, Y_CO2_INFTY and HUMIDITY on &MISC, or give the reaction with SPEC_ID_NU and NU.';
  return first.error('BACKGROUND', 'simple chemistry takes no background species of your own', hint);
}

function checkComponentOnly(entry: SpeciesEntry, tracked: boolean, book: SpeciesBook): void {
  if (tracked) entry.error('LUMPED_COMPONENT_ONLY', 'the fuel and the background species must be tracked', 'Remove LUMPED_COMPONENT_ONLY.');
  else if (entry.values.MASS_FRACTION_0 > 0) entry.error('MASS_FRACTION_0', 'a species that is not tracked cannot have MASS_FRACTION_0');
  book.substance(entry.values.ID);
}

function setSchmidtNumbers(tracked: TrackedSpecies[], book: SpeciesBook, mode: FlowSettings['mode']): void {
  const name = 'TURBULENT_SCHMIDT_NUMBER';
  for (const [id, entry] of book.entries) {
    const schmidt = entry.values[name];
    const index = tracked.findIndex((species) => species.id === id);
    if (schmidt === undefined) continue;
    if (mode !== 'LES') entry.warning(name, `as in FDS, ${name} has no effect unless SIMULATION_MODE='LES'`);
    else if (index < 0) entry.warning(name, `${name} has no effect on a species that is not tracked`, 'Give it on the lumped species.');
    else tracked[index] = { ...tracked[index], schmidt };
  }
}

/** MASS_FRACTION_0 of each tracked species; the background makes up the rest. */
function ambientFractions([background, ...others]: readonly Mixture[], book: SpeciesBook): number[] {
  let rest = 1;
  const fractions = others.map(({ id }) => {
    const entry = book.entries.get(id) ?? [...book.entries.values()].find(({ values }) => mistId(values.ID) === id);
    const fraction = entry?.values[entry.values.ID === id ? 'MASS_FRACTION_0' : 'MASS_FRACTION_COND_0'] ?? 0;
    rest -= fraction;
    if (fraction > 0 && rest < -1e-9) entry?.error('MASS_FRACTION_0', 'the values of MASS_FRACTION_0 add up to more than 1');
    return fraction;
  });
  const entry = book.entries.get(background.id);
  if (entry?.values.MASS_FRACTION_0 && Math.abs(entry.values.MASS_FRACTION_0 - rest) > 1e-3) {
    entry.warning('MASS_FRACTION_0', `the background species makes up what the others leave, which is ${rest.toPrecision(4)}`);
  }
  return [Math.max(0, rest), ...fractions];
}

/** The value for which reactants at 25 C hold just the heat of combustion more than their products. */
function fuelFormationEnthalpy(tracked: readonly TrackedSpecies[], { fuel, yields, heatOfCombustion }: Stoichiometry): number {
  const sensible = ({ enthalpy }: TrackedSpecies) => lookUp(enthalpy, FORMATION_TEMPERATURE);
  const total = (species: TrackedSpecies) => species.formationEnthalpy + sensible(species);
  const gained = yields.reduceRight((sum, made, index) => (index === fuel ? sum : sum + made * total(tracked[index])), heatOfCombustion);
  return gained - sensible(tracked[fuel]);
}
