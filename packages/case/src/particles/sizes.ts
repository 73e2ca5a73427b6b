// The sizes of particles (FDS Technical Reference Guide, "Liquid Droplet Size Distribution").
import type { Sizes, Table } from '../model/index.ts';
import { interpolate } from '../ramps.ts';

export const MICRON = 1e-6;
const POINTS = 400;

export interface Spread {
  /** FDS takes any other name for the two laws joined at the median. */
  readonly name: string;
  readonly gamma: number;
  readonly sigma?: number;
}

export const oneSize = (diameter: number): Sizes => ({ diameters: [diameter], shares: [1] });

/** The share of the volume for each unit of ln(D), at a diameter over the median. */
function volumeDensity({ name, gamma, sigma = 1.15 / gamma }: Spread, ratio: number): number {
  const isLognormal = name === 'LOGNORMAL' || (name !== 'ROSIN-RAMMLER' && ratio <= 1);
  if (isLognormal) return Math.exp(-(Math.log(ratio) ** 2) / (2 * sigma ** 2)) / (sigma * Math.sqrt(2 * Math.PI));
  return Math.LN2 * gamma * ratio ** gamma * Math.exp(-Math.LN2 * ratio ** gamma);
}

/** The part of a cumulative table between two diameters, from 0 to 1. */
export function between(table: Table, [least, most]: readonly number[]): Sizes | undefined {
  const diameters = [least, ...table.arguments.filter((diameter) => diameter > least && diameter < most), most];
  const [lowest, highest] = [least, most].map((diameter) => interpolate(table, diameter));
  if (!(highest > lowest)) return undefined;
  return { diameters, shares: diameters.map((diameter) => (interpolate(table, diameter) - lowest) / (highest - lowest)) };
}

/** The least argument at which a rising table reaches a value. */
export function quantileOf({ arguments: points, values }: Table, value: number): number {
  const upper = values.findIndex((each) => each >= value);
  if (upper <= 0) return points.at(upper)!;
  return points[upper - 1] + ((points[upper] - points[upper - 1]) * (value - values[upper - 1])) / (values[upper] - values[upper - 1]);
}

/** The smallest `cutoff` of the number are left out, and the largest `cutoff` of the volume. */
export function sizesOf(spread: Spread, median: number, [least, most]: readonly number[], cutoff: number): Sizes | undefined {
  const ratio = ((20 * median) / least) ** (1 / POINTS);
  const diameters = Array.from({ length: POINTS + 1 }, (_, point) => least * ratio ** point);
  const [numbers, volumes] = [3, 0].map((power): Table => {
    let total = 0;
    const middles = diameters.slice(1).map((upper) => upper / Math.sqrt(ratio) / median);
    const sums = [0, ...middles.map((middle) => (total += volumeDensity(spread, middle) / middle ** power))];
    return { arguments: diameters, values: sums.map((sum) => sum / total) };
  });
  return between(numbers, [quantileOf(numbers, cutoff), Math.min(most, quantileOf(volumes, 1 - Math.max(cutoff, 1e-6)))]);
}
