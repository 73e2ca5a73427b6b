import type { ZoneRun } from '../run.ts';
import type { Scenario } from '../scenario.ts';

/** m above the floor, and C: a layer that has come down to people, and one at flashover. */
const HEAD_CLEARANCE = 2;
const FLASHOVER = 600;

export interface Figure {
  readonly owner: string;
  readonly name: string;
  readonly unit: string;
  /** A time that never comes is infinite. */
  readonly value: number;
}

/** The figures by which scenarios are screened. They are taken from the rows of the spreadsheets. */
export function summarise({ rooms, fires, targets, detectors }: Scenario, { sheets, activations }: ZoneRun): Figure[] {
  const all = [...sheets.compartments, ...sheets.devices];
  const times = all[0].values;
  const valuesOf = (name: string, index: number) => all.find((series) => series.name === `${name}_${index + 1}`)?.values ?? [0];
  const peak = (values: readonly number[], sign = 1): number =>
    sign * values.reduce((most, value) => Math.max(most, sign * value), -Infinity);
  const crossing = (values: readonly number[], level: number, sign: number): number => {
    const row = values.findIndex((value) => sign * (value - level) >= 0);
    if (row <= 0) return row ? Infinity : 0;
    return times[row] - ((times[row] - times[row - 1]) * (values[row] - level)) / (values[row] - values[row - 1]);
  };
  const figures = (owner: string, ...rows: [string, string, number][]): Figure[] =>
    rows.map(([name, unit, value]) => ({ owner, name, unit, value }));
  return [
    rooms.map(({ id }, room) =>
      figures(
        id,
        ['hottest layer', 'C', peak(valuesOf('ULT', room))],
        ['lowest interface', 'm', peak(valuesOf('HGT', room), -1)],
        [`interface at ${HEAD_CLEARANCE} m`, 's', crossing(valuesOf('HGT', room), HEAD_CLEARANCE, -1)],
        [`layer at ${FLASHOVER} C`, 's', crossing(valuesOf('ULT', room), FLASHOVER, 1)],
      ),
    ),
    fires.map(({ id }, fire) => figures(id, ['peak heat release', 'kW', peak(valuesOf('HRR', fire)) / 1000])),
    targets.map(({ id }, target) => figures(id, ['hottest surface', 'C', peak(valuesOf('TRGSURT', target))])),
    detectors.map(({ id }, detector) => figures(id, ['activation', 's', activations[detector]])),
  ].flat(2);
}
