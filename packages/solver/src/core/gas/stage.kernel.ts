// The two stages of the second-order Runge-Kutta scheme (FDS Technical Reference Guide, "Solution Procedure").
import { CURRENT, type Field, LEVEL, type Level, otherLevel, type Place, PREDICTED } from '@firemesh/engine';
import { type Arguments, REAL } from '@firemesh/kernel';
import type { GasFields, GasState } from './fields.ts';

/** The step that is being taken. Between steps, it starts and ends at the same moment. */
export class Clock {
  /** s on the user's clock. */
  start = 0;
  end = 0;
  /** s of flow time: its length, and the longest that the next one can be. */
  step = 0;
  longestNext = 0;
  /** Its number, from 1. */
  steps = 0;
}

/** A stage as the argument of a kernel. */
export const STAGE = { from: LEVEL, to: LEVEL, step: REAL, span: REAL, kept: REAL };
export type StageValues = Arguments<typeof STAGE>;

/** The predictor starts from the current level, and the corrector from the predicted one. Each writes the other. */
export class Stage implements StageValues {
  readonly from: Level;
  readonly to: Level;
  readonly isCorrector: boolean;
  /** The weight of the state at the start of the step in the stage's result, beside that of the state that it starts from. */
  readonly kept: number;
  private readonly clock: Clock;

  constructor(clock: Clock, name: 'predictor' | 'corrector') {
    this.clock = clock;
    this.isCorrector = name === 'corrector';
    this.from = this.isCorrector ? PREDICTED : CURRENT;
    this.to = otherLevel(this.from);
    this.kept = this.isCorrector ? 0.5 : 0;
  }

  get step(): number {
    return this.clock.step;
  }

  /** The time over which it applies its rates: all of the step for the predictor, and half for the corrector. */
  get span(): number {
    return this.clock.step * (1 - this.kept);
  }

  /** That of the state that it starts from. */
  get time(): number {
    return this.isCorrector ? this.clock.end : this.clock.start;
  }

  /** Those with which the state that it reaches is constrained. */
  get levels(): LevelPair {
    return { state: this.to, moving: this.from };
  }
}

/** The level of a state, and that of the velocity that carries it. Between steps they are the same. */
export const LEVEL_PAIR = { state: LEVEL, moving: LEVEL };
export type LevelPair = Arguments<typeof LEVEL_PAIR>;
export const BETWEEN_STEPS: LevelPair = { state: CURRENT, moving: CURRENT };

/** Kernel code: the value that a field with levels reaches in a stage, at a given rate of change. */
export function advanced({ from, span, kept }: StageValues, field: Field, place: Place, rate: number): number {
  const value = field.at(from).get(place);
  return value + (kept * (field.at(CURRENT).get(place) - value) + span * rate);
}

/** Kernel code: a stage with the states that it reads and writes. */
export interface StageStates {
  readonly from: GasState;
  readonly to: GasState;
  readonly step: number;
  readonly span: number;
}

export const statesOf = (gas: GasFields, { from, to, step, span }: StageValues): StageStates => ({
  from: gas.at(from),
  to: gas.at(to),
  step,
  span,
});
