// A run of the zone model, or its input alone, as the viewer shows it.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { FileSource } from '@firemesh/case';
import { Folder, parseTable, type Progress, Run, slackAt } from '@firemesh/readers';
import { bytesOf, type KeptInput, parseRecord, type RunRecord, ZONE_RECORD } from '@firemesh/results/record';
import type { Subject } from '@firemesh/viewer';
import { loadScenario, type Scenario } from '@firemesh/zone';
import { Failure, readOrRefuse, tell } from '../failure.ts';
import { filesBeside } from '../files.ts';
import { findEdits, hasContents } from './edits.ts';
import { foldersFor } from './locate.ts';
import { zoneScene } from './zone-scene.ts';

const TABLES = ['compartments', 'devices'];

/** `path` is that of the input or of the record. */
export const isZoneRun = (path: string): boolean => /\.in$/i.test(path) || path.endsWith(ZONE_RECORD);

const isRecord = (path: string): boolean => path.endsWith(ZONE_RECORD);
const stemOf = (path: string): string => basename(path).slice(0, -(isRecord(path) ? ZONE_RECORD : '.in').length);

/** Where its results may be, those of one folder after those of another. */
export const zoneFiles = (path: string): string[] =>
  (isRecord(path) ? [dirname(path)] : foldersFor(path)).flatMap((folder) =>
    [ZONE_RECORD, ...TABLES.map((kind) => `_${kind}.csv`)].map((suffix) => join(folder, stemOf(path) + suffix)),
  );

function loadKept({ files: [input, ...others] }: KeptInput): Scenario {
  const source: FileSource = (name) => {
    const file = others.find((each) => each.name === name);
    const bytes = file && bytesOf(file);
    if (!bytes) throw new Error('the run has not kept it');
    return { path: name, bytes };
  };
  const { scenario, diagnostics } = loadScenario(bytesOf(input) ?? Buffer.alloc(0), input.name, source);
  tell(input.name, diagnostics);
  return scenario!;
}

function loadFromDisk(path: string): Scenario {
  const { scenario, diagnostics } = loadScenario(readOrRefuse(path), path, filesBeside(path));
  tell(path, diagnostics);
  return scenario!;
}

/** Without a record, only the rows tell how far the run came, and the names of its rooms whether it is of this input. */
function progressOf(run: Run, record?: RunRecord): Progress {
  const { folder, scene } = run;
  const name = `${scene.chid}_compartments.csv`;
  if (!record && !folder.find(name)) return { state: 'not run', loads: [], faults: [] };
  const columns = run.table('compartments');
  const time = columns[0]?.values.at(-1);
  const faults = (record?.tables ?? []).flatMap(({ kind, sha256 }) => {
    const file = `${scene.chid}_${kind}.csv`;
    const isSame = hasContents(join(folder.path, file), { sha256 });
    return isSame ? [] : `${file} ${isSame === undefined ? 'is missing' : 'is not as the run wrote it'}.`;
  });
  const end = scene.times[1];
  if (!record && !(time! >= end - slackAt(end))) faults.push(`${name} ends at ${time ?? 0} s, and should reach ${end} s.`);
  return {
    state: record?.failure ? 'failed' : faults.length ? 'incomplete' : 'finished',
    reason: record?.failure,
    time,
    loads: [],
    faults,
  };
}

/** Whether the table of rooms has those of the scene, in their order. */
function fitsRooms(run: Run): boolean {
  const owners = run.table('compartments').flatMap(({ name, owner }) => (name.startsWith('ULT_') ? owner!.trim() : []));
  return owners.length === 0 || owners.join('\n') === run.scene.rooms.map(({ id }) => id.trim()).join('\n');
}

export function openZone(path: string): Omit<Subject, 'marks'> {
  const stem = stemOf(path);
  const folder = new Folder(dirname(zoneFiles(path).find(existsSync) ?? '.'));
  const parsed = folder.find(stem + ZONE_RECORD) ? parseRecord(folder.text(stem + ZONE_RECORD)) : undefined;
  const record = typeof parsed === 'object' ? parsed : undefined;
  const flaws = typeof parsed === 'string' ? [`${stem}${ZONE_RECORD} ${parsed}, so the building is that of the input on the disk.`] : [];
  if (!record && isRecord(path)) throw new Failure(`${path} ${parsed}`);

  // A table that this run did not write is left over from an earlier one.
  const kinds = TABLES.filter((kind) => !record || record.tables?.some((table) => table.kind === kind));
  const readings = kinds.includes('devices') ? parseTable(folder.text(`${stem}_devices.csv`)) : [];
  const scenario = record ? loadKept(record.inputs[0]) : loadFromDisk(path);
  const scene = { ...zoneScene(scenario, stem, readings), tables: kinds.map((kind) => ({ kind, name: `${stem}_${kind}.csv` })) };
  const run = new Run(folder, scene);
  const progress = progressOf(run, record);
  const isVerified = record && progress.faults.length === 0;
  if (!isVerified && !fitsRooms(run)) {
    const fault = `${stem}_compartments.csv has other rooms than the input, so it is not shown. Run the input again.`;
    const bare = new Run(folder, { ...zoneScene(scenario, stem, []), tables: [] });
    return { run: bare, progress: { state: 'not run', loads: [], faults: [fault] }, notices: () => flaws };
  }
  const named = isRecord(path) ? undefined : path;
  if (!parsed && progress.state !== 'not run')
    flaws.push('The run kept no copy of its input, so the building is that of the input on the disk.');
  return { run, progress, notices: () => (record ? findEdits(record.inputs[0], folder.path, named) : flaws) };
}
