// Air as the hand calculations take it: an ideal gas at one atmosphere, with a constant specific heat.
import { ZERO_CELSIUS } from '@firemesh/formulas';

/** m/s2, rounded as it is in the published calculations. */
export const GRAVITY = 9.81;
/** kJ/(kg K) */
export const SPECIFIC_HEAT = 1.005;
/** Density times temperature, kg K/m3. */
export const DENSITY_KELVIN = 353;
/** C */
export const FLASHOVER_TEMPERATURE = 600;

export const kelvin = (celsius: number): number => celsius + ZERO_CELSIUS;
export const celsius = (kelvin: number): number => kelvin - ZERO_CELSIUS;

/** kg/m3 at a temperature in C. */
export const density = (temperature: number): number => DENSITY_KELVIN / kelvin(temperature);

/** C, of a mass (kg) of gas that fills a volume (m3). */
export const temperatureOf = (mass: number, volume: number): number => celsius((DENSITY_KELVIN * volume) / mass);

/** m3/s by which a heat flow (kW) makes gas expand, whatever its temperature. */
export const expansion = (heat: number, specificHeat = SPECIFIC_HEAT): number => heat / (DENSITY_KELVIN * specificHeat);

/** Pa between two columns of gas, of a height (m) and at two temperatures (C). */
export const head = (cold: number, hot: number, height: number): number => (density(cold) - density(hot)) * GRAVITY * height;
