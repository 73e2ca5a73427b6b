import { AXES, narrowest } from '@firemesh/grid';
import { accumulator, lanes, listOf, REAL } from '@firemesh/kernel';
import type { ParticleArray } from './particle-array.ts';
import type { ParticleClass } from './particle-class.ts';
import { shareKernel } from './particle.kernel.ts';

/** For this thread's share of an array: the Courant number of a step of one second, over what PARTICLE_CFL_MAX allows. */
export function crossingRateOf(particleClass: ParticleClass, mostCourant: number): (array: ParticleArray) => number {
  const definition = { name: 'crossing rate of particles', parameters: { strides: listOf(3, REAL) } };
  const kernel = shareKernel(particleClass, definition, ({ first, end, at }, { strides }) => {
    const rate = accumulator('maximum');
    lanes(first, end, (index) => {
      const velocity = at(index).list('velocity');
      for (const axis of AXES) rate.add(Math.abs(velocity[axis]) / strides[axis]);
    });
    return rate.result();
  });
  return (array) => kernel.run(array, { strides: AXES.map((axis) => mostCourant * narrowest(array.mesh.shape, [axis])) });
}
