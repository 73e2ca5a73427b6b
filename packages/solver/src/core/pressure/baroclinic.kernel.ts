// The baroclinic term p grad(1/rho) takes the last pressure, so it lags by the pressure that a potential phi has added.
//
// If that pressure is taken to be rho phi, the lag grows with the size of phi, although only gradients of pressure act. A fire in a long
// tunnel raises the whole pressure about it. So a uniform part c of the potential, its baseline, counts with the ambient density:
//
//   added pressure = rho (phi - c) + rho0 c.
//
// The velocity is the same, the head gains c (rho0/rho - 1), and only phi - c lags. At an open boundary, where the pressure is given,
// that gain in head lags instead. The baseline is chosen to make the sum of squares of both lags least.
//
// That takes the gas on the way out to be about as dense as the ambient. Where it is under half as dense, the gain comes back as a larger
// potential of the other sign, and such renewals diverge. Those with no baseline always converge.
import { forElementsAndSlots, forFaces, inverseDistance, LEVEL, type PieceKernel, shifted, type Site, widthAt } from '@firemesh/engine';
import { type Axis, SIGNS } from '@firemesh/grid';
import { ADDRESS, type Address, type Arguments, REAL, reals, sum } from '@firemesh/kernel';
import { baroclinic } from '../flow/momentum.kernel.ts';
import type { Gas } from '../gas/gas.ts';

/** rho0/rho - 1: the head that a baseline of 1 adds. */
function headGain({ model: { atmosphere }, mixture, density }: Gas, site: Site): number {
  const ambient = atmosphere.pressure / (mixture.gasConstant(mixture.ambientFractions) * atmosphere.temperature);
  return ambient / density.get(site) - 1;
}

/**
 * `lag` is the divergence (1/s) that a renewal with no baseline would take from a cell, with the potential taken as uniform round it.
 * A baseline c makes that lag - c relief. `openGain` is the gain in head of a cell at an opening, and 0 in any other.
 */
export function lagAt(gas: Gas, site: Site, potential: Address): { lag: number; relief: number; openGain: number } {
  const { flags } = gas;
  const density = gas.density.get(site);
  const acrossFaces = (term: (face: Site, beyond: Site, axis: Axis) => number): number =>
    sum(
      site.shape.axes.map(
        (axis) =>
          sum(SIGNS.map((side) => term(side > 0 ? site : shifted(site, axis, -1), shifted(site, axis, side), axis))) *
          (1 / widthAt(site, axis) ** 2),
      ),
    );
  const curvature = acrossFaces((face, beyond, axis) => flags.aperture(face, axis).times(gas.density.get(beyond) - density)) / density;
  const openness = acrossFaces((face, _beyond, axis) => (flags.flows(face, axis) && !flags.conducts(face, axis) ? 2 : 0));
  const gain = headGain(gas, site);
  return {
    lag: reals('f32', potential).get(site.index) * curvature,
    relief: curvature + openness * gain,
    openGain: openness > 0 ? gain : 0,
  };
}

const RENEWING = { level: LEVEL, potential: ADDRESS, baseline: REAL };

/** Renews the term between cells of one size. */
export const renewalKernel = (gas: Gas): PieceKernel<Arguments<typeof RENEWING>> =>
  gas.kernel({ name: 'baroclinic', byBands: true, parameters: RENEWING }, (slab, { level, potential, baseline }) => {
    forFaces(slab, (site, axis) => {
      const cells = [site, shifted(site, axis)];
      const densities = cells.map((cell) => gas.density.get(cell));
      const potentials = cells.map((cell) => reals('f32', potential).get(cell.index) - baseline);
      const push = baroclinic(potentials, densities, 1 / sum(densities));
      gas.at(level).velocity[axis].add(site, gas.flags.conducts(site, axis) ? push * inverseDistance(site, axis) : 0);
    });
  });

const GAINING = { potential: ADDRESS, baseline: REAL, head: LEVEL, rate: REAL };

/** Adds the baseline's gain to the head, and leaves it in the place of the potential for the faces that have no baroclinic term. */
export const gainKernel = (gas: Gas): PieceKernel<Arguments<typeof GAINING>> =>
  gas.kernel({ name: 'gain in head', byBands: true, parameters: GAINING }, (slab, { potential, baseline, head, rate }) => {
    forElementsAndSlots(slab, 1, (site) => {
      const gain = gas.density.get(site) > 0 ? baseline * headGain(gas, site) : 0;
      reals('f32', potential).set(site.index, gain);
      gas.at(head).head.add(site, rate * gain);
    });
  });
