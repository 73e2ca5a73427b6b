// CSVF: the first velocity, temperature and composition of each cell, from files in the form that DT_UVW, DT_TMP and DT_SPEC write.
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

/** Fortran's numbers, with commas or blanks between them. */
const numbersOf = (line: string): number[] =>
  line
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => Number(word.replace(/d/i, 'e').replace(/(?<=\d)(?=[+-])/, 'e')));

function parse({ diagnostics }: Context, { path, text }: SideFile, mesh: Mesh, form: Form): CellValues | undefined {
  const refuse = (line: number, message: string, hint?: string): undefined =>
    void diagnostics.error({ file: path, line: line + 1, column: 1 }, message, hint);
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const bounds = numbersOf(lines[0]);
  const fits = (axis: number): boolean => {
    const [first, last] = bounds.slice(2 * axis);
    return first >= 0 && first <= last && last <= mesh.cells[axis] + 1;
  };
  if (bounds.length !== 6 || !bounds.every(Number.isInteger) || !AXES.every(fits)) {
    const hint = 'Give the first and the last I, then J, then K.';
    return refuse(0, `this is no range of the ${mesh.cells.join(' x ')} cells of ${describeMesh(mesh)}`, hint);
  }
  const [lower, upper] = [vectorOf((axis) => bounds[2 * axis] - 1), vectorOf((axis) => bounds[2 * axis + 1])];
  const rows = AXES.reduce((count: number, axis) => count * (upper[axis] - lower[axis]), 1);
  if (lines.length - 1 !== rows) return refuse(0, `this range has ${rows} cells, but ${lines.length - 1} rows follow`);
  const values: number[] = [];
  for (let line = 1; line <= rows; line++) {
    const row = numbersOf(lines[line]);
    if (row.length !== form.width || !row.every(Number.isFinite) || !form.accepts(row))
      return refuse(line, `this row must hold ${form.holds}`);
    values.push(...row);
  }
  return { lower, upper, values };
}
