/** A backward difference: dy/dt = rate y - (last y_n + before y_n-1), at the end of a step. */
export interface Formula {
  readonly step: number;
  readonly rate: number;
  readonly last: number;
  readonly before: number;
}

/** Of second order, or of first if there is no earlier step. */
export function backwardDifference(step: number, earlierStep?: number): Formula {
  const ratio = earlierStep ? step / earlierStep : 0;
  return { step, rate: (1 + 2 * ratio) / ((1 + ratio) * step), last: (1 + ratio) / step, before: (-ratio * ratio) / ((1 + ratio) * step) };
}

/** A sum over time, taken by the same formula as the rooms' contents so that the two balance. */
export class Tally {
  value = 0;
  #earlier = 0;

  /** What it would be after a step that ends at a rate of gain, less a loss (1/s) in proportion to itself. */
  after({ rate, last, before }: Formula, gain: number, loss = 0): number {
    return (last * this.value + before * this.#earlier + gain) / (rate + loss);
  }

  advance(formula: Formula, gain: number, loss = 0): void {
    const value = this.after(formula, gain, loss);
    this.#earlier = this.value;
    this.value = value;
  }
}
