/** A share of the interval: a time this near to a mark has reached it. */
const PUNCTUALITY = 1e-9;

/** As in FDS, output is due at the start, and then at the end of the first step that reaches each multiple of the interval. */
export class Clock {
  private readonly begin: number;
  private readonly interval: number;
  private nextMark = 0;

  constructor(begin: number, interval: number) {
    this.begin = begin;
    this.interval = interval;
  }

  /** Asked once for each moment. */
  strikes(time: number, final: boolean): boolean {
    const mark = this.interval > 0 ? Math.floor((time - this.begin) / this.interval + PUNCTUALITY) : this.nextMark;
    const due = mark >= this.nextMark;
    this.nextMark = mark + 1;
    return due || final;
  }
}
