import { KILO } from '@firemesh/case';
import type { Quantities, SampledWall } from '../../core/quantities.kernel.ts';
import type { TransferFields, Wetting } from './fields.ts';

/** The sum over the kinds of particle that count. */
const wetted = (name: keyof Wetting, unit = 1) => ({
  read: ({ item, kinds }: SampledWall, fields: TransferFields | undefined): number =>
    kinds!.reduce((total, kind) => total + (fields?.wetting?.kinds[kind]?.[name].get(item) ?? 0), 0) / unit,
});

export const TRANSFER_QUANTITIES: Quantities<TransferFields> = {
  // The share of the volume that droplets fill, which cools a sprinkler's link.
  cells: { WETNESS: { read: ({ site }, fields) => fields?.liquid.get(site) ?? 0 } },
  walls: {
    MPUA: wetted('mass'),
    MPUA_Z: wetted('mass'),
    AMPUA: wetted('arrived'),
    AMPUA_Z: wetted('arrived'),
    CPUA: wetted('cooling', KILO),
    CPUA_Z: wetted('cooling', KILO),
    'CONDENSATION HEAT FLUX': { read: ({ item }, fields) => (fields?.wetting?.condensation.get(item) ?? 0) / KILO },
  },
};
