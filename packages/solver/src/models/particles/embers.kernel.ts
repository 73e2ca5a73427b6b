import type { PassKernel } from '@firemesh/engine';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { eachParticle } from './particle.kernel.ts';

/** A solid that has grown light enough comes loose in a wind that is strong enough. One that is not followed gets a life of no length. */
export const emberKernel = (particleClass: ParticleClass): PassKernel<ParticleArray, object> =>
  eachParticle(particleClass, { name: 'embers', parameters: {} }, (particle) => {
    const { ember, dimensions } = particleClass.kind.body!;
    const density = (particle.get('mass') * dimensions) / (particle.get('area') * particle.get('radius'));
    const stays = density >= ember!.density || particle.get('slip') <= ember!.speed;
    particle.set({ loose: stays ? particle.get('loose') : 1 });
    if (!ember!.isTracked) particle.set({ born: stays ? particle.get('born') : -Infinity });
  });
