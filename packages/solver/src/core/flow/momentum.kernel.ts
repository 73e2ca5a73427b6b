// du/dt = u x omega - grad H + p grad(1/rho) + ((rho - rho0) g + div tau)/rho (FDS Technical Reference Guide, momentum chapter).
// Walls and their corners are free of stress here: their shear comes from lists.
// H is that of the last step, and the projection corrects it.
import type { Axis } from '@firemesh/case';
import { divergenceAlong, faceRadiusAt, forFaces, inverseDistance, type PieceKernel, shifted, type Site } from '@firemesh/engine';
import { type Sign, SIGNS } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { advanced, STAGE, type StageStates, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { kineticEnergy, profileOf, stretching, velocityDivergence } from '../gas/state.kernel.ts';

/** The velocity and the head are of the first, and the viscosity of the second. */
type Levels = Pick<StageStates, 'from' | 'to'>;

/** On the edge to one side of a cell's upper face along `axis`: twice the vortex force, and four times the shear stress. */
function edge(gas: Gas, { from, to }: Levels, face: Site, axis: Axis, across: Axis, side: Sign): { vortex: number; stress: number } {
  const [own, other] = [from.velocity[axis], from.velocity[across]];
  const beside = shifted(face, across, side);
  const crossings = [0, 1].map((steps) => shifted(side > 0 ? face : beside, axis, steps));
  const [here, there] = crossings.map((cell) => gas.flags.flows(cell, across));
  const [open, wall] = [here && there, !(here || there)];
  // The vorticity shed by a corner or a rim sets the flow through a door, so these follow FDS: the gas behind a sheet counts as at
  // rest, as that in a solid does, and the jump in the flow across a rim, of a sheet or an open vent, makes none.
  const jump = (gas.flags.isGas(beside) && !open ? 0 : own.get(beside)) - own.get(face);
  const shear = wall ? 0 : jump * (side * inverseDistance(side > 0 ? face : beside, across));
  const rim = gas.flags.flows(beside, axis) && !(open || wall);
  const turning = rim ? 0 : (other.get(crossings[1]) - other.get(crossings[0])) * inverseDistance(face, axis);
  const pair = (cell: Site): number => to.viscosity.get(cell) + to.viscosity.get(shifted(cell, axis));
  return {
    vortex: (other.get(crossings[0]) + other.get(crossings[1])) * (turning - shear),
    stress: open ? (pair(face) + pair(beside)) * (shear + turning) : 0,
  };
}

/** Half the normal stress at the cell's centre. */
const normalStress = ({ from, to }: Levels, site: Site, axis: Axis): number =>
  to.viscosity.get(site) * (stretching(from, site, axis) - velocityDivergence(from, site) * (1 / 3));

/** Twice (tau_rr - tau_theta_theta)/r = 2 mu (du/dr - u/r)/r on a radial face of a cylindrical mesh. */
function hoopForce({ from, to }: Levels, site: Site): number {
  const [outer, inverseRadius] = [shifted(site, 0), 1 / faceRadiusAt(site, 0)];
  const strain = stretching(from, site, 0) + stretching(from, outer, 0) - 2 * from.velocity[0].get(site) * inverseRadius;
  return (to.viscosity.get(site) + to.viscosity.get(outer)) * strain * inverseRadius;
}

/** Twice the density over ambient on the face. Beyond an open boundary or a change of cell size, the cell inside stands for both. */
export function excessDensity(gas: Gas, site: Site, axis: Axis): number {
  const [lower, upper] = [site, shifted(site, axis)].map((cell) => gas.density.get(cell) - profileOf(gas.ambientDensity, cell));
  if (gas.model.atmosphere.stratified && axis === 2) {
    return gas.flags.conducts(site, axis) ? lower + upper : 2 * (gas.flags.isGas(site) ? lower : upper);
  }
  return lower + upper;
}

/** p grad(1/rho) times the distance between two cells, from p/rho and the density in each. */
export const baroclinic = (pressures: readonly number[], densities: readonly number[], inverseSum: number): number =>
  (pressures[0] + pressures[1]) * (densities[0] - densities[1]) * inverseSum;

export function acceleration(gas: Gas, stage: Levels, site: Site, axis: Axis): number {
  const { from } = stage;
  const { axes, cylindrical } = site.shape;
  const cells = [site, shifted(site, axis)];
  let vortex = 0;
  let force = (normalStress(stage, cells[1], axis) - normalStress(stage, site, axis)) * (4 * inverseDistance(site, axis));
  if (cylindrical && axis === 0) force += hoopForce(stage, site);
  for (const across of axes.filter((other) => other !== axis)) {
    const [lower, upper] = SIGNS.map((side) => edge(gas, stage, site, axis, across, side));
    vortex += lower.vortex + upper.vortex;
    force += divergenceAlong(site, across, lower.stress, upper.stress, 0.5);
  }
  force += excessDensity(gas, site, axis) * gas.model.atmosphere.gravity[axis];

  const densities = cells.map((cell) => gas.density.get(cell));
  const inverseSum = 1 / sum(densities);
  const heads = cells.map((cell) => from.head.get(cell));
  const pressures = cells.map((cell, side) => heads[side] - kineticEnergy(from, cell));
  const push = heads[0] - heads[1] + (gas.model.flow.baroclinic ? baroclinic(pressures, densities, inverseSum) : 0);
  return 0.25 * vortex + force * inverseSum + (gas.flags.conducts(site, axis) ? push * inverseDistance(site, axis) : 0);
}

export const momentumKernel = (gas: Gas): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'momentum', parameters: { stage: STAGE } }, (slab, { stage }) => {
    const states = statesOf(gas, stage);
    forFaces(slab, (site, axis) => {
      const velocity = advanced(stage, states.from.velocity[axis], site, acceleration(gas, states, site, axis));
      states.to.velocity[axis].set(site, gas.flags.flows(site, axis) ? velocity : 0);
    });
  });
