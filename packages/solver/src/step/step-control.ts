// The length of the step (FDS Technical Reference Guide, "Adjusting the Time Step").
import type { Case } from '@firemesh/case';
import { numberItem, type StateItem } from '@firemesh/engine';
import type { ProjectionResult } from '../core/pressure/projection.ts';

/** What limits the step (1/s): the Courant and von Neumann numbers of a step of one second. */
export interface Limits {
  readonly crossingRate: number;
  readonly diffusionRate: number;
}

/**
 * A flow streams, as a wind does, where its mean Courant number over all cells passes this share of the limit. A ripple then stays in fast
 * cells for many steps, and the step must be truly stable. In a fire the mean is a few hundredths.
 */
const STREAMING = 0.3;

/** A step that would pass a limit, if the rates rose this much faster than in the last step, aims at this share of the limit instead. */
const FORECAST = { caution: 1.5, aim: 0.95 } as const;

/** Steps here are in flow time, which TIME_SHRINK_FACTOR makes shorter than the user's. */
export class StepControl {
  private readonly model: Case;
  private wanted: number;
  /** The first step, or the longest that the initial flow allows. */
  private reference: number;
  /** 1/s: the inverse of the longest stable step, as the last step found it; 0 before the first. */
  private lastRate = 0;
  /** The next step, if it must be shorter than that which is wanted, for the rise that is expected; otherwise 0. */
  private cautious = 0;

  constructor(model: Case) {
    this.model = model;
    this.wanted = model.timing.firstStep;
    this.reference = model.timing.firstStep;
  }

  /** Shortens the first step to what the initial flow allows. */
  begin(crossingRate: number): void {
    this.reference = this.judge(this.wanted, { crossingRate, diffusionRate: 0 });
  }

  /** The last two steps share what remains if the last would be a sliver, whose pressure would be all round-off. */
  propose(remaining: number): number {
    const wanted = this.next;
    return remaining <= wanted * (1 + 1e-6) ? remaining : this.isCutBy(remaining) ? remaining / 2 : wanted;
  }

  /** The rate that is held to CFL_MAX: the largest of the user's norm, flow with diffusion, and in a stream the sum along the axes. */
  limitingRate({ crossingRate, transportRate, obliqueRate, streamRate }: ProjectionResult): number {
    const { courant, vonNeumann } = this.model.flow;
    // These two are limits of the scheme, at 1. A user's lower limits leave them there, and higher ones take them along.
    const ownRate = Math.max(transportRate, Math.min(obliqueRate, streamRate / STREAMING));
    return Math.max(crossingRate, (ownRate * courant[1]) / Math.max(1, courant[1], vonNeumann?.[1] ?? 0));
  }

  /** Whether a step needs the third-order term of advection. */
  isStreaming(step: number, { streamRate }: ProjectionResult): boolean {
    return step * streamRate > STREAMING * 0.8;
  }

  /** The longest that the next step can be. */
  get longestNext(): number {
    return this.wanted * (1 + 1e-6);
  }

  /** Returns the step itself if it is stable, and otherwise the shorter one to try. */
  judge(step: number, limits: Limits): number {
    const { crossingRate, diffusionRate } = limits;
    const {
      timing,
      flow: { courant, vonNeumann = [Infinity, Infinity] },
    } = this.model;
    if (timing.lockStep) return step;
    const longest = this.longestFor(limits);
    // An estimate far beyond the limit, or not finite, says little about the stable step, so come down by stages.
    if (!(step <= longest)) return (this.wanted = 0.9 * longest > step / 10 ? 0.9 * longest : step / 10);
    if (this.wanted * crossingRate < courant[0] && this.wanted * diffusionRate < vonNeumann[0]) {
      this.wanted = Math.min(1.1 * this.wanted, timing.restrictStep ? timing.firstStep : Infinity);
    }
    return step;
  }

  /**
   * After a stable step. A predictor that is taken again costs a pressure solve, so where the flow gathers speed the next step is
   * shortened beforehand. If the rise does not come, the step after it is as long as before.
   */
  forecast(step: number, limits: Limits): void {
    if (this.model.timing.lockStep) return;
    const { caution, aim } = FORECAST;
    const rate = 1 / this.longestFor(limits);
    const rise = this.lastRate > 0 ? (caution * Math.max(rate - this.lastRate, 0)) / step : 0;
    if (this.wanted * rate > 1) this.wanted = aim / rate;
    // The root of dt (rate + rise dt) = aim.
    const cautious = (2 * aim) / (rate + Math.sqrt(rate * rate + 4 * rise * aim));
    this.cautious = this.wanted * (rate + rise * this.wanted) > 1 ? Math.max(cautious, this.wanted / 2) : 0;
    this.lastRate = rate;
  }

  /** Whether what remains has a say in the next step. */
  isCutBy(remaining: number): boolean {
    return remaining < 1.1 * this.next;
  }

  *state(): Iterable<StateItem> {
    yield numberItem(
      'step.wanted',
      () => this.wanted,
      (value) => (this.wanted = value),
    );
    yield numberItem(
      'step.reference',
      () => this.reference,
      (value) => (this.reference = value),
    );
    yield {
      name: 'step.forecast',
      isOptional: true,
      save: () => Float64Array.of(this.lastRate, this.cautious),
      load: (values) => ([this.lastRate, this.cautious] = values),
    };
  }

  /** Whether the step has become so short that the flow must have run away. */
  get collapsed(): boolean {
    return this.wanted < this.model.timing.limitingStepRatio * this.reference;
  }

  private get next(): number {
    return this.cautious || this.wanted;
  }

  private longestFor({ crossingRate, diffusionRate }: Limits): number {
    const { courant, vonNeumann } = this.model.flow;
    return Math.min(courant[1] / crossingRate, (vonNeumann?.[1] ?? Infinity) / diffusionRate);
  }
}
