import type { Axis, Origin, Ramp, Switch, Table, Vector } from './basics.ts';

export type ControlInput = Switch | { readonly kind: 'constant'; readonly value: number };

export type Arithmetic =
  'SUM' | 'SUBTRACT' | 'MULTIPLY' | 'DIVIDE' | 'POWER' | 'MIN' | 'MAX' | 'ABS' | 'EXP' | 'LOG' | 'COS' | 'SIN' | 'ACOS' | 'ASIN' | 'ATAN';

export type ControlFunction =
  /** Holds while the number of true inputs is from `least` to `most`: ANY, ALL, ONLY and AT_LEAST. */
  | { readonly kind: 'count'; readonly least: number; readonly most: number }
  | { readonly kind: 'delay'; readonly delay: number }
  | { readonly kind: 'custom'; readonly ramp: Ramp }
  | { readonly kind: 'deadband'; readonly band: readonly [number, number]; readonly onBound: 'LOWER' | 'UPPER' }
  /** The first ends the run, the second saves a checkpoint, and the third takes its state from the external file. */
  | { readonly kind: 'kill' | 'restart' | 'external' }
  /** The coordinate (m) below which lies `share` of the integral of the inputs, which stand at `coordinates`. */
  | { readonly kind: 'percentile'; readonly share: number; readonly coordinates: readonly number[]; readonly trip?: Trip }
  | { readonly kind: 'arithmetic'; readonly operation: Arithmetic; readonly trip?: Trip }
  /** The gains are proportional, integral and differential. */
  | { readonly kind: 'pid'; readonly target: number; readonly gains: Vector; readonly trip?: Trip };

export interface Control {
  readonly id: string;
  readonly origin: Origin;
  readonly function: ControlFunction;
  readonly inputs: readonly ControlInput[];
  readonly latch: boolean;
  readonly initialState: boolean;
}

/** A RAMP that follows a device, a control or the external file in place of the clock. */
export interface DrivenRamp {
  readonly id: string;
  /** Absent if the external file sets it. */
  readonly source?: Switch;
  /** From the source's value to the factor. Without it the value is the factor. */
  readonly table?: Table;
  /** The factor until the source is first read. */
  readonly initial: number;
  /** For CONTROL_FORCE, in place of a factor: a force along this axis (Pa/m), from which each step takes the source's value. */
  readonly forceAxis?: Axis;
}

/** A state leaves its initial value when the reading passes `setpoint`: upwards if `direction` is 1, downwards if -1. */
export interface Trip {
  readonly setpoint: number;
  readonly direction: 1 | -1;
}
