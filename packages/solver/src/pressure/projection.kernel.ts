// Brings the velocity to the divergence that the energy equation asks for, with a potential that corrects the last step's pressure.
import { type Combination, perSector } from '@firemesh/grid';
import { loop, reals, sum } from '@firemesh/kernel';
import { shifted, type Site } from '../fields.kernel.ts';
import { baroclinic, forFaces } from '../flow/momentum.kernel.ts';
import { axialRate, crossingRate, transportRate } from '../flow/stability.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { forPlane, tallied } from '../loops.kernel.ts';
import { inverseDistance, volumeAt, widthAt } from '../metrics.kernel.ts';
import { forElementsAndSlots } from '../species/thermodynamics.kernel.ts';
import { velocityDivergence } from '../state.kernel.ts';

/** What `residualKernel` measures, in its columns. */
export const MEASURE = {
  /** 1/s: the largest error in divergence, and the sum of all, which shows a NaN. */
  error: 0,
  errorSum: 1,
  /** 1/s: the Courant number of a step of one second. */
  crossingRate: 2,
  /** 1/s: the divergence that the last correction would add through the baroclinic term. */
  baroclinicError: 3,
  /** K: the largest departure from the ambient temperature, and infinite if a cell has lost all its gas. */
  temperatureRange: 4,
  /** m4/s: the integral of the velocity's components, without their signs. */
  motion: 5,
  /** 1/s: the largest `transportRate`; the largest sum of a cell's rates along the axes, and that sum over all cells. */
  transportRate: 6,
  obliqueRate: 7,
  streamRate: 8,
} as const;
export const MEASURE_KINDS: readonly Combination[] = [
  'maximum',
  'sum',
  'maximum',
  'maximum',
  'maximum',
  'sum',
  'maximum',
  'maximum',
  'sum',
];

/** div(potential rho grad(1/rho)), with the potential taken as uniform round the cell. */
function baroclinicError(gas: Gas, site: Site, potential: number): number {
  const { axes } = site.shape;
  const density = gas.density.get(site);
  const curvature = sum(
    axes.map((axis) => {
      const [below, above] = [shifted(site, axis, -1), shifted(site, axis)];
      const upper = gas.flags.conducts(site, axis) ? gas.density.get(above) - density : 0;
      const lower = gas.flags.conducts(below, axis) ? gas.density.get(below) - density : 0;
      return (upper + lower) * (1 / widthAt(site, axis) ** 2);
    }),
  );
  return Math.abs(potential * curvature) / density;
}

/**
 * Writes the source of the pressure equation and measures it. `corrected` tells whether a correction has been made, and so what else
 * is worth measuring. Takes (level, address of the source, address of the potential, rows).
 */
export function residualKernel(gas: Gas, corrected: boolean): PieceKernel {
  const { atmosphere, flow } = gas.model;
  return gas.kernel(`residual ${corrected}`, ['integer', 'integer', 'integer', 'integer'], (slab, number, source, potential, rows) => {
    const level = gas.level(number);
    loop(slab.first, slab.end, (k) =>
      tallied(rows, MEASURE_KINDS, k, (tally) =>
        forPlane(slab, k, (site) => {
          const inGas = (value: number): number => (gas.flags.isGas(site) ? value : 0);
          const volume = volumeAt({ ...site, shape: perSector(site.shape, gas.workspace.domain.meshes[0].shape) });
          const error = inGas(gas.divergence.get(site) - velocityDivergence(level, site));
          tally(MEASURE.error, Math.abs(error));
          tally(MEASURE.errorSum, error);
          if (corrected) {
            tally(MEASURE.crossingRate, crossingRate(gas, level, site));
            const obliqueRate = sum(slab.shape.axes.map((axis) => axialRate(level, site, axis)));
            tally(MEASURE.obliqueRate, obliqueRate);
            tally(MEASURE.streamRate, obliqueRate);
            if (flow.vonNeumann) tally(MEASURE.transportRate, inGas(transportRate(gas, level, site)));
            tally(MEASURE.baroclinicError, flow.baroclinic ? baroclinicError(gas, site, reals('f32', potential).get(site.index)) : 0);
          } else {
            const temperature = gas.temperature.get(site);
            tally(MEASURE.temperatureRange, inGas(temperature > 0 ? Math.abs(temperature - atmosphere.temperature) : Infinity));
            tally(MEASURE.motion, volume * sum(slab.shape.axes.map((axis) => Math.abs(level.velocity[axis].get(site)))));
          }
          reals('f32', source).set(site.index, error * volume);
        }),
      ),
    );
  });
}

/** u -= grad(potential) between cells of one size, and H += potential/span. Takes (level, address of the potential, 1/span). */
export const correctionKernel = (gas: Gas): PieceKernel =>
  gas.kernel('correction', ['integer', 'integer', 'real'], (slab, number, address, rate) => {
    const level = gas.level(number);
    const potential = (site: Site): number => reals('f32', address).get(site.index);
    forFaces(slab, (site, axis) => {
      const drop = (potential(site) - potential(shifted(site, axis))) * inverseDistance(site, axis);
      level.velocity[axis].add(site, gas.flags.conducts(site, axis) ? drop : 0);
    });
    const { head } = gas.level(1 - number);
    forElementsAndSlots(slab, 1, (site) => head.add(site, rate * potential(site)));
  });

/** Renews the baroclinic term with the pressure that the potential has added. Takes (level, address of the potential). */
export const baroclinicKernel = (gas: Gas): PieceKernel =>
  gas.kernel('baroclinic', ['integer', 'integer'], (slab, number, address) => {
    forFaces(slab, (site, axis) => {
      const cells = [site, shifted(site, axis)];
      const densities = cells.map((cell) => gas.density.get(cell));
      const push = baroclinic(
        cells.map((cell) => reals('f32', address).get(cell.index)),
        densities,
        1 / sum(densities),
      );
      gas.level(number).velocity[axis].add(site, gas.flags.conducts(site, axis) ? push * inverseDistance(site, axis) : 0);
    });
  });
