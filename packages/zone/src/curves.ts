import type { Curve } from './scenario.ts';

export const constant = (value: number): Curve => ({ times: [0], values: [value] });

/** At a jump it gives the value before, which is the one that holds through a step that ends there. */
export function valueAt({ times, values }: Curve, time: number): number {
  let low = 0;
  let high = times.length - 1;
  if (time <= times[0]) return values[0];
  if (time > times[high]) return values[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] < time) low = middle;
    else high = middle;
  }
  return values[low] + ((values[high] - values[low]) * (time - times[low])) / (times[high] - times[low]);
}

/** Rises from 0 to 1 along a hyperbolic tangent as its argument does, and is level outside. CFAST smooths its switches so. */
export function smoothStep(share: number): number {
  if (share <= 0) return 0;
  if (share >= 1) return 1;
  return Math.min(1, Math.max(0, 0.5 + 0.5025 * Math.tanh(6 * share - 3)));
}
