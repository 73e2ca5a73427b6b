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
  return parseLines(() => lines);
}

/** The same from lines that come one by one. They are gone through twice, so that only the numbers are held. */
export function parseLines(lines: () => Iterable<string>): Column[] {
  const first: string[] = [];
  let count = 0;
  for (const line of lines()) {
    if (first.length < 4) first.push(line);
    if (line.trim()) count++;
  }
  const isCfast = /^\W*Time,/.test(first[0] ?? '');
  const headings = first.slice(0, isCfast ? 4 : 2).filter((line) => line.trim());
  const heads = parseRows(headings.join('\n'));
  const [names = [], units = []] = isCfast ? [heads[0], heads[3]] : [heads[1], heads[0]];
  const columns = names.map(() => new Float64Array(count - headings.length).fill(NaN));
  let row = -headings.length;
  for (const line of lines()) {
    if (!line.trim()) continue;
    if (row >= 0) line.split(',', names.length).forEach((cell, column) => (columns[column][row] = parseFloat(cell)));
    row++;
  }
  return names.map((name, column) => ({
    ...{ name, unit: units[column] ?? '', values: columns[column] },
    ...(isCfast && { description: heads[1]?.[column], owner: heads[2]?.[column] }),
  }));
}

/** A row's first number, and half a unit of its last digit, which SIG_FIGS may make coarse. */
export function timeOfRow(row: string): { time: number; rounding: number } {
  const time = parseFloat(row);
  const [, decimals = '', exponent] = /^[^,]*\.(\d*)E([-+]?\d+)/i.exec(row) ?? [];
  return { time, rounding: time && exponent ? 0.5 * 10 ** (Number(exponent) - decimals.length) : 0 };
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
