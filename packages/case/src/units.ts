import { ZERO_CELSIUS } from '@firemesh/formulas';

export { ZERO_CELSIUS };

/** Input files give energy in kJ and power in kW. */
export const KILO = 1000;

export function kelvin(celsius: number): number;
export function kelvin(celsius: number | undefined): number | undefined;
export function kelvin(celsius: number | undefined): number | undefined {
  return celsius === undefined ? undefined : celsius + ZERO_CELSIUS;
}
