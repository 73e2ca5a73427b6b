import { MAP_QUANTITIES } from '@firemesh/case';
import type { Quantities, SampledCell } from '../../core/quantities.kernel.ts';
import type { ParticleFields } from './fields.ts';

const mapped = { read: ({ site, map }: SampledCell, fields: ParticleFields | undefined): number => fields?.maps[map!].get(site) ?? 0 };

/** Each set of options has a map of its own, which the instruments fill before they read it. */
export const PARTICLE_QUANTITIES: Quantities<ParticleFields> = {
  cells: Object.fromEntries(Object.keys(MAP_QUANTITIES).map((name) => [name, mapped])),
};
