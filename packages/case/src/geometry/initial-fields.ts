// CSVF: the first velocity, temperature and composition of each cell, from files in the form that DT_UVW, DT_TMP and DT_SPEC write.
import { type Cell, Table, type TableRow } from '@firemesh/namelist';
import { CSVF } from '../groups/settings.ts';
import { type CellValues, GAS_CONSTANT, type InitialFields, MANUFACTURED_DENSITIES, type Mesh, type SideFile } from '../model/index.ts';
import { AXES, type Context, type Entry, type EntryOf, vectorOf } from '../reading/index.ts';
import type { Parameters } from '../reading/parameters.ts';
import type { SettingRecords } from '../settings/flow.ts';
import { kelvin } from '../units.ts';
import { describeMesh } from './naming.ts';

interface Form {
  readonly width: number;
  /** What a row holds, for messages. */
  readonly holds: string;
  accepts(row: readonly number[]): boolean;
}

const VELOCITY: Form = { width: 3, holds: 'the three components of the velocity, in m/s', accepts: () => true };
const TEMPERATURE: Form = { width: 1, holds: 'a temperature from 1 to 5000 K', accepts: ([value]) => value >= 1 && value <= 5000 };

const compositionOf = (species: number): Form => ({
  width: species,
  holds: `the mass fraction of each of the ${species} tracked species, with a sum of 1`,
  accepts: (row) => row.every((value) => value > -1e-3) && Math.abs(row.reduce((total, value) => total + value) - 1) < 1e-2,
});

/** One for each mesh, or none. PERIODIC_TEST=2 names its velocities on &MISC. */
export function readInitialFields(context: Context, misc: SettingRecords['misc']): InitialFields[] {
  const entry: EntryOf<typeof CSVF> = context.input.merged(CSVF);
  const { UVWFILE, TMPFILE, SPECFILE } = entry.values;
  const { PERIODIC_TEST, UVW_FILE } = misc.values;
  if (PERIODIC_TEST === 2 && UVW_FILE === undefined) misc.error('PERIODIC_TEST', 'PERIODIC_TEST=2 needs UVW_FILE');
  if (PERIODIC_TEST !== 2 && UVW_FILE !== undefined)
    misc.warning('UVW_FILE', 'UVW_FILE has no effect without PERIODIC_TEST=2', 'Use &CSVF.');
  if (PERIODIC_TEST === 7) checkManufactured(context, misc);
  const velocities =
    PERIODIC_TEST === 2 && UVWFILE === undefined
      ? readSeries(context, misc, 'UVW_FILE', UVW_FILE, VELOCITY)
      : readSeries(context, entry, 'UVWFILE', UVWFILE, VELOCITY);
  const temperatures = readSeries(context, entry, 'TMPFILE', TMPFILE, TEMPERATURE);
  const fractions = readSeries(context, entry, 'SPECFILE', SPECFILE, compositionOf(context.gases.tracked.length));
  if (velocities.length + temperatures.length + fractions.length === 0) return [];
  return context.meshes.map((_, mesh) => ({ velocity: velocities[mesh], temperature: temperatures[mesh], massFractions: fractions[mesh] }));
}

/** The sources of the manufactured solution hold for these two gases alone. */
function checkManufactured({ gases }: Context, misc: SettingRecords['misc']): void {
  const { TMPA, P_INF, SIMULATION_MODE } = misc.values;
  const wanted = MANUFACTURED_DENSITIES.map((density) => (density * GAS_CONSTANT * kelvin(TMPA)) / P_INF);
  const fits = gases.tracked.length === 2 && gases.tracked.every(({ molarMass }, index) => Math.abs(molarMass / wanted[index] - 1) < 1e-3);
  if (fits && SIMULATION_MODE === 'DNS') return;
  const [first, second] = wanted.map((mass) => mass.toPrecision(6));
  misc.error(
    'PERIODIC_TEST',
    `PERIODIC_TEST=7 needs a DNS of two gases, of ${MANUFACTURED_DENSITIES.join(' and ')} kg/m3`,
    `Give the background MW=${first}, and one other species MW=${second}.`,
  );
}

/** The name of the first mesh's file gives those of the others. Reading stops at the first fault. */
function readSeries<P extends Parameters>(context: Context, entry: Entry<P>, key: keyof P & string, name: string | undefined, form: Form) {
  const { meshes, input } = context;
  const series: CellValues[] = [];
  if (name === undefined) return series;
  if (meshes.length > 1 && !/1\.csv$/i.test(name)) {
    entry.error(
      key,
      `with several meshes, ${key} must end in 1.csv`,
      'Name the file of the first mesh; the others end in 2.csv, and so on.',
    );
    return series;
  }
  for (const [index, mesh] of meshes.entries()) {
    const file = input.files.read(entry.at(key), name.replace(/1(?=\.csv$)/i, String(index + 1)));
    const values = file && parse(context, file, mesh, form);
    if (!values) break;
    series.push(values);
  }
  return series;
}

function parse({ diagnostics }: Context, { path, text }: SideFile, mesh: Mesh, form: Form): CellValues | undefined {
  const refuse = (line: number, message: string, hint?: string): undefined =>
    void diagnostics.error({ file: path, line, column: 1 }, message, hint);
  const table = new Table(text, { splitsAtBlanks: true });
  const filled = ({ cells }: TableRow): Cell[] => cells.filter((cell) => cell.text);
  const numbersOf = (row: TableRow): number[] => filled(row).map((cell) => table.numberIn(cell) ?? NaN);
  const rows = table.rows();
  let first = rows.next().value;
  while (first?.isComment) first = rows.next().value;
  const start = first?.line ?? 1;
  const bounds = first ? numbersOf(first) : [];
  const fits = (axis: number): boolean => {
    const [low, high] = bounds.slice(2 * axis);
    return low >= 0 && low <= high && high <= mesh.cells[axis] + 1;
  };
  if (bounds.length !== 6 || !bounds.every(Number.isInteger) || !AXES.every(fits)) {
    const hint = 'The first line must give the first and the last I, then J, then K.';
    return refuse(start, `this is no range of the ${mesh.cells.join(' x ')} cells of ${describeMesh(mesh)}`, hint);
  }
  const lower = vectorOf((axis) => bounds[2 * axis] - 1);
  const upper = vectorOf((axis) => bounds[2 * axis + 1]);
  const cells = AXES.reduce((count: number, axis) => count * (upper[axis] - lower[axis]), 1);
  const values: number[] = [];
  for (const row of rows) {
    if (row.isComment) continue;
    const numbers = numbersOf(row);
    if (numbers.length === form.width && numbers.every(Number.isFinite) && form.accepts(numbers)) {
      values.push(...numbers);
      continue;
    }
    const stranger = filled(row)[numbers.findIndex(Number.isNaN)];
    const surplus = numbers.length > form.width && (table.splitNumberIn(row.cells)?.message ?? `it has ${numbers.length} cells`);
    const cause = stranger ? table.describe(stranger) : surplus;
    return refuse(row.line, `this row must hold ${form.holds}${cause ? `, but ${cause}` : ''}`);
  }
  const count = values.length / form.width;
  return count === cells ? { lower, upper, values } : refuse(start, `this range has ${cells} cells, but ${count} rows follow`);
}
