// The evaporation of a pool of one or more liquids, by the film model (FDS Technical Reference Guide, "Liquid Fuels").
import { GAS_CONSTANT } from '@firemesh/formulas';
import { clamp, loop, sum, variable } from '@firemesh/kernel';
import type { Mixture } from '../../core/gas/mixture.kernel.ts';
import { NOTHING, type Sample } from './sample.kernel.ts';

/** The vapours' share of the gas at the surface is kept this far from 1. Beyond it the pool boils, and evaporates all that it can. */
const SATURATED = 0.9999;
/** K: the surface's temperature is sought this far to either side of its last. */
const REACH = 500;
const HALVINGS = 22;

/** The gas over a solid. */
export interface Surroundings {
  readonly mixture: Mixture;
  /** K, Pa and m/s. */
  readonly temperature: number;
  readonly pressure: number;
  readonly speed: number;
  /** The volume fraction of oxygen, and the mass fraction of each tracked species. */
  readonly oxygen: number;
  readonly fractions: readonly number[];
  /** m: the length in the correlations. */
  readonly length: number;
}

/** For each material of a solid: its share of the volume at the surface, and the most that can evaporate (kg/(m2 s)). */
export interface Pool {
  readonly shares: readonly number[];
  readonly stocks: readonly number[];
}

/** kg/(m2 s) of each material, against the surface's temperature. The film's properties are those at its last. */
function evaporationRates(
  { rows, curveOf }: Sample,
  { shares, stocks }: Pool,
  gas: Surroundings,
  last: number,
): (temperature: number) => number[] {
  const { materials, solid } = rows;
  const { mixture, length } = gas;
  const film = last + (gas.temperature - last) * (1 / 3);
  const airMass = GAS_CONSTANT / mixture.gasConstants[0];
  const ofLiquids = (value: (liquid: NonNullable<(typeof materials)[number]['liquid']>, place: number) => number): number[] =>
    materials.map(({ liquid }, place) => (liquid ? value(liquid, place) : 0));
  // Clausius and Clapeyron's equation is integrated down from the boiling point, so it takes the mean of the heats there and here.
  const heats = ofLiquids(
    ({ heatOfVaporization }, place) => 0.5 * (heatOfVaporization + curveOf(materials[place].reactions[0].heat)(last)),
  );
  const vapoursAt = (temperature: number) => {
    const pressures = ofLiquids(({ molarMass, boilingTemperature }, place) => {
      const exponent = ((heats[place] * molarMass) / GAS_CONSTANT) * (1 / boilingTemperature - 1 / temperature);
      return shares[place] * Math.exp(exponent) + NOTHING;
    });
    const volumes = pressures.map((each) => each * Math.min(SATURATED / sum(pressures), 1));
    const masses = ofLiquids(({ molarMass }, place) => molarMass * volumes[place]);
    const meanMass = sum(masses) + (1 - sum(volumes)) * airMass;
    // Liquids that count as one vapour share it as they do at the surface.
    const beyond = ofLiquids(
      ({ vapour }, place) =>
        (gas.fractions[vapour] * masses[place]) / sum(ofLiquids((other, each) => (other.vapour === vapour ? masses[each] : 0))),
    );
    return { pressures, volumes, beyond, atSurface: masses.map((mass) => mass / meanMass) };
  };
  // kg/(m2 s). The film lies a third of the way from the surface to the gas, in its mixture as in its temperature.
  const transferThrough = ({ volumes, beyond, atSurface }: ReturnType<typeof vapoursAt>): number => {
    const dilution = Math.max(1 - sum(atSurface), 0) / Math.max(1 - sum(beyond), 1e-10);
    const fractions = gas.fractions.map((fraction, species) => {
      const isVapour = materials.some(({ liquid }) => liquid?.vapour === species);
      const own = isVapour ? sum(ofLiquids(({ vapour }, place) => (vapour === species ? atSurface[place] : 0))) : dilution * fraction;
      return own + (fraction - own) * (1 / 3);
    });
    const density = gas.pressure / (mixture.gasConstant(fractions) * film);
    const diffusivities = mixture.transport('diffusivity', film);
    const diffusivity = sum(ofLiquids(({ vapour }, place) => volumes[place] * diffusivities[vapour])) / sum(volumes);
    const reynolds = (density * gas.speed * length) / mixture.mixed('viscosity', gas.fractions, film);
    const schmidt = Math.cbrt(mixture.mixed('viscosity', fractions, film) / (density * diffusivity));
    const sherwood = solid.shape === 'sphere' ? 2 + 0.6 * schmidt * Math.sqrt(reynolds) : 0.037 * schmidt * reynolds ** 0.8;
    return (solid.reactive!.massTransfer ?? (sherwood * diffusivity) / length) * density;
  };
  const transfer = transferThrough(vapoursAt(last));
  return (temperature) => {
    const { pressures, beyond, atSurface } = vapoursAt(temperature);
    const spalding = Math.max((sum(atSurface) - sum(beyond)) / (1 - sum(atSurface)), 1e-10);
    const conductance = transfer * Math.log(1 + spalding);
    const boiling = 1e3 * Math.max(sum(pressures) - 1, 0);
    return ofLiquids((_, place) => {
      const share = atSurface[place] + (atSurface[place] - beyond[place]) / spalding;
      return clamp((spalding > 1e-10 ? conductance * share : 0) + boiling * atSurface[place], 0, stocks[place]);
    });
  };
}

/**
 * Finds the temperature at which the heat that the face has to spare, `surplus(T)` in W/m2, is what evaporation takes. Returns the rate
 * of each material, and the heat that they take. The rates rise without bound at the boiling point, so it halves an interval.
 */
export function evaporate(sample: Sample, pool: Pool, gas: Surroundings, last: number, surplus: (temperature: number) => number) {
  const ratesAt = evaporationRates(sample, pool, gas, last);
  const heats = sample.rows.materials.map(({ liquid, reactions }) => (liquid ? Math.max(sample.curveOf(reactions[0].heat)(last), 1) : 0));
  const heatOf = (rates: readonly number[]): number => sum(rates.map((rate, place) => rate * heats[place]));
  const low = variable(Math.max(last - REACH, 1));
  const width = variable(2 * REACH);
  loop(0, HALVINGS, () => {
    const middle = low.get() + 0.5 * width.get();
    low.set(surplus(middle) > heatOf(ratesAt(middle)) ? middle : low.get());
    width.set(0.5 * width.get());
  });
  const high = low.get() + width.get();
  const steep = ratesAt(high);
  const rates = steep.map((rate) => rate * clamp(surplus(high) / (heatOf(steep) + NOTHING), 0, 1));
  return { rates, heat: heatOf(rates) };
}
