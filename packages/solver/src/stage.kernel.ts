import type { Field, Place } from './fields.kernel.ts';
import type { Gas, Level } from './gas.ts';

/** The predictor starts from level 0 and the corrector from level 1. Each writes the other level. */
export type StageNumber = 0 | 1;
export const PREDICTOR = 0;
export const CORRECTOR = 1;

/** The time over which a stage applies its rates: all of the step for the predictor, and half for the corrector. */
export const spanOf = (stage: number, step: number): number => step * (1 - 0.5 * stage);

/** One stage of the second-order Runge-Kutta scheme (FDS Technical Reference Guide, "Solution Procedure"). */
export class Stage {
  readonly from: Level;
  readonly to: Level;
  readonly span: number;
  private readonly start: Level;
  private readonly kept: number;

  /** Both arguments may be run-time values. */
  constructor(gas: Gas, stage: number, step: number) {
    [this.from, this.to, this.start] = [gas.level(stage), gas.level(1 - stage), gas.level(0)];
    this.span = spanOf(stage, step);
    this.kept = 0.5 * stage;
  }

  /** The value that a field reaches at a given rate of change. */
  advanced(pick: (level: Level) => Field, place: Place, rate: number): number {
    const current = pick(this.from).get(place);
    return current + (this.kept * (pick(this.start).get(place) - current) + this.span * rate);
  }
}
