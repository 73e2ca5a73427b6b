import type { Case } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';
import type { TransferNeeds } from '../transfers/fields.ts';
import { speciesOf } from './columns.ts';

export interface ParticleFields {
  /** For each of `Instruments.particleMaps`. The instruments fill them. */
  readonly maps: readonly Field[];
}

export const particleFields = ({ model, cells }: Declarations): ParticleFields | undefined =>
  model.particles && { maps: cells.fields('particles.map', model.instruments.particleMaps.length) };

/** Tracers alone need no accounts. */
export function transferNeedsOf(model: Case): TransferNeeds | undefined {
  const kinds = model.particles?.kinds.filter(({ droplet, body }) => droplet ?? body) ?? [];
  return kinds.length > 0 ? { species: kinds.flatMap((kind) => speciesOf(model, kind)) } : undefined;
}
