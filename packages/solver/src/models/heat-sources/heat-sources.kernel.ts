import { forRow, type PieceKernel } from '@firemesh/engine';
import { type Arguments, INTEGER, listOf, loop, REAL } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { HeatSourceFields } from './fields.ts';

/** A box of cells in each plane; the share of its earlier values that it keeps; and the W/m3 that it gains, in all and as radiation. */
const IMPOSING = { lower: listOf(2, INTEGER), upper: listOf(2, INTEGER), kept: REAL, heat: REAL, radiated: REAL };

export const imposingKernel = (gas: Gas, fields: HeatSourceFields): PieceKernel<Arguments<typeof IMPOSING>> =>
  gas.kernel({ name: 'imposed heat', parameters: IMPOSING }, (slab, { lower, upper, kept, heat, radiated }) => {
    loop(slab.first, slab.end, (k) =>
      loop(lower[1], upper[1], (j) =>
        forRow(slab, { j, k, from: lower[0], to: upper[0] }, (site) => {
          fields.heat.update(site, (earlier) => kept * earlier + gas.flags.volumeFraction(site).times(heat));
          fields.radiation.update(site, (earlier) => kept * earlier + gas.flags.volumeFraction(site).times(radiated));
        }),
      ),
    );
  });
