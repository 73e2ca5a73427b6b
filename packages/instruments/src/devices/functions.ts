// What each kind of CTRL makes of its inputs (FDS User's Guide, "Advanced Control Functions").
import { type Arithmetic, type ControlFunction, type Drives, evaluateRamp, type Trip } from '@firemesh/case';
import { type Remembering, remembering } from './memory.ts';

/** A device, a control or a constant, as a control sees it. */
export interface Signal {
  readonly initialState: boolean;
  state: boolean;
  value: number;
  /** When the state last changed. */
  changedAt: number;
}

/** `tripped` asks for the opposite of the initial state. A logical function gives no value. */
export type Evaluation = ((time: number, step: number) => { tripped: boolean; value?: number }) & Remembering;

export const passes = (trip: Trip | undefined, value: number): boolean =>
  trip !== undefined && trip.direction * (value - trip.setpoint) > 0;

const OPERATIONS: Readonly<Record<Arithmetic, (...values: number[]) => number>> = {
  SUM: (...values) => values.reduce((total, value) => total + value),
  MULTIPLY: (...values) => values.reduce((product, value) => product * value),
  SUBTRACT: (...values) => values.reduce((rest, value) => rest - value),
  DIVIDE: (first, second) => first / second,
  POWER: Math.pow,
  ABS: Math.abs,
  EXP: Math.exp,
  LOG: Math.log,
  MIN: Math.min,
  MAX: Math.max,
  COS: Math.cos,
  SIN: Math.sin,
  ACOS: Math.acos,
  ASIN: Math.asin,
  ATAN: Math.atan,
};

/** A share of a step: a timer that is this near its end has run out, whatever the round-off in the clock. */
const PUNCTUALITY = 1e-6;

/** Each value is the mean over the interval round its coordinate. Where the integral is not positive, the answer is the line's start. */
function percentile(share: number, coordinates: readonly number[], values: readonly number[]): number {
  const last = coordinates.length - 1;
  const between = coordinates.slice(1).map((coordinate, before) => (coordinates[before] + coordinate) / 2);
  const edges = [2 * coordinates[0] - between[0], ...between, 2 * coordinates[last] - between[last - 1]];
  const integrals = [0];
  values.forEach((value, point) => integrals.push(integrals[point] + value * Math.abs(edges[point + 1] - edges[point])));
  const wanted = share * integrals[last + 1];
  if (!(integrals[last + 1] > 0)) return edges[0];
  const end = integrals.findIndex((integral) => integral >= wanted && integral > 0);
  return edges[end - 1] + ((edges[end] - edges[end - 1]) * (wanted - integrals[end - 1])) / (integrals[end] - integrals[end - 1]);
}

type Percentile = Extract<ControlFunction, { kind: 'percentile' }>;

/** It takes the points' readings of the moment, and not their statistics. */
export const percentileOf =
  ({ share, coordinates, trip }: Percentile, points: readonly { readonly value: number }[]): Evaluation =>
  () => {
    const value = percentile(
      share,
      coordinates,
      points.map((point) => point.value),
    );
    return { tripped: passes(trip, value), value };
  };

/** It starts anew at each change of its input, and turns the control over when it runs out. Its value is the time that it has run. */
function timer(delay: number, input: Signal): Evaluation {
  let tripped = false;
  /** The time of the change for which it last ran out. */
  let served: number | undefined = Infinity;
  const evaluate: Evaluation = (time, step) => {
    // A checkpoint that lacks that time holds a control which follows its input.
    served ??= tripped === (input.state !== input.initialState) && input.changedAt < time ? input.changedAt : Infinity;
    const elapsed = time - input.changedAt;
    if (served !== input.changedAt && elapsed >= delay - PUNCTUALITY * step) {
      tripped = !tripped;
      served = input.changedAt;
    }
    return { tripped, value: Math.max(elapsed, 0) };
  };
  return remembering(
    evaluate,
    () => [Number(tripped), ...(served === undefined ? [] : [0, served])],
    (values) => {
      tripped = values[0] === 1;
      served = values.at(2);
    },
  );
}

/** The one input of an external control is true while the file asks for the opposite of its initial state. */
export function evaluationOf(rule: Exclude<ControlFunction, Percentile>, inputs: readonly Signal[], drives: Drives): Evaluation {
  const [input] = inputs;
  let tripped = false;
  let value = 0;
  const lasting = (evaluate: Evaluation): Evaluation =>
    remembering(
      evaluate,
      () => [Number(tripped), value],
      (values) => {
        tripped = values[0] === 1;
        value = values[1];
      },
    );
  switch (rule.kind) {
    case 'count':
      return () => {
        const count = inputs.reduce((total, { state }) => total + Number(state), 0);
        return { tripped: count >= rule.least && count <= rule.most };
      };
    case 'kill':
    case 'restart':
    case 'external':
      return () => ({ tripped: inputs.some(({ state }) => state) });
    case 'delay':
      return timer(rule.delay, input);
    case 'custom':
      return () => {
        value = evaluateRamp(rule.ramp, input.value, drives);
        return { tripped: value > 0, value };
      };
    case 'deadband':
      return lasting(() => {
        if (input.value < rule.band[0]) tripped = rule.onBound === 'LOWER';
        if (input.value > rule.band[1]) tripped = rule.onBound === 'UPPER';
        return { tripped, value: input.value };
      });
    case 'arithmetic':
      return lasting(() => {
        // Where the result is no number, as after a division by zero, the last one stands.
        const result = OPERATIONS[rule.operation](...inputs.map((each) => each.value));
        if (Number.isFinite(result)) {
          value = result;
          tripped = passes(rule.trip, result);
        }
        return { tripped, value };
      });
    case 'pid': {
      let integral = 0;
      let before = 0;
      const evaluate: Evaluation = (_, step) => {
        const error = input.value - rule.target;
        integral += error * step;
        value = rule.gains[0] * error + rule.gains[1] * integral + (step > 0 ? (rule.gains[2] * (error - before)) / step : 0);
        before = error;
        return { tripped: passes(rule.trip, value), value };
      };
      return remembering(
        evaluate,
        () => [integral, before],
        (values) => ([integral, before] = values),
      );
    }
  }
}
