// The gas is taken to have the properties of air, whatever is in it (CFAST Technical Reference Guide, "Model Equations").
import { STANDARD_GRAVITY } from '@firemesh/formulas';

export const GRAVITY = STANDARD_GRAVITY;
export const SPECIFIC_HEAT = 1012;
export const HEAT_RATIO = 1.4;
export const GAS_CONSTANT = (SPECIFIC_HEAT * (HEAT_RATIO - 1)) / HEAT_RATIO;

/** Sutherland's law (Pa s). */
export const viscosity = (temperature: number): number => (1.458e-6 * temperature ** 1.5) / (temperature + 110.4);

/** Pa. Far below this difference a flow is linear in it, since the root's slope is infinite at zero. */
const CREEPING_PRESSURE = 1e-3;

/** Takes the root of a difference in pressure, and gives it back bent to a straight line near zero. */
export function softRoot(root: number): number {
  const pressure = root * root;
  return pressure / Math.sqrt(Math.sqrt(pressure * pressure + CREEPING_PRESSURE ** 2));
}
