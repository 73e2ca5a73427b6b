/** About a millisecond of looking: on a virtual machine a core that has gone to sleep can take a good part of that to wake. */
const LONGEST_SPIN = 100_000;
const SHORTEST_SPIN = 20;
/** Sleeps after which a long spin is tried again. */
const SLEEPS_BETWEEN_TRIALS = 100;

/**
 * A signal is two neighbouring words of shared memory: a value, and the number of threads that sleep until it changes.
 * Counting the sleepers spares a system call when nobody sleeps.
 */
export const SIGNAL_WORDS = 2;

export function publish(words: Int32Array, signal: number, value: number): void {
  Atomics.store(words, signal, value);
  if (Atomics.load(words, signal + 1) > 0) Atomics.notify(words, signal);
}

export function napWhile(words: Int32Array, signal: number, value: number, milliseconds: number): void {
  Atomics.add(words, signal + 1, 1);
  Atomics.wait(words, signal, value, milliseconds);
  Atomics.sub(words, signal + 1, 1);
}

/**
 * Blocks until a signal changes. Spinning pays only while the awaited thread has a core of its own, so a spin that fails makes the
 * next one shorter: with more threads than cores, or on a busy machine, the waiter soon sleeps at once.
 */
export class Waiter {
  private readonly longest: number;
  private spin: number;
  private sleeps = 0;

  constructor(maySpin: boolean) {
    this.spin = this.longest = maySpin ? LONGEST_SPIN : 0;
  }

  waitWhile(words: Int32Array, signal: number, value: number): void {
    for (let look = 0; look < this.spin; look++) {
      if (Atomics.load(words, signal) === value) continue;
      if (look > 0) this.spin = this.longest;
      return;
    }
    Atomics.add(words, signal + 1, 1);
    while (Atomics.load(words, signal) === value) Atomics.wait(words, signal, value);
    Atomics.sub(words, signal + 1, 1);
    this.sleeps = (this.sleeps + 1) % SLEEPS_BETWEEN_TRIALS;
    this.spin = Math.min(this.longest, this.sleeps === 0 ? LONGEST_SPIN : Math.max(this.spin >> 1, SHORTEST_SPIN));
  }
}
