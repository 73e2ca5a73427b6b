import { type AirRecord, AirRecorder } from './output/air.ts';
import { type Column, type Sheet, sheetsOf } from './output/columns.ts';
import type { Opening, Scenario } from './scenario.ts';
import { type Event, Simulation } from './simulation.ts';
import { NoConvergence } from './stepping/stepper.ts';

export type Series = Omit<Column, 'read'> & { readonly values: number[] };

export interface ZoneRun {
  /** CFAST's five spreadsheets. The first series of each is the time. */
  readonly sheets: Readonly<Record<Sheet['name'], readonly Series[]>>;
  readonly events: readonly Event[];
  /** When each fire was lit and each detector activated; infinite for never. */
  readonly ignitions: readonly number[];
  readonly activations: readonly number[];
  /** When the clock of each vent's opening started. */
  readonly trips: ReadonlyMap<Opening, number>;
  /** Only if it was asked for. */
  readonly air?: AirRecord;
  /** Why it stopped short. The sheets hold the rows until then. */
  readonly failure?: string;
}

export function runScenario(scenario: Scenario, { recordsAir = false } = {}): ZoneRun {
  const simulation = new Simulation(scenario);
  const sheets = sheetsOf(simulation);
  const series = sheets.map(({ columns }) =>
    columns.map(({ name, description, owner, unit }): Series => ({ name, description, owner, unit, values: [] })),
  );
  const recorder = recordsAir ? new AirRecorder(simulation, sheets[0].columns) : undefined;
  let failure: string | undefined;
  try {
    for (const times = simulation.outputTimes(() => recorder?.addRow()); !times.next().done;) {
      sheets.forEach(({ columns }, sheet) => columns.forEach(({ read }, column) => series[sheet][column].values.push(read())));
    }
  } catch (error) {
    if (!(error instanceof NoConvergence)) throw error;
    failure = `no convergence at ${simulation.time.toPrecision(5)} s: ${error.message}`;
  }
  return {
    sheets: Object.fromEntries(sheets.map(({ name }, sheet) => [name, series[sheet]])) as unknown as ZoneRun['sheets'],
    ...{ events: simulation.events, ignitions: simulation.building.burners.map(({ ignitionTime }) => ignitionTime) },
    ...{ activations: simulation.sensors.map(({ activationTime }) => activationTime), failure },
    air: recorder?.record,
    trips: new Map(simulation.building.shutters.map(({ opening, start }) => [opening, start])),
  };
}
