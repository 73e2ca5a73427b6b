// The results of either model on the disk, as the fire that egress needs.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { detectorsIn, fieldFire, type FireRun, zoneFire, type ZoneRecord } from '@firemesh/egress';
import {
  summariseBreaches,
  type Column,
  doubtOf,
  Folder,
  parseActivations,
  parseLines,
  parseTable,
  readAudit,
  type Run,
} from '@firemesh/readers';
import { parseRecord, sha256Of, ZONE_RECORD } from '@firemesh/results/record';
import { cautionsOn, shortcomingsOf } from '@firemesh/viewer';
import { floorsOf, loadScenario } from '@firemesh/zone';
import { Failure, readOrRefuse } from '../failure.ts';
import { filesBeside, replaceFile } from '../files.ts';
import { noticesOn } from '../showing/account.ts';
import { findEdits } from '../showing/edits.ts';
import { openRun } from '../showing/locate.ts';

const MOST_BYTES = 500 * 2 ** 20;
const AIR_VERSION = 1;
const ZONE_ENDINGS = /(_compartments\.csv|_air\.json|\.in)$/;
const FIELD_ENDINGS = /(_devc\.csv|\.fds|\.smv)$/;

/** With sentences on what its files lack, and on what has gone wrong with it. */
export interface StoredFire extends FireRun {
  readonly notices: readonly string[];
}

const textOf = (path: string): string => (existsSync(path) ? readOrRefuse(path, MOST_BYTES).toString() : '');

/** In pieces, since a table of devices may be longer than any string. The user has named it, so it may be a link to anywhere. */
function readTable(path: string): Column[] {
  if (!existsSync(path)) throw new Failure(`${path} is missing`);
  const real = realpathSync(path);
  const folder = new Folder(dirname(real));
  return parseLines(() => folder.lines(basename(real)));
}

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

function readZoneRun(stem: string): StoredFire {
  const air = readAir(stem);
  if (!air) {
    const lack = `${stem}_air.json is missing or is of another run, so only the rows of the spreadsheets are known`;
    return { ...zoneFire(readSpreadsheets(stem)), notices: [`${lack}: an alarm counts from the first row that shows it.`] };
  }
  const record = parseRecord(textOf(stem + ZONE_RECORD));
  if (typeof record === 'string') return { ...zoneFire(air), notices: [] };
  const failures = record.failure ? [`The run has failed: ${record.failure}.`] : [];
  return { ...zoneFire(air), notices: [...failures, ...findEdits(record.inputs[0], dirname(stem))] };
}

/** Only the files that egress reads need be whole. */
function appraise(run: Run): Pick<StoredFire, 'flaw' | 'notices'> {
  const { scene, audit, progress } = run;
  const faults = progress.faults.filter((fault) => /(_devc\.csv|\.out) is /.test(fault));
  const flaws = [
    doubtOf(audit),
    progress.state === 'failed' && "the fire's run has failed, so its results may be wrong",
    scene.hasRecord && !audit && `${scene.chid}.out is missing, so the run's audit is not known`,
  ];
  return {
    flaw: flaws.find((flaw) => typeof flaw === 'string'),
    notices: [...cautionsOn(run), ...shortcomingsOf({ ...progress, faults }, scene), ...noticesOn(run)],
  };
}

/** For a table of devices whose CHID.smv is missing, or names other files. */
function appraiseLog(folder: Folder, chid: string): Pick<StoredFire, 'flaw' | 'notices'> {
  const audit = readAudit(folder, chid);
  const unknown = audit?.closures ? 'how the run ended is' : 'its audit and how it ended are';
  const lack = `${chid}.smv is missing or is that of another CHID, so ${unknown} not known.`;
  return { flaw: doubtOf(audit), notices: [...summariseBreaches(audit), lack] };
}

/** From the files that CHID.smv names, of which COLUMN_DUMP_LIMIT makes several. Any other is left over from an earlier run. */
function readDevices(run: Run, path: string): Column[] {
  const names = run.scene.tables.flatMap(({ kind, name }) => (kind === 'devc' ? name : []));
  if (names.length === 0)
    throw new Failure(`the run has no devices, and ${path} is of an earlier one; --devices prints the records to add to its input`);
  return names.join() === basename(path) ? readTable(path) : run.table('devc');
}

function readFieldRun(stem: string): StoredFire {
  const path = `${stem}_devc.csv`;
  const run = existsSync(`${stem}.smv`) ? openRun(`${stem}.smv`) : undefined;
  // The user may have renamed the files.
  const own = run?.scene.chid === basename(stem) ? run : undefined;
  const columns = checked(own ? readDevices(own, path) : readTable(path), path);
  const fire = fieldFire(columns, parseActivations(textOf(`${stem}_devc_ctrl_log.csv`)), run?.scene);
  const { flaw = fire.flaw, notices } = own ? appraise(own) : appraiseLog(new Folder(dirname(stem)), basename(stem));
  return { ...fire, flaw, notices };
}

/** `name` is the run's files without their endings, or any one of them. */
export const stemOfRun = (name: string): string => name.replace(ZONE_ENDINGS.test(name) ? ZONE_ENDINGS : FIELD_ENDINGS, '');

export function readFireRun(name: string): StoredFire {
  const stem = stemOfRun(name);
  const zone = `${stem}_compartments.csv`;
  const field = `${stem}_devc.csv`;
  const isZone = [zone, `${stem}_air.json`].some(existsSync) && !FIELD_ENDINGS.test(name);
  const isField = (existsSync(field) || [`${stem}_1_devc.csv`, `${stem}.smv`].every(existsSync)) && !ZONE_ENDINGS.test(name);
  if (isZone && isField) throw new Failure(`both models have run as ${stem}; name ${zone} or ${field}`);
  if (isZone) return readZoneRun(stem);
  if (!isField) throw new Failure(`there is neither ${zone} nor ${field}; run the fire first`);
  return readFieldRun(stem);
}
