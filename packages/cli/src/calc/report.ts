// The results of a calculation as text, CSV and JSON.
import type { Fields, Outputs, Table } from '@firemesh/calc';
import { cell as csvCell } from '@firemesh/results/text';
import { alignColumns, spell } from '../columns.ts';
import { kebab } from './values.ts';

type Row = Readonly<Record<string, unknown>>;

function textTable(columns: Outputs, rows: readonly Row[]): string {
  const shown = Object.entries(columns).filter(([key]) => key === 'time' || rows.some((row) => row[key] !== null));
  const words = shown.map(([key]) => kebab(key).split('-'));
  const depth = Math.max(...words.map(({ length }) => length));
  const headings = Array.from({ length: depth }, (_, line) => words.map((each) => each[line - depth + each.length] ?? ''));
  // Rows a short way apart, late in a long history, differ only beyond four digits.
  const cells = rows.map((row) =>
    shown.map(([key]) => (key === 'time' && Number(row[key]) >= 100 ? String(Number(Number(row[key]).toFixed(1))) : spell(row[key]))),
  );
  return alignColumns([...headings, shown.map(([, { unit }]) => unit ?? ''), ...cells], (column) => shown[column][1].kind === 'text').join(
    '\n',
  );
}

export function asText({ title, results: outputs }: Table, results: Row): string {
  const entries = Object.entries(outputs);
  const single = entries
    .filter(([, { columns }]) => !columns)
    .map(([key, { unit = '', about }]) => [kebab(key), spell(results[key]), results[key] === null ? '' : unit, about]);
  const tables = entries.flatMap(([key, { columns }]) => (columns ? [textTable(columns, results[key] as Row[])] : []));
  return [title, alignColumns(single, (column) => column !== 1).join('\n'), ...tables].filter(Boolean).join('\n\n');
}

/** The last table of the results, or else the results as one row. As in FDS's files, the units come first and then the names. */
export function asCsv({ results: outputs }: Table, results: Row): string {
  const [key, { columns = outputs } = {}] = Object.entries(outputs).findLast(([, output]) => output.columns) ?? [];
  const keys = Object.keys(columns);
  const cells = (row: Row): unknown[] => keys.map((name) => (typeof row[name] === 'string' ? csvCell(row[name]) : (row[name] ?? '')));
  const rows = key === undefined ? [results] : (results[key] as Row[]);
  return [keys.map((name) => columns[name].unit ?? ''), keys.map(kebab), ...rows.map(cells)].map((row) => row.join(',')).join('\n');
}

/** The same tree as the values have, with a unit in place of each number. */
function unitsOf(parts: Fields | Outputs): object {
  const units = Object.entries<Fields[string] | Outputs[string]>(parts).map(([key, part]) => {
    const inner = 'fields' in part ? part.fields : 'columns' in part ? part.columns : undefined;
    return [key, inner ? unitsOf(inner) : 'unit' in part ? part.unit : undefined];
  });
  return Object.fromEntries(units);
}

const JSON_VERSION = 1;

export function asJson(calculation: string, table: Table, outcome: object): string {
  const units = { input: unitsOf(table.inputs), results: unitsOf(table.results) };
  return JSON.stringify({ version: JSON_VERSION, calculation, source: table.source, ...outcome, units }, null, 2);
}
