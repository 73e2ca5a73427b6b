import { LinearSystem } from '@firemesh/ducts';
import { SPECIFIC_HEAT } from '../model/air.ts';
import type { Building } from '../model/building.ts';
import { ENTHALPY, FUEL_HEAT } from '../model/layer.ts';
import { PRESSURE, TEMPERATURE, UPPER_SHARE } from '../model/room.ts';
import type { Formula } from './formula.ts';
import { Jacobian, STORED_PER_ROOM } from './jacobian.ts';

const MOST_ITERATIONS = 30;
/** Steps after which the derivatives are found anew, even if they still serve. */
const JACOBIAN_LIFE = 50;
/** Iteration ends at this share of the error that a step may make. */
const SHARE_OF_TOLERANCE = 0.1;
/** J/kg of gas at room temperature: it brings the equations of energy to the size of those of mass. */
const TYPICAL_ENTHALPY = 300 * SPECIFIC_HEAT;

/** Solves one implicit step for all rooms at once. Derivatives are kept from step to step while they serve. */
export class Newton {
  readonly #building: Building;
  readonly #jacobian: Jacobian;
  readonly #system: LinearSystem;
  readonly #tolerances: Float64Array;
  readonly #rowScales: Float64Array;
  readonly #correction: Float64Array;
  readonly #origin: Float64Array;
  #age = Infinity;
  #factoredRate = NaN;

  constructor(building: Building, tolerances: Float64Array) {
    const size = building.state.length;
    this.#building = building;
    this.#jacobian = new Jacobian(building);
    this.#system = new LinearSystem(size);
    this.#tolerances = tolerances;
    this.#rowScales = new Float64Array(size).fill(1);
    this.#correction = new Float64Array(size);
    this.#origin = new Float64Array(size);
    for (const { offset } of building.layers)
      this.#rowScales[offset + ENTHALPY] = this.#rowScales[offset + FUEL_HEAT] = 1 / TYPICAL_ENTHALPY;
    for (const { offset } of building.faces) this.#rowScales[offset] = 1 / TYPICAL_ENTHALPY;
  }

  /** Moves the building's state from a guess to where `rate * stored - past = rates`. False if it does not get there. */
  solve(time: number, formula: Formula, past: Float64Array): boolean {
    const { state } = this.#building;
    let renew = ++this.#age > JACOBIAN_LIFE;
    let distance = Infinity;
    let fresh = false;
    let halvings = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (renew) {
        this.#jacobian.update(time);
        this.#age = 0;
        this.#factoredRate = NaN;
        distance = Infinity;
      }
      if (!(Math.abs(formula.rate / this.#factoredRate - 1) < 0.01) && !this.#factor(formula)) break;
      const reached = this.#findCorrection(time, formula, past);
      if (reached < 1) {
        this.#correct();
        return true;
      }
      if (distance === Infinity && !(reached < Infinity)) break;
      if (fresh && !renew && !(reached < (1 - 0.3 / 2 ** halvings) * distance) && halvings < 5) {
        // On a square root, a full step lands as far beyond the answer as it began short of it.
        for (let unknown = 0; unknown < state.length; unknown++) state[unknown] = (state[unknown] + this.#origin[unknown]) / 2;
        halvings++;
        continue;
      }
      const slow = !renew && (halvings > 0 || !(reached < 0.25 * distance));
      if (slow && !fresh && !(reached < distance)) state.set(this.#origin);
      fresh = renew;
      renew = slow;
      halvings = 0;
      if (slow) continue;
      distance = reached;
      this.#origin.set(state);
      this.#correct();
    }
    this.#age = Infinity;
    return false;
  }

  #factor({ rate }: Formula): boolean {
    const { rooms, faces } = this.#building;
    const { ofRates, ofStored } = this.#jacobian;
    const system = this.#system;
    const { size, matrix } = system;
    const scales = this.#rowScales;
    for (let row = 0; row < size; row++) {
      for (let at = row * size, end = at + size; at < end; at++) matrix[at] = -scales[row] * ofRates[at];
    }
    for (const { offset, gasUnknowns } of rooms) {
      for (let row = offset; row < offset + gasUnknowns; row++) {
        for (let column = offset; column < offset + gasUnknowns; column++) {
          system.add(row, column, scales[row] * rate * ofStored[column * STORED_PER_ROOM + row - offset]);
        }
      }
    }
    for (const { offset, slab, partner } of faces) {
      system.add(offset, offset, scales[offset] * slab.frontSlope);
      if (partner) system.add(offset, partner.offset, -scales[offset] * slab.farSlope);
    }
    const regular = system.factor();
    this.#factoredRate = regular ? rate : NaN;
    return regular;
  }

  /**
   * Returns how far the state is from the solution, in tolerances. A pressure is judged by its room's balance of energy, since an
   * error that is nothing to a closed room drives a gale through an open door.
   */
  #findCorrection(time: number, { rate }: Formula, past: Float64Array): number {
    const building = this.#building;
    const { stored, rooms, faces } = building;
    const { rates } = building.ledger;
    const correction = this.#correction;
    building.evaluate(time);
    for (let row = 0; row < correction.length; row++)
      correction[row] = this.#rowScales[row] * (rates[row] + past[row] - rate * stored[row]);
    for (const face of faces) correction[face.offset] -= this.#rowScales[face.offset] * face.conducted;
    let distance = 0;
    for (const room of rooms) {
      const { upper, lower, shape, pressure } = room;
      const rounding = shape.volume * (1e-9 + 1e-14 * rate) * (1 + 1e-4 * Math.abs(pressure));
      distance = Math.max(distance, Math.abs(room.sumOfEnthalpies(correction)) / (1e-4 * (upper.throughput + lower.throughput) + rounding));
    }
    this.#system.solve(correction);
    for (let unknown = 0; unknown < correction.length; unknown++) {
      distance = Math.max(distance, Math.abs(correction[unknown]) / (SHARE_OF_TOLERANCE * this.#tolerances[unknown]));
    }
    return distance;
  }

  /** Applies as much of the correction as leaves volumes, temperatures and pressures positive. */
  #correct(): void {
    const { state, rooms } = this.#building;
    const correction = this.#correction;
    let excess = 1;
    for (const room of rooms) {
      excess = Math.max(excess, -correction[room.offset + PRESSURE] / (0.5 * room.absolutePressure));
      for (const { offset, temperature } of room.layers)
        excess = Math.max(excess, Math.abs(correction[offset + TEMPERATURE]) / (0.4 * temperature));
      for (const { offset, temperature } of room.faces) excess = Math.max(excess, Math.abs(correction[offset]) / (0.4 * temperature));
      if (room.plan.shaft) continue;
      const change = correction[room.offset + UPPER_SHARE];
      excess = Math.max(excess, Math.abs(change) / (0.8 * (change > 0 ? 1 - room.upperShare : room.upperShare)));
    }
    for (let unknown = 0; unknown < state.length; unknown++) state[unknown] += correction[unknown] / excess;
  }
}
