// Gradients of the velocity, turbulence, and how well the grid and the step resolve the flow
// (FDS User's Guide, "A Posteriori Mesh Quality Metrics" and "Numerical Stability Parameters").
import type { Axis } from '@firemesh/case';
import { inverseDistance, inverseWidth, radiusAt, shifted } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { sum } from '@firemesh/kernel';
import { centredVelocity, crossingRate, dot, filterWidth, largestDiffusivity, stretching, velocityDivergence } from '@firemesh/solver';
import { cellNumberAt, centreAt } from '../sampling/notes.kernel.ts';
import { alongAxes, type Cell, centred, density, eddyViscosity, molecular, type Reader, viscosity } from './cell.kernel.ts';

/** m2/s3: below this dissipation the smallest eddy has no size worth giving. */
const LEAST_DISSIPATION = 1e-10;

/** The derivative of a velocity component along an axis, at the centre. Beside a wall it is taken on the side of the gas. */
function gradient({ gas, site }: Cell, component: Axis, axis: Axis): number {
  const level = gas.current;
  const { axes, cylindrical } = site.shape;
  if (cylindrical && axis === 1 && component === 1) return centredVelocity(level, site, 0) / radiusAt(site);
  if (!axes.includes(axis) || !axes.includes(component)) return 0;
  if (axis === component) return stretching(level, site, axis);
  const faces = [shifted(site, axis, -1), site];
  const across = (value: (face: (typeof faces)[number]) => number): number =>
    sum(faces.map((face) => (gas.flags.conducts(face, axis) ? value(face) : 0)));
  const rise = across((face) => centredVelocity(level, shifted(face, axis), component) - centredVelocity(level, face, component));
  const distance = across((face) => 1 / inverseDistance(face, axis));
  return rise / Math.max(distance, 1e-30);
}

/** The two derivatives across an axis, as in dw/dy and dv/dz for x. */
function crossing(cell: Cell, axis: Axis): [number, number] {
  const next = AXES[(axis + 1) % 3];
  const last = AXES[(axis + 2) % 3];
  return [gradient(cell, last, next), gradient(cell, next, last)];
}

const stretchings = (cell: Cell): number[] => AXES.map((axis) => gradient(cell, axis, axis));

/** |S|^2 = 2 Sij Sij - 2/3 (div u)^2 */
function strainSquared(cell: Cell): number {
  const normal = stretchings(cell);
  const shears = AXES.map((axis) => sum(crossing(cell, axis)));
  return 2 * sum(normal.map((rate) => (rate - sum(normal) / 3) ** 2)) + dot(shears, shears);
}

const dissipation: Reader = (cell) => (viscosity(cell) / density(cell)) * strainSquared(cell);

const kolmogorovLength: Reader = (cell) =>
  Math.sqrt(Math.sqrt((molecular('viscosity')(cell) / density(cell)) ** 3 / Math.max(dissipation(cell), LEAST_DISSIPATION)));

const whereTurbulent =
  (reader: Reader): Reader =>
  (cell) =>
    dissipation(cell) > LEAST_DISSIPATION ? reader(cell) : 0;

const courant: Reader = ({ gas, site, step }) => step * crossingRate(gas, gas.current, site);

function vonNeumann(cell: Cell): number {
  const { gas, site } = cell;
  const diffusivity = largestDiffusivity(gas, gas.current, site, viscosity(cell) - eddyViscosity(cell), eddyViscosity(cell));
  return 2 * cell.step * diffusivity * sum(site.shape.axes.map((axis) => inverseWidth(site, axis) ** 2));
}

/** What the pressure solve has left over (1/s). */
const divergenceError: Reader = ({ gas, site }) => velocityDivergence(gas.current, site) - gas.divergence.get(site);

export const MOTION_READERS = {
  ...alongAxes('VORTICITY ', (axis) => (cell) => crossing(cell, axis)[0] - crossing(cell, axis)[1]),
  ...alongAxes('STRAIN RATE ', (axis) => (cell) => sum(crossing(cell, axis))),
  'STRAIN RATE': (cell) => Math.sqrt(strainSquared(cell)),
  'Q CRITERION'(cell) {
    const normal = stretchings(cell);
    return 0.5 * (sum(normal) ** 2 - dot(normal, normal)) - sum(AXES.map((axis) => crossing(cell, axis)[0] * crossing(cell, axis)[1]));
  },
  'DISSIPATION RATE': dissipation,
  'KOLMOGOROV LENGTH SCALE': whereTurbulent(kolmogorovLength),
  'CELL REYNOLDS NUMBER': whereTurbulent((cell) => filterWidth(cell.gas, cell.site) / kolmogorovLength(cell)),
  'SUBGRID KINETIC ENERGY'(cell) {
    const { deardorffConstant } = cell.gas.model.flow;
    return deardorffConstant > 0 ? (eddyViscosity(cell) / (density(cell) * deardorffConstant * filterWidth(cell.gas, cell.site))) ** 2 : 0;
  },
  C_SMAG(cell) {
    const { closure, smagorinskyConstant } = cell.gas.model.flow;
    if (closure !== 'dynamic') return smagorinskyConstant;
    const strain = Math.sqrt(strainSquared(cell));
    return strain > 0 ? Math.sqrt(eddyViscosity(cell) / (density(cell) * strain)) / filterWidth(cell.gas, cell.site) : 0;
  },
  'RADIAL VELOCITY'(cell) {
    const position = [centreAt(cell.site, 0), centreAt(cell.site, 1)];
    return dot(position, centred(cell)) / Math.max(Math.hypot(...position), 1e-30);
  },
  CFL: courant,
  'CFL MAX': courant,
  VN: vonNeumann,
  'VN MAX': vonNeumann,
  'DIVERGENCE ERROR': divergenceError,
  'PRESSURE POISSON RESIDUAL': (cell) => Math.abs(divergenceError(cell)) / cell.step,
  'CELL INDEX I': ({ site }) => cellNumberAt(site, 0),
  'CELL INDEX J': ({ site }) => cellNumberAt(site, 1),
  'CELL INDEX K': ({ site }) => cellNumberAt(site, 2),
} satisfies Record<string, Reader>;
