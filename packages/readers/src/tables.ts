// The CSV files of FDS and of CFAST.
import { parse } from 'csv-parse/sync';
import { rowAt } from './scene.ts';

export interface Column {
  readonly name: string;
  readonly unit: string;
  /** In CFAST's files: what it is in words, and the ID of the room or device that it belongs to. */
  readonly description?: string;
  readonly owner?: string;
  readonly values: Float64Array;
}

/** Takes off the apostrophe that keeps a spreadsheet from seeing a formula. */
const plain = (cell = ''): string => cell.replace(/^'(?=\s*[=+\-@])/, '');

const parseRows = (text: string): string[][] =>
  parse(text, { trim: true, relax_column_count: true, relax_quotes: true, skip_empty_lines: true, bom: true }).map((row) => row.map(plain));

/**
 * FDS has a row of units and one of names; CFAST has names, descriptions, owners and units. A last row that is still being written is left
 * out.
 */
export function parseTable(text: string): Column[] {
  const lines = text.split(/\r?\n/).slice(0, -1);
  const isCfast = /^\W*Time,/.test(lines[0] ?? '');
  const heads = parseRows(lines.slice(0, isCfast ? 4 : 2).join('\n'));
  const [names = [], units = []] = isCfast ? [heads[0], heads[3]] : [heads[1], heads[0]];
  const rows = lines.slice(isCfast ? 4 : 2).filter((line) => line.trim());
  const columns = names.map(() => new Float64Array(rows.length).fill(NaN));
  rows.forEach((line, row) => line.split(',', names.length).forEach((cell, column) => (columns[column][row] = parseFloat(cell))));
  return names.map((name, column) => ({
    ...{ name, unit: units[column] ?? '', values: columns[column] },
    ...(isCfast && { description: heads[1]?.[column], owner: heads[2]?.[column] }),
  }));
}

export interface Activation {
  readonly time: number;
  readonly kind: string;
  readonly id: string;
  readonly state: boolean;
}

/** From CHID_devc_ctrl_log.csv. */
export const parseActivations = (text: string): Activation[] =>
  parseRows(text).flatMap(([time, kind, id, state]) =>
    Number.isFinite(parseFloat(time)) && state ? { time: parseFloat(time), kind, id, state: state === 'T' } : [],
  );

/** Straight between the rows, and level beyond them. */
export function interpolate(times: ArrayLike<number>, values: ArrayLike<number>, time: number): number {
  const row = rowAt(times, time);
  if (row === times.length - 1 || time <= times[row]) return values[row];
  return values[row] + ((values[row + 1] - values[row]) * (time - times[row])) / (times[row + 1] - times[row]);
}
