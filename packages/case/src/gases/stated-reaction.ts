/** A reaction whose species and coefficients the user states: FDS User's Guide, "Complex Stoichiometry". */
import { didYouMean } from '../reading/index.ts';
import { KILO } from '../units.ts';
import { addAtoms, type Atoms } from './formula.ts';
import { readKinetics, reverseOf } from './kinetics.ts';
import { atomsOf, formationEnthalpyOf, type Mixture } from './mixture.ts';
import type { SpeciesBook } from './species.ts';
import type { ReactionEntry, Stoichiometry } from './stoichiometry.ts';

type Term = readonly [name: string, coefficient: number];

const SIMPLE_ONLY = ['SOOT_YIELD', 'CO_YIELD', 'HCN_YIELD', 'HCL_YIELD', 'IDEAL', 'FORMULA', 'C', 'H', 'O', 'N', 'FUEL_RADCAL_ID'] as const;

export const isStated = (entry: ReactionEntry): boolean => entry.given('SPEC_ID_NU', 'NU', 'EQUATION').length > 0;

const placeOf = (entry: ReactionEntry): 'EQUATION' | 'NU' => (entry.has('EQUATION') ? 'EQUATION' : 'NU');

/** As in 'CH4 + 2*O2 = CO2 + 2*H2O'. */
function parseEquation(entry: ReactionEntry, equation: string): Term[] | undefined {
  const sides = equation.split('=').map((side) => side.split('+').map((term) => /^(?:(\d+\.?\d*|\.\d+)\s*\*)?([^*]+)$/.exec(term.trim())));
  if (sides.length !== 2 || sides.flat().includes(null)) {
    return entry.error('EQUATION', 'cannot read the equation', "Write it like 'CH4+2*O2=CO2+2*H2O'.");
  }
  return sides.flatMap((terms, side) => terms.map((term): Term => [term![2].trim(), (side ? 1 : -1) * Number(term![1] ?? 1)]));
}

function readTerms(entry: ReactionEntry): Term[] | undefined {
  const { EQUATION, SPEC_ID_NU, NU } = entry.values;
  entry.exclusive('EQUATION', entry.has('NU') ? 'NU' : 'SPEC_ID_NU');
  if (EQUATION !== undefined) return parseEquation(entry, EQUATION);
  const terms: Term[] = [];
  for (let index = 0; index < Math.max(SPEC_ID_NU.length, NU.length); index++) {
    const name = SPEC_ID_NU[index];
    const coefficient = NU[index];
    if (name !== undefined && coefficient !== undefined) terms.push([name, coefficient]);
    else if (name ?? coefficient) return entry.error('NU', `species ${index + 1} of the reaction needs both SPEC_ID_NU and NU`);
  }
  return terms;
}

/** The moles of each tracked species that the reaction makes. */
function countMoles(entry: ReactionEntry, terms: readonly Term[], mixtures: readonly Mixture[]): number[] | undefined {
  const moles = mixtures.map(() => 0);
  const ids = mixtures.map(({ id }) => id);
  const formulas = mixtures.map(({ parts }) =>
    entry.has('EQUATION') && parts.length === 1 ? parts[0].substance.species.formula : undefined,
  );
  for (const [name, coefficient] of terms) {
    const index = ids.includes(name) ? ids.indexOf(name) : formulas.indexOf(name);
    const hint = (): string => didYouMean(name, ids) ?? 'Give it a &SPEC without LUMPED_COMPONENT_ONLY.';
    if (index < 0) return entry.error(entry.given('EQUATION', 'SPEC_ID_NU')[0], `'${name}' is not a tracked species`, hint());
    moles[index] += coefficient * mixtures[index].moles;
  }
  return moles;
}

function balancesAtoms(entry: ReactionEntry, moles: readonly number[], mixtures: readonly Mixture[]): boolean {
  const { CHECK_ATOM_BALANCE, REAC_ATOM_ERROR } = entry.values;
  const formulas = mixtures.map((mixture, index) => (moles[index] ? atomsOf(mixture) : {}));
  if (!CHECK_ATOM_BALANCE || formulas.includes(undefined)) return true;
  const gained = formulas.reduce((sum: Atoms, atoms, index) => addAtoms(sum, atoms!, moles[index]), {});
  const wrong = Object.entries(gained).filter(([, count]) => Math.abs(count) > Math.max(REAC_ATOM_ERROR, 1e-12));
  if (wrong.length === 0) return true;
  const changes = wrong.map(([element, count]) => `${count > 0 ? 'makes' : 'loses'} ${Math.abs(count).toPrecision(3)} ${element}`);
  entry.error(placeOf(entry), `the atoms do not balance: the reaction ${changes.join(', ')}`, 'Correct it, or raise REAC_ATOM_ERROR.');
  return false;
}

/** kg for each kg of fuel. What little the products lack or exceed is shared between them, so that burning conserves mass exactly. */
function balanceMass(entry: ReactionEntry, masses: readonly number[], fuel: number): number[] | undefined {
  const [taken, made] = [-1, 1].map((sign) => masses.reduce((sum, mass) => sum + Math.max(0, sign * mass), 0));
  if (Math.abs(made - taken) <= Math.max(entry.values.REAC_MASS_ERROR, 1e-12) * made) {
    return masses.map((mass) => (mass > 0 ? (mass * taken) / made : mass) / -masses[fuel]);
  }
  const message = `the mass does not balance: ${taken.toPrecision(6)} g of reactants make ${made.toPrecision(6)} g of products`;
  return entry.error(placeOf(entry), message, 'Correct the reaction, or raise REAC_MASS_ERROR.');
}

/** J/kg of fuel. `oxygen` is the kg of it that each takes. */
function heatOf(entry: ReactionEntry, yields: readonly number[], mixtures: readonly Mixture[], oxygen: number): number | undefined {
  const { HEAT_OF_COMBUSTION, EPUMO2 } = entry.values;
  if (HEAT_OF_COMBUSTION !== undefined) return HEAT_OF_COMBUSTION * KILO;
  const enthalpies = mixtures.map((mixture, index) => (yields[index] ? formationEnthalpyOf(mixture) : 0));
  if (!enthalpies.includes(undefined)) {
    if (EPUMO2 !== undefined) entry.warning('EPUMO2', 'EPUMO2 has no effect: the heat follows from the enthalpies of formation');
    return -yields.reduce((sum, made, index) => sum + made * enthalpies[index]!, 0);
  }
  if (EPUMO2 !== undefined) return EPUMO2 * KILO * oxygen;
  const { id } = mixtures[enthalpies.indexOf(undefined)];
  return entry.error(
    undefined,
    `the heat of this reaction is not known, since '${id}' has no enthalpy of formation`,
    'Give HEAT_OF_COMBUSTION.',
  );
}

export function readStatedReaction(entry: ReactionEntry, mixtures: readonly Mixture[], book: SpeciesBook): Stoichiometry[] | undefined {
  if (entry.values.N_SIMPLE_CHEMISTRY_REACTIONS > 1) {
    entry.error('N_SIMPLE_CHEMISTRY_REACTIONS', 'a reaction whose species are stated has one step', 'Give the next its own &REAC.');
  }
  for (const name of entry.given(...SIMPLE_ONLY).filter((each) => entry.values[each])) {
    entry.warning(name, `${name} has no effect on a reaction whose species are stated`, 'The &SPEC records say what it takes and makes.');
  }
  const terms = entry.sound ? readTerms(entry) : undefined;
  const moles = terms && countMoles(entry, terms, mixtures);
  if (!moles) return undefined;
  const reactants = [...moles.keys()].filter((index) => moles[index] < 0);
  if (reactants.length < (entry.has('A') ? 1 : 2)) {
    return entry.error(placeOf(entry), 'a fast reaction needs a fuel and an oxidiser', 'Give both a negative NU.');
  }
  const taken = terms.filter(([, coefficient]) => coefficient < 0).map((term) => countMoles(entry, [term], mixtures)!);
  const named = entry.values.FUEL ?? mixtures[taken.map((each) => each.findIndex(Boolean)).find((index) => moles[index] < 0)!].id;
  const fuel = reactants.find((index) => mixtures[index].id === named);
  if (fuel === undefined) return entry.error('FUEL', `the fuel '${named}' is not among the reactants`, 'Give it a negative NU.');
  if (!balancesAtoms(entry, moles, mixtures)) return undefined;
  const yields = balanceMass(
    entry,
    moles.map((count, index) => count * mixtures[index].molarMass),
    fuel,
  );
  if (!yields) return undefined;

  const oxygen = book.substances.find(({ species }) => species.id === 'OXYGEN');
  const oxygenTaken = mixtures.map(
    ({ parts }, index) => -yields[index] * (parts.find(({ substance }) => substance === oxygen)?.massFraction ?? 0),
  );
  const [air = fuel] = reactants.filter((index) => index !== fuel).sort((a, b) => oxygenTaken[b] - oxygenTaken[a]);
  const heatOfCombustion = heatOf(
    entry,
    yields,
    mixtures,
    oxygenTaken.reduce((sum, mass) => sum + mass),
  );
  if (heatOfCombustion === undefined) return undefined;
  const leftSide = mixtures.map((_, index) => -taken.reduce((sum, each) => sum + each[index], 0));
  const kinetics = readKinetics(entry, fuel, leftSide, mixtures, book);
  if (!kinetics && heatOfCombustion < 0) entry.warning(undefined, 'this fast reaction takes in heat', 'Check HEAT_OF_COMBUSTION and NU.');
  const forward = { entry, fuel, air, airPerFuel: -yields[air], yields, heatOfCombustion, kinetics };
  if (!kinetics || !entry.values.REVERSE) return [forward];
  const reverse = reverseOf(forward, moles, mixtures, book);
  return reverse && [forward, reverse];
}
