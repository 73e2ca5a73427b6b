import { detectorsIn, evacuate, type FireRun, loadPlan, zoneFire, type ZoneRecord } from '@firemesh/egress';
import { loadScenario, runScenario } from '@firemesh/zone';
import { readOrRefuse } from '../failure.ts';
import { filesBeside } from '../files.ts';
import { readFireRun } from '../quick/fire-run.ts';
import { InputError } from './errors.ts';
import type * as Public from './index.d.ts';
import { columnOf } from './results.ts';

/** What egress needs of a run beyond its public columns, by those columns. */
const records = new WeakMap<Public.ZoneResults['columns'], ZoneRecord>();

export const runZone: typeof Public.runZone = (path) => {
  const { scenario, diagnostics } = loadScenario(readOrRefuse(path), path, filesBeside(path));
  if (!scenario) throw new InputError(path, diagnostics);
  const { sheets, events, air, failure } = runScenario(scenario, { recordsAir: true });
  if (failure) throw new Error(failure);
  const series = Object.values(sheets).flatMap((sheet, index) => sheet.slice(index ? 1 : 0));
  const columns = series.map((each) => ({ ...columnOf({ ...each, values: Float64Array.from(each.values) }), owner: each.owner }));
  records.set(columns, air!);
  return { events, columns };
};

function fireOf(given: Public.ZoneResults | string): FireRun {
  if (typeof given === 'string') return readFireRun(given);
  const columns = given.columns.map((column) => ({ ...column, values: column.values.data }));
  return zoneFire(records.get(given.columns) ?? { columns, detectors: detectorsIn(columns) });
}

export const runEgress: typeof Public.runEgress = (path, fire) => {
  const { plan, diagnostics } = loadPlan(readOrRefuse(path), path);
  const evacuation = !diagnostics.errorCount && evacuate(plan, fireOf(fire), diagnostics);
  if (!evacuation) throw new InputError(path, diagnostics.list());
  return evacuation;
};
