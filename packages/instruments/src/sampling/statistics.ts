// From the partial results of planes and meshes to a spatial statistic. The order is fixed, so the bits depend on no thread or rank.
import type { Axis, SpatialStatistic } from '@firemesh/case';
import type { Board, Reading } from './board.ts';

/** For an extreme: sign times value, and the coordinate where it lies. Otherwise the weighted sum, and the sum of the weights. */
export const PARTIAL_WIDTH = 2;

export const isExtreme = (statistic: SpatialStatistic): boolean => /^M(IN|AX)/.test(statistic);
export const signOf = (statistic: SpatialStatistic): number => (statistic.startsWith('MIN') ? -1 : 1);

/** Of MINLOC, MAXLOC and CENTROID. */
export const axisOfStatistic = (statistic: SpatialStatistic): Axis | undefined =>
  / [XYZ]$/.test(statistic) ? ('XYZ'.indexOf(statistic.at(-1)!) as Axis) : undefined;

/** QUANTITY_RANGE applies to integrals and measures. */
export const isLimited = (statistic: SpatialStatistic): boolean => !/MIN|MAX|MEAN|CENTROID/.test(statistic);

/** The statistic of the partial results that begin at these slots. A region with nothing in it reads 0. */
export function combine(board: Board, statistic: SpatialStatistic, slots: readonly number[]): Reading {
  if (isExtreme(statistic)) {
    const sign = signOf(statistic);
    const located = axisOfStatistic(statistic) !== undefined;
    return () => {
      const { values } = board;
      let best = slots[0];
      for (const slot of slots) if (values[slot] > values[best]) best = slot;
      return !(values[best] > -Infinity) ? 0 : located ? values[best + 1] : sign * values[best];
    };
  }
  const form = /MEAN|CENTROID/.test(statistic) ? 'ratio' : /INTEGRAL|SUM/.test(statistic) ? 'total' : 'measure';
  return () => {
    let total = 0;
    let weight = 0;
    for (const slot of slots) {
      total += board.values[slot];
      weight += board.values[slot + 1];
    }
    return form === 'total' ? total : form === 'measure' ? weight : weight === 0 ? 0 : total / weight;
  };
}
