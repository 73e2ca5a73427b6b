// The results of either model on the disk, as the fire that egress needs.
import { existsSync } from 'node:fs';
import { detectorsIn, fieldFire, type FireRun, zoneFire, type ZoneRecord } from '@firemesh/egress';
import { type Column, parseActivations, parseTable } from '@firemesh/readers';
import { sha256Of } from '@firemesh/results/record';
import { floorsOf, loadScenario } from '@firemesh/zone';
import { Failure, readOrRefuse } from '../failure.ts';
import { filesBeside, replaceFile } from '../files.ts';
import { openRun } from '../showing/locate.ts';

const MOST_BYTES = 500 * 2 ** 20;
const AIR_VERSION = 1;
const ZONE_ENDINGS = /(_compartments\.csv|_air\.json|\.in)$/;
const FIELD_ENDINGS = /(_devc\.csv|\.fds|\.smv)$/;

const textOf = (path: string): string => (existsSync(path) ? readOrRefuse(path, MOST_BYTES).toString() : '');

/** It ties CASE_air.json to the spreadsheet beside it, which CFAST or a user may replace. */
const checksumOf = (stem: string): string => sha256Of(textOf(`${stem}_compartments.csv`));

/** After the spreadsheets have been written. */
export function writeAir(stem: string, record: ZoneRecord): void {
  replaceFile(`${stem}_air.json`, `${JSON.stringify({ version: AIR_VERSION, spreadsheet: checksumOf(stem), ...record })}\n`);
}

function isSound({ columns, detectors, rooms }: ZoneRecord): boolean {
  return (
    columns.every(({ name, values }) => typeof name === 'string' && values.length === columns[0].values.length) &&
    detectors.every(({ time }) => time === null || Number.isFinite(time)) &&
    rooms!.every(({ floor, height }) => Number.isFinite(floor) && height > 0)
  );
}

/** Nothing if there is no such file, or if it is that of another run than the spreadsheet. */
function readAir(stem: string): ZoneRecord | undefined {
  const path = `${stem}_air.json`;
  if (!existsSync(path)) return undefined;
  try {
    const record = JSON.parse(textOf(path));
    if (record.version > AIR_VERSION) throw new Failure(`${path} is of a later version of Firemesh; run the zone model again`);
    if (existsSync(`${stem}_compartments.csv`) && record.spreadsheet !== checksumOf(stem)) return undefined;
    if (isSound(record)) return { ...record, columns: withRisingTimes(record.columns, path) };
  } catch (error) {
    if (error instanceof Failure) throw error;
  }
  throw new Failure(`${path} is damaged; run the zone model again`);
}

function withRisingTimes<Table extends ZoneRecord['columns']>(columns: Table, path: string): Table {
  const times = Array.from(columns[0]?.values ?? []);
  if (times.length < 2 || !times.every((time, row) => time >= (times[row - 1] ?? time) && time < 1e7))
    throw new Failure(`${path} has no rising times`);
  return columns;
}

function checked(columns: Column[], path: string): Column[] {
  if (withRisingTimes(columns, path)[0].unit !== 's') throw new Failure(`the times in ${path} must be in seconds`);
  return columns;
}

/** From the input beside the spreadsheet, if that has the same rooms. */
function floorsBeside(stem: string, columns: readonly Column[]): ZoneRecord['rooms'] {
  const path = `${stem}.in`;
  const scenario = existsSync(path) ? loadScenario(readOrRefuse(path), path, filesBeside(path)).scenario : undefined;
  const owners = columns.filter(({ name }) => name.startsWith('ULT_')).map(({ owner }) => owner);
  return scenario && scenario.rooms.map(({ id }) => id).join('\n') === owners.join('\n') ? floorsOf(scenario) : undefined;
}

function readSpreadsheets(stem: string): ZoneRecord {
  const path = `${stem}_compartments.csv`;
  const columns = checked(parseTable(textOf(path)), path);
  return { columns, detectors: detectorsIn(parseTable(textOf(`${stem}_devices.csv`))), rooms: floorsBeside(stem, columns) };
}

function readFieldRun(stem: string): FireRun {
  const path = `${stem}_devc.csv`;
  const run = existsSync(`${stem}.smv`) ? openRun(`${stem}.smv`) : undefined;
  // COLUMN_DUMP_LIMIT spreads the devices over several files.
  const isSpread = run && run.scene.tables.filter(({ kind }) => kind === 'devc').length > 1;
  const columns = checked(isSpread ? run.table('devc') : parseTable(textOf(path)), path);
  return fieldFire(columns, parseActivations(textOf(`${stem}_devc_ctrl_log.csv`)), run?.scene);
}

/** `name` is the run's files without their endings, or any one of them. */
export const stemOfRun = (name: string): string => name.replace(ZONE_ENDINGS.test(name) ? ZONE_ENDINGS : FIELD_ENDINGS, '');

export function readFireRun(name: string): FireRun {
  const stem = stemOfRun(name);
  const zone = `${stem}_compartments.csv`;
  const field = `${stem}_devc.csv`;
  const isZone = [zone, `${stem}_air.json`].some(existsSync) && !FIELD_ENDINGS.test(name);
  const isField = (existsSync(field) || [`${stem}_1_devc.csv`, `${stem}.smv`].every(existsSync)) && !ZONE_ENDINGS.test(name);
  if (isZone && isField) throw new Failure(`both models have run as ${stem}; name ${zone} or ${field}`);
  if (isZone) return zoneFire(readAir(stem) ?? readSpreadsheets(stem));
  if (!isField) throw new Failure(`there is neither ${zone} nor ${field}; run the fire first`);
  return readFieldRun(stem);
}
