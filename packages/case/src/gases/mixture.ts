import type { TrackedSpecies } from '../model/gases.ts';
import { addAtoms } from './formula.ts';
import type { Atoms } from './formula.ts';
import { FORMATION_TEMPERATURE, integrate, kineticDiffusivity, lookUp, TABLE_LENGTH, tabulate } from './properties.ts';
import type { LennardJones } from './properties.ts';
import type { Substance } from './substance.ts';

interface Part {
  readonly substance: Substance;
  readonly massFraction: number;
  readonly volumeFraction: number;
}

/** Primitive species in fixed proportions. */
export interface Mixture {
  readonly id: string;
  readonly parts: readonly Part[];
  readonly molarMass: number;
  readonly lennardJones: LennardJones;
}

/** A mixture from masses in any unit. A substance may come more than once. */
export function mix(id: string, masses: Iterable<readonly [Substance, number]>): Mixture {
  const totals = new Map<Substance, number>();
  for (const [substance, mass] of masses) if (mass > 0) totals.set(substance, (totals.get(substance) ?? 0) + mass);
  const mass = [...totals.values()].reduce((sum, each) => sum + each, 0);
  const moles = [...totals].reduce((sum, [{ species }, each]) => sum + each / species.molarMass, 0);
  const parts = [...totals].map(([substance, each]) => ({
    substance,
    massFraction: each / mass,
    volumeFraction: each / substance.species.molarMass / moles,
  }));
  const mean = (index: 0 | 1) => parts.reduce((sum, part) => sum + part.volumeFraction * part.substance.lennardJones[index], 0);
  return { id, parts, molarMass: mass / moles, lennardJones: [mean(0), mean(1)] };
}

/** The atoms in a mean molecule; undefined if a part has no formula. */
export function atomsOf({ parts }: Mixture): Atoms | undefined {
  let sum: Atoms = {};
  for (const { substance, volumeFraction } of parts) {
    if (!substance.atoms) return undefined;
    sum = addAtoms(sum, substance.atoms, volumeFraction);
  }
  return sum;
}

/** J/kg at 25 C; undefined if that of a part is not known. */
export function formationEnthalpyOf({ parts }: Mixture): number | undefined {
  if (parts.some(({ substance }) => substance.formationEnthalpy === undefined)) return undefined;
  return parts.reduce((sum, { substance, massFraction }) => sum + massFraction * (substance.formationEnthalpy ?? 0), 0);
}

interface PropertyTables {
  readonly specificHeat: Float64Array;
  readonly viscosity: Float64Array;
  readonly conductivity: Float64Array;
}

const tablesOfSubstances = new WeakMap<Substance, PropertyTables>();

function tablesOf(substance: Substance): PropertyTables {
  let tables = tablesOfSubstances.get(substance);
  if (!tables) {
    const specificHeat = tabulate(substance.specificHeat);
    const viscosity = tabulate(substance.viscosity);
    const conductivity = tabulate(substance.conductivity ?? ((index) => (viscosity[index] * specificHeat[index]) / substance.prandtl));
    tablesOfSubstances.set(substance, (tables = { specificHeat, viscosity, conductivity }));
  }
  return tables;
}

function weightedMean(parts: readonly Part[], weight: (part: Part) => number, table: (substance: Substance) => Float64Array): Float64Array {
  const total = parts.reduce((sum, part) => sum + weight(part), 0);
  const mean = new Float64Array(TABLE_LENGTH);
  for (const part of parts) {
    const share = weight(part) / total;
    const values = table(part.substance);
    for (let index = 0; index < TABLE_LENGTH; index++) mean[index] += share * values[index];
  }
  return mean;
}

/** A mixture diffuses as one mean molecule, unless the user has fixed the diffusivity of a part. */
function diffusivityOf(mixture: Mixture, background: Mixture): Float64Array {
  const kinetic = kineticDiffusivity(mixture, background);
  if (!mixture.parts.some(({ substance }) => substance.diffusivity)) return tabulate(kinetic);
  return weightedMean(mixture.parts, (part) => part.volumeFraction, (substance) => tabulate(substance.diffusivity ?? kinetic));
}

/**
 * Specific heat mixes by mass; viscosity and conductivity by volume fraction times the root of molar mass (Davidson, 1993).
 * As in FDS, sensible enthalpy is zero at 25 C, or under a constant ratio of specific heats at 0 K, where nothing has chemical enthalpy.
 */
export function trackMixture(
  mixture: Mixture,
  gas: { substances: readonly Substance[]; background: Mixture; constantGamma: boolean; ambientFraction: number },
): TrackedSpecies {
  const { id, parts, molarMass } = mixture;
  const davidson = (part: Part) => part.volumeFraction * Math.sqrt(part.substance.species.molarMass);
  const specificHeat = weightedMean(parts, (part) => part.massFraction, (substance) => tablesOf(substance).specificHeat);
  const enthalpy = integrate(specificHeat);
  const datum = gas.constantGamma ? 0 : lookUp(enthalpy, FORMATION_TEMPERATURE);
  const formation = ({ substance, massFraction }: Part) =>
    massFraction * (substance.formationEnthalpy ?? substance.specificHeat(FORMATION_TEMPERATURE) * FORMATION_TEMPERATURE);
  return {
    id,
    formula: parts.length === 1 && parts[0].substance.species.id === id ? parts[0].substance.species.formula : id,
    molarMass,
    composition: gas.substances.map((substance) => parts.find((part) => part.substance === substance)?.massFraction ?? 0),
    ambientFraction: gas.ambientFraction,
    specificHeat: toArray(specificHeat),
    enthalpy: toArray(enthalpy, -datum),
    formationEnthalpy: gas.constantGamma ? 0 : parts.reduce((sum, part) => sum + formation(part), 0),
    viscosity: toArray(weightedMean(parts, davidson, (substance) => tablesOf(substance).viscosity)),
    conductivity: toArray(weightedMean(parts, davidson, (substance) => tablesOf(substance).conductivity)),
    diffusivity: toArray(diffusivityOf(mixture, gas.background)),
  };
}

function toArray(table: Float64Array, offset = 0): number[] {
  const values: number[] = [];
  for (let index = 0; index < TABLE_LENGTH; index++) values.push(table[index] + offset);
  return values;
}
