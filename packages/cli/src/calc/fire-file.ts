// A fire from a file: FPEtool's .FIR, a table with headings such as FDS's or another calculation's, or that calculation's JSON.
import { convert, FIRE_POINT, GROWTH_CLASSES } from '@firemesh/calc';
import { decode, Table, type TableRow } from '@firemesh/namelist';
import { readBounded } from '../files.ts';

const MOST_BYTES = 64 * 2 ** 20;

type Key = keyof typeof FIRE_POINT;

interface Column {
  readonly key: Key;
  readonly index: number;
  readonly unit: string;
}

interface Layout {
  readonly columns: readonly Column[];
  readonly rows: readonly TableRow[];
  /** How many cells a row may have. */
  readonly width: number;
}

/** Without headings the columns are FPEtool's. */
const PLAIN_COLUMNS: readonly Column[] = [
  { key: 'time', index: 0, unit: 's' },
  { key: 'heatReleaseRate', index: 1, unit: 'kW' },
  { key: 'massLossRate', index: 2, unit: 'g/s' },
];
const NAMES: Record<Key, string> = {
  time: 'time',
  heatReleaseRate: 'hrr|heat[ _-]release[ _-]rate',
  massLossRate: 'mass[ _-]loss[ _-]rate',
};
/** After a name, as in `Time (s)`, `Time [s]`, `Time, s`, `Time/s`, `time_s` and `Time in s`. */
const UNIT_AFTER_NAME = String.raw`\s*(\(.*\)|\[.*\])|(?:\s*[,/]\s*|\s+in\s+)(.+)|[_\s]+(s|secs?|min|h|[km]?w|k?g/s)`;
/** The ways to write a unit that leave no doubt. `mw` is not among them. */
const SPELLINGS = { s: /^(s|secs?|seconds?)$/i, min: /^min(s|utes?)?$/i, h: /^(h|hrs?|hours?)$/i, kW: /^kw$/i, W: /^w$/i };

function unitIn(text = ''): string {
  const bare = text.replace(/^[([]\s*(.*?)\s*[)\]]$/, '$1');
  return Object.entries(SPELLINGS).find(([, spelling]) => spelling.test(bare))?.[0] ?? bare;
}

function converted(value: number, { key, unit }: Column): number | undefined {
  const field = FIRE_POINT[key];
  return field.kind === 'number' ? convert(value, unit, field.unit) : undefined;
}

function columnsNamedIn({ cells }: TableRow): Column[] {
  return PLAIN_COLUMNS.flatMap(({ key }) => {
    const heading = new RegExp(`^(?:${NAMES[key]})(?:${UNIT_AFTER_NAME})?$`, 'i');
    return cells.flatMap(({ text }, index) => {
      const match = heading.exec(text.normalize('NFKC'));
      return match ? { key, index, unit: unitIn(match.slice(1).find(Boolean)) } : [];
    });
  });
}

/** Units stand in the headings, in a row below them, or as in FDS's files in the row above. What else is above them is a title. */
function namedLayout(table: Table, rows: readonly TableRow[], heading: number): Layout {
  const { cells, line } = rows[heading];
  const named = columnsNamedIn(rows[heading]);
  const twin = named.find(({ key }, index) => named[index - 1]?.key === key);
  if (twin) throw new Error(`line ${line} has a second column like '${cells[twin.index].text}'`);
  const unitsIn = (row: TableRow): Column[] => named.map((column) => ({ ...column, unit: unitIn(row.cells[column.index]?.text) }));
  const hasUnits = (row?: TableRow): boolean =>
    row !== undefined && unitsIn(row).some((column) => column.unit && converted(1, column) !== undefined);
  const body = rows.slice(heading + 1).filter((row, index) => !row.isComment || (index === 0 && hasUnits(row)));
  const isBelow = body.length > 0 && named.every(({ index }) => table.numberIn(body[0].cells[index]) === undefined);
  const unitRow = isBelow ? body[0] : hasUnits(rows[heading - 1]) ? rows[heading - 1] : undefined;
  const columns = named.map((column, place) => ({ ...column, unit: column.unit || (unitRow ? unitsIn(unitRow)[place].unit : '') }));
  return { columns, rows: body.slice(Number(isBelow)), width: cells.length };
}

function layoutOf(table: Table, rows: readonly TableRow[]): Layout {
  const first = rows.findIndex(
    ({ cells, isComment }) => !isComment && cells.filter((cell) => table.numberIn(cell) !== undefined).length > 1,
  );
  const heading = rows.slice(0, first < 0 ? 100 : first).findLastIndex((row) => {
    const keys = columnsNamedIn(row).map(({ key }) => key);
    return keys.includes('time') && keys.includes('heatReleaseRate');
  });
  if (heading >= 0) return namedLayout(table, rows, heading);
  const body = rows.filter(({ isComment }) => !isComment);
  if (body.length > 0 && !/^[\d+.-]/.test(body[0].cells[0].text))
    throw new Error(`line ${body[0].line} is no row of numbers, and no headings name the columns Time and HRR`);
  const width = Math.max(body[0]?.cells.length ?? 0, 2);
  return { columns: PLAIN_COLUMNS.slice(0, width), rows: body, width };
}

/** People line columns up with runs of tabs. Those are no empty cells, if all rows then have the same number. */
function closedUp(rows: readonly TableRow[]): readonly TableRow[] {
  const closed = rows.map((row) => ({ ...row, cells: row.cells.filter(({ text }) => text) }));
  return new Set(closed.flatMap(({ cells, isComment }) => (isComment ? [] : cells.length))).size === 1 ? closed : rows;
}

function readRows(text: string): object[] {
  const table = new Table(text, { splitsAtBlanks: true });
  const all = [...table.rows()];
  // FPEtool ends its points with a row of -9.
  const end = all.findIndex(({ cells }) => table.numberIn(cells[0]) === -9 && table.numberIn(cells[1]) === -9);
  const given = end < 0 ? all : all.slice(0, end);
  const { columns, rows, width } = layoutOf(table, table.separator === '\t' ? closedUp(given) : given);
  if (rows.length === 0) throw new Error('it has no rows of numbers');
  return rows.map(({ cells, line }) => {
    const split = table.splitNumberIn(cells);
    const isTooLong = cells.slice(width).some((cell) => table.numberIn(cell) !== undefined);
    if (split && (isTooLong || split.isSure)) throw new Error(`on line ${line}, ${split.message}`);
    if (isTooLong) throw new Error(`line ${line} has ${cells.length} cells for ${width} columns; look for a stray comma`);
    const values = columns.map((column) => {
      const { key, index, unit } = column;
      const number = table.numberIn(cells[index]);
      if (number === undefined) throw new Error(`line ${line} needs a number in column ${index + 1}, but ${table.describe(cells[index])}`);
      const value = converted(number, column);
      if (value === undefined) throw new Error(`column ${index + 1} cannot be in '${unit}'`);
      return [key, value];
    });
    return Object.fromEntries(values);
  });
}

/** Throws an Error whose message goes on from the name of the option. */
export function readFireFile(path: string): unknown {
  try {
    const text = decode(readBounded(path, MOST_BYTES));
    if (!/^\s*(\{|\[\s*[{\]])/.test(text)) return readRows(text);
    const json = JSON.parse(text);
    const points = json.results?.history ?? json;
    if (!Array.isArray(points)) throw new Error('it has no history');
    return points;
  } catch (error) {
    const forms = `a rate, one of ${Object.keys(GROWTH_CLASSES).join(', ')}, or a file of points`;
    throw new Error(`takes ${forms}, and cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}
