// Quantities that follow from the fields at one site.
import type { Axis } from '@firemesh/case';
import { divergenceAlong, elementAt, type Field, IN_MESH, inverseWidth, meanWidthAt, shifted, type Site, widthAt } from '@firemesh/engine';
import { GHOSTS } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { GasState } from './fields.ts';
import type { Gas } from './gas.ts';

/** A field that varies with height alone keeps one value for each plane, and one for each slot. */
export const profileOf = (field: Field, site: Site): number => field.get(elementAt(site, site.plane + GHOSTS, IN_MESH));

/** K, of the undisturbed air at the cell's height. */
export const ambientTemperatureAt = ({ model: { atmosphere }, mixture, ambientPressure, ambientDensity }: Gas, site: Site): number =>
  atmosphere.profile
    ? profileOf(ambientPressure, site) / (mixture.gasConstant(mixture.ambientFractions) * profileOf(ambientDensity, site))
    : atmosphere.temperature;

/** The pressure in the equation of state (Pa). */
export const backgroundPressure = (gas: Gas, level: GasState, site: Site): number =>
  profileOf(gas.ambientPressure, site) + (gas.pressurised ? level.overpressure.get(site) : 0);

export const partialDensitiesAt = (level: GasState, site: Site): number[] => level.partialDensities.map((field) => field.get(site));

/** m/s at the cell's centre. */
export function centredVelocity(level: GasState, site: Site, axis: Axis): number {
  const field = level.velocity[axis];
  return site.shape.axes.includes(axis) ? 0.5 * (field.get(site) + field.get(shifted(site, axis, -1))) : 0;
}

/** u^2/2 (m2/s2) at the cell's centre. */
export const kineticEnergy = (level: GasState, site: Site): number =>
  0.5 * sum(site.shape.axes.map((axis) => centredVelocity(level, site, axis) ** 2));

/** The derivative of a velocity component along its own axis (1/s). */
export function stretching(level: GasState, site: Site, axis: Axis): number {
  const field = level.velocity[axis];
  return (field.get(site) - field.get(shifted(site, axis, -1))) * inverseWidth(site, axis);
}

export const velocityDivergence = (level: GasState, site: Site): number =>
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
