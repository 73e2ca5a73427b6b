// Random choices that depend on a seed and a name alone, so that a change to one feature leaves the draws of the others as they were.
import { createHash } from 'node:crypto';

export class Dice {
  private readonly key: string;
  private draws = 0;

  constructor(seed: number, name: string) {
    this.key = `${seed} ${name}`;
  }

  /** From 0 up to but without 1. */
  uniform(): number {
    return createHash('sha1').update(`${this.key} ${this.draws++}`).digest().readUInt32LE() / 2 ** 32;
  }

  /** With three digits, as a user would write it. */
  between(least: number, most: number): number {
    return Number((least + (most - least) * this.uniform()).toPrecision(3));
  }

  /** Both ends are included. */
  integer(least: number, most: number): number {
    return least + Math.floor((most - least + 1) * this.uniform());
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  shuffle<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, rank: this.uniform() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  }

  /** Keeps each entry with this probability. */
  some<T>(entries: Readonly<Record<string, T>>, probability = 0.35): Record<string, T> {
    return Object.fromEntries(Object.entries(entries).filter(() => this.chance(probability)));
  }
}
