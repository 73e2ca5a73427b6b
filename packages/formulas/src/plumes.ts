// Fire plumes and ceiling jets (CFAST Technical Reference Guide, "The Fire Plume"). Units are W, m, s, kg and K.
import { STANDARD_GRAVITY } from './constants.ts';

/** The air about a plume. */
export interface Surroundings {
  readonly temperature: number;
  readonly density: number;
  readonly specificHeat: number;
}

/** rho cp T sqrt(g): a fire of this many watts and 1 m across has a Froude number Q* of 1. */
const unitFire = ({ temperature, density, specificHeat }: Surroundings): number =>
  density * specificHeat * temperature * Math.sqrt(STANDARD_GRAVITY);

/** D* (m), which is D Q*^(2/5) for a fire of any diameter D. */
export const fireLength = (heatRelease: number, air: Surroundings): number => (heatRelease / unitFire(air)) ** 0.4;

/** Heskestad's mean flame height L = 3.7 D* - 1.02 D, or zero for a fire too wide to have one flame. */
export const flameHeight = (length: number, diameter: number): number => Math.max(0, 3.7 * length - 1.02 * diameter);

/** The same in normal air, as handbooks give it: L = 0.235 Q^(2/5) - 1.02 D, in kW. */
export const meanFlameHeight = (heatRelease: number, diameter: number): number =>
  Math.max(0, 0.235 * (heatRelease / 1000) ** 0.4 - 1.02 * diameter);

/** Heskestad's z0 = 1.4 D* - 1.02 D, above the fire's base. */
export const virtualOrigin = (length: number, diameter: number): number => 1.4 * length - 1.02 * diameter;

/**
 * Heskestad's mass flow at a height above the base: 0.071 Qc^(1/3) (z - z0)^(5/3) + 0.0018 Qc in kW and normal air.
 * Below the flame's tip it is proportional to the height.
 */
export function heskestadFlow(heatRelease: number, convected: number, diameter: number, height: number, air: Surroundings): number {
  if (!(convected > 0 && height > 0)) return 0;
  const length = fireLength(heatRelease, air);
  const level = Math.max(height, flameHeight(length, diameter));
  const rise = level - virtualOrigin(length, diameter);
  const enthalpy = air.specificHeat * air.temperature;
  const far = Math.cbrt((STANDARD_GRAVITY * air.density * air.density * convected * rise * rise) / enthalpy) * rise;
  return (0.196 * (far + (2.9 * convected) / enthalpy) * height) / level;
}

/**
 * McCaffrey's mass flow: m/Q = 0.011 x^0.566, 0.026 x^0.909 and 0.124 x^1.895 in the flame, the intermittent region and the plume,
 * with x = z/Q^0.4 in kW. Each law holds where it is the largest, which joins them near x = 0.08 and 0.20 without a jump.
 */
export function mcCaffreyFlow(heatRelease: number, height: number): number {
  if (!(heatRelease > 0 && height > 0)) return 0;
  const kilowatts = heatRelease / 1000;
  const scaled = height / kilowatts ** 0.4;
  return kilowatts * Math.max(0.011 * scaled ** 0.566, 0.026 * scaled ** 0.909, 0.124 * scaled ** 1.895);
}

/** Heskestad's rise in temperature on the axis, at a height above the virtual origin; at most that of a flame, 900 K. */
export function plumeTemperatureRise(convected: number, rise: number, air: Surroundings): number {
  if (rise <= 0) return 900;
  return Math.min(900, (9.1 * air.temperature * Math.cbrt((convected / (unitFire(air) * rise)) ** 2)) / rise);
}

/** Heskestad's speed on the axis, which is greatest where the rise in temperature is 650 K. */
export function plumeSpeed(convected: number, rise: number, air: Surroundings): number {
  const buoyancy = (STANDARD_GRAVITY * convected) / (air.specificHeat * air.density * air.temperature);
  const greatest = 2.2 * ((650 * STANDARD_GRAVITY * buoyancy) / air.temperature) ** 0.2;
  return rise > 0 ? Math.min(greatest, 3.4 * Math.cbrt(buoyancy / rise)) : greatest;
}

/** Under an open ceiling at `height` above the fire: the jet's rise in temperature as a share of the plume's (Alpert and Heskestad). */
export const jetTemperatureShare = (radius: number, height: number): number =>
  Math.min(1, ((0.225 + 0.27 * 0.2) / (0.225 + (0.27 * radius) / height)) ** (4 / 3));

/** The jet's speed under an open ceiling. */
export const jetSpeed = (heatRelease: number, radius: number, height: number, air: Surroundings): number =>
  Math.sqrt(STANDARD_GRAVITY) * Math.cbrt(heatRelease / (unitFire(air) * height)) * Math.min(3.61, 1.06 * (radius / height) ** -0.69);

/** Motevalli and Marks's depth at which the jet's rise in temperature has fallen to 1/e. */
export const jetThickness = (radius: number, height: number): number =>
  -0.112 * height * Math.expm1(-2.24 * Math.max(radius / height, 0.26));

/** Delichatsios's share of the plume's rise in temperature at a distance along a corridor. */
export function corridorTemperatureShare(distance: number, height: number, width: number): number {
  const slenderness = Math.cbrt(height / width);
  return 0.37 * slenderness * Math.exp((-0.16 * distance) / (height * slenderness));
}

export const corridorSpeed = (temperatureRise: number, height: number, width: number): number =>
  0.114 * Math.sqrt(height * temperatureRise) * (height / width) ** (1 / 6);

/** Poreh's mass flow that a sheet of gas entrains as it spills from an opening and travels a height, carrying `heat` watts of excess. */
export const spillEntrainment = (heat: number, width: number, height: number, air: Surroundings): number =>
  0.44 * Math.cbrt((STANDARD_GRAVITY * (air.density * width) ** 2 * heat) / (air.specificHeat * air.temperature)) * height;

/** Evans's time constant (s) for the decay of a sprinklered fire: 3 w^-1.8, with the spray density w in mm/s. It is given here in m/s. */
export const suppressionTime = (sprayDensity: number): number => 3 * (1000 * sprayDensity) ** -1.8;
