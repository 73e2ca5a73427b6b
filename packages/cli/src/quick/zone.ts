// `firemesh zone`: one run, a sweep, or a conversion.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { breathingDevices } from '@firemesh/egress';
import { formatRecord, type KeptInput, sha256Of, ZONE_RECORD } from '@firemesh/results/record';
import { cell, lines, scientific } from '@firemesh/results/text';
import { convertToFds, loadScenario, runScenario, type Scenario, type Series, summarise, Unconvertible } from '@firemesh/zone';
import { type Command, Option } from 'commander';
import { alignColumns, printable, spell } from '../columns.ts';
import { Failure, guarded, tell } from '../failure.ts';
import { replaceFile } from '../files.ts';
import { beginReading, keepInput } from '../keeping.ts';
import { MOST_THREADS, positiveNumber, wholeNumber } from '../options.ts';
import { STATUS } from '../status.ts';
import { writeAir } from './fire-run.ts';
import { addVariation, sweep, type Variation } from './sweep.ts';

interface Options {
  readonly vary?: readonly Variation[];
  readonly threads?: number;
  readonly toFds?: string | true;
  readonly cellSize?: number;
}

/** CFAST's four rows of headings, and its five digits. */
function spreadsheet(columns: readonly Series[]): string {
  const headings = (['name', 'description', 'owner', 'unit'] as const).map((part) => columns.map((column) => cell(column[part])));
  const rows = columns[0].values.map((_, row) => columns.map(({ values }, column) => scientific(values[row], column ? 5 : 7, 2).trim()));
  return lines([...headings, ...rows].map((row) => row.join(',')));
}

function runOnce(scenario: Scenario, stem: string, input: KeptInput): void {
  const { overwrite, spreadsheets } = scenario.settings;
  if (!overwrite && existsSync(`${stem}_compartments.csv`))
    throw new Failure(`${stem}_compartments.csv exists, and the input has OVERWRITE=F`);
  const run = runScenario(scenario, { recordsAir: true });
  const wanted = Object.entries(run.sheets).filter(([kind]) => spreadsheets.includes(kind[0].toUpperCase()));
  const tables = wanted.map(([kind, columns]) => {
    const text = spreadsheet(columns);
    replaceFile(`${stem}_${kind}.csv`, text);
    return { kind, sha256: sha256Of(text) };
  });
  replaceFile(stem + ZONE_RECORD, formatRecord({ inputs: [input], tables, failure: run.failure }));
  writeAir(stem, run.air!);
  if (run.failure) throw new Failure(`${run.failure}; the files hold the rows until then`, STATUS.failed);
  const figures = summarise(scenario, run).map(({ owner, name, value, unit }) => [
    owner,
    name,
    ...(value < Infinity ? [spell(value), unit] : ['never', '']),
  ]);
  const events = run.events.map(({ time, text }) => printable(`${time.toFixed(1).padStart(8)} s  ${text}`));
  console.log([...events, ...alignColumns(figures, (column) => column !== 2), `The results are in ${stem}_*.csv`].join('\n'));
}

function convert(scenario: Scenario, path: string, cellSize?: number): void {
  if (existsSync(path)) throw new Failure(`${path} exists; remove it, or name another file after --to-fds`);
  const run = runScenario(scenario);
  if (run.failure) throw new Failure(run.failure, STATUS.failed);
  try {
    const chid = parse(path).name.replace(/[^\p{L}\p{N}_-]/gu, '_');
    const { text, notes } = convertToFds(scenario, run, { chid, cellSize, devicesAt: breathingDevices });
    replaceFile(path, text);
    for (const note of notes) console.error(printable(`firemesh: note: ${note}`));
    console.log(`Wrote ${path}`);
  } catch (error) {
    throw error instanceof Unconvertible ? new Failure(`cannot convert: ${error.message}`) : error;
  }
}

async function zone(path: string, { vary, threads, toFds, cellSize }: Options): Promise<void> {
  const { bytes, source, files } = beginReading(path);
  const stem = parse(path).name;
  if (cellSize && !toFds) throw new Failure('--cell-size goes with --to-fds');
  if (vary) return sweep(path, bytes, vary, threads);
  const { scenario, diagnostics } = loadScenario(bytes, path, source);
  tell(path, diagnostics);
  if (toFds) convert(scenario!, toFds === true ? `${stem}_field.fds` : toFds, cellSize);
  else runOnce(scenario!, stem, keepInput(files, diagnostics, '.'));
}

export function addZoneCommand(program: Command): void {
  program
    .command('zone')
    .description("run the two-zone model on an input of CFAST's, and write its CSV files to the current folder")
    .argument('<CASE.in>', 'the input file')
    .option('--vary <GROUP[.ID].NAME=VALUES>', 'sweep over a,b,c or FIRST:LAST:COUNT; several give all combinations', addVariation)
    .option('--threads <N>', 'for a sweep (default: all cores)', wholeNumber(1, MOST_THREADS))
    .addOption(new Option('--to-fds [FILE]', 'write an input of the field model instead (default: CASE_field.fds)').conflicts('vary'))
    .option('--cell-size <METRES>', 'for --to-fds (default: by the fire and the rooms)', positiveNumber)
    .action(guarded(zone));
}
