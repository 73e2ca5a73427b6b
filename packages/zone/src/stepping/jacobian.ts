import type { Building } from '../model/building.ts';
import { FUEL_HEAT, LAYER_EQUATIONS, OXYGEN } from '../model/layer.ts';
import type { Process } from '../model/ledger.ts';
import { PRESSURE, type Room, UPPER_SHARE } from '../model/room.ts';

/** The processes that touch a room, and the rooms that those touch. */
interface Neighbourhood {
  readonly room: Room;
  readonly processes: readonly Process[];
  readonly rooms: readonly Room[];
  readonly rows: Int32Array;
}

/** The most that a room stores: the equations of two layers. */
export const STORED_PER_ROOM = 2 * LAYER_EQUATIONS;

/** Small against the differences in pressure across open doors, on which each of the unknowns tells. */
function nudgeOf(room: Room, unknown: number, value: number): number {
  if (unknown >= room.gasUnknowns) return 1e-4;
  if (unknown === PRESSURE) return 1e-6 + 1e-11 * Math.abs(value);
  if (unknown === UPPER_SHARE) return value < 0.5 ? 1e-6 * Math.min(value * 100, 0.5) : -1e-6 * Math.min((1 - value) * 100, 0.5);
  const place = unknown % LAYER_EQUATIONS;
  return place === OXYGEN ? 1e-7 : place === FUEL_HEAT ? 1 : 1e-5;
}

/** Derivatives by differences. A room's unknowns tell only on its own processes, so the cost grows as the number of rooms. */
export class Jacobian {
  /** Of the rates, row by row. */
  readonly ofRates: Float64Array;
  /** Of what is stored: for each unknown, that of each equation of its own room. */
  readonly ofStored: Float64Array;
  readonly #building: Building;
  readonly #neighbourhoods: readonly Neighbourhood[];
  readonly #baseRates: Float64Array;
  readonly #baseStored: Float64Array;

  constructor(building: Building) {
    const size = building.state.length;
    this.#building = building;
    this.ofRates = new Float64Array(size * size);
    this.ofStored = new Float64Array(size * STORED_PER_ROOM);
    this.#baseRates = new Float64Array(building.ledger.rates.length);
    this.#baseStored = new Float64Array(size);
    this.#neighbourhoods = building.rooms.map((room) => {
      const processes = building.processes.filter(({ rooms }) => rooms.includes(room));
      const rooms = [...new Set(processes.flatMap((process) => process.rooms))];
      const rows = rooms.flatMap(({ offset, unknowns }) => Array.from({ length: unknowns }, (_, index) => offset + index));
      return { room, processes, rooms, rows: Int32Array.from(rows) };
    });
  }

  /** It leaves the building's rates and flows undefined. */
  update(time: number): void {
    const { state, stored } = this.#building;
    this.#building.load();
    for (const neighbourhood of this.#neighbourhoods) {
      const { room } = neighbourhood;
      // The pressure's difference is centred, so that a rise on both sides of a vent cancels exactly.
      const pressure = state[room.offset + PRESSURE];
      const nudge = nudgeOf(room, PRESSURE, pressure);
      this.#takeBase(neighbourhood, time, pressure - nudge);
      this.#differentiate(neighbourhood, time, PRESSURE, 2 * nudge);
      this.#takeBase(neighbourhood, time, pressure);
      for (let unknown = 1; unknown < room.unknowns; unknown++) {
        this.#differentiate(neighbourhood, time, unknown, nudgeOf(room, unknown, state[room.offset + unknown]));
      }
      room.load(state, stored);
    }
  }

  #takeBase(neighbourhood: Neighbourhood, time: number, pressure: number): void {
    const { state, stored, ledger } = this.#building;
    state[neighbourhood.room.offset + PRESSURE] = pressure;
    this.#evaluate(neighbourhood, time);
    this.#baseRates.set(ledger.rates);
    this.#baseStored.set(stored);
  }

  #differentiate(neighbourhood: Neighbourhood, time: number, unknown: number, nudge: number): void {
    const { state, stored, ledger } = this.#building;
    const { room, rows } = neighbourhood;
    const column = room.offset + unknown;
    const value = state[column];
    state[column] += nudge;
    const inverse = 1 / (state[column] - value);
    this.#evaluate(neighbourhood, time);
    state[column] = value;
    for (const row of rows) this.ofRates[row * state.length + column] = (ledger.rates[row] - this.#baseRates[row]) * inverse;
    for (let equation = 0; equation < room.gasUnknowns; equation++) {
      const row = room.offset + equation;
      this.ofStored[column * STORED_PER_ROOM + equation] = (stored[row] - this.#baseStored[row]) * inverse;
    }
  }

  #evaluate({ room, processes, rooms, rows }: Neighbourhood, time: number): void {
    const { state, stored, ledger } = this.#building;
    room.load(state, stored);
    ledger.count = 0;
    for (const row of rows) ledger.rates[row] = 0;
    for (const process of processes) process.apply(time, ledger);
    for (const each of rooms) each.addCompression(ledger.rates);
  }
}
