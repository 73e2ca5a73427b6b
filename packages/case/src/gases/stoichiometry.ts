/** Simple chemistry: FDS User's Guide, "Single-Step, Mixing-Controlled Combustion" and "Two-Step Simple Chemistry". */
import type { REAC } from '../groups/chemistry.ts';
import type { Reaction } from '../model/index.ts';
import type { EntryOf } from '../reading/index.ts';
import { KILO } from '../units.ts';
import { addAtoms, molarMassOf } from './formula.ts';
import type { Atoms } from './formula.ts';
import { atomsOf, formationEnthalpyOf, mix } from './mixture.ts';
import type { Mixture } from './mixture.ts';
import type { SpeciesBook } from './species.ts';
import type { Substance } from './substance.ts';

export type ReactionEntry = EntryOf<typeof REAC>;

/** kJ for each kg of oxygen consumed (Huggett, 1980). */
const HEAT_PER_OXYGEN = 13100;

const YIELDS = [
  ['CO_YIELD', 'CARBON MONOXIDE'],
  ['SOOT_YIELD', 'SOOT'],
  ['HCN_YIELD', 'HYDROGEN CYANIDE'],
] as const;

const AIR = 0;
const ELEMENTS = ['C', 'H', 'O', 'N', 'Cl'];
const OF_KINETICS = ['A', 'E', 'N_T', 'N_S', 'SPEC_ID_N_S', 'THIRD_BODY', 'REVERSE'] as const;

/** One step of a REAC record. */
export interface Stoichiometry
  extends
    Pick<Reaction, 'fuel' | 'air' | 'airPerFuel' | 'yields' | 'heatOfCombustion' | 'kinetics'>,
    Partial<Pick<Reaction, 'completeHeat' | 'priority'>> {
  readonly entry: ReactionEntry;
  /** For a further step of the record: what its ID gains, and the fuel of the first. */
  readonly suffix?: string;
  readonly firstFuel?: number;
  readonly isReverse?: boolean;
}

/** The kg of oxygen that one kg of fuel takes, and the kg of each product that it gives. */
interface Balance {
  readonly oxygen: number;
  readonly products: readonly (readonly [Substance, number])[];
}

/** The yields take their atoms first; the rest of the carbon, hydrogen nitrogen and chlorine go to CO2, H2O, N2 and Cl2. */
function balance(fuel: Atoms, yields: Balance['products'], book: SpeciesBook): Balance {
  let left = addAtoms({ C: 0, H: 0, O: 0, N: 0, Cl: 0 }, fuel, 1 / molarMassOf(fuel));
  for (const [{ atoms = {}, species }, mass] of yields) left = addAtoms(left, atoms, -mass / species.molarMass);
  const { C, H, O, N, Cl } = left;
  const product = (id: string, moles: number) => [book.substance(id), moles * book.substance(id).species.molarMass] as const;
  return {
    oxygen: (C + H / 4 - O / 2) * book.substance('OXYGEN').species.molarMass,
    products: [
      product('CARBON DIOXIDE', C),
      product('WATER VAPOR', H / 2),
      product('NITROGEN', N / 2),
      ...(Math.abs(Cl) > 1e-12 ? [product('CHLORINE', Cl / 2)] : []),
      ...yields,
    ],
  };
}

/** The enthalpy of formation of the products less that of the oxygen, in J for each kg of fuel. */
function enthalpyAfter({ oxygen, products }: Balance, book: SpeciesBook): number {
  const consumed = oxygen * (book.substance('OXYGEN').formationEnthalpy ?? 0);
  return products.reduce((sum, [substance, mass]) => sum + mass * (substance.formationEnthalpy ?? 0), -consumed);
}

function fuelAtoms(entry: ReactionEntry, fuel: Mixture): Atoms | undefined {
  const atoms = atomsOf(fuel);
  if (!atoms) return entry.error('FUEL', `the fuel '${fuel.id}' has no formula`, 'Give FORMULA, or C, H, O and N.');
  const foreign = Object.keys(atoms).find((element) => atoms[element] > 0 && !ELEMENTS.includes(element));
  if (foreign)
    return entry.error(
      'FUEL',
      `the fuel contains ${foreign}, but simple chemistry takes only C, H, O, N and Cl`,
      'Give the reaction with SPEC_ID_NU and NU.',
    );
  if (Math.abs(molarMassOf(atoms) / fuel.molarMass - 1) < 0.01) return atoms;
  return entry.error('FUEL', `the MW of the fuel '${fuel.id}' does not agree with its formula`, 'Remove MW from its &SPEC.');
}

/** Unless HCL_YIELD says otherwise, all chlorine leaves as hydrogen chloride. */
function chlorideYield(entry: ReactionEntry, atoms: Atoms, book: SpeciesBook): Balance['products'] {
  const mass = entry.values.HCL_YIELD ?? ((atoms.Cl ?? 0) * molarMassOf({ H: 1, Cl: 1 })) / molarMassOf(atoms);
  return mass ? [[book.substance('HYDROGEN CHLORIDE'), mass]] : [];
}

/** What the first of two steps makes: all the carbon goes to CO, soot and HCN. */
function firstYields({ values }: ReactionEntry, atoms: Atoms, book: SpeciesBook): Balance['products'] {
  const { C = 0, H = 0, N = 0 } = atoms;
  const cyanide = Math.min(values.FUEL_N_TO_HCN_FRACTION * N, C);
  const monoxide = (values.FUEL_C_TO_CO_FRACTION ?? 2 / 3) * (C - cyanide);
  const moles = {
    'CARBON MONOXIDE': monoxide,
    SOOT: (C - cyanide - monoxide) / (book.substance('SOOT').atoms?.C ?? 1),
    'HYDROGEN CYANIDE': cyanide,
    HYDROGEN: (values.FUEL_H_TO_H2_FRACTION * H) / 2,
  };
  return Object.entries(moles).map(([id, count]) => [
    book.substance(id),
    (count * book.substance(id).species.molarMass) / molarMassOf(atoms),
  ]);
}

/** The element of which a balance takes more than there is. */
function lackOf({ products }: Balance): string | undefined {
  const [short] = products.find(([, mass]) => mass < -1e-12) ?? [];
  return short && { 'CARBON DIOXIDE': 'carbon', 'WATER VAPOR': 'hydrogen', NITROGEN: 'nitrogen', CHLORINE: 'chlorine' }[short.species.id];
}

/** The steps by which `mixtures[fuel]` burns. It adds their products to the mixtures, the last under `name`, unless it fails. */
export function burn(
  entry: ReactionEntry,
  mixtures: Mixture[],
  fuel: number,
  name: string,
  book: SpeciesBook,
): Stoichiometry[] | undefined {
  for (const kinetic of entry.given(...OF_KINETICS).filter((each) => entry.values[each])) {
    return entry.error(kinetic, `${kinetic} needs a reaction whose species are stated`, 'Give SPEC_ID_NU and NU, or EQUATION.');
  }
  const atoms = fuelAtoms(entry, mixtures[fuel]);
  if (!atoms) return undefined;
  const chloride = chlorideYield(entry, atoms, book);
  const actual = balance(
    atoms,
    [...YIELDS.map(([yielded, id]) => [book.substance(id), entry.values[yielded]] as const), ...chloride],
    book,
  );
  const lacking = lackOf(actual);
  if (lacking) {
    const named = lacking === 'nitrogen' ? 'HCN_YIELD' : lacking === 'chlorine' ? 'HCL_YIELD' : undefined;
    const place = named ?? entry.given('SOOT_YIELD', 'CO_YIELD', 'HCN_YIELD')[0];
    return entry.error(place, `the yields need more ${lacking} than the fuel holds`, 'Lower them, or correct the formula.');
  }
  if (!(actual.oxygen > 1e-9)) return entry.error('FUEL', `the fuel '${mixtures[fuel].id}' takes no oxygen, so it cannot burn`);
  const oxygen = mixtures[AIR].parts.find(({ substance }) => substance === book.substance('OXYGEN'));
  if (!oxygen) return entry.error(undefined, 'the air holds no oxygen, so nothing can burn', 'Raise Y_O2_INFTY on &MISC.');
  const completeHeat = heatOf(entry, mixtures[fuel], actual, balance(atoms, chloride, book), book);
  if (!(completeHeat > 0)) return entry.error(undefined, 'this reaction releases no heat', 'Give a HEAT_OF_COMBUSTION above 0.');

  const airOf = (stage: Balance): number => stage.oxygen / oxygen.massFraction;
  const track = (id: string, stage: Balance): number => {
    const bystanders = mixtures[AIR].parts.filter((part) => part !== oxygen);
    const masses = bystanders.map(({ substance, massFraction }) => [substance, airOf(stage) * massFraction] as const);
    return mixtures.push(mix(id, [...masses, ...stage.products])) - 1;
  };
  const step = (from: number, to: number, airPerFuel: number, heatOfCombustion: number): Stoichiometry => {
    const yields = Object.assign(Array(mixtures.length).fill(0), { [AIR]: -airPerFuel, [from]: -1, [to]: 1 + airPerFuel });
    return { entry, fuel: from, air: AIR, airPerFuel, yields, heatOfCombustion };
  };
  if (entry.values.N_SIMPLE_CHEMISTRY_REACTIONS === 1) return [step(fuel, track(name, actual), airOf(actual), completeHeat)];

  const first = balance(atoms, [...firstYields(entry, atoms, book), ...chloride], book);
  if (lackOf(first) || !(first.oxygen > 1e-9 && first.oxygen < actual.oxygen - 1e-9)) {
    const hint = 'Change FUEL_C_TO_CO_FRACTION or FUEL_H_TO_H2_FRACTION.';
    return entry.error('N_SIMPLE_CHEMISTRY_REACTIONS', 'this fuel cannot burn in two such steps: each must take oxygen', hint);
  }
  const between = track(`INTERMEDIATE ${name}`, first);
  const last = track(name, actual);
  const made = 1 + airOf(first);
  const laterHeat = enthalpyAfter(first, book) - enthalpyAfter(actual, book);
  return [
    { ...step(fuel, between, airOf(first), completeHeat - laterHeat), completeHeat, priority: 1 },
    { ...step(between, last, (airOf(actual) - airOf(first)) / made, laterHeat / made), priority: 2, suffix: '_2', firstFuel: fuel },
  ];
}

function heatOf(entry: ReactionEntry, fuel: Mixture, actual: Balance, complete: Balance, book: SpeciesBook): number {
  const { HEAT_OF_COMBUSTION, EPUMO2, IDEAL } = entry.values;
  if (HEAT_OF_COMBUSTION !== undefined) {
    if (EPUMO2 !== undefined) entry.warning('EPUMO2', 'EPUMO2 has no effect where HEAT_OF_COMBUSTION is given');
    return HEAT_OF_COMBUSTION * KILO - (IDEAL ? enthalpyAfter(actual, book) - enthalpyAfter(complete, book) : 0);
  }
  const formation = formationEnthalpyOf(fuel);
  if (EPUMO2 !== undefined || formation === undefined) return (EPUMO2 ?? HEAT_PER_OXYGEN) * KILO * actual.oxygen;
  const heat = formation - enthalpyAfter(actual, book);
  const record = book.entries.get(fuel.id);
  if (record?.given('SPECIFIC_HEAT', 'RAMP_CP').length && !record.given('ENTHALPY_OF_FORMATION', 'REFERENCE_ENTHALPY').length) {
    const message = `the heat of combustion, ${Math.round(heat / KILO)} kJ/kg, rests on the fuel's enthalpy being zero at 0 K`;
    entry.warning('FUEL', message, 'Give HEAT_OF_COMBUSTION or EPUMO2 here, or ENTHALPY_OF_FORMATION on the &SPEC.');
  }
  return heat;
}
