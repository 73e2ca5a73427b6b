import { forCells, forItems, LIST, type PieceKernel, type PlaneList } from '@firemesh/engine';
import { type Arguments, named, REAL, sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { SourceTerms } from '../../core/gas/source-terms.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { WallTerms } from '../../core/walls/wall-terms.ts';
import { accountsOf, type TransferFields, wettingOf } from './fields.ts';

/** Adding and subtracting this wipes out traces before they become subnormal numbers, which are slow. */
const TRACE = 1e-20;
/** s: the last step and its settling time, and the same of this one. */
const OPENING = named(['lastStep', 'lastSettling', 'step', 'settling'], REAL);

/**
 * What was given in a step is taken up in the next, whose length may differ. This settles the difference over some steps, and clears the
 * fields for new source terms.
 */
export const openingKernel = (gas: Gas, fields: TransferFields): PieceKernel<Arguments<typeof OPENING>> =>
  gas.kernel({ name: 'open transfers', byBands: true, parameters: OPENING }, (slab, { lastStep, lastSettling, step, settling }) => {
    forCells(slab, (site) => {
      for (const account of accountsOf(fields)) {
        const rate = account.rate.get(site);
        const before = account.remainder.get(site);
        // The last step gave `rate` less its part that paid off the remainder, and this step has taken up all of `rate`.
        const remainder = before + (rate - before * (1 / lastSettling)) * lastStep - rate * step + TRACE - TRACE;
        account.remainder.set(site, remainder);
        account.rate.set(site, remainder * (1 / settling));
      }
      const { force, linearDrag, absorption, scattering, emission, liquid, conductance } = fields;
      for (const field of [...force, linearDrag, absorption, scattering, emission, liquid, conductance]) field.set(site, 0);
    });
  });

/** Lets the water on walls cut their burning, and then clears their sums. `suppression` is E_COEFFICIENT times the step. */
export const dryingKernel = (gas: Gas, columns: WallColumns): PieceKernel<{ list: PlaneList; suppression: number }> =>
  gas.kernel({ name: 'dry walls', parameters: { list: LIST, suppression: REAL } }, (slab, { list, suppression }) =>
    forItems(slab, list, columns.cell, (item) => {
      const { kinds, cover, dousing, condensation } = wettingOf(gas)!;
      const isWater = (kind: number): boolean => {
        const { droplet } = gas.model.particles!.kinds[kind];
        return droplet !== undefined && !gas.model.combustion?.fuelHeats[droplet.liquid.species];
      };
      dousing.add(item, suppression * sum(kinds.map((own, kind) => (own && isWater(kind) ? own.mass.get(item) : 0))));
      for (const field of [cover, condensation, ...kinds.flatMap((own) => (own ? [own.mass, own.cooling] : []))]) field.set(item, 0);
    }),
  );

export function transferSources({ masses, energy, surfaceHeat }: TransferFields): SourceTerms {
  return {
    release: (site) => masses.map((account) => account?.rate.get(site) ?? 0),
    energy: (site) => energy.rate.get(site),
    heatRelease: (site) => surfaceHeat?.rate.get(site) ?? 0,
  };
}

/** Water cuts the burning of a surface that has an E_COEFFICIENT. */
export const dousingTerms = ({ wetting }: TransferFields): WallTerms => ({
  releaseFactors: ({ suppression }, item) => (suppression && wetting ? [Math.exp(-Math.min(wetting.dousing.get(item), 40))] : []),
});
