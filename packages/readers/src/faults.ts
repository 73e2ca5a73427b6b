// Result files that are missing or cut short.
import type { Folder } from './folder.ts';
import type { FrameFile } from './frame-file.ts';
import { slackAt } from './progress.ts';
import type { DataFile, Scene } from './scene.ts';
import { timeOfRow } from './tables.ts';

/** The outputs by the clocks that time them, each with the ending of its RAMP_ parameter on &DUMP. */
const CLOCKS = {
  slices: 'SLCF',
  volumes: 'SL3D',
  boundaries: 'BNDF',
  smoke: 'SMOKE3D',
  particles: 'PART',
  heat: 'HRR',
  devices: 'DEVC',
  controls: 'CTRL',
  mass: 'MASS',
};
const TABLE_CLOCKS: Readonly<Record<string, string>> = { hrr: 'heat', devc: 'devices', ctrl: 'controls', mass: 'mass' };

/** The clocks whose times an input lists by a ramp, as far as its text shows. */
export const listedIn = (input: string): string[] =>
  Object.entries(CLOCKS).flatMap(([clock, ending]) => (new RegExp(`RAMP_${ending}\\s*=`, 'i').test(input) ? clock : []));

function clockOf({ kind, bounds = [] }: DataFile): string {
  if (kind !== 'slice') return kind === 'boundary' ? 'boundaries' : kind;
  return [0, 2, 4].every((end) => bounds[end] < bounds[end + 1]) ? 'volumes' : 'slices';
}

export interface Expectation {
  /** The time (s) that a finished run has reached. Each of its files has a frame then, unless its clock is listed. */
  readonly end?: number;
  readonly listed: readonly string[];
  /** Whether an output may have no frame at all. FDS writes none if its interval is longer than the run. */
  readonly mayBeEmpty: boolean;
}

const spell = (time: number): number => Number(time.toPrecision(6));
const describeShort = (name: string, last: number, due: number): string =>
  `${name} is cut short: it ends at ${spell(last)} s, and should reach ${spell(due)} s.`;

/** The files of one clock have the same frames, so that one which ends before another is short. */
export function faultsOfFrames(folder: Folder, files: readonly FrameFile[], { end, listed, mayBeEmpty }: Expectation): string[] {
  const lasts = files.map((file) => file.timesAfter(Math.max(file.frameCount - 1, 0))[0] as number | undefined);
  const longest = new Map<string, number>();
  files.forEach(({ entry }, index) => {
    const clock = clockOf(entry);
    if (lasts[index] !== undefined) longest.set(clock, Math.max(longest.get(clock) ?? -Infinity, lasts[index]));
  });
  return files.flatMap(({ entry, heading }, index) => {
    const clock = clockOf(entry);
    const isListed = listed.includes(clock);
    if (!longest.has(clock) && (isListed || (mayBeEmpty && heading))) return [];
    if (!folder.find(entry.name)) return `${entry.name} is missing.`;
    const last = lasts[index];
    if (last === undefined) return `${entry.name} is cut short: it has no frame.`;
    const due = Math.max(longest.get(clock)!, isListed ? -Infinity : (end ?? -Infinity));
    return last < due - slackAt(due) ? describeShort(entry.name, last, due) : [];
  });
}

export function faultsOfTables(folder: Folder, { tables }: Scene, { end, listed, mayBeEmpty }: Expectation): string[] {
  return tables.flatMap(({ kind, name }) => {
    if (!Object.hasOwn(TABLE_CLOCKS, kind)) return [];
    if (!folder.find(name)) return `${name} is missing.`;
    if (end === undefined || listed.includes(TABLE_CLOCKS[kind])) return [];
    const row = folder.lastLine(name);
    const { time, rounding } = timeOfRow(row);
    if (Number.isNaN(time)) return mayBeEmpty && /^\W*Time/.test(row) ? [] : `${name} is cut short: it has no row.`;
    return time + rounding < end - slackAt(end) ? describeShort(name, time, end) : [];
  });
}
