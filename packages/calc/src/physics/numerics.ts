export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export const sum = <T>(items: readonly T[], term: (item: T) => number): number => items.reduce((total, item) => total + term(item), 0);

/** Where a rising function crosses zero, or the nearer end if it does not. Ridders's method, which at least halves the bracket. */
export function findRoot(rising: (x: number) => number, low: number, high: number): number {
  let below = rising(low);
  let above = rising(high);
  if (below >= 0) return low;
  if (above <= 0) return high;
  const narrow = (x: number): number => {
    const value = rising(x);
    if (value < 0) [low, below] = [x, value];
    else [high, above] = [x, value];
    return value;
  };
  let estimate = NaN;
  for (let pass = 0; pass < 200; pass++) {
    const middle = (low + high) / 2;
    const half = (high - low) / 2;
    const product = below * above;
    const value = narrow(middle);
    const next = clamp(middle - (half * value) / Math.sqrt(value * value - product) || middle, low, high);
    if (narrow(next) === 0 || Math.abs(next - estimate) <= 1e-12 * Math.abs(next)) return next;
    estimate = next;
  }
  return estimate;
}

export type Rates = (time: number, state: readonly number[]) => number[];

const RELATIVE_ERROR = 1e-6;
const ABSOLUTE_ERROR = 1e-9;
const MOST_STEPS = 2_000_000;

/** A system of ordinary differential equations, by Bogacki and Shampine's third-order pair with control of the step. */
export class Integrator {
  readonly #rates: Rates;
  #step = 0.01;
  #count = 0;

  constructor(rates: Rates) {
    this.#rates = rates;
  }

  advance(start: readonly number[], from: number, to: number): readonly number[] {
    let time = from;
    let state = start;
    let first = this.#rates(from, start);
    while (time < to) {
      if (++this.#count > MOST_STEPS) throw new Error(`the equations do not converge at ${time.toPrecision(4)} s`);
      const step = Math.min(this.#step, to - time);
      const along = (slope: readonly number[], part: number): number[] => state.map((value, index) => value + part * step * slope[index]);
      const second = this.#rates(time + step / 2, along(first, 1 / 2));
      const third = this.#rates(time + (3 * step) / 4, along(second, 3 / 4));
      const next = state.map((value, index) => value + (step * (2 * first[index] + 3 * second[index] + 4 * third[index])) / 9);
      const last = this.#rates(time + step, next);
      const error = next.reduce((worst, value, index) => {
        const difference = (step * (-5 * first[index] + 6 * second[index] + 8 * third[index] - 9 * last[index])) / 72;
        return Math.max(worst, Math.abs(difference) / (ABSOLUTE_ERROR + RELATIVE_ERROR * Math.abs(value)));
      }, 0);
      // A step that was cut short by the end says nothing against a longer one.
      if (!(error <= 1) || step === this.#step) this.#step = step * clamp(0.9 / Math.cbrt(error) || 0, 0.1, 4);
      if (error <= 1) [time, state, first] = [step === to - time ? to : time + step, next, last];
    }
    return state;
  }
}

export interface Span {
  /** s */
  readonly duration: number;
  readonly interval: number;
}

/** From zero to the end, both included. */
export function rowTimes({ duration, interval }: Span): number[] {
  const count = Math.ceil(duration / interval - 1e-9);
  return Array.from({ length: count + 1 }, (_, index) => (index < count ? Number((index * interval).toPrecision(12)) : duration));
}

/** Takes steps no longer than `longest`, and a row at each interval. A step that gives `true` is the last, and has a row too. */
export function march<Row>(span: Span, longest: number, step: (from: number, to: number) => boolean, row: (time: number) => Row): Row[] {
  const times = rowTimes(span);
  const history = [row(0)];
  for (let index = 1; index < times.length; index++) {
    const start = times[index - 1];
    const end = times[index];
    const count = Math.ceil((end - start) / longest);
    const at = (part: number): number => (part === count ? end : start + ((end - start) * part) / count);
    for (let part = 1; part <= count; part++) if (step(at(part - 1), at(part))) return [...history, row(at(part))];
    history.push(row(end));
  }
  return history;
}

/** The first time at which a value that is sampled in order reaches a level, by linear interpolation. */
export class Crossing {
  time: number | null = null;
  readonly #level: number;
  #last?: readonly [time: number, value: number];

  constructor(level: number) {
    this.#level = level;
  }

  /** Whether it has been reached. */
  see(time: number, value: number): boolean {
    if (this.time === null && value >= this.#level) {
      const [then, earlier] = this.#last ?? [time, this.#level - 1];
      this.time = then + ((time - then) * (this.#level - earlier)) / (value - earlier);
    }
    this.#last = [time, value];
    return this.time !== null;
  }
}
