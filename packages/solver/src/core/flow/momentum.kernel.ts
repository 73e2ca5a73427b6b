// du/dt = u x omega - grad H + p grad(1/rho) + ((rho - rho0) g + div tau)/rho (FDS Technical Reference Guide, momentum chapter).
// Walls and their corners are free of stress here: their shear comes from lists.
// H is that of the last step, and the projection corrects it.
import type { Axis } from '@firemesh/case';
import { divergenceAlong, faceRadiusAt, forFaces, inverseDistance, type PieceKernel, shifted, type Site, widthAt } from '@firemesh/engine';
import { type Sign, SIGNS } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { advanced, STAGE, type StageStates, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { kineticEnergy, profileOf, stretching, velocityDivergence } from '../gas/state.kernel.ts';

/** The velocity and the head are of the first, and the viscosity of the second. */
type Levels = Pick<StageStates, 'from' | 'to'>;

/** Where the upper face of `cell` along `axis` meets the faces normal to `across`, on one side of it. */
interface Edge {
  readonly cell: Site;
  readonly axis: Axis;
  readonly across: Axis;
  readonly side: Sign;
  /** The cell whose upper face along `axis` lies beyond the edge. */
  readonly beside: Site;
  /** The two faces normal to `across` that meet at the edge, in their order along `axis`. */
  readonly crossings: readonly Site[];
  /** Both of those faces are open, or both are walls. With one of each, the edge is a corner or a rim. */
  readonly isOpen: boolean;
  readonly isWall: boolean;
}

function edgeOf({ flags }: Gas, cell: Site, axis: Axis, across: Axis, side: Sign): Edge {
  const beside = shifted(cell, across, side);
  const first = side > 0 ? cell : beside;
  const crossings = [first, shifted(first, axis)];
  const flows = crossings.map((face) => flags.flows(face, across));
  return { cell, axis, across, side, beside, crossings, isOpen: flows[0] && flows[1], isWall: !(flows[0] || flows[1]) };
}

/** Whether gas may leave through a wall. A ramp can reverse any given flow. */
const hasExtracts = ({ model }: Gas): boolean =>
  model.ventilation !== undefined || model.surfaces.some(({ flow }) => flow.kind !== 'closed' && flow.kind !== 'speciesFlux');

/**
 * The two velocity gradients on an edge (1/s), with u along `axis` (x) and v along `across` (y). The vorticity that a corner or a rim
 * sheds sets the flow through a door, so these follow FDS: the gas behind a thin wall counts as at rest, as that in a solid does, and
 * the jump in the flow across a rim, of a thin wall or an open vent, makes no vorticity.
 * Along a wall, the jump v at the end of a vent that blows sheds the circulation v^2/2 in each second, which makes its jet. An extract
 * sheds none, since its gas comes from the room.
 */
function gradientsOn(gas: Gas, { velocity }: GasState, edge: Edge): { duDy: number; dvDx: number } {
  const { flags } = gas;
  const { cell, axis, across, side, beside, crossings, isOpen, isWall } = edge;
  const u = velocity[axis];
  const v = velocity[across];
  // With gas on one side alone, the face beyond the edge is a wall's, and has the velocity of any vent there.
  const isBehindThinWall = flags.isGas(beside) && flags.isGas(shifted(beside, axis)) && !isOpen;
  const du = (isBehindThinWall ? 0 : u.get(beside)) - u.get(cell);
  const dv = v.get(crossings[1]) - v.get(crossings[0]);
  const isRim = flags.flows(beside, axis) && !(isOpen || isWall);
  const leaves = (through: number): boolean => (side > 0 ? through > 0 : through < 0);
  const shedsNone = hasExtracts(gas) ? isRim || (isWall && leaves(v.get(crossings[0]) + v.get(crossings[1]))) : isRim;
  return { duDy: isWall ? 0 : du * (side * inverseDistance(crossings[0], across)), dvDx: shedsNone ? 0 : dv * inverseDistance(cell, axis) };
}

/** Twice the vortex force, v (dv/dx - du/dy), and four times the shear stress, mu (du/dy + dv/dx), on an edge. */
function edgeTerms(gas: Gas, { from, to }: Levels, edge: Edge): { vortexForce: number; shearStress: number } {
  const { cell, axis, across, beside, crossings, isOpen } = edge;
  const { duDy, dvDx } = gradientsOn(gas, from, edge);
  // Each velocity counts by the width of its face. Otherwise the vortex force does work where cells change their size, and eddies grow.
  const weightOf = (face: Site): number => (cell.shape.lines[axis] ? widthAt(face, axis) * inverseDistance(cell, axis) : 1);
  const twiceVelocity = sum(crossings.map((face) => weightOf(face) * from.velocity[across].get(face)));
  const twiceViscosity = (site: Site): number => to.viscosity.get(site) + to.viscosity.get(shifted(site, axis));
  return {
    vortexForce: twiceVelocity * (dvDx - duDy),
    shearStress: isOpen ? (twiceViscosity(cell) + twiceViscosity(beside)) * (duDy + dvDx) : 0,
  };
}

/** Half the normal stress at the cell's centre. */
const normalStress = ({ from, to }: Levels, site: Site, axis: Axis): number =>
  to.viscosity.get(site) * (stretching(from, site, axis) - velocityDivergence(from, site) * (1 / 3));

/** Twice (tau_rr - tau_theta_theta)/r = 2 mu (du/dr - u/r)/r on a radial face of a cylindrical mesh. */
function hoopForce({ from, to }: Levels, site: Site): number {
  const outer = shifted(site, 0);
  const inverseRadius = 1 / faceRadiusAt(site, 0);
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

/** -grad H + p grad(1/rho) on a face (m/s2), where p/rho = H - |u|^2/2. */
function pressureAcceleration(gas: Gas, state: GasState, site: Site, axis: Axis): number {
  const cells = [site, shifted(site, axis)];
  const densities = cells.map((cell) => gas.density.get(cell));
  const heads = cells.map((cell) => state.head.get(cell));
  const pressures = cells.map((cell, side) => heads[side] - kineticEnergy(state, cell));
  const drop = heads[0] - heads[1] + (gas.model.flow.baroclinic ? baroclinic(pressures, densities, 1 / sum(densities)) : 0);
  return gas.flags.conducts(site, axis) ? drop * inverseDistance(site, axis) : 0;
}

/** du/dt on a cell's upper face (m/s2). Sums stand for means, so the force and the density are each twice their value. */
export function acceleration(gas: Gas, levels: Levels, site: Site, axis: Axis): number {
  const { axes, cylindrical } = site.shape;
  const above = shifted(site, axis);
  let vortexForces = 0;
  let force = (normalStress(levels, above, axis) - normalStress(levels, site, axis)) * (4 * inverseDistance(site, axis));
  if (cylindrical && axis === 0) force += hoopForce(levels, site);
  for (const across of axes.filter((other) => other !== axis)) {
    const [lower, upper] = SIGNS.map((side) => edgeTerms(gas, levels, edgeOf(gas, site, axis, across, side)));
    vortexForces += lower.vortexForce + upper.vortexForce;
    force += divergenceAlong(site, across, lower.shearStress, upper.shearStress, 0.5);
  }
  force += excessDensity(gas, site, axis) * gas.model.atmosphere.gravity[axis];
  const density = gas.density.get(site) + gas.density.get(above);
  return 0.25 * vortexForces + force * (1 / density) + pressureAcceleration(gas, levels.from, site, axis);
}

export const momentumKernel = (gas: Gas): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'momentum', byBands: true, parameters: { stage: STAGE } }, (slab, { stage }) => {
    const states = statesOf(gas, stage);
    forFaces(slab, (site, axis) => {
      const velocity = advanced(stage, states.from.velocity[axis], site, acceleration(gas, states, site, axis));
      states.to.velocity[axis].set(site, gas.flags.flows(site, axis) ? velocity : 0);
    });
  });
