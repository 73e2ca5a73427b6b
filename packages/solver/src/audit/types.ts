import type { Vector } from '@firemesh/case';

/** Two reckonings of one amount since the audit began, in J or kg, and how far they may differ. */
export interface Closure {
  readonly kind: 'fuel' | 'element' | 'energy';
  /** Of the element. */
  readonly name?: string;
  /** The heat of the fuel that has gone; the mass at the start and all that has come or gone since; the energy given to the gas. */
  readonly expected: number;
  /** The heat that reactions have released; the mass in the gas; its gain in sensible enthalpy. */
  readonly found: number;
  /** What the difference is measured against, and the share of it that is allowed. */
  readonly scale: number;
  readonly limit: number;
}

/** The farthest that any cell has gone, as a mass fraction, in K or as a Mach number. There is no limit where the input sets none. */
export interface Extreme {
  readonly kind: 'leastFraction' | 'coldest' | 'hottest' | 'fastest';
  readonly value: number;
  readonly limit?: number;
}

export type Check = Closure | Extreme;

/** A check as it stood when it first failed. The place of an extreme is its cell; that of a closure is the cell under most strain. */
export interface Breach {
  /** An index into `AuditReport.checks`. */
  readonly check: number;
  readonly time: number;
  readonly mesh: number;
  readonly position: Vector;
  /** The difference over the scale, or the extreme value. */
  readonly value: number;
}

/** The same on every thread and rank. Times are on the user's clock (s). */
export interface AuditReport {
  /** The run's start, unless it has gone on from a checkpoint that had no audit. */
  readonly from: number;
  readonly time: number;
  readonly checks: readonly Check[];
  readonly breaches: readonly Breach[];
  /** Why the closures, or some of them, do not apply to this case. */
  readonly exemption?: string;
}
