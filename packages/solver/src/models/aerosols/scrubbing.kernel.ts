// Droplets sweep aerosols from the gas, by MELCOR's model (FDS Technical Reference Guide, "Aerosol Scrubbing").
import type { Aerosol, Case } from '@firemesh/case';
import { clamp } from '@firemesh/kernel';
import type { Scrubbing, Sweep } from '../particles/scrubbing.ts';

/** The share of the particles in a droplet's path that it catches, for the ratio of their radii and the two numbers. */
function collectionEfficiency(ratio: number, stokes: number, reynolds: number): number {
  const outer = 1 + ratio;
  const blend = (viscous: number, potential: number): number => (viscous + (potential * reynolds) / 60) / (1 + reynolds / 60);
  const interception = blend(outer ** 2 * (1 - 1.5 / outer + 0.5 / outer ** 3), outer ** 2 - outer);
  const viscous = stokes > 1.214 ? 1 / (1 + (0.75 * Math.log(2 * stokes + 1e-30)) / Math.max(stokes - 1.214, 1e-9)) ** 2 : 0;
  const floor = Math.max(stokes, 0.2);
  const potential = (floor / (floor + 0.5)) ** 2 * clamp((stokes - 0.0834) / (0.2 - 0.0834), 0, 1);
  return 1 - (1 - Math.min(interception, 1)) * (1 - blend(viscous, potential));
}

/** A droplet clears the volume that it sweeps, times its efficiency, but at most half of the gas that it has to itself. */
function massSource(aerosol: Aerosol, { partialDensities, density, viscosity, gasVolume, radius, slip, step }: Sweep): number {
  const reynolds = (2 * radius * slip * density) / viscosity;
  const stokes = (aerosol.density * aerosol.diameter ** 2 * slip) / (18 * viscosity * radius);
  const cleared = Math.PI * radius ** 2 * slip * step * collectionEfficiency(aerosol.diameter / (2 * radius), stokes, reynolds);
  return (-Math.max(partialDensities[aerosol.species], 0) * cleared) / (1 + (2 * cleared) / gasVolume);
}

/** Undefined unless the case has droplets and AEROSOL_SCRUBBING. */
export function scrubbingOf({ gases, particles }: Case): Scrubbing | undefined {
  if (!particles?.scrubs || !particles.kinds.some(({ droplet }) => droplet)) return undefined;
  const { kinds } = gases.aerosols!;
  return { species: kinds.map(({ species }) => species), massSources: (sweep) => kinds.map((aerosol) => massSource(aerosol, sweep)) };
}
