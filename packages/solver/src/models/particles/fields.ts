import type { Field } from '@firemesh/engine';
import type { Declarations } from '../../core/gas/declarations.ts';

export interface ParticleFields {
  /** For each of `Instruments.particleMaps`. The instruments fill them. */
  readonly maps: readonly Field[];
}

export const particleFields = ({ model, cells }: Declarations): ParticleFields | undefined =>
  model.particles && { maps: cells.fields('particles.map', model.instruments.particleMaps.length) };
