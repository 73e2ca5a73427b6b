/** A value's past, for a lag. It keeps at least `length` samples, which are `spacing` seconds or a step apart. */
export class History {
  private readonly spacing: number;
  private readonly length: number;
  private times = [0];
  private values = [0];
  private now = 0;

  constructor(spacing: number, length: number) {
    this.spacing = spacing;
    this.length = length;
  }

  save(): number[] {
    return [this.now, ...this.times, ...this.values];
  }

  load([now, ...past]: number[]): void {
    this.now = now;
    this.times = past.slice(0, past.length / 2);
    this.values = past.slice(past.length / 2);
  }

  /** Records the value after a step, and returns what it was `lag` seconds before. */
  delayed(value: number, step: number, lag: number): number {
    const { times, values } = this;
    this.now += step;
    if (this.now - times.at(-1)! >= this.spacing) {
      times.push(this.now);
      values.push(value);
    }
    if (times.length > 2 * this.length) for (const list of [times, values]) list.splice(0, this.length);
    const then = this.now - lag;
    if (then <= times[0]) return values[0];
    const before = times.findLastIndex((time) => time < then);
    const nextTime = times[before + 1] ?? this.now;
    const nextValue = values[before + 1] ?? value;
    return values[before] + ((nextValue - values[before]) * (then - times[before])) / (nextTime - times[before]);
  }
}
