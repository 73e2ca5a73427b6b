import { forPlane, type PieceKernel, type Reduction, volumeWeight } from '@firemesh/engine';
import { loop } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { partialDensitiesAt } from '../gas/state.kernel.ts';

/** Sums each partial density over the gas cells, times their `volumeWeight`. */
export const massKernel = (gas: Gas, masses: Reduction): PieceKernel<object> =>
  gas.kernel({ name: 'mass' }, (slab) => {
    loop(slab.first, slab.end, (k) =>
      masses.accumulate(slab, k, 'replace', (accumulate) =>
        forPlane(slab, k, (site) => {
          partialDensitiesAt(gas.current, site).forEach((value, species) =>
            accumulate(species, gas.flags.volumeFraction(site).times(value * volumeWeight(site))),
          );
        }),
      ),
    );
  });
