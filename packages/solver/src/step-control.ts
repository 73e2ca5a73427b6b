// The length of the step (FDS Technical Reference Guide, "Adjusting the Time Step").
import type { Case } from '@firemesh/case';
import { numberItem, type StateItem } from './saving/items.ts';

/** What limits the step (1/s): the Courant and von Neumann numbers of a step of one second. */
export interface Limits {
  readonly crossingRate: number;
  readonly diffusionRate: number;
}

/** Steps here are in flow time, which TIME_SHRINK_FACTOR makes shorter than the user's. */
export class StepControl {
  private readonly model: Case;
  private wanted: number;
  /** The first step, or the longest that the initial flow allows. */
  private reference: number;

  constructor(model: Case) {
    this.model = model;
    this.wanted = this.reference = model.timing.firstStep;
  }

  /** Shortens the first step to what the initial flow allows. */
  begin(crossingRate: number): void {
    this.reference = this.judge(this.wanted, { crossingRate, diffusionRate: 0 });
  }

  /** The last two steps share what remains if the last would be a sliver, whose pressure would be all round-off. */
  propose(remaining: number): number {
    const { wanted } = this;
    return remaining <= wanted * (1 + 1e-6) ? remaining : this.isCutBy(remaining) ? remaining / 2 : wanted;
  }

  /** Returns the step itself if it is stable, and otherwise the shorter one to try. */
  judge(step: number, { crossingRate, diffusionRate }: Limits): number {
    const {
      timing,
      flow: { courant, vonNeumann = [Infinity, Infinity] },
    } = this.model;
    if (timing.lockStep) return step;
    const longest = Math.min(courant[1] / crossingRate, vonNeumann[1] / diffusionRate);
    // An estimate far beyond the limit, or not finite, says little about the stable step, so come down by stages.
    if (!(step <= longest)) return (this.wanted = 0.9 * longest > step / 10 ? 0.9 * longest : step / 10);
    if (this.wanted * crossingRate < courant[0] && this.wanted * diffusionRate < vonNeumann[0]) {
      this.wanted = Math.min(1.1 * this.wanted, timing.restrictStep ? timing.firstStep : Infinity);
    }
    return step;
  }

  /** Whether what remains has a say in the next step. */
  isCutBy(remaining: number): boolean {
    return remaining < 1.1 * this.wanted;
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
  }

  /** Whether the step has become so short that the flow must have run away. */
  get collapsed(): boolean {
    return this.wanted < this.model.timing.limitingStepRatio * this.reference;
  }
}
