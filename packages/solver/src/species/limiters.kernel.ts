// Flux limiters (FDS Technical Reference Guide, "Flux Limiters"). Each gives the slope across the upwind cell from the jumps at the
// face (local) and behind that cell (upwind). The face's value lies half that slope from the cell's.
import type { FlowSettings } from '@firemesh/case';

export type Limiter = (local: number, upwind: number) => number;

/** B(r) = max(0, min(2r, 1), min(r, 2)), written without the ratio. */
function superbee(local: number, upwind: number): number {
  const [low, high] = [Math.min(local, upwind), Math.max(local, upwind)];
  return Math.max(Math.min(low + low, high), Math.min(Math.max(high + high, low), 0));
}

/** B(s) = s (3s + 1)/(s + 1)^2 with s = local/upwind, times the upwind jump. */
function charm(local: number, upwind: number): number {
  const product = local * upwind;
  return product > 1e-36 ? (product / (local + upwind) ** 2) * (3 * local + upwind) : 0;
}

const minmod: Limiter = (local, upwind) => Math.max(Math.min(local, upwind), Math.min(Math.max(local, upwind), 0));

export const LIMITERS: Readonly<Record<FlowSettings['limiter'], Limiter>> = {
  superbee,
  charm,
  minmod,
  central: (local) => local,
  godunov: () => 0,
};
