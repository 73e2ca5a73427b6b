import type { Sizes } from '@firemesh/case';

/** Draws diameters. Within each interval of the table the number of particles is spread evenly. */
export class SizeTable {
  /** The share of the mass in particles up to each diameter of the table. */
  readonly massShares: readonly number[];
  private readonly sizes: Sizes;
  private readonly power: number;

  /** A particle's mass goes with its diameter to the power `dimensions`. */
  constructor(sizes: Sizes, dimensions: number) {
    const { diameters, shares } = sizes;
    const power = dimensions + 1;
    this.sizes = sizes;
    this.power = power;
    let total = 0;
    const masses = diameters.map((upper, point) => {
      const lower = diameters[point - 1];
      if (upper > lower) total += ((shares[point] - shares[point - 1]) * (upper ** power - lower ** power)) / (upper - lower);
      return total;
    });
    this.massShares = masses.map((mass) => (total ? mass / total : 1));
  }

  /** The diameter (m) below which lies a share of the number or of the mass. */
  at(share: number, of: 'number' | 'mass'): number {
    const { diameters } = this.sizes;
    const [shares, power] = of === 'mass' ? [this.massShares, this.power] : [this.sizes.shares, 1];
    let low = 0;
    let high = shares.length - 1;
    if (high === 0) return diameters[0];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (shares[middle] <= share) low = middle;
      else high = middle;
    }
    const lower = diameters[low] ** power;
    const upper = diameters[high] ** power;
    return (lower + ((upper - lower) * (share - shares[low])) / (shares[high] - shares[low])) ** (1 / power);
  }
}
