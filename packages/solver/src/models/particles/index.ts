import { defineModel } from '../../core/model.ts';
import { type ParticleFields, particleFields } from './fields.ts';
import { Particles } from './particles.ts';
import { PARTICLE_QUANTITIES } from './quantities.kernel.ts';

/** Droplets, solid particles and tracers: see docs/particles.md. */
export const PARTICLES = defineModel({
  fields: particleFields,
  create: (_: ParticleFields, core) => new Particles(core),
  quantities: PARTICLE_QUANTITIES,
});
