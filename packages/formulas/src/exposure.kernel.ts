import { STEFAN_BOLTZMANN } from './constants.ts';

/** W/m2 from a black body at a temperature (K). */
export const emission = (temperature: number): number => STEFAN_BOLTZMANN * temperature ** 4;

/**
 * Wickstrom's adiabatic surface temperature (K): the root of e (q - sigma T^4) + h (Tg - T) = 0, for incident radiation q (W/m2)
 * and a heat transfer coefficient h (W/(m2 K)). A surface that exchanges nothing gets the gas's temperature.
 */
export function adiabaticSurfaceTemperature(emissivity: number, incident: number, coefficient: number, gasTemperature: number): number {
  const convective = coefficient + 1e-12;
  const radiative = emissivity * STEFAN_BOLTZMANN + 1e-30;
  const gained = emissivity * incident + convective * gasTemperature;
  // Either loss alone gives an upper bound. The lesser is within 40 %, and Newton's method falls from it without overshoot.
  let temperature = Math.min(gained / convective, (gained / radiative) ** 0.25);
  for (let pass = 0; pass < 5; pass++) {
    const radiated = radiative * temperature ** 3;
    temperature = (gained + 3 * radiated * temperature) / (convective + 4 * radiated);
  }
  return temperature;
}
