import type { Assignment, Diagnostics, NamelistRecord } from '@firemesh/namelist';
import { asReal } from '@firemesh/namelist';

/** A value in place of the input's, on the record with an ID, or on all of a group. */
export interface Override {
  readonly group: string;
  readonly id?: string;
  readonly name: string;
  /** Counted from 1. */
  readonly element?: number;
  readonly value: string;
}

const idOf = ({ assignments }: NamelistRecord): string | undefined =>
  assignments.find(({ name }) => name === 'ID')?.values[0]?.text.trimEnd();

function overridden(record: NamelistRecord, { name, element, value: text }: Override, diagnostics: Diagnostics): NamelistRecord {
  const old = record.assignments.find((each) => each.name === name && !each.subscripts);
  const { line, column, file } = old ?? record;
  if (old && !element && old.values.length > 1)
    diagnostics.warning(old, `one value takes the place of all ${old.values.length} of ${name}`, `To keep the others, vary ${name}(1).`);
  const bare = { line, column, file, text, quoted: false };
  const values = element ? [...(old?.values ?? [])] : [];
  values[(element ?? 1) - 1] = { ...bare, quoted: asReal(bare) === undefined && !/^(T|F|\.TRUE\.|\.FALSE\.)$/i.test(text) };
  const assignment: Assignment = { line, column, file, name, values: Array.from(values) };
  return { ...record, assignments: [...record.assignments.filter((each) => each !== old), assignment] };
}

export function applyOverrides(
  given: readonly NamelistRecord[],
  overrides: readonly Override[],
  diagnostics: Diagnostics,
): NamelistRecord[] {
  let records = [...given];
  for (const override of overrides) {
    const { group, id } = override;
    const start = { line: 1, column: 1 };
    if (id === undefined && !records.some((record) => record.group === group)) records.push({ ...start, group, assignments: [] });
    const isMeant = (record: NamelistRecord): boolean => record.group === group && (id === undefined || idOf(record) === id);
    if (!records.some(isMeant)) diagnostics.error(start, `there is no &${group} with the ID '${id}' to vary`);
    records = records.map((record) => (isMeant(record) ? overridden(record, override, diagnostics) : record));
  }
  return records;
}
