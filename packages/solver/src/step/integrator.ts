import { CURRENT, type Level, PREDICTED } from '@firemesh/engine';
import { diagnose } from '../audit/diagnosis.ts';
import type { Gas } from '../core/gas/gas.ts';
import { AT_REST, type ProjectionResult } from '../core/pressure/projection.ts';
import type { Assembly } from './assembly.ts';
import { type Rates, StepLimits } from './limits.ts';
import { type Decisions, settlingSchedules, stepSchedules } from './schedules.ts';
import { StepControl } from './step-control.ts';
import type { StepReport } from './types.ts';

/** A step that must shrink to less than this share has left nothing worth keeping. */
const NEAR_MISS = 0.4;

/** What a step tells of itself, beside its place in time. */
export interface StepOutcome extends Omit<StepReport, 'step' | 'time' | 'stepLength'> {
  /** The largest that any leader has given. */
  readonly signal: number;
}

/** Runs the schedules of a step, and takes the decisions between them. All threads of all ranks make the same calls on theirs. */
export class Integrator {
  readonly control: StepControl;
  private readonly parts: Assembly;
  private readonly gas: Gas;
  private readonly limits: StepLimits;
  private readonly decided: Decisions = { ratio: 1, isStreaming: false };
  private readonly stepping: ReturnType<typeof stepSchedules>;
  private readonly settling: ReturnType<typeof settlingSchedules>;

  constructor(parts: Assembly) {
    this.parts = parts;
    this.gas = parts.gas;
    this.control = new StepControl(parts.gas.model);
    this.limits = new StepLimits(parts);
    this.stepping = stepSchedules(parts, this.limits, this.decided);
    this.settling = settlingSchedules(parts);
  }

  /** Makes all that is derived agree with the current state at a time, and returns the Courant number of a step of one second. */
  settle(time: number, { isFirst }: { isFirst: boolean }): number {
    const { crossingRate } = this.checked(this.settleFor(this.control.propose(Infinity), time, isFirst), time);
    const { predict, correctSpecies, correct } = this.stepping;
    if (!this.gas.model.flow.solidPhaseOnly) this.gas.scheduler.foresee([predict, correctSpecies, correct]);
    return crossingRate;
  }

  /** After a checkpoint of a time has been loaded. */
  resume(time: number): void {
    this.standAt(time, 0);
    this.gas.scheduler.forget();
    this.settling.resume.run();
  }

  /** Takes a step from a time, no longer than proposed. The clock then tells where it has ended. */
  advance(time: number, proposed: number, signal: number): StepOutcome {
    this.limits.signal = signal;
    this.aim(time, proposed);
    return this.gas.model.flow.solidPhaseOnly ? this.advanceSolids() : this.advanceGas();
  }

  private advanceGas(): StepOutcome {
    const { stepping, control } = this;
    const { clock } = this.gas;
    const { predicted, rates, retries } = this.predict();
    this.decided.isStreaming = control.isStreaming(clock.step, predicted);
    clock.longestNext = control.longestNext;
    stepping.correctSpecies.run();
    this.parts.positivity?.restore();
    stepping.correct.run();
    const corrected = this.checked(this.findVelocity(CURRENT, 0.5 * clock.step), clock.end);
    stepping.finish.run();
    return {
      retries,
      signal: rates.signal,
      courant: clock.step * predicted.crossingRate,
      vonNeumann: clock.step * rates.diffusionRate,
      pressureIterations: predicted.iterations + corrected.iterations,
      divergenceError: clock.step * Math.max(predicted.error, corrected.error),
    };
  }

  /** Takes the predictor, with ever shorter steps until one is stable. */
  private predict(): { predicted: ProjectionResult; rates: Rates; retries: number } {
    const { control, gas } = this;
    const { clock } = gas;
    let rates: Rates | undefined;
    let iterations = 0;
    this.stepping.predict.run();
    for (let retries = 0; ; retries++) {
      const predicted = this.findVelocity(PREDICTED, clock.step);
      rates ??= this.limits.read();
      iterations += predicted.iterations;
      const crossingRate = Number.isNaN(predicted.error) ? NaN : Math.max(control.limitingRate(predicted), rates.crossingRate);
      const limits = { crossingRate, diffusionRate: rates.diffusionRate };
      const stable = control.judge(clock.step, limits);
      if (stable === clock.step) {
        control.forecast(clock.step, limits);
        return { predicted: { ...this.checked(predicted, clock.start), iterations }, rates, retries };
      }
      if (control.collapsed) throw diagnose(gas, clock.start, `the time step has fallen to ${stable.toPrecision(2)} s`);
      this.retry(stable);
    }
  }

  /** A near miss is interpolated. Otherwise the estimate is thrown away, with the pressure that it has spoilt. */
  private retry(stable: number): void {
    const { start, step } = this.gas.clock;
    const isNearMiss = stable > NEAR_MISS * step;
    this.decided.ratio = stable / step;
    if (!isNearMiss) {
      this.settling.restoreHead.run();
      this.settleFor(stable, start, false);
    }
    this.aim(start, stable);
    (isNearMiss ? this.stepping.predictShorter : this.stepping.predictAgain).run();
  }

  private advanceSolids(): StepOutcome {
    this.stepping.solidsAlone.run();
    const { signal } = this.limits.read();
    return { signal, retries: 0, courant: 0, vonNeumann: 0, pressureIterations: 0, divergenceError: 0 };
  }

  private settleFor(step: number, time: number, isFirst: boolean): ProjectionResult {
    const { settling } = this;
    this.standAt(time, 0);
    settling.derive.run();
    if (isFirst) settling.start.run();
    this.standAt(time, step);
    settling.constrain.run();
    if (isFirst) settling.openBudget.run();
    if (this.gas.model.flow.solidPhaseOnly) {
      settling.join.run();
      return AT_REST;
    }
    const result = this.findVelocity(CURRENT, Infinity);
    this.stepping.finish.run();
    return result;
  }

  /** The velocity that meets the divergence, unless it is given. `span` is the time (s) over which the pressure acts. */
  private findVelocity(level: Level, span: number): ProjectionResult {
    const { projection } = this.parts;
    if (!this.gas.model.flow.frozen) return projection.project(level, span);
    this.stepping.freeze[level].run();
    return projection.surveyed();
  }

  /** Sets the clock to a step from a time. */
  private aim(start: number, step: number): void {
    const { clock, model } = this.gas;
    const { end, shrinkFactor } = model.timing;
    const time = start + step * shrinkFactor;
    clock.start = start;
    clock.step = step;
    clock.end = end - time < 1e-7 * step ? end : time;
  }

  /** Sets the clock to a moment between steps, with the step that is expected to follow. */
  private standAt(time: number, step: number): void {
    const { clock } = this.gas;
    clock.start = time;
    clock.end = time;
    clock.step = step;
  }

  private checked(result: ProjectionResult, time: number): ProjectionResult {
    if (Number.isFinite(result.error + result.crossingRate)) return result;
    throw diagnose(this.gas, time, 'the gas has reached a state that is not physical');
  }
}
