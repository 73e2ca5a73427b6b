// Droplets sweep aerosols from the gas, by MELCOR's model (FDS Technical Reference Guide, "Aerosol Scrubbing").
import type { Site } from '@firemesh/engine';
import { clamp } from '@firemesh/kernel';
import type { Breed, Particle } from './home.kernel.ts';

export interface Sweep {
  readonly site: Site;
  readonly partials: readonly number[];
  /** The droplet's share of the gas (m3), the step (s) and the gas's viscosity. */
  readonly room: number;
  readonly step: number;
  readonly viscosity: number;
}

/** The share of the particles in a droplet's path that it catches, for the ratio of their radii and the two numbers. */
export function collectionEfficiency(ratio: number, stokes: number, reynolds: number): number {
  const outer = 1 + ratio;
  const blend = (viscous: number, potential: number): number => (viscous + (potential * reynolds) / 60) / (1 + reynolds / 60);
  const interception = blend(outer ** 2 * (1 - 1.5 / outer + 0.5 / outer ** 3), outer ** 2 - outer);
  const viscous = stokes > 1.214 ? 1 / (1 + (0.75 * Math.log(2 * stokes + 1e-30)) / Math.max(stokes - 1.214, 1e-9)) ** 2 : 0;
  const floor = Math.max(stokes, 0.2);
  const potential = (floor / (floor + 0.5)) ** 2 * clamp((stokes - 0.0834) / (0.2 - 0.0834), 0, 1);
  return 1 - (1 - Math.min(interception, 1)) * (1 - blend(viscous, potential));
}

/** kg of each aerosol that one droplet gives the gas: none, or less. */
export function scrubbed({ gas }: Breed, particle: Particle, { site, partials, room, step, viscosity }: Sweep): number[] {
  if (!gas.model.particles!.scrubs) return [];
  const [radius, slip] = [particle.get('radius'), particle.get('side') === 0 ? particle.get('slip') : 0];
  const reynolds = (2 * radius * slip * gas.density.get(site)) / viscosity;
  return gas.model.gases.aerosols!.kinds.map(({ species, diameter, density }) => {
    const stokes = (density * diameter ** 2 * slip) / (18 * viscosity * radius);
    const swept = Math.PI * radius ** 2 * slip * step * collectionEfficiency(diameter / (2 * radius), stokes, reynolds);
    return (-Math.max(partials[species], 0) * swept) / (1 + (2 * swept) / room);
  });
}
