// Brings the velocity to the divergence that the energy equation asks for, with a potential that corrects the last step's pressure.
import {
  type Combination,
  forElementsAndSlots,
  forFaces,
  forPlane,
  inverseDistance,
  LEVEL,
  type PieceKernel,
  type Reduction,
  shifted,
  type Site,
  volumeAt,
} from '@firemesh/engine';
import { GHOSTS, perSector } from '@firemesh/grid';
import { ADDRESS, type Arguments, loop, REAL, reals, sum } from '@firemesh/kernel';
import { axialRate, crossingRate, transportRate } from '../flow/stability.kernel.ts';
import type { Gas } from '../gas/gas.ts';
import { velocityDivergence } from '../gas/state.kernel.ts';
import { lagAt } from './baroclinic.kernel.ts';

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
  /** The two sums whose quotient is the baseline of the last correction: see baroclinic.kernel.ts. */
  baselineMoment: 9,
  baselineWeight: 10,
  /** The largest gain in head that a baseline of 1 makes at an opening. */
  openGain: 11,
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
  'sum',
  'sum',
  'maximum',
];

/** The level of the velocity, and the address of a mesh's f32 potential. */
export const PROJECTING = { level: LEVEL, potential: ADDRESS };
const RESIDUAL = { ...PROJECTING, source: ADDRESS };
/** `head` is the level of the head that gains the potential, and `rate` is 1 over the time in which the pressure acts. */
const CORRECTING = { ...PROJECTING, head: LEVEL, rate: REAL };

/**
 * Writes the source of the pressure equation and measures it. `corrected` tells whether a correction has been made, and so what else
 * is worth measuring.
 */
export function residualKernel(gas: Gas, measures: Reduction, corrected: boolean): PieceKernel<Arguments<typeof RESIDUAL>> {
  const { atmosphere, flow } = gas.model;
  return gas.kernel({ name: 'residual', byBands: true, parameters: RESIDUAL }, (slab, { source, potential, ...given }) => {
    const level = gas.at(given.level);
    loop(slab.first, slab.end, (k) =>
      measures.accumulate(slab, k, 'replace', (accumulate, strip) =>
        forPlane(strip, k, (site) => {
          const inGas = (value: number): number => (gas.flags.isGas(site) ? value : 0);
          const volume = volumeAt({ ...site, shape: perSector(site.shape, gas.workspace.domain.meshes[0].shape) });
          const error = gas.flags.volumeFraction(site).times(gas.divergence.get(site) - velocityDivergence(level, site));
          accumulate(MEASURE.error, Math.abs(error));
          accumulate(MEASURE.errorSum, error);
          if (corrected) {
            accumulate(MEASURE.crossingRate, crossingRate(gas, level, site));
            const obliqueRate = sum(slab.shape.axes.map((axis) => axialRate(level, site, axis)));
            accumulate(MEASURE.obliqueRate, obliqueRate);
            accumulate(MEASURE.streamRate, obliqueRate);
            if (flow.vonNeumann) accumulate(MEASURE.transportRate, inGas(transportRate(gas, level, site)));
            const { lag, relief, openGain } = flow.baroclinic ? lagAt(gas, site, potential) : { lag: 0, relief: 0, openGain: 0 };
            accumulate(MEASURE.baroclinicError, Math.abs(lag));
            accumulate(MEASURE.baselineMoment, lag * relief);
            accumulate(MEASURE.baselineWeight, relief * relief);
            accumulate(MEASURE.openGain, openGain);
          } else {
            const temperature = gas.temperature.get(site);
            accumulate(MEASURE.temperatureRange, inGas(temperature > 0 ? Math.abs(temperature - atmosphere.temperature) : Infinity));
            accumulate(MEASURE.motion, volume * sum(slab.shape.axes.map((axis) => Math.abs(level.velocity[axis].get(site)))));
          }
          reals('f32', source).set(site.index, error * volume);
        }),
      ),
    );
  });
}

/** u -= grad(potential) between cells of one size, and H += potential/span. */
export const correctionKernel = (gas: Gas): PieceKernel<Arguments<typeof CORRECTING>> =>
  gas.kernel({ name: 'correction', byBands: true, parameters: CORRECTING }, (slab, { potential: address, rate, ...given }) => {
    const level = gas.at(given.level);
    const potential = (site: Site): number => reals('f32', address).get(site.index);
    forFaces(slab, (site, axis) => {
      const drop = (potential(site) - potential(shifted(site, axis))) * inverseDistance(site, axis);
      level.velocity[axis].add(site, gas.flags.conducts(site, axis) ? drop : 0);
    });
    const { head } = gas.at(given.head);
    forElementsAndSlots(slab, 1, (site) => head.add(site, rate * potential(site)));
  });

/** Gives the predictor the corrector's head, in the place of one that a failed attempt has spoilt. */
export const headRestoringKernel = (gas: Gas): PieceKernel<object> =>
  gas.kernel({ name: 'restore the head' }, (slab) => {
    forElementsAndSlots(slab, GHOSTS, (site) => gas.current.head.set(site, gas.predicted.head.get(site)));
  });
