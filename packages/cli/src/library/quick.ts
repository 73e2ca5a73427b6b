import { evacuate, loadPlan, zoneFire } from '@firemesh/egress';
import { loadScenario, runScenario } from '@firemesh/zone';
import { readOrRefuse } from '../failure.ts';
import { filesBeside } from '../files.ts';
import { readFireRun } from '../quick/fire-run.ts';
import { InputError } from './errors.ts';
import type * as Public from './index.d.ts';
import { columnOf } from './results.ts';

export const runZone: typeof Public.runZone = (path) => {
  const { scenario, diagnostics } = loadScenario(readOrRefuse(path), path, filesBeside(path));
  if (!scenario) throw new InputError(path, diagnostics);
  const { sheets, events, failure } = runScenario(scenario);
  if (failure) throw new Error(failure);
  const series = Object.values(sheets).flatMap((sheet, index) => sheet.slice(index ? 1 : 0));
  return {
    events,
    columns: series.map((each) => ({ ...columnOf({ ...each, values: Float64Array.from(each.values) }), owner: each.owner })),
  };
};

export const runEgress: typeof Public.runEgress = (path, fire) => {
  const { plan, diagnostics } = loadPlan(readOrRefuse(path), path);
  const columns = typeof fire === 'string' ? [] : fire.columns.map((column) => ({ ...column, values: column.values.data }));
  const evacuation =
    !diagnostics.errorCount && evacuate(plan, typeof fire === 'string' ? readFireRun(fire) : zoneFire(columns, columns), diagnostics);
  if (!evacuation) throw new InputError(path, diagnostics.list());
  return evacuation;
};
