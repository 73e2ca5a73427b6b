import { productionRates } from '../combustion/burning.kernel.ts';
import type { Site } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { sweepFaces } from '../loops.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { transferredMasses } from '../state.kernel.ts';
import { limitedFace, speciesFluxes } from './fluxes.kernel.ts';

/** Adding and subtracting this (kg/m3) wipes out traces before they become subnormal numbers, which are slow. */
const TRACE = 1e-20;

/** d(rho Z)/dt = -div(rho Z u - rho D grad Z) + production, between cells of one size. Takes (stage, step, scratch). */
export function transportKernel(gas: Gas): PieceKernel {
  return gas.kernel('species transport', ['integer', 'real', 'integer'], (slab, number, step, scratch) => {
    const stage = new Stage(gas, number, step);
    const { from } = stage;
    const update = (site: Site, outflows: number[]): void => {
      const given = transferredMasses(gas, site);
      const advanced = productionRates(gas, site).map((rate, species) =>
        stage.advanced((level) => level.partialDensities[species], site, rate + given[species] - outflows[species]),
      );
      advanced.forEach((value, species) => stage.to.partialDensities[species].set(site, value + TRACE - TRACE));
    };
    sweepFaces(slab, {
      scratch,
      real: gas.real,
      width: gas.mixture.count,
      face: (site, axis) =>
        speciesFluxes(gas, from, limitedFace(gas, from, from.velocity[axis], site, axis)).map((flux) =>
          gas.flags.conducts(site, axis) ? flux : 0,
        ),
      plane: (_, sweep) => sweep(update),
    });
  });
}
