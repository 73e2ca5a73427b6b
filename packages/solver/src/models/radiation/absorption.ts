// The absorption coefficient of a mixture is the sum of those of its gases and soot, each taken alone, as in FDS.
// Here that sum is gathered into as few terms as possible, each a table in temperature and one concentration.
import { type Case, interpolate, type RadiationSettings } from '@firemesh/case';
import { ZERO_CELSIUS } from '@firemesh/formulas';
import { type AbsorptionFit, CONCENTRATION_NODES, GAS_FITS, MOST_SOOT, SOOT_FIT, SOOT_FIT_CONDITIONS } from './absorption-data.ts';
import { pathMean } from './spectra.ts';

/** The PATH_LENGTH (m) and RADTMP (K) of the fits. */
const FIT_PATH = 0.1;
const FIT_SOURCE = 900 + ZERO_CELSIUS;

/** FDS's bands of temperature (K), within which the coefficient is constant. */
export const LOWEST_TEMPERATURE = 270;
export const TEMPERATURE_STEP = 50;
export const ROWS = 45;
/** Even in the root of the concentration, which follows the curve where the bands of a gas saturate. */
export const COLUMNS = 32;

/** At a temperature (K): the absorption coefficient (1/m) against a concentration from 0 to 1. */
type Curves = (temperature: number) => (concentration: number) => number;

export interface Term {
  /** The concentration is the sum of the tracked species' partial densities with these weights, over the mixture's mass or moles. */
  readonly weights: readonly number[];
  readonly byMoles: boolean;
  readonly curves: Curves;
}

/** The logarithms of a fit's values at one temperature. */
function nodesAt(fit: AbsorptionFit, temperature: number): number[] {
  const [temperatures, ...nodes] = fit[0].map((_, column) => fit.map((row) => row[column]));
  return nodes.map((values) => interpolate({ arguments: temperatures, values: values.map(Math.log) }, temperature));
}

const sootCurves: Curves = (temperature) => {
  const perMass = Math.exp(nodesAt(SOOT_FIT, temperature)[0]);
  return (fraction) => perMass * Math.min(fraction, MOST_SOOT);
};

const gasCurves =
  (fit: AbsorptionFit): Curves =>
  (temperature) => {
    const table = { arguments: CONCENTRATION_NODES, values: nodesAt(fit, temperature) };
    return (fraction) => fraction && fraction * Math.exp(interpolate(table, Math.sqrt(Math.sqrt(fraction))));
  };

/** How the concentration of each RADCAL species in the case is found. */
export function absorberWeights({ gases: { primitive, tracked }, atmosphere }: Case): (Omit<Term, 'curves'> & { name: string })[] {
  return [...new Set(primitive.flatMap(({ absorbsAs }) => absorbsAs ?? []))].map((name) => {
    const byMoles = name !== 'SOOT';
    const perMass = primitive.map(({ absorbsAs, molarMass, solidDensity = SOOT_FIT_CONDITIONS.solidDensity }) => {
      if (absorbsAs !== name) return 0;
      if (byMoles) return 1 / molarMass;
      return (atmosphere.pressure / SOOT_FIT_CONDITIONS.pressure) * (SOOT_FIT_CONDITIONS.solidDensity / solidDensity);
    });
    const weights = tracked.map(({ composition }) => composition.reduce((total, share, index) => total + share * perMass[index], 0));
    return { name, weights, byMoles };
  });
}

/** The fits hold for FDS's default path and source. For others, they are scaled as the mean of the species' spectrum changes. */
function rescaled(name: string, fitted: Curves, { pathLength, sourceTemperature }: RadiationSettings): Curves {
  if (pathLength === FIT_PATH && sourceTemperature === FIT_SOURCE) return fitted;
  return (temperature) => {
    const fit = fitted(temperature);
    const wanted = pathMean(name, temperature, pathLength, sourceTemperature);
    const usual = pathMean(name, temperature, FIT_PATH, FIT_SOURCE);
    return (concentration) => (fit(concentration) * wanted(concentration)) / usual(concentration);
  };
}

/** One term for each RADCAL species in the case. */
const absorbers = (model: Case): Term[] =>
  absorberWeights(model).map(({ name, weights, byMoles }) => ({
    weights,
    byMoles,
    curves: rescaled(name, byMoles ? gasCurves(GAS_FITS[name]) : sootCurves, model.radiation),
  }));

/** What the absorbers of one tracked species, mixed into the background gas, add to the background's own, or that too. */
function foldedTerm({ gases: { tracked } }: Case, parts: readonly Term[], species: number, withBackground: boolean): Term {
  const curves: Curves = (temperature) => {
    const each = parts.map((part) => part.curves(temperature));
    function mixed(fraction: number): number {
      const moles = fraction / tracked[species].molarMass + (1 - fraction) / tracked[0].molarMass;
      return parts.reduce(
        (total, { weights, byMoles }, part) =>
          total + each[part]((fraction * weights[species] + (1 - fraction) * weights[0]) / (byMoles ? moles : 1)),
        0,
      );
    }
    const counted = withBackground ? 0 : mixed(0);
    return (fraction) => mixed(fraction) - counted;
  };
  return { weights: tracked.map((_, other) => Number(other === species)), byMoles: false, curves };
}

/** A gas that several species bring into the background keeps a term of its own, since its bands saturate. The rest go by species. */
export function absorptionTerms(model: Case): Term[] {
  const all = absorbers(model).filter(({ weights }) => weights.some((weight) => weight > 0));
  const shared = all.filter(({ weights, byMoles }) => byMoles && weights.slice(1).filter((weight) => weight > 0).length > 1);
  const rest = all.filter((term) => !shared.includes(term));
  const { tracked } = model.gases;
  const species = (tracked.length > 1 ? [...tracked.keys()].slice(1) : [0]).filter((each) =>
    rest.some(({ weights }) => weights[0] > 0 || weights[each] > 0),
  );
  return [...shared, ...species.map((each, position) => foldedTerm(model, rest, each, position === 0))];
}

/** The intercept and the slope in concentration, for each row and column. */
export function tabulate({ curves }: Term): Float32Array {
  const table = new Float32Array(2 * ROWS * COLUMNS);
  for (let row = 0, entry = 0; row < ROWS; row++) {
    const curve = curves(LOWEST_TEMPERATURE + (row + 0.5) * TEMPERATURE_STEP);
    for (let column = 0, value = curve(0); column < COLUMNS; column++) {
      const from = (column / COLUMNS) ** 2;
      const to = ((column + 1) / COLUMNS) ** 2;
      const next = curve(to);
      const slope = (next - value) / (to - from);
      table[entry++] = value - slope * from;
      table[entry++] = slope;
      value = next;
    }
  }
  return table;
}
