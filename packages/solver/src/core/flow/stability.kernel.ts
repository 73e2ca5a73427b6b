// How fast the gas crosses a cell, by flow and by diffusion. Each rate (1/s) is the Courant number of a step of one second.
import type { Axis } from '@firemesh/case';
import { inverseWidth, shifted, type Site } from '@firemesh/engine';
import { sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';

/**
 * The diffusion number that may come on top of a Courant number of 1 in a cube. The shortest wave then grows, but only in the fastest few
 * cells, and it has left them a step later. FDS's limits allow 1.
 */
const DIFFUSION_ALLOWANCE = 0.4;

/** Along one axis, by the faster of the cell's two faces. */
export function axialRate(level: GasState, site: Site, axis: Axis): number {
  const speeds = [shifted(site, axis, -1), site].map((face) => Math.abs(level.velocity[axis].get(face)));
  return Math.max(...speeds) * inverseWidth(site, axis);
}

/** The norms of FDS's CFL_VELOCITY_NORM. */
export function crossingRate(gas: Gas, level: GasState, site: Site): number {
  const rates = site.shape.axes.map((axis) => axialRate(level, site, axis));
  const norm = gas.model.flow.velocityNorm;
  const advection = norm === 1 ? sum(rates) : norm === 2 ? Math.hypot(...rates) : Math.max(...rates);
  return advection + (norm === 3 ? 0 : Math.abs(gas.divergence.get(site)));
}

/** The largest turbulent diffusivity of momentum, heat or a species, over the kinematic viscosity. */
export const diffusivityRatio = ({ model: { flow, gases } }: Gas): number =>
  Math.max(1, 1 / flow.prandtl, ...gases.tracked.map(({ schmidt }) => 1 / (schmidt ?? flow.schmidt)));

/**
 * Flow and diffusion together. At an extremum a limiter takes upwind values, so both damp the shortest wave, by the factor
 * z = -2 (C + N) in a step, with N = 2 D dt sum(1/dx^2). The predictor-corrector amplifies it beyond z = -2, so it is the sum that must
 * stay under 1. That matters in flat cells, where both act along the short side and the eddy viscosity follows the long ones.
 */
export function transportRate(gas: Gas, level: GasState, site: Site): number {
  const curvatures = site.shape.axes.map((axis) => inverseWidth(site, axis) ** 2);
  const all = sum(curvatures);
  const beyondCube = all - curvatures.length * Math.min(...curvatures);
  const diffusivity = (2 * diffusivityRatio(gas) * level.viscosity.get(site)) / gas.density.get(site);
  const advection = crossingRate(gas, level, site);
  return advection + Math.max(diffusivity * beyondCube, diffusivity * all - DIFFUSION_ALLOWANCE * advection);
}
