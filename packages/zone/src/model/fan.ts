import { smoothStep, valueAt } from '../curves.ts';
import type { MechanicalVent } from '../scenario.ts';
import { type Formula, Tally } from '../stepping/formula.ts';
import type { Ledger } from './ledger.ts';
import { Room, type Space } from './room.ts';
import { FLAMING_SOOT, SMOULDERING_SOOT, TRACE } from './species.ts';
import { Vent } from './vent.ts';

/** What a filter keeps. */
export const PARTICLES = [FLAMING_SOOT, SMOULDERING_SOOT, TRACE];

/** A set flow that fails only against a high pressure. Each end draws from or blows into the layers that cover it. */
export class Fan extends Vent {
  /** kg of trace. */
  readonly tracePassed = new Tally();
  readonly traceFiltered = new Tally();
  readonly #vent: MechanicalVent;
  readonly #elevations: readonly number[];
  #filtered = 0;

  constructor(vent: MechanicalVent, sides: readonly Space[]) {
    super(sides, vent.opening);
    this.#vent = vent;
    this.#elevations = sides.map((space, end) => (space instanceof Room ? space : sides[1 - end]).floorElevation + vent.ends[end].height);
  }

  protected convey(open: number, ledger: Ledger, time: number): void {
    const { ends, cutoffs, byMass, flow, filter } = this.#vent;
    const [from, to] = this.sides;
    const opposing = to.pressureAt(this.#elevations[1]) - from.pressureAt(this.#elevations[0]);
    const rate = open * flow * (1 - smoothStep((opposing - cutoffs[0]) / (cutoffs[1] - cutoffs[0])));
    const drawn = from.upperShareOf(ends[0]);
    const blown = to.upperShareOf(ends[1]);
    this.#filtered = valueAt(filter, time);
    this.send(0, from.upper, rate * drawn * (byMass ? 1 : from.upper.density), blown, ledger, 0, this.#filtered);
    this.send(0, from.lower, rate * (1 - drawn) * (byMass ? 1 : from.lower.density), blown, ledger, 0, this.#filtered);
  }

  advance(formula: Formula): void {
    const { upper, lower } = this.sides[0];
    const trace = (this.flows[1] * upper.species[TRACE]) / upper.mass + (this.flows[3] * lower.species[TRACE]) / lower.mass;
    this.tracePassed.advance(formula, trace * (1 - this.#filtered));
    this.traceFiltered.advance(formula, trace * this.#filtered);
  }
}
