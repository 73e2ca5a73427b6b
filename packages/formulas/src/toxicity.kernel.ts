// Purser's fractional effective dose, as in the FDS User's Guide, "Fractional Effective Dose (FED)".

/** At rest, light work or heavy work. */
export type Activity = 1 | 2 | 3;

/** What a person breathes, as volume fractions. */
export interface Atmosphere {
  readonly oxygen: number;
  readonly carbonDioxide: number;
  readonly carbonMonoxide: number;
  readonly hydrogenCyanide: number;
  /** NO and NO2 together. */
  readonly nitrogenOxides: number;
  /** The sum over irritants of concentration (ppm) over lethal dose (ppm min). */
  readonly irritantRate: number;
}

const PPM = 1e6;
/** The dose of a minute at 1 ppm of carbon monoxide, for each activity. */
const CARBON_MONOXIDE_UPTAKE = [7.048625e-6, 2.7641667e-5, 8.2925e-5];
/** As in FDS, air with more oxygen than this adds no dose. */
const HYPOXIA_THRESHOLD = 0.2;

/** The share of an incapacitating dose that is taken in each second. */
export function doseRate(air: Atmosphere, activity: Activity = 2): number {
  const monoxide = CARBON_MONOXIDE_UPTAKE[activity - 1] * (PPM * air.carbonMonoxide) ** 1.036;
  // Nitrogen oxides protect against cyanide.
  const cyanide = (Math.exp((PPM / 43) * Math.max(air.hydrogenCyanide - air.nitrogenOxides, 0)) - 1) / 220;
  const oxides = (PPM / 1500) * air.nitrogenOxides;
  const hyperventilation = air.carbonDioxide > 0 ? Math.exp(19.03 * air.carbonDioxide + 2.0004) / 7.1 : 1;
  const hypoxia = air.oxygen < HYPOXIA_THRESHOLD ? Math.exp(0.54 * (20.9 - 100 * air.oxygen) - 8.13) : 0;
  return ((monoxide + cyanide + oxides + air.irritantRate) * hyperventilation + hypoxia) / 60;
}
