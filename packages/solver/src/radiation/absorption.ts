// The absorption coefficient of a mixture: the sum of those of its gases and soot, each taken alone, as in FDS.
import { type Case, interpolate, type PrimitiveSpecies } from '@firemesh/case';
import { type AbsorptionFit, CONCENTRATION_NODES, GAS_FITS, MOST_SOOT, SOOT_FIT, SOOT_FIT_CONDITIONS } from './absorption-data.ts';

/** The logarithms of a fit's values at one temperature. */
function nodesAt(fit: AbsorptionFit, temperature: number): number[] {
  const [temperatures, ...nodes] = fit[0].map((_, column) => fit.map((row) => row[column]));
  return nodes.map((values) => interpolate({ arguments: temperatures, values: values.map(Math.log) }, temperature));
}

/** 1/m, from the species' mass and mole fractions. */
function speciesAbsorption(species: PrimitiveSpecies, temperature: number, pressure: number): (byMass: number, byMoles: number) => number {
  const { absorbsAs, solidDensity = SOOT_FIT_CONDITIONS.solidDensity } = species;
  if (absorbsAs === undefined) return () => 0;
  if (absorbsAs === 'SOOT') {
    const scale = (pressure / SOOT_FIT_CONDITIONS.pressure) * (SOOT_FIT_CONDITIONS.solidDensity / solidDensity);
    const perMass = scale * Math.exp(nodesAt(SOOT_FIT, temperature)[0]);
    return (byMass) => perMass * Math.min(byMass, MOST_SOOT);
  }
  const table = { arguments: CONCENTRATION_NODES, values: nodesAt(GAS_FITS[absorbsAs], temperature) };
  return (_, byMoles) => byMoles && byMoles * Math.exp(interpolate(table, Math.sqrt(Math.sqrt(byMoles))));
}

/** At one temperature (K): the absorption coefficient (1/m) of the background gas with a mass fraction of one tracked species in it. */
export function binaryAbsorption({ gases, atmosphere }: Case, temperature: number): (species: number, fraction: number) => number {
  const { primitive, tracked } = gases;
  const parts = primitive.map((each) => speciesAbsorption(each, temperature, atmosphere.pressure));
  return (species, fraction) => {
    const [own, background] = [tracked[species], tracked[0]];
    const moles = fraction / own.molarMass + (1 - fraction) / background.molarMass;
    let total = 0;
    for (let index = 0; index < parts.length; index++) {
      const byMass = fraction * own.composition[index] + (1 - fraction) * background.composition[index];
      total += parts[index](byMass, byMass / primitive[index].molarMass / moles);
    }
    return total;
  };
}

/** FDS's bands of temperature (K), within which the coefficient is constant. */
export const LOWEST_TEMPERATURE = 270;
export const TEMPERATURE_STEP = 50;
export const ROWS = 45;
/** Even in the root of the mass fraction, which follows the curve where the bands of a gas saturate. */
export const COLUMNS = 32;

/**
 * What a tracked species adds to the background's absorption, as the intercept and slope in its mass fraction for each row and column.
 * One table of a case holds the background's own as well.
 */
export function absorptionTable(model: Case, species: number, withBackground: boolean): Float32Array {
  const table = new Float32Array(2 * ROWS * COLUMNS);
  for (let row = 0; row < ROWS; row++) {
    const absorption = binaryAbsorption(model, LOWEST_TEMPERATURE + (row + 0.5) * TEMPERATURE_STEP);
    let value = absorption(species, 0);
    const counted = withBackground ? 0 : value;
    for (let column = 0; column < COLUMNS; column++) {
      const [from, to] = [(column / COLUMNS) ** 2, ((column + 1) / COLUMNS) ** 2];
      const next = absorption(species, to);
      const slope = (next - value) / (to - from);
      table.set([value - counted - slope * from, slope], 2 * (row * COLUMNS + column));
      value = next;
    }
  }
  return table;
}
