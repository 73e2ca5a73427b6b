// Flux limiters (FDS Technical Reference Guide, "Flux Limiters"). Each gives the slope across the upwind cell from the jumps at the
// face (local), behind that cell (upwind) and beyond the next (downwind). The face's value lies half that slope from the cell's.
import type { FlowSettings } from '@firemesh/case';

export type Limiter = (local: number, upwind: number, downwind: number) => number;

/** B(r) = max(0, min(2r, 1), min(r, 2)), written without the ratio. */
function superbee(local: number, upwind: number): number {
  const low = Math.min(local, upwind);
  const high = Math.max(local, upwind);
  return Math.max(Math.min(low + low, high), Math.min(Math.max(high + high, low), 0));
}

/** B(s) = s (3s + 1)/(s + 1)^2 with s = local/upwind, times the upwind jump. */
function charm(local: number, upwind: number): number {
  const product = local * upwind;
  return product > 1e-36 ? (product / (local + upwind) ** 2) * (3 * local + upwind) : 0;
}

/** The value nearest to 0 if all have one sign, and otherwise 0. */
const minmod = (...values: number[]): number => Math.max(Math.min(...values), Math.min(Math.max(...values), 0));

/**
 * The monotonicity-preserving scheme of Suresh and Huynh (1997), with alpha = 4, in values over that of the upwind cell. Its fifth point,
 * the third upwind, lies beyond the ghost cells and is extrapolated: so the curvature there is 0, and the scheme is of second order.
 */
function mp5(local: number, upwind: number, downwind: number): number {
  const unlimited = (9 * upwind + 24 * local - 3 * downwind) * (1 / 60);
  const here = local - upwind;
  const ahead = downwind - local;
  const curved = 0.5 * (local - minmod(4 * here - ahead, 4 * ahead - here, here, ahead));
  const lowest = Math.max(Math.min(0, local, curved), Math.min(0, 4 * upwind));
  const highest = Math.min(Math.max(0, local, curved), Math.max(0, 4 * upwind));
  return 2 * Math.min(Math.max(unlimited, lowest), highest);
}

export const LIMITERS: Readonly<Record<FlowSettings['limiter'], Limiter>> = {
  superbee,
  charm,
  minmod: (local, upwind) => minmod(local, upwind),
  mp5,
  central: (local) => local,
  godunov: () => 0,
};

/** Those that give a slope of 0 at an extremum, and otherwise at most twice either jump. */
export const MONOTONE_LIMITERS: readonly FlowSettings['limiter'][] = ['superbee', 'charm', 'minmod'];
