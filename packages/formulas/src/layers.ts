export interface Layers {
  /** Of the interface above the foot of the column (m). */
  readonly height: number;
  /** K */
  readonly upperTemperature: number;
  readonly lowerTemperature: number;
}

/** A column whose temperatures spread less than this share of the lowest cell's has no interface. */
const UNIFORM = 1e-6;

/**
 * Janssens and Tran's two layers with the same integrals of T and 1/T as a column of cells, given from the floor up by their
 * heights (m) and temperatures (K). The lower layer has the lowest cell's temperature (FDS User's Guide, "Layer Height").
 */
export function twoLayers(heights: readonly number[], temperatures: readonly number[]): Layers {
  const lowerTemperature = temperatures[0];
  // With t = T/Tl - 1, the upper layer's depth is int(t) int(t/(1+t)) / int(t^2/(1+t)): the guide's formula without its cancellation.
  let total = 0;
  let rise = 0;
  let deficit = 0;
  let spread = 0;
  heights.forEach((height, cell) => {
    const excess = temperatures[cell] / lowerTemperature - 1;
    total += height;
    rise += height * excess;
    deficit += (height * excess) / (1 + excess);
    spread += (height * excess * excess) / (1 + excess);
  });
  const depth = spread > total * UNIFORM ** 2 ? Math.min(Math.max((rise * deficit) / spread, 0), total) : 0;
  let left = depth;
  let integral = 0;
  for (let cell = heights.length - 1; cell >= 0 && left > 0; cell--) {
    integral += Math.min(left, heights[cell]) * temperatures[cell];
    left -= heights[cell];
  }
  const upperTemperature = depth > 0 ? Math.max(integral / depth, lowerTemperature) : lowerTemperature;
  return { height: total - depth, upperTemperature, lowerTemperature };
}
