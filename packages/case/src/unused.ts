import type { NamelistRecord } from '@firemesh/namelist';
import type { Finding } from './findings.ts';
import { GROUPS } from './groups/index.ts';
import type { Input } from './reading/index.ts';
import { find, isTrue, textOf } from './versions/revision.ts';

/** The groups whose records do nothing until another names them. */
const NAMED_GROUPS = ['SURF', 'MATL', 'RAMP', 'PROP', 'MULT', 'MOVE', 'PART', 'TABL', 'HVAC'];
/** These are read only when they are named, so that all the parameters of an unused one are unread. */
const READ_WHEN_NAMED = ['PROP', 'MULT', 'MOVE', 'TABL'];
const EQUIPMENT: Readonly<Record<string, string | undefined>> = { FAN: 'HVAC fan', FILTER: 'HVAC filter', AIRCOIL: 'HVAC coil' };
/** An output that asks after a surface, a material or particles does not put them into the case. */
const OUTPUTS = ['DEVC', 'SLCF', 'BNDF', 'PROF'];
const OBSERVED = ['SURF', 'MATL', 'PART'];
/** Stands for the group of an ID that is named by a parameter outside the tables. */
const ANY = '*';

const keyOf = (kind: string, id: string): string => `${kind}\n${id}`;

function findNamed(input: Input): Set<string> {
  const tables = new Map(GROUPS.map(({ name, parameters }) => [name, parameters]));
  const named = new Set([keyOf('SURF', 'INERT')]);
  for (const { group, assignments } of input.everything) {
    const table = tables.get(group) ?? {};
    for (const { name, values } of assignments) {
      if (name === 'MOISTURE_FRACTION') named.add(keyOf('MATL', 'MOISTURE'));
      const kind = Object.hasOwn(table, name) ? table[name].refersTo : name === 'FYI' ? undefined : ANY;
      if (!kind || (OUTPUTS.includes(group) && OBSERVED.includes(kind))) continue;
      for (const value of values) if (value) named.add(keyOf(kind, value.text.trimEnd()));
    }
  }
  return named;
}

/** As references spell it; undefined for a record that acts without being named. */
function kindOf(record: NamelistRecord): string | undefined {
  if (record.group === 'HVAC') return EQUIPMENT[textOf(record, 'TYPE_ID')?.trim().toUpperCase() ?? ''];
  return isTrue(record, 'DEFAULT') || isTrue(record, 'TGA_ANALYSIS') ? undefined : record.group;
}

/** A record that nothing names is often a fire or a lining that was meant to be placed. */
export function findUnused(input: Input): Finding[] {
  const named = findNamed(input);
  const isNamed = (kind: string, id: string): boolean => named.has(keyOf(kind, id)) || named.has(keyOf(ANY, id));
  for (const entry of READ_WHEN_NAMED.flatMap((group) => input.entries(group))) {
    if (!isNamed(entry.group, String(entry.written.ID))) entry.setAside();
  }
  const told = new Set<string>();
  return NAMED_GROUPS.flatMap((group) => input.records(group)).flatMap((record) => {
    const kind = kindOf(record);
    const id = textOf(record, 'ID');
    if (kind === undefined || id === undefined || isNamed(kind, id) || told.has(keyOf(kind, id))) return [];
    told.add(keyOf(kind, id));
    return { severity: 'warning', origin: find(record, 'ID')!, message: `&${kind} '${id}' is never used` };
  });
}
