// The fields that PERIODIC_TEST starts from (FDS Verification Guide, "The Basic Flow Solver"). They lie in the plane of x and z.
import { MANUFACTURED_DENSITIES, type StartField, type Vector } from '@firemesh/case';

interface Field {
  /** m/s */
  velocity(x: number, z: number): Vector;
  /** The mass fraction of the second tracked species. */
  marker?(x: number, z: number): number;
  /** For a velocity that is not solved for: its factor at a time. */
  pulse?(time: number): number;
}

/** The vortex of the CERFACS test: the speed of its stream (m/s), its radius (m) and its strength (m2/s). */
const STREAM = 35;
const CORE = 0.3112 / 20;
const STRENGTH = 0.04 * STREAM * CORE * Math.sqrt(Math.E);

export const START_FIELDS: Readonly<Record<StartField, Field>> = {
  navierStokes: { velocity: (x, z) => [1 - 2 * Math.cos(x) * Math.sin(z), 0, 1 + 2 * Math.sin(x) * Math.cos(z)] },
  pulsation: { velocity: (x, z) => [Math.sin(x), 0, Math.sin(z)], pulse: Math.cos },
  compressionWave: { velocity: (x, z) => [2 + Math.sin(x), 0, 3 + Math.sin(z)] },
  vortex: {
    velocity(x, z) {
      const spin = (STRENGTH / CORE ** 2) * Math.exp(-(x ** 2 + z ** 2) / (2 * CORE ** 2));
      return [STREAM - spin * z, 0, spin * x];
    },
  },
  manufactured: {
    velocity: () => [0.5, 0, 0.5],
    marker(x, z) {
      const [heavy, light] = MANUFACTURED_DENSITIES;
      const pattern = Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * z);
      return (light * (1 + pattern)) / (light * (1 + pattern) + heavy * (1 - pattern));
    },
  },
  densityWave: { velocity: () => [1, 0, 0], marker: (x) => 0.5 * (1 + Math.sin(Math.PI * x)) },
};
