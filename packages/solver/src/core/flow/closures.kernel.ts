// The eddy viscosities (m2/s) that follow from the gradient of the velocity in one cell
// (FDS Technical Reference Guide, "Models for the Turbulent Viscosity").
import type { Axis } from '@firemesh/case';
import { inverseSpan, radiusAt, shifted, type Site, widthAt } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { dot } from '../gas/mixture.kernel.ts';
import { centredVelocity, filterWidth, kineticEnergy, stretching } from '../gas/state.kernel.ts';
import { slipFactor } from '../walls/wall-law.kernel.ts';

/** Three rows of three. */
export type Tensor = readonly (readonly number[])[];

/** The derivative of a velocity component along an axis. As in FDS, obstructions are at rest, and the gas slips along the exterior. */
function gradient(gas: Gas, level: GasState, site: Site, slip: number, component: Axis, axis: Axis): number {
  const { axes, cylindrical } = site.shape;
  if (cylindrical && axis === 1 && component === 1) return centredVelocity(level, site, 0) / radiusAt(site);
  if (!axes.includes(axis) || !axes.includes(component)) return 0;
  if (axis === component) return stretching(level, site, axis);
  const below = shifted(site, axis, -1);
  const above = shifted(site, axis);
  const { flags } = gas;
  // Like FDS it looks through a sheet, which makes the gas behind a rim viscous and so sets the flow under a thin soffit.
  const beyond = (face: Site, cell: Site): number =>
    flags.flows(face, axis) || (flags.isGas(cell) && flags.isNearWall(cell))
      ? centredVelocity(level, cell, component)
      : (flags.isImage(cell) ? 1 : flags.isExterior(cell) ? slip : 0) * centredVelocity(level, site, component);
  const lower = beyond(below, below);
  const upper = beyond(site, above);
  return (upper - lower) * inverseSpan(site, axis);
}

/** A row for each component (1/s). Given the molecular viscosity, the slip along the exterior is that of the law of the wall. */
export function velocityGradient(gas: Gas, level: GasState, site: Site, molecular?: number): Tensor {
  const slip =
    molecular === undefined
      ? 1
      : slipFactor((Math.sqrt(2 * kineticEnergy(level, site)) * (filterWidth(gas, site) / 2) * gas.density.get(site)) / molecular);
  return AXES.map((component) => AXES.map((axis) => gradient(gas, level, site, slip, component, axis)));
}

const symmetricPart = (tensor: Tensor): Tensor =>
  AXES.map((row) => AXES.map((column) => (row === column ? tensor[row][row] : 0.5 * (tensor[row][column] + tensor[column][row]))));

/** The strain without its trace. */
export function deviatoricStrain(gradients: Tensor): Tensor {
  const third = sum(AXES.map((axis) => gradients[axis][axis])) * (1 / 3);
  return symmetricPart(gradients).map((entries, row) => entries.map((entry, column) => (row === column ? entry - third : entry)));
}

export const contracted = (first: Tensor, second: Tensor): number => sum(AXES.map((row) => dot(first[row], second[row])));

/** |S| = sqrt(2 S:S) */
export const magnitude = (strain: Tensor): number => Math.sqrt(2 * contracted(strain, strain));

/** Smagorinsky: (C width)^2 |S|. */
export const smagorinsky = (gas: Gas, site: Site, gradients: Tensor): number =>
  (gas.model.flow.smagorinskyConstant * filterWidth(gas, site)) ** 2 * magnitude(deviatoricStrain(gradients));

/** Vreman (2004): c sqrt(B/(A:A)), with B the second invariant of A diag(width^2) A', and A the gradient. */
export function vreman(gas: Gas, site: Site, gradients: Tensor): number {
  const { vremanConstant, filterWidth: filter } = gas.model.flow;
  const scaled = gradients.map((row) => AXES.map((axis) => row[axis] * (filter === 'mean' ? widthAt(site, axis) : filterWidth(gas, site))));
  const invariant = sum(
    AXES.map((row) => {
      const first = scaled[row];
      const second = scaled[(row + 1) % 3];
      return dot(first, first) * dot(second, second) - dot(first, second) ** 2;
    }),
  );
  return vremanConstant * Math.sqrt(Math.max(invariant, 0) / (contracted(gradients, gradients) + 1e-30));
}

/** WALE, of Nicoud and Ducros (1999): from the strain S, the rotation Omega and the invariant Sd of the squared velocity gradient. */
export function wale(gas: Gas, site: Site, gradients: Tensor): number {
  const strains = symmetricPart(gradients);
  const spin = AXES.map((axis) => 0.5 * (gradients[(axis + 2) % 3][(axis + 1) % 3] - gradients[(axis + 1) % 3][(axis + 2) % 3]));
  const strain = contracted(strains, strains);
  const rotation = 2 * dot(spin, spin);
  // The guide's (S^4 + Omega^4)/6 + 2 S^2 Omega^2/3 + 2 IV, with IV = |S spin|^2 - S^2 Omega^2/2. It is not Sd^2 where the gas expands.
  const deviator = (strain - rotation) ** 2 * (1 / 6) + 2 * sum(strains.map((row) => dot(row, spin) ** 2));
  const length = gas.model.flow.waleConstant * filterWidth(gas, site);
  return (length ** 2 * deviator ** 1.5) / (strain ** 2.5 + deviator ** 1.25 + 1e-30);
}
