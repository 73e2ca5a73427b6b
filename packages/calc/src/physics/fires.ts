// Prescribed fires.

/** Seconds in which a t-squared fire reaches 1,000 Btu/s (NFPA 92B). */
export const GROWTH_CLASSES = { slow: 600, medium: 300, fast: 150, ultrafast: 75 } as const;

export interface FirePoint {
  /** s */
  readonly time: number;
  /** kW */
  readonly heatReleaseRate: number;
  /** kg/s */
  readonly massLossRate?: number;
}

/** A steady rate (kW), a class of t-squared growth, or points joined by straight lines and level beyond the ends. */
export type Fire = number | keyof typeof GROWTH_CLASSES | readonly FirePoint[];

/** kW/s2 */
export const growthConstant = (name: keyof typeof GROWTH_CLASSES): number => 1055 / GROWTH_CLASSES[name] ** 2;

/** kW at a time (s). */
export function heatReleaseAt(fire: Fire, time: number): number {
  if (typeof fire === 'number') return fire;
  if (typeof fire === 'string') return growthConstant(fire) * time ** 2;
  let low = 0;
  let high = fire.length - 1;
  if (time >= fire[high].time) return fire[high].heatReleaseRate;
  if (time < fire[low].time) return fire[low].heatReleaseRate;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fire[middle].time <= time) low = middle;
    else high = middle;
  }
  const before = fire[low];
  const after = fire[high];
  return before.heatReleaseRate + ((after.heatReleaseRate - before.heatReleaseRate) * (time - before.time)) / (after.time - before.time);
}

/** kW/m2: FPEtool sizes every fire by this, which is typical of wood. */
const RATE_PER_AREA = 1100;

/** m, of a fire whose size is not given. */
export const nominalDiameter = (heatReleaseRate: number): number => Math.sqrt((4 * heatReleaseRate) / (Math.PI * RATE_PER_AREA));
