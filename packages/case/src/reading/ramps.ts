import { RAMP } from '../groups/settings.ts';
import type { Ramp } from '../model/basics.ts';
import type { Ramps } from './context.ts';
import type { Entry } from './entry.ts';
import type { Input } from './input.ts';
import type { Parameters } from './parameters.ts';

export function readRamps(input: Input): Ramps {
  const tables = new Map<string, { arguments: number[]; values: number[] }>();
  for (const entry of input.all(RAMP)) {
    const { ID, T, F } = entry.values;
    const table = tables.get(ID) ?? { arguments: [], values: [] };
    tables.set(ID, table);
    const previous = table.arguments.at(-1) ?? -Infinity;
    if (T === undefined || F === undefined) {
      if (entry.sound) entry.error(undefined, '&RAMP needs both T and F');
    } else if (T < previous) {
      entry.error('T', `T goes back from ${previous} to ${T} in the ramp '${ID}'`, 'List its points in rising order of T.');
    } else {
      table.arguments.push(T);
      table.values.push(F);
    }
  }
  return {
    table(entry, name, id) {
      const table = tables.get(id);
      if (!table) entry.lookUp(name, id, 'RAMP', [...tables.keys()]);
      return table?.values.length ? table : undefined;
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
  const table = id === undefined ? undefined : ramps.table(entry, name, id);
  return table && { kind: 'table', table };
}
