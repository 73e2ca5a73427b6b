// The air in the rooms at the solver's own steps, for whatever must not depend on the interval of the spreadsheets.
import type { Scenario } from '../scenario.ts';
import type { Simulation } from '../simulation.ts';
import type { Column } from './columns.ts';

const BREATHED = /^(Time$|HGT_|(UL|LL)(T|OD|O2|CO2|CO|HCN|HCL)_)/;
/** s, and a number of rows. A step that ends sooner than these allow after the last row makes none. */
const SHORTEST_INTERVAL = 0.1;
const MOST_ROWS = 10_000;
const DIGITS = 6;

export interface AirRecord {
  /** Under the names and in the units of the spreadsheet of compartments, with the time first. */
  readonly columns: readonly { readonly name: string; readonly owner: string; readonly values: number[] }[];
  readonly hasSteps: true;
  /** When each activated; null for never. */
  readonly detectors: readonly { readonly id: string; readonly time: number | null }[];
  /** In m: the elevation of the floor, and the ceiling above that. */
  readonly rooms: readonly { readonly id: string; readonly floor: number; readonly height: number }[];
}

export const floorsOf = ({ rooms }: Scenario): AirRecord['rooms'] =>
  rooms.map(({ id, origin, size }) => ({ id, floor: origin[2], height: size[2] }));

export class AirRecorder {
  readonly #simulation: Simulation;
  readonly #columns: readonly (Column & { readonly values: number[] })[];
  #last = -Infinity;

  constructor(simulation: Simulation, compartments: readonly Column[]) {
    this.#simulation = simulation;
    this.#columns = compartments.filter(({ name }) => BREATHED.test(name)).map((column) => ({ ...column, values: [] }));
    this.addRow();
  }

  addRow(): void {
    const { time, scenario } = this.#simulation;
    const { duration } = scenario.settings;
    if (time < duration && time < this.#last + Math.max(SHORTEST_INTERVAL, duration / MOST_ROWS)) return;
    this.#last = time;
    for (const { name, read, values } of this.#columns) values.push(name === 'Time' ? time : Number(read().toPrecision(DIGITS)));
  }

  get record(): AirRecord {
    const { scenario, sensors } = this.#simulation;
    return {
      columns: this.#columns.map(({ name, owner, values }) => ({ name, owner, values })),
      hasSteps: true,
      detectors: sensors.map(({ detector, activationTime }) => ({
        id: detector.id,
        time: activationTime < Infinity ? activationTime : null,
      })),
      rooms: floorsOf(scenario),
    };
  }
}
