import { indexOf } from '@firemesh/grid';
import { uniform } from '../../core/gas/random.ts';
import { type ParticleArray, redivide } from './particle-array.ts';
import { streamFor } from './random-draws.ts';

/**
 * A droplet bursts as a bag above a Weber number of 12, or is stripped, once it has had the time (Reitz and Diwakar, 1986).
 * For this thread's share of an array.
 */
export function breakUp(array: ParticleArray): void {
  const { gas, fragments } = array.particleClass;
  const { breakup, liquid } = array.kind.droplet!;
  const { surfaceTension } = breakup!;
  const { radius, slip, born, side, cell } = array.data;
  const densities = gas.values(gas.density, array.mesh);
  const temperatures = gas.values(gas.temperature, array.mesh);
  const viscosities = gas.model.gases.tracked[0].viscosity;
  const time = gas.clock.end;
  // The gusts have the streams of the positive keys.
  const stream = streamFor(array, -gas.clock.steps);
  const [first, end] = array.share;
  for (let place = first; place < end; place++) {
    const index = indexOf(array.mesh.shape, cell[0][place], cell[1][place], cell[2][place]);
    const size = radius[place];
    const speed = slip[place];
    const density = densities[index];
    const weber = (2 * size * density * speed ** 2) / surfaceTension;
    if (side[place] !== 0 || weber < 1) continue;
    const reynolds = (2 * size * density * speed) / viscosities[Math.min(Math.round(temperatures[index]), 5000)];
    const bagTime = weber >= 12 ? 1.72 * Math.sqrt((liquid.density * size ** 3) / (2 * surfaceTension)) : Infinity;
    const strippingTime = weber >= Math.sqrt(reynolds) ? (size / speed) * Math.sqrt(liquid.density / density) : Infinity;
    if (time - born[place] < Math.sqrt(3) * Math.min(bagTime, strippingTime)) continue;
    redivide(array, place, size * fragments!.at(uniform(stream, place), 'mass'));
    born[place] = time;
  }
}
