import type { TrackedSpecies } from '../model/gases.ts';
import type { Mixture, Part } from './mixture.ts';
import { FORMATION_TEMPERATURE, integrate, kineticDiffusivity, lookUp, TABLE_LENGTH, tabulate } from './properties.ts';
import type { Substance } from './substance.ts';

type Tables = Readonly<Record<'specificHeat' | 'viscosity' | 'conductivity' | 'diffusivity', Float64Array>>;

/**
 * The property tables of the tracked species, of which the first is the background. Specific heat mixes by mass, diffusivity by volume,
 * and viscosity and conductivity by volume times the root of molar mass (Davidson, 1993). As in FDS, sensible enthalpy is zero at 25 C;
 * under a constant ratio of specific heats it is zero at 0 K, and no species has an enthalpy of formation of its own.
 */
export function trackMixtures(
  mixtures: readonly Mixture[],
  ambientFractions: readonly number[],
  substances: readonly Substance[],
  constantGamma: boolean,
): TrackedSpecies[] {
  const solvent = mixtures[0].parts.reduce((most, part) => (part.volumeFraction > most.volumeFraction ? part : most)).substance;
  const tables = new Map<Substance, Tables>();
  const tablesOf = ({ substance }: Part): Tables => {
    const found = tables.get(substance) ?? tabulateSubstance(substance, solvent);
    tables.set(substance, found);
    return found;
  };
  return mixtures.map(({ id, parts, molarMass }, index) => {
    const mean = (name: keyof Tables, weight: (part: Part) => number) =>
      weightedMean(
        parts.map((part) => tablesOf(part)[name]),
        parts.map(weight),
      );
    const davidson = (part: Part) => part.volumeFraction * Math.sqrt(part.substance.species.molarMass);
    const specificHeat = mean('specificHeat', (part) => part.massFraction);
    const enthalpy = integrate(specificHeat);
    const datum = constantGamma ? 0 : lookUp(enthalpy, FORMATION_TEMPERATURE);
    const { species } = parts[0].substance;
    return {
      id,
      formula: parts.length === 1 && species.id === id ? species.formula : id,
      molarMass,
      composition: substances.map((substance) => parts.find((part) => part.substance === substance)?.massFraction ?? 0),
      ambientFraction: ambientFractions[index],
      specificHeat,
      enthalpy: enthalpy.map((value) => value - datum),
      formationEnthalpy: constantGamma ? 0 : parts.reduce((sum, part) => sum + part.massFraction * formationEnthalpy(part.substance), 0),
      viscosity: mean('viscosity', davidson),
      conductivity: mean('conductivity', davidson),
      diffusivity: mean('diffusivity', (part) => part.volumeFraction),
    };
  });
}

/** A gas with no data has a constant specific heat, and no enthalpy at 0 K. */
function formationEnthalpy(substance: Substance): number {
  return substance.formationEnthalpy ?? substance.specificHeat(FORMATION_TEMPERATURE) * FORMATION_TEMPERATURE;
}

/** As in FDS, a gas diffuses into the main component of the background: nitrogen, for air. */
function tabulateSubstance(substance: Substance, solvent: Substance): Tables {
  const molecule = ({ species, lennardJones }: Substance) => ({ molarMass: species.molarMass, lennardJones });
  const specificHeat = tabulate(substance.specificHeat);
  const viscosity = tabulate(substance.viscosity);
  return {
    specificHeat,
    viscosity,
    conductivity: tabulate(substance.conductivity ?? ((kelvins) => (viscosity[kelvins] * specificHeat[kelvins]) / substance.prandtl)),
    diffusivity: tabulate(substance.diffusivity ?? kineticDiffusivity(molecule(substance), molecule(solvent))),
  };
}

function weightedMean(tables: readonly Float64Array[], weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean: number[] = [];
  for (let index = 0; index < TABLE_LENGTH; index++) {
    let sum = 0;
    for (let which = 0; which < tables.length; which++) sum += (weights[which] / total) * tables[which][index];
    mean.push(sum);
  }
  return mean;
}
