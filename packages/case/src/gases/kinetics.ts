/** Rate laws: FDS User's Guide, "Finite Rate Combustion". The input has mol and cm3, and the model kmol and m3. */
import { EQUILIBRIUM_STEP, GAS_CONSTANT, HIGHEST_TABLE_TEMPERATURE, type Kinetics, type Order } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { standardEntropy } from './data/entropies.ts';
import type { Mixture } from './mixture.ts';
import { FORMATION_TEMPERATURE, integrate, lookUp, type Property, tabulate } from './properties.ts';
import type { SpeciesBook } from './species.ts';
import type { ReactionEntry, Stoichiometry } from './stoichiometry.ts';
import type { Substance } from './substance.ts';

/** Pa: the standard entropies hold at one bar, not at one atmosphere. */
const STANDARD_STATE_PRESSURE = 1e5;
/** The state in which each element has no Gibbs energy of formation, and its atoms in that. */
const ELEMENTS: Readonly<Record<string, readonly [string, number]>> = {
  C: ['SOOT', 1],
  H: ['HYDROGEN', 2],
  O: ['OXYGEN', 2],
  N: ['NITROGEN', 2],
  Cl: ['CHLORINE', 2],
};

/** kmol of a primitive species in a kg of each tracked one. */
const contentOf = (wanted: Substance, mixtures: readonly Mixture[]): number[] =>
  mixtures.map(({ parts }) => (parts.find(({ substance }) => substance === wanted)?.massFraction ?? 0) / wanted.species.molarMass);

/** The concentration of a tracked species. A pure one counts with what lumped species hold of it. */
function concentrationOf(index: number, mixtures: readonly Mixture[]): number[] {
  const { parts, molarMass } = mixtures[index];
  return parts.length === 1 ? contentOf(parts[0].substance, mixtures) : mixtures.map((_, other) => Number(other === index) / molarMass);
}

/** Pairs a list of primitive species with a list of numbers. */
function readPairs(entry: ReactionEntry, ids: 'SPEC_ID_N_S' | 'THIRD_EFF_ID', numbers: 'N_S' | 'THIRD_EFF', book: SpeciesBook) {
  const known = book.substances.map(({ species }) => species.id);
  return Array.from({ length: Math.max(entry.values[ids].length, entry.values[numbers].length) }).flatMap((_, place) => {
    const id = entry.values[ids][place];
    const value = entry.values[numbers][place];
    if (id === undefined || value === undefined) return entry.error(numbers, `species ${place + 1} needs both ${ids} and ${numbers}`) ?? [];
    const index = entry.lookUp(ids, id, 'SPEC', known);
    return index === undefined ? [] : { substance: book.substances[index], value };
  });
}

function thirdBody(entry: ReactionEntry, mixtures: readonly Mixture[], book: SpeciesBook): Order {
  const extras = readPairs(entry, 'THIRD_EFF_ID', 'THIRD_EFF', book).map(({ substance, value }) =>
    contentOf(substance, mixtures).map((content) => (value - 1) * content),
  );
  return { weights: mixtures.map(({ molarMass }, index) => extras.reduce((sum, each) => sum + each[index], 1 / molarMass)), exponent: 1 };
}

/** Undefined for a fast reaction. `leftSide` has the moles of each tracked species that it takes, catalysts too. */
export function readKinetics(
  entry: ReactionEntry,
  fuel: number,
  leftSide: readonly number[],
  mixtures: readonly Mixture[],
  book: SpeciesBook,
): Kinetics | undefined {
  const { A, E, N_T, THIRD_BODY } = entry.values;
  if (A === undefined || E === undefined) {
    if (A !== E) return entry.error(A === undefined ? 'E' : 'A', 'a finite rate needs both A and E');
    for (const name of entry.given('N_S', 'N_T', 'THIRD_BODY', 'REVERSE').filter((each) => entry.values[each])) {
      entry.warning(name, `${name} has no effect on a fast reaction`, 'Give A and E for a finite rate.');
    }
    return undefined;
  }
  if (!THIRD_BODY && entry.has('THIRD_EFF')) entry.warning('THIRD_EFF', 'THIRD_EFF has no effect without THIRD_BODY');
  const orders: Order[] = entry.given('SPEC_ID_N_S', 'N_S').length
    ? readPairs(entry, 'SPEC_ID_N_S', 'N_S', book).map(({ substance, value }) => ({
        weights: contentOf(substance, mixtures),
        exponent: value,
      }))
    : leftSide.map((exponent, index) => ({ weights: concentrationOf(index, mixtures), exponent }));
  if (THIRD_BODY) orders.push(thirdBody(entry, mixtures, book));
  const order = orders.reduce((sum, { exponent }) => sum + exponent, 0);
  return {
    logFactor: Math.log(A * mixtures[fuel].molarMass) + (1 - order) * Math.log(KILO),
    activationTemperature: (E * KILO) / GAS_CONSTANT,
    temperatureExponent: N_T,
    orders: orders.filter(({ exponent }) => exponent !== 0),
  };
}

/** J/kmol: H - T S at the standard pressure. RAMP_G_F gives it over that of the species' elements. */
function gibbsEnergy({ species, like, atoms, formationEnthalpy, specificHeat }: Substance, book: SpeciesBook): Property | undefined {
  const entry = book.entries.get(species.id);
  const ramp = entry?.values.RAMP_G_F === undefined ? undefined : book.settings.ramps.table(entry, 'RAMP_G_F', entry.values.RAMP_G_F);
  if (ramp) {
    const parts = Object.entries(atoms ?? {}).filter(([, count]) => count > 0);
    if (parts.some(([element]) => !ELEMENTS[element])) return undefined;
    const elements = parts.map(([element, count]) => ({
      of: gibbsEnergy(book.published(ELEMENTS[element][0]), book)!,
      count: count / ELEMENTS[element][1],
    }));
    return (at) => elements.reduce((sum, { of, count }) => sum + count * of(at), KILO * KILO * interpolate(ramp, at - ZERO_CELSIUS));
  }
  const entropy = standardEntropy(like);
  if (entropy === undefined || formationEnthalpy === undefined) return undefined;
  const [heat, disorder] = [specificHeat, (at: number) => specificHeat(at) / at].map((property) => integrate(tabulate(property)));
  const gain = (table: readonly number[], at: number): number =>
    species.molarMass * (lookUp(table, at) - lookUp(table, FORMATION_TEMPERATURE));
  return (at) => formationEnthalpy * species.molarMass + gain(heat, at) - at * (entropy + gain(disorder, at));
}

/** The reverse of a reaction that makes these moles. Its orders exceed the forward ones by them, so that the two balance at equilibrium. */
export function reverseOf(
  forward: Stoichiometry,
  moles: readonly number[],
  mixtures: readonly Mixture[],
  book: SpeciesBook,
): Stoichiometry | undefined {
  const { entry, yields, heatOfCombustion } = forward;
  const kinetics = forward.kinetics!;
  const orders = new Map(kinetics.orders.map((order) => [order.weights.join(), order]));
  const terms: { count: number; energy: Property }[] = [];
  for (const [index, { id, parts }] of mixtures.entries()) {
    if (moles[index] === 0) continue;
    const energy = parts.length === 1 ? gibbsEnergy(parts[0].substance, book) : undefined;
    if (!energy) return entry.error('REVERSE', `the Gibbs energy of '${id}' is not known`, 'Use a predefined species, or give RAMP_G_F.');
    terms.push({ count: moles[index], energy });
    const weights = concentrationOf(index, mixtures);
    orders.set(weights.join(), { weights, exponent: moles[index] + (orders.get(weights.join())?.exponent ?? 0) });
  }
  // K = exp(-dG/(R T)) (p/(R T))^dn
  const equilibrium = Array.from({ length: HIGHEST_TABLE_TEMPERATURE / EQUILIBRIUM_STEP + 1 }, (_, row) => {
    const at = Math.max(row * EQUILIBRIUM_STEP, 1);
    const expansion = at * Math.log(STANDARD_STATE_PRESSURE / (GAS_CONSTANT * at));
    return terms.reduce((sum, { count, energy }) => sum + count * (expansion - energy(at) / GAS_CONSTANT), 0);
  });
  const fuel = yields.findIndex((made) => made > 0);
  return {
    ...{ entry, suffix: '_R', isReverse: true, fuel, air: fuel, airPerFuel: 1 },
    yields: yields.map((made) => -made / yields[fuel]),
    heatOfCombustion: -heatOfCombustion / yields[fuel],
    kinetics: {
      ...kinetics,
      logFactor: kinetics.logFactor + Math.log(yields[fuel]),
      orders: [...orders.values()].filter(({ exponent }) => Math.abs(exponent) > 1e-12),
      equilibrium,
    },
  };
}
