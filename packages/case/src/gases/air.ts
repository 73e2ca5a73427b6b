import { ZERO_CELSIUS } from '../units.ts';
import { molarMassOf } from './formula.ts';
import { GAS_CONSTANT } from './properties.ts';

const STANDARD_PRESSURE = 101325;
const BOILING_POINT = 373.15;
const WATER_MOLAR_MASS = molarMassOf({ H: 2, O: 1 });

/** J/kg at 0 C and at 100 C; the heat of vaporisation is all but linear in temperature. */
const LATENT_HEATS = [2500792, 2269008];

/** The heat of vaporisation of water over its specific gas constant (K). */
function latentTemperature(temperature: number): number {
  const share = (temperature - ZERO_CELSIUS) / (BOILING_POINT - ZERO_CELSIUS);
  return ((LATENT_HEATS[0] + share * (LATENT_HEATS[1] - LATENT_HEATS[0])) * WATER_MOLAR_MASS) / GAS_CONSTANT;
}

/** The volume fraction of water in saturated air: Clausius-Clapeyron from the boiling point, with the mean heat of vaporisation. */
function saturation(temperature: number, pressure: number): number {
  const boiling = 1 / (1 / BOILING_POINT - Math.log(pressure / STANDARD_PRESSURE) / latentTemperature(BOILING_POINT));
  if (temperature >= boiling) return 1;
  return Math.exp(latentTemperature((temperature + boiling) / 2) * (1 / boiling - 1 / temperature));
}

export interface AirSettings {
  /** Mass fractions in dry air. */
  readonly oxygen: number;
  readonly carbonDioxide: number;
  /** Per cent. */
  readonly humidity: number;
  readonly temperature: number;
  readonly pressure: number;
}

export function dryAirMolarMass({ oxygen, carbonDioxide }: AirSettings): number {
  const nitrogen = 1 - oxygen - carbonDioxide;
  return 1 / (nitrogen / molarMassOf({ N: 2 }) + oxygen / molarMassOf({ O: 2 }) + carbonDioxide / molarMassOf({ C: 1, O: 2 }));
}

/** The mass fractions of the components of moist air. */
export function moistAir(air: AirSettings): [id: string, massFraction: number][] {
  const volumeFraction = (air.humidity / 100) * saturation(air.temperature, air.pressure);
  const waterMass = volumeFraction * WATER_MOLAR_MASS;
  const water = waterMass / (waterMass + (1 - volumeFraction) * dryAirMolarMass(air));
  return [
    ['NITROGEN', (1 - water) * (1 - air.oxygen - air.carbonDioxide)],
    ['OXYGEN', (1 - water) * air.oxygen],
    ['CARBON DIOXIDE', (1 - water) * air.carbonDioxide],
    ['WATER VAPOR', water],
  ];
}
