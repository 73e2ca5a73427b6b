import type { Building } from '../model/building.ts';
import { MASS } from '../model/layer.ts';
import { TEMPERATURE, UPPER_SHARE } from '../model/room.ts';
import { backwardDifference, type Formula } from './formula.ts';
import { Newton } from './newton.ts';
import { setTolerances } from './tolerances.ts';

/** s */
const FIRST_STEP = 0.005;
const SHORTEST_STEP = 1e-9;
/** Tries that may go by while the time advances by less than a second. */
const MOST_TRIES_A_SECOND = 20_000;

export class NoConvergence extends Error {}

/** Backward differences of second order, with steps as long as their error allows. */
export class Stepper {
  time = 0;
  steps = 0;
  readonly #building: Building;
  readonly #newton: Newton;
  readonly #first: Float64Array;
  readonly #tolerances: Float64Array;
  readonly #guess: Float64Array;
  readonly #past: Float64Array;
  /** The latest first: states, what they stored, and the steps between them since the last restart. */
  readonly #states: Float64Array[];
  readonly #stores: Float64Array[];
  #lengths: number[] = [];
  #proposal = FIRST_STEP;
  #watch = { since: 0, tries: 0 };

  constructor(building: Building) {
    const { state, stored } = building;
    this.#building = building;
    this.#first = state.slice();
    this.#tolerances = state.slice();
    this.#guess = state.slice();
    this.#past = state.slice();
    this.#states = [state.slice(), state.slice(), state.slice()];
    this.#stores = [stored.slice(), stored.slice()];
    this.#newton = new Newton(building, this.#tolerances);
  }

  /** After a jump, the past is no guide. */
  restart(): void {
    this.#lengths = [];
    this.#proposal = Math.min(this.#proposal, FIRST_STEP);
  }

  /** Takes one step of `longest` at most, such that a whole number of like steps ends at `stop`. Returns its formula. */
  step(stop: number, longest: number): Formula {
    const building = this.#building;
    setTolerances(building, this.#first, this.#tolerances);
    for (;;) {
      const count = Math.max(1, Math.ceil((stop - this.time) / Math.min(this.#proposal, longest) - 1e-6));
      const length = (stop - this.time) / count;
      const end = count === 1 ? stop : this.time + length;
      const formula = this.#prepare(length);
      const solved = this.#newton.solve(end, formula, this.#past);
      const error = solved ? this.#error(length) : Infinity;
      if (longest > 100 * length) this.#checkProgress();
      if (error <= 1) {
        this.#proposal = length * Math.min(2, 0.85 / Math.cbrt(error));
        this.#accept(end, formula);
        return formula;
      }
      this.#proposal = length * Math.max(0.2, 0.7 / Math.cbrt(error));
      // What still jumps within so short a step is a jump.
      if (this.#proposal < 1e-3 * FIRST_STEP) this.restart();
      if (this.#proposal < SHORTEST_STEP) throw new NoConvergence('the equations have no solution for even the shortest step');
    }
  }

  #checkProgress(): void {
    if (this.time > this.#watch.since + 1) this.#watch = { since: this.time, tries: 0 };
    if (++this.#watch.tries > MOST_TRIES_A_SECOND) throw new NoConvergence('the steps have become too short to reach the end');
  }

  #prepare(length: number): Formula {
    const { layers, faces, state } = this.#building;
    const [latest, earlier] = this.#stores;
    const past = this.#past;
    let formula = backwardDifference(length, this.#lengths[0]);
    // The second-order formula would take more from a collapsing layer than it has.
    if (layers.some(({ offset }) => latest[offset + MASS] < 0.5 * earlier[offset + MASS])) formula = backwardDifference(length);
    for (let row = 0; row < past.length; row++) past[row] = formula.last * latest[row] + formula.before * earlier[row];
    for (const face of faces) face.prepare(formula);
    this.#extrapolate(length);
    state.set(this.#guess);
    this.#confine();
    return formula;
  }

  /** The polynomial through the last three states, or through as many as there are. */
  #extrapolate(length: number): void {
    const [latest, earlier, earliest] = this.#states;
    const [near, far] = this.#lengths;
    const bend = far ? (length * (length + near)) / (near + far) : 0;
    const recent = near ? (length + bend) / near : 0;
    const old = far ? bend / far : 0;
    for (let unknown = 0; unknown < latest.length; unknown++) {
      this.#guess[unknown] = latest[unknown] + recent * (latest[unknown] - earlier[unknown]) - old * (earlier[unknown] - earliest[unknown]);
    }
  }

  /** Keeps a guess's volumes and temperatures positive. */
  #confine(): void {
    const { rooms, state } = this.#building;
    const [latest] = this.#states;
    for (const { offset, plan, layers } of rooms) {
      for (const layer of layers)
        state[layer.offset + TEMPERATURE] = Math.max(state[layer.offset + TEMPERATURE], latest[layer.offset + TEMPERATURE] / 2);
      if (plan.shaft) continue;
      const share = latest[offset + UPPER_SHARE];
      state[offset + UPPER_SHARE] = Math.min(Math.max(state[offset + UPPER_SHARE], share / 2), (1 + share) / 2);
    }
  }

  /** In tolerances, from how far the solution lies from the guess: 2/11 of that for equal steps. */
  #error(length: number): number {
    const { state } = this.#building;
    const [near, far] = this.#lengths;
    if (!far) return 0;
    let largest = 0;
    for (let unknown = 0; unknown < state.length; unknown++) {
      largest = Math.max(largest, Math.abs(state[unknown] - this.#guess[unknown]) / this.#tolerances[unknown]);
    }
    return ((6 / 11) * largest * length) / (length + near + far);
  }

  #accept(end: number, formula: Formula): void {
    const building = this.#building;
    building.advance(formula);
    this.#states.unshift(this.#states.pop()!);
    this.#states[0].set(building.state);
    this.#stores.reverse()[0].set(building.stored);
    this.#lengths = [formula.step, this.#lengths[0]];
    this.time = end;
    this.steps++;
  }
}
