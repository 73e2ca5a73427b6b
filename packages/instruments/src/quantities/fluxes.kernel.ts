// What crosses the upper face of a cell.
import type { Axis } from '@firemesh/case';
import { type Field, shifted, type Site } from '@firemesh/engine';
import { dot, energyFlux, type Face, type Gas, limitedFace, speciesFluxes } from '@firemesh/solver';

/** m/s. Nothing moves across a 2-D mesh. */
export const faceVelocity = (gas: Gas, site: Site, axis: Axis): number =>
  site.shape.axes.includes(axis) ? gas.current.velocity[axis].get(site) : 0;

/** The mean of the two cells; where the gas ends at the face, the value on its side. */
function onFace(gas: Gas, field: Field, site: Site, axis: Axis): number {
  const [lower, upper] = [site, shifted(site, axis)].map((cell) => field.get(cell));
  return gas.flags.conducts(site, axis) ? 0.5 * (lower + upper) : gas.flags.isGas(site) ? lower : upper;
}

/** kg/(m2 s) of each tracked species, from the mean of the cells on either side. */
export const estimatedFluxes = (gas: Gas, site: Site, axis: Axis): number[] =>
  gas.current.partialDensities.map((field) => onFace(gas, field, site, axis) * faceVelocity(gas, site, axis));

const solversFace = (gas: Gas, site: Site, axis: Axis): Face => limitedFace(gas, gas.current, gas.current.velocity[axis], site, axis);

/** kg/(m2 s) of each tracked species, as the solver transports them between two cells of gas. */
export function transportedFluxes(gas: Gas, site: Site, axis: Axis, diffusing: boolean): number[] {
  const estimates = estimatedFluxes(gas, site, axis);
  if (!site.shape.axes.includes(axis)) return estimates;
  const face = solversFace(gas, site, axis);
  const fluxes = diffusing ? speciesFluxes(gas, gas.current, face) : face.carried.map((carried) => carried * face.velocity);
  return fluxes.map((flux, species) => (gas.flags.conducts(site, axis) ? flux : estimates[species]));
}

/** W/m2 by conduction, and of sensible enthalpy above that of the same gas at ambient temperature. */
export function enthalpyFlux(gas: Gas, site: Site, axis: Axis): number {
  if (!site.shape.axes.includes(axis)) return 0;
  const {
    mixture,
    model: { atmosphere },
  } = gas;
  const fluxes = transportedFluxes(gas, site, axis, true);
  const carried = gas.flags.conducts(site, axis)
    ? energyFlux(gas, gas.current, solversFace(gas, site, axis), fluxes)
    : dot(fluxes, mixture.enthalpies(onFace(gas, gas.temperature, site, axis)));
  return carried - dot(fluxes, mixture.enthalpies(atmosphere.temperature));
}
