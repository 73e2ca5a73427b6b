import { defineModel } from '../../core/model.ts';
import { TRANSFER_NEEDS } from '../transfers/fields.ts';
import { type ParticleFields, particleFields, transferNeedsOf } from './fields.ts';
import { Particles } from './particles.ts';
import { PARTICLE_QUANTITIES } from './quantities.kernel.ts';

/** Droplets, solid particles and tracers: see docs/particles.md. */
export const PARTICLES = defineModel({
  fields: particleFields,
  offers: [TRANSFER_NEEDS.offer(transferNeedsOf)],
  create: (_: ParticleFields, core) => new Particles(core),
  quantities: PARTICLE_QUANTITIES,
});
