import { DUMP } from '../groups/dump.ts';
import { RAMP } from '../groups/settings.ts';
import type { Ramp } from '../model/basics.ts';
import type { Ramps } from './context.ts';
import { readDrivers, takesPoints } from './drivers.ts';
import type { Entry } from './entry.ts';
import type { Input } from './input.ts';
import type { Parameters } from './parameters.ts';

export function readRamps(input: Input): Ramps {
  const tables = new Map<string, { arguments: number[]; values: number[] }>();
  const alongX = new Set<string>();
  const entries = input.all(RAMP);
  const drivers = readDrivers(entries);
  // The ramps that &DUMP names are lists of times, and need no F.
  const clocks = new Set(Object.entries(input.merged(DUMP).written).flatMap(([name, id]) => (name.startsWith('RAMP_') ? [id] : [])));
  for (const entry of entries) {
    const { ID, F = clocks.has(ID) ? 0 : undefined } = entry.values;
    entry.exclusive('T', 'X', 'Z');
    const [name = 'T'] = entry.given('T', 'X', 'Z');
    const T = entry.values[name];
    if (name === 'X') alongX.add(ID);
    const table = tables.get(ID) ?? { arguments: [], values: [] };
    tables.set(ID, table);
    const previous = table.arguments.at(-1) ?? -Infinity;
    const driver = drivers.get(ID);
    if (driver && !takesPoints(driver)) {
      if (entry.has('F')) entry.warning('F', `${driver.name} gives the ramp '${ID}' its value, so this point has no effect`, 'Remove it.');
    } else if (T === undefined || F === undefined) {
      if (entry.sound) entry.error(undefined, '&RAMP needs both T and F');
    } else if (T < previous) {
      entry.error(name, `${name} goes back from ${previous} to ${T} in the ramp '${ID}'`, `List its points in rising order of ${name}.`);
    } else {
      table.arguments.push(T);
      table.values.push(F);
    }
  }
  // A restart may list the ramps in another order.
  const drivenIds = [...drivers.keys()].sort();
  const ramp: Ramps['ramp'] = (entry, name, id) => {
    const table = tables.get(id);
    if (!table) entry.lookUp(name, id, 'RAMP', [...tables.keys()]);
    if (drivers.has(id)) return { kind: 'driven', index: drivenIds.indexOf(id) };
    return table?.values.length ? { kind: 'table', table } : undefined;
  };
  return {
    ramp,
    isAlongX: (id) => alongX.has(id),
    driven: drivenIds.map((id) => ({ ...drivers.get(id)!, table: takesPoints(drivers.get(id)!) ? tables.get(id) : undefined })),
    table(entry, name, id) {
      const found = ramp(entry, name, id);
      if (!found || found.kind === 'table') return found?.table;
      const { name: driver } = drivers.get(id)!;
      return entry.error(name, `${name} is no function of time, so its ramp '${id}' cannot have ${driver}`, `Remove ${driver}.`);
    },
  };
}

/** The ramp in time that a parameter names, if it names one. */
export function timeRamp<P extends Parameters>(
  entry: Entry<P>,
  name: keyof P & string,
  id: string | undefined,
  ramps: Ramps,
): Ramp | undefined {
  return id === undefined ? undefined : ramps.ramp(entry, name, id);
}
