/** s. An event takes effect no later than this after its signal crosses zero, unless the signal jumps. */
const PRECISION = 0.02;

/** Waits for a signal to reach zero from below, and then acts once. */
export class Watch {
  readonly #signal: () => number;
  readonly #act: (time: number) => void;
  #value: number;
  #slope = 0;
  #done = false;

  constructor(signal: () => number, act: (time: number) => void) {
    this.#signal = signal;
    this.#act = act;
    this.#value = signal();
  }

  /** The step that would just reach the crossing, if the signal went on as it has. */
  get longestStep(): number {
    return this.#done || this.#slope <= 0 ? Infinity : Math.max(-this.#value / this.#slope, PRECISION);
  }

  check(time: number, step: number): void {
    if (this.#done) return;
    const value = this.#signal();
    this.#slope = (value - this.#value) / step;
    this.#value = value;
    this.#done = value >= 0;
    if (this.#done) this.#act(time);
  }
}
