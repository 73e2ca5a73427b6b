// The random numbers of a step. They follow from a particle's place in its array, and so from no thread.
import { normal, STREAM, streamOf } from '../../core/gas/random.ts';
import type { ParticleArray } from './particle-array.ts';

export const streamFor = ({ particleClass: { gas }, mesh, kindIndex }: ParticleArray, key: number): number =>
  streamOf(STREAM.gusts, gas.model.flow.seed, mesh.index, kindIndex, key);

/** For this thread's share of an array. */
export function drawGusts(array: ParticleArray): void {
  const stream = streamFor(array, array.particleClass.gas.clock.steps);
  const [first, end] = array.share;
  array.data.gust.forEach((column, axis) => {
    for (let place = first; place < end; place++) column[place] = normal(stream, 3 * place + axis);
  });
}
