// Statistics that only some devices keep (FDS User's Guide, "Temporally-Integrated Outputs" and "Histograms").
import type { Device, HistogramRule } from '@firemesh/case';
import type { Memory } from './memory.ts';

/** It sees each reading that stands for some seconds of the window. All that it remembers is in `numbers`. */
abstract class Tally implements Memory {
  protected numbers: number[] = [];
  private readonly blank: readonly number[];

  constructor(blank: readonly number[]) {
    this.blank = blank;
    this.clear();
  }

  abstract add(value: number, partner: number, duration: number, time: number): void;

  clear(): void {
    this.numbers = [...this.blank];
  }

  save(): number[] {
    return [...this.numbers];
  }

  load(values: number[]): void {
    this.numbers = values;
  }
}

/** The second moments of two readings, by West's update. */
export class Pair extends Tally {
  constructor() {
    super(Array(6).fill(0));
  }

  add(value: number, partner: number, duration: number): void {
    const [before, mean, otherMean, scatter, otherScatter, product] = this.numbers;
    const total = before + duration;
    const deviation = value - mean;
    const other = partner - otherMean;
    const share = duration / total;
    const weight = (duration * before) / total;
    this.numbers = [
      total,
      mean + share * deviation,
      otherMean + share * other,
      scatter + weight * deviation ** 2,
      otherScatter + weight * other ** 2,
      product + weight * deviation * other,
    ];
  }

  /** The covariance, or the correlation coefficient. A reading that never changes correlates with nothing. */
  report(normalised: boolean): number {
    const [total, , , scatter, otherScatter, product] = this.numbers;
    const scale = normalised ? Math.sqrt(scatter * otherScatter) : total;
    return scale > 0 ? product / scale : 0;
  }
}

/** The extreme of each interval of the window. The first number is the intervals' length, which a later T_END leaves as it is. */
export class Extremes extends Tally {
  private readonly start: number;
  private readonly sign: number;
  private readonly period: number;

  constructor({ window: [start, end], temporal, extrapolation }: Device, runEnd: number) {
    const { intervals, period } = extrapolation!;
    super([(Math.min(end, runEnd) - start) / intervals, ...Array(intervals).fill(-Infinity)]);
    this.start = start;
    this.sign = temporal === 'MIN' ? -1 : 1;
    this.period = period;
  }

  add(value: number, _: number, __: number, time: number): void {
    const { numbers } = this;
    const interval = Math.max(Math.ceil((time - this.start) / numbers[0] - 1e-9), 1);
    if (interval < numbers.length) numbers[interval] = Math.max(numbers[interval], this.sign * value);
  }

  /** Once the last interval is over: a straight line through the ranked extremes against ln(-ln(1 - F)), read at the long period. */
  report(time: number): number | undefined {
    const [length, ...extremes] = this.numbers;
    const ranked = extremes.filter(Number.isFinite).sort((a, b) => a - b);
    if (time - this.start < length * extremes.length * (1 - 1e-9) || ranked.length < 2) return undefined;
    const variate = (exceeding: number): number => Math.log(-Math.log(exceeding));
    const fit = new Pair();
    const spread = new Pair();
    const variates = ranked.map((_, rank) => variate(1 - (rank + 1) / (ranked.length + 1)));
    variates.forEach((each, rank) => {
      fit.add(each, ranked[rank], 1);
      spread.add(each, each, 1);
    });
    const mean = (values: number[]): number => values.reduce((total, value) => total + value) / values.length;
    return this.sign * (mean(ranked) + (fit.report(false) / spread.report(false)) * (variate(length / this.period) - mean(variates)));
  }
}

/** The steps whose reading fell into each bin. The outer bins take what lies beyond them. */
export class Histogram extends Tally {
  private readonly rule: HistogramRule;
  private readonly width: number;

  constructor(rule: HistogramRule) {
    super(Array(rule.bins).fill(0));
    this.rule = rule;
    this.width = (rule.limits[1] - rule.limits[0]) / rule.bins;
  }

  add(value: number): void {
    this.count(value, 1);
  }

  count(value: number, weight: number): void {
    const { limits, bins } = this.rule;
    this.numbers[Math.min(Math.max(Math.floor((value - limits[0]) / this.width), 0), bins - 1)] += weight;
  }

  /** As in FDS, a count that is not cumulative is for each unit of the quantity. */
  report(): number[] {
    const { cumulative, normalised } = this.rule;
    let sum = 0;
    const sums = this.numbers.map((count) => (sum += count));
    const scale = (normalised && sum) || 1;
    return cumulative ? sums.map((count) => count / scale) : this.numbers.map((count) => count / scale / this.width);
  }
}
