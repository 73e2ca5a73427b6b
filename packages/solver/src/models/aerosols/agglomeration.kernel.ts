// Particles that collide stick together, and move to a larger bin (FDS Technical Reference Guide, "Aerosol Agglomeration").
import type { Aerosol } from '@firemesh/case';
import { forCells, type PieceKernel } from '@firemesh/engine';
import { BOLTZMANN } from '@firemesh/formulas';
import { sum } from '@firemesh/kernel';
import { deviatoricStrain, magnitude, velocityGradient } from '../../core/flow/closures.kernel.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { weightAt } from '../../core/gas/gravity.kernel.ts';
import { STAGE, type StageValues, statesOf } from '../../core/gas/stage.kernel.ts';
import { Carrier, massOf } from './mobility.kernel.ts';

/** m3/s: collisions for each pair of particles in a cubic metre, by Brownian motion, settling, shear and inertia. */
function collisionRate(carrier: Carrier, pair: readonly Aerosol[], gravity: number, dissipation: number): number {
  const thermal = BOLTZMANN * carrier.temperature;
  const reach = sum(pair.map(({ diameter }) => diameter / 2));
  const mobility = sum(pair.map((kind) => carrier.mobility(kind)));
  // Fuchs's factor joins the free molecular limit to the continuum, with the depth of the layer in which particles fly freely.
  const layers = pair.map((kind) => {
    const radius = kind.diameter / 2;
    const path = carrier.mobility(kind) * Math.sqrt((2 * thermal * massOf(kind)) / Math.PI);
    return ((radius + path) ** 3 - (radius ** 2 + path ** 2) ** 1.5) / (3 * radius * path) - radius;
  });
  const speed = Math.sqrt(((8 * thermal) / Math.PI) * sum(pair.map((kind) => 1 / massOf(kind))));
  const fuchs = 1 / ((thermal * mobility) / (reach * speed) + 1 / (1 + (2 * Math.hypot(...layers)) / reach));
  const section = Math.min(...pair.map(({ diameter }) => diameter)) ** 2 / 8;
  const lag = Math.abs(carrier.relaxationTime(pair[0]) - carrier.relaxationTime(pair[1]));
  const stirring = (carrier.density * dissipation) / (15 * carrier.viscosity);
  const shear = reach * Math.sqrt(8 * Math.PI * stirring);
  const inertia = lag * Math.sqrt(dissipation * Math.sqrt(512 * Math.PI ** 3 * stirring));
  return 4 * Math.PI * thermal * mobility * reach * fuchs + section * (gravity * lag + Math.hypot(shear, inertia));
}

/** The share of a new particle's mass that each bin gets, so that both mass and number are kept. The last bin takes all beyond it. */
function sharesOf(masses: readonly number[], mass: number): number[] {
  const lower = masses.findLastIndex((each) => each <= mass);
  const kept = lower + 1 < masses.length ? (masses[lower] * (masses[lower + 1] - mass)) / (mass * (masses[lower + 1] - masses[lower])) : 1;
  return masses.map((_, bin) => (bin === lower ? kept : bin === lower + 1 ? 1 - kept : 0));
}

/** No bin loses more in a step than it holds. Its numbers are beyond single precision. */
export const agglomerationKernel = (gas: Gas, bins: readonly Aerosol[]): PieceKernel<{ stage: StageValues }> =>
  gas.kernel({ name: 'agglomeration', byBands: true, parameters: { stage: STAGE }, precision: 'double' }, (slab, { stage }) => {
    const { from, to, span, step } = statesOf(gas, stage);
    const masses = bins.map(massOf);
    forCells(slab, (site) => {
      const carrier = new Carrier(gas, from, site);
      const dissipation =
        (from.viscosity.get(site) / carrier.density) * magnitude(deviatoricStrain(velocityGradient(gas, from, site))) ** 2;
      const counts = bins.map(({ species }, bin) => carrier.partialDensities[species] / masses[bin]);
      const rates = bins.map((kind, bin) =>
        bins.slice(0, bin + 1).map((other) => collisionRate(carrier, [kind, other], weightAt(gas, site), dissipation)),
      );
      const frequencies = bins.map((_, bin) =>
        sum(counts.map((count, other) => count * rates[Math.max(bin, other)][Math.min(bin, other)])),
      );
      const gains = bins.map(() => 0);
      rates.forEach((row, larger) =>
        row.forEach((rate, smaller) => {
          const damping = 1 + step * Math.max(frequencies[larger], frequencies[smaller]);
          const collisions = ((larger === smaller ? 0.5 : 1) * rate * counts[larger] * counts[smaller]) / damping;
          const mass = masses[larger] + masses[smaller];
          for (const bin of [larger, smaller]) gains[bin] -= collisions * masses[bin];
          sharesOf(masses, mass).forEach((share, bin) => void (gains[bin] += share * mass * collisions));
        }),
      );
      bins.forEach(({ species }, bin) => to.partialDensities[species].add(site, gas.flags.volumeFraction(site).times(span * gains[bin])));
    });
  });
