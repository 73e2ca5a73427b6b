import { GAS_CONSTANT, STANDARD_PRESSURE, ZERO_CELSIUS } from './constants.ts';

const BOILING_POINT = 373.15;
/** J/(kg K) */
const VAPOUR_GAS_CONSTANT = GAS_CONSTANT / 18.01528;
/** J/kg at 0 C and at 100 C; the heat of vaporisation is all but linear in temperature. */
const LATENT_HEATS = [2500792, 2269008];

/** The heat of vaporisation of water over its gas constant (K). */
function latentTemperature(temperature: number): number {
  const share = (temperature - ZERO_CELSIUS) / (BOILING_POINT - ZERO_CELSIUS);
  return (LATENT_HEATS[0] + share * (LATENT_HEATS[1] - LATENT_HEATS[0])) / VAPOUR_GAS_CONSTANT;
}

/** The volume fraction of water in saturated air: Clausius-Clapeyron from the boiling point, with the mean heat of vaporisation. */
export function saturationFraction(temperature: number, pressure: number): number {
  const boiling = 1 / (1 / BOILING_POINT - Math.log(pressure / STANDARD_PRESSURE) / latentTemperature(BOILING_POINT));
  return temperature < boiling ? Math.exp(latentTemperature((temperature + boiling) / 2) * (1 / boiling - 1 / temperature)) : 1;
}
