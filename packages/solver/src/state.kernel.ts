// Quantities that follow from the fields at one site.
import { GHOSTS } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { Axis } from '@firemesh/case';
import { type Field, shifted, type Site } from './fields.kernel.ts';
import type { Gas, Level } from './gas.ts';
import { divergenceAlong, inverseWidth, meanWidthAt, widthAt } from './metrics.kernel.ts';

/** A field that varies with height alone keeps one value for each plane, and one for each slot. */
export const profileOf = (field: Field, site: Site): number => field.get({ ...site, index: site.plane + GHOSTS });

/** K, of the undisturbed air at the cell's height. */
export const ambientTemperatureAt = ({ model: { atmosphere }, mixture, ambientPressure, ambientDensity }: Gas, site: Site): number =>
  atmosphere.profile
    ? profileOf(ambientPressure, site) / (mixture.gasConstant(mixture.ambientFractions) * profileOf(ambientDensity, site))
    : atmosphere.temperature;

/** The pressure in the equation of state (Pa). */
export const backgroundPressure = (gas: Gas, level: Level, site: Site): number =>
  profileOf(gas.ambientPressure, site) + (gas.pressurised ? level.overpressure.get(site) : 0);

export const partialDensitiesAt = (level: Level, site: Site): number[] => level.partialDensities.map((field) => field.get(site));

/** m/s at the cell's centre. */
export function centredVelocity(level: Level, site: Site, axis: Axis): number {
  const field = level.velocity[axis];
  return site.shape.axes.includes(axis) ? 0.5 * (field.get(site) + field.get(shifted(site, axis, -1))) : 0;
}

/** u^2/2 (m2/s2) at the cell's centre. */
export const kineticEnergy = (level: Level, site: Site): number =>
  0.5 * sum(site.shape.axes.map((axis) => centredVelocity(level, site, axis) ** 2));

/** The derivative of a velocity component along its own axis (1/s). */
export function stretching(level: Level, site: Site, axis: Axis): number {
  const field = level.velocity[axis];
  return (field.get(site) - field.get(shifted(site, axis, -1))) * inverseWidth(site, axis);
}

export const velocityDivergence = (level: Level, site: Site): number =>
  sum(
    site.shape.axes.map((axis) =>
      divergenceAlong(site, axis, level.velocity[axis].get(shifted(site, axis, -1)), level.velocity[axis].get(site)),
    ),
  );

/** The LES filter width (m). */
export function filterWidth({ model: { flow } }: Gas, site: Site): number {
  if (flow.filterWidth === 'mean') return meanWidthAt(site);
  return flow.filterWidth === 'largest' ? Math.max(...site.shape.axes.map((axis) => widthAt(site, axis))) : flow.filterWidth;
}

const hasImposedHeat = ({ model }: Gas): boolean => model.initialRegions.some((region) => region.heat !== undefined);

/** W/m3 of each reaction. */
export const reactionHeats = ({ model, burningRates }: Gas, site: Site): number[] =>
  burningRates.map((field, reaction) => field.get(site) * model.combustion!.reactions[reaction].heatOfCombustion);

const combustionHeat = (gas: Gas, site: Site): number => sum(reactionHeats(gas, site));

/** W/m3 */
export const heatRelease = (gas: Gas, site: Site): number =>
  combustionHeat(gas, site) + (hasImposedHeat(gas) ? gas.imposedHeat.get(site) : 0) + (gas.transfers?.surfaceHeat?.rate.get(site) ?? 0);

/** kg/(m3 s) of each tracked species from particles, mist and deposits. */
export const transferredMasses = ({ transfers, mixture }: Gas, site: Site): number[] =>
  mixture.gasConstants.map((_, species) => transfers?.masses[species]?.rate.get(site) ?? 0);

/** The part of the heat release (W/m3) that should be radiated, given `Burning.radiativeFraction`. */
export const nominalRadiation = (gas: Gas, site: Site, radiativeFraction: number): number =>
  radiativeFraction * (gas.flameRadiation?.get(site) ?? combustionHeat(gas, site)) +
  (hasImposedHeat(gas) ? gas.imposedRadiation.get(site) : 0);

/** The net gain by radiation (W/m3). Where radiation is not solved, the nominal part is lost. */
export const radiativeGain = (gas: Gas, site: Site, radiativeFraction: number): number =>
  gas.model.radiation.enabled ? gas.radiativeGain.get(site) : -nominalRadiation(gas, site, radiativeFraction);
