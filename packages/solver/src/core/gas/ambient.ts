// The undisturbed air.
import { ambientTemperature, type Case, hydrostaticPressure } from '@firemesh/case';
import { GAS_CONSTANT, STEFAN_BOLTZMANN } from '@firemesh/formulas';
import { sum } from '@firemesh/kernel';

/** J/(kg K) */
const ambientGasConstant = ({ gases }: Case): number =>
  sum(gases.tracked.map(({ ambientFraction, molarMass }) => ambientFraction * (GAS_CONSTANT / molarMass)));

/** Pa at a height (m). */
export const ambientPressure = (model: Case, height: number): number =>
  hydrostaticPressure(model.atmosphere, ambientGasConstant(model), height);

/** kg/m3 of each tracked species at a height (m). */
export function ambientPartialDensities(model: Case, height: number): number[] {
  const density = ambientPressure(model, height) / (ambientGasConstant(model) * ambientTemperature(model.atmosphere, height));
  return model.gases.tracked.map(({ ambientFraction }) => ambientFraction * density);
}

/** W/m2 that fall on a wall from black surroundings at the ambient temperature. */
export const ambientRadiation = ({ atmosphere }: Case): number => STEFAN_BOLTZMANN * atmosphere.temperature ** 4;
