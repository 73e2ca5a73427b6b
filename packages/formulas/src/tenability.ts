// Doses of heat and gas beside Purser's gas dose, which is in toxicity.kernel.ts.
import type { Atmosphere } from './toxicity.kernel.ts';

/** kW/m2 that bare skin bears for many minutes. */
const BEARABLE_FLUX = 2.5;

/**
 * The share of Purser's tolerable dose of heat that is taken in each second, in air at a temperature (C) and under incident radiation
 * (kW/m2). The tolerance times are 5e7 T^-3.4 and 1.33 q^-1.33 minutes (SFPE Handbook, 5th edition, equations 63.43, 63.44 and 63.48).
 */
export function purserHeatDoseRate(temperature: number, flux: number): number {
  const radiant = flux < BEARABLE_FLUX ? 0 : flux ** 1.33 / 1.33;
  return (Math.max(temperature, 0) ** 3.4 / 5e7 + radiant) / 60;
}

/** The N-gas doses at which a person loses consciousness, and dies. */
export const N_GAS_LIMITS = { incapacitating: 0.5, lethal: 1 } as const;

/**
 * The share of a lethal dose that is taken in each second by HAZARD I's N-gas model, as FPEtool 7.2.2 gives it (NISTIR 5486-1).
 * Carbon dioxide up to 5 % speeds the uptake of carbon monoxide, whose threshold of 1300 ppm allows for some cyanide.
 */
export function nGasDoseRate(air: Pick<Atmosphere, 'oxygen' | 'carbonDioxide' | 'carbonMonoxide'>): number {
  const monoxide = Math.max(1e6 * air.carbonMonoxide - 1300, 0) / (80_000 * (1 - 10 * Math.min(air.carbonDioxide, 0.05)));
  const hypoxia = Math.max(5.8 - 100 * air.oxygen, 0) / 9.2;
  return (monoxide + hypoxia) / 60;
}

/** The view of a rectangular layer (m) from a level surface at a distance (m) below its middle. */
export function layerViewFactor(length: number, width: number, distance: number): number {
  const term = (a: number, b: number): number => (a / Math.hypot(a, distance)) * Math.atan(b / Math.hypot(a, distance));
  return (2 / Math.PI) * (term(length / 2, width / 2) + term(width / 2, length / 2));
}
