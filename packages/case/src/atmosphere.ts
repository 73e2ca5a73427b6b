// The undisturbed air: its temperature, pressure and wind at a height (FDS User's Guide, "Wind and Atmospheric Stratification").
import type { Atmosphere, Drives, SurfaceLayer, Vector } from './model/index.ts';
import { evaluateRamp, interpolate } from './ramps.ts';

export const KARMAN = 0.41;
/** R/cp of air, which relates its potential temperature to its pressure. */
const POISSON_EXPONENT = 0.286;
/** J/(kg K) */
export const GAS_CONSTANT_OF_AIR = 289.1;
/** Steps of the hydrostatic integral. 1/T is so nearly constant that its error is below a part in a million. */
const PANELS = 64;

/** The level unit vector along which a wind from so many degrees east of north blows. It is exact at the four points of the compass. */
export function downwind(degrees: number): Vector {
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) + 0 : value);
  return [exact(-Math.sin((degrees * Math.PI) / 180)), exact(-Math.cos((degrees * Math.PI) / 180)), 0];
}

/** ln(z/z0) - Psi(z/L), with the similarity functions of Dyer (1974). Below z0 it keeps its value there. */
export function similarity(layer: Pick<SurfaceLayer, 'obukhovLength' | 'roughnessLength'>, of: 'wind' | 'heat', height: number): number {
  const { obukhovLength, roughnessLength } = layer;
  const above = Math.max(height, roughnessLength);
  const logarithm = Math.log(above / roughnessLength);
  if (obukhovLength > 0) return logarithm + (5 * above) / obukhovLength;
  const root = (1 - (16 * above) / obukhovLength) ** 0.25;
  const shared = Math.log((1 + root ** 2) / 2);
  return logarithm - (of === 'heat' ? 2 * shared : 2 * Math.log((1 + root) / 2) + shared - 2 * Math.atan(root) + Math.PI / 2);
}

/** m/s at a height above the ground. */
export const layerSpeed = (layer: SurfaceLayer, height: number): number =>
  height > layer.roughnessLength ? Math.max((layer.frictionVelocity / KARMAN) * similarity(layer, 'wind', height), 0) : 0;

/** m/s2 at a coordinate x and a time on the user's clock. */
export function gravityOf({ gravity, varyingGravity }: Atmosphere, x: number, time: number, drives: Drives): readonly number[] {
  return (
    varyingGravity?.map(({ value, inTime, alongX }) => value * (alongX ? interpolate(alongX, x) : evaluateRamp(inTime, time, drives))) ??
    gravity
  );
}

/** K at a coordinate z. */
export function ambientTemperature({ temperature, profile, groundLevel, gravity }: Atmosphere, z: number): number {
  switch (profile?.kind) {
    case undefined:
      return temperature;
    case 'lapse':
      return temperature + profile.rate * (z - groundLevel);
    case 'table':
      return temperature * interpolate(profile.table, z);
    case 'surfaceLayer': {
      // The theory gives the potential temperature, from which the true one falls away at the adiabatic rate g/cp.
      const { layer } = profile;
      const rise = similarity(layer, 'heat', z - groundLevel) - similarity(layer, 'heat', layer.referenceHeight);
      const adiabatic = ((POISSON_EXPONENT * gravity[2]) / GAS_CONSTANT_OF_AIR) * (z - groundLevel - layer.referenceHeight);
      return layer.referenceTemperature + (layer.temperatureScale / KARMAN) * rise + adiabatic;
    }
  }
}

/** Pa at a coordinate z, from dp/dz = g p/(R T), with g the upward component of gravity and R the gas constant (J/(kg K)). */
export function hydrostaticPressure(atmosphere: Atmosphere, gasConstant: number, z: number): number {
  const { pressure, stratified, gravity, groundLevel, profile } = atmosphere;
  if (!stratified) return pressure;
  const height = z - groundLevel;
  let coldness = 0;
  for (let panel = 0; profile && panel < PANELS; panel++) {
    coldness += 1 / ambientTemperature(atmosphere, groundLevel + ((panel + 0.5) * height) / PANELS);
  }
  return pressure * Math.exp((gravity[2] * height) / (gasConstant * (profile ? PANELS / coldness : atmosphere.temperature)));
}
