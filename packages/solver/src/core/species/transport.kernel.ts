import { type PieceKernel, type Site, sweepFaces } from '@firemesh/engine';
import type { Gas } from '../gas/gas.ts';
import { productionRates, releaseRates } from '../gas/sources.kernel.ts';
import { advanced, STAGE, type StageValues, statesOf } from '../gas/stage.kernel.ts';
import { limitedFace, speciesFluxes } from './fluxes.kernel.ts';

/** Adding and subtracting this (kg/m3) wipes out traces before they become subnormal numbers, which are slow. */
const TRACE = 1e-20;

/** d(rho Z)/dt = -div(rho Z u - rho D grad Z) + production, between cells of one size. */
export const transportKernel = (gas: Gas): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'species transport', byBands: true, parameters: { stage: STAGE } }, (slab, { stage }) => {
    const { from, to } = statesOf(gas, stage);
    const update = (site: Site, outflows: number[]): void => {
      const released = releaseRates(gas, site);
      const reached = productionRates(gas, site).map((produced, species) =>
        advanced(stage, from.partialDensities[species], site, produced + released[species] - outflows[species]),
      );
      reached.forEach((value, species) => to.partialDensities[species].set(site, value + TRACE - TRACE));
    };
    sweepFaces(slab, {
      real: gas.real,
      width: gas.mixture.count,
      face: (site, axis) =>
        speciesFluxes(gas, from, limitedFace(gas, from, from.velocity[axis], site, axis)).map((flux) =>
          gas.flags.aperture(site, axis).times(flux),
        ),
      plane: (_, sweep) => sweep(update),
    });
  });
