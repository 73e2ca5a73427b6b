// A fire from a file: FPEtool's .FIR, a CSV file of FDS's or of another calculation, or that calculation's JSON.
import { convert, FIRE_POINT, GROWTH_CLASSES } from '@firemesh/calc';
import { parse } from 'csv-parse/sync';
import { readBounded } from '../files.ts';

const MOST_BYTES = 64 * 2 ** 20;

type Key = keyof typeof FIRE_POINT;

interface Column {
  readonly key: Key;
  readonly index: number;
  readonly unit: string;
}

/** Without headings the columns are FPEtool's. */
const PLAIN_COLUMNS: readonly Column[] = [
  { key: 'time', index: 0, unit: 's' },
  { key: 'heatReleaseRate', index: 1, unit: 'kW' },
  { key: 'massLossRate', index: 2, unit: 'g/s' },
];
const HEADINGS: Record<Key, RegExp> = { time: /^time$/i, heatReleaseRate: /^(hrr|heat-release-rate)$/i, massLossRate: /^mass-loss-rate$/i };

const isNumber = (cell = ''): boolean => cell !== '' && Number.isFinite(Number(cell));

/** The last row of headings has the names, and any before it the units. */
function namedColumns(headings: readonly string[][]): Column[] {
  const [names, units = []] = headings.toReversed();
  return PLAIN_COLUMNS.flatMap(({ key }) => {
    const index = names.findIndex((name) => HEADINGS[key].test(name));
    if (index < 0 && key !== 'massLossRate') throw new Error('its headings must name the columns Time and HRR');
    return index < 0 ? [] : [{ key, index, unit: units[index] ?? '' }];
  });
}

function readRows(text: string): object[] {
  const options = { trim: true, relax_column_count: true, relax_quotes: true };
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({ line: line.trim(), number: index + 1 }));
  const end = lines.findIndex(({ line }) => /^-9(\.0*)?[\s,]+-9/.test(line));
  const rows = lines.slice(0, end < 0 ? undefined : end).flatMap(({ line, number }) => {
    if (line === '') return [];
    return [
      { number, cells: !line.includes(',') ? line.split(/\s+/) : line.includes('"') ? parse(line, options)[0] : line.split(/\s*,\s*/) },
    ];
  });
  const first = rows.findIndex(({ cells }) => isNumber(cells[0]));
  if (first < 0) throw new Error('it has no rows of numbers');
  const columns =
    first > 0 ? namedColumns(rows.slice(0, first).map(({ cells }) => cells)) : PLAIN_COLUMNS.slice(0, Math.max(rows[0].cells.length, 2));
  return rows.slice(first).map(({ cells, number }) => {
    const values = columns.map(({ key, index, unit }) => {
      if (!isNumber(cells[index])) throw new Error(`line ${number} needs a number in column ${index + 1}`);
      const field = FIRE_POINT[key];
      const value = field.kind === 'number' ? convert(Number(cells[index]), unit, field.unit) : undefined;
      if (value === undefined) throw new Error(`column ${index + 1} cannot be in '${unit}'`);
      return [key, value];
    });
    return Object.fromEntries(values);
  });
}

/** Throws an Error whose message goes on from the name of the option. */
export function readFireFile(path: string): unknown {
  try {
    const text = new TextDecoder().decode(readBounded(path, MOST_BYTES));
    if (!/^\s*[[{]/.test(text)) return readRows(text);
    const json = JSON.parse(text);
    const points = json.results?.history ?? json;
    if (!Array.isArray(points)) throw new Error('it has no history');
    return points;
  } catch (error) {
    const forms = `a rate, one of ${Object.keys(GROWTH_CLASSES).join(', ')}, or a file of points`;
    throw new Error(`takes ${forms}, and cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}
