// How far a run has come, and how it has ended.
import { isRunning } from '@firemesh/runtime/claims';
import type { Folder } from './folder.ts';
import type { Scene } from './scene.ts';
import { timeOfRow } from './tables.ts';

/** ms without any new output after which a run of FDS that has not ended may have been killed. */
const SILENCE = 600_000;
/** Bytes at the end of CHID.out that hold the verdict, and the error before it. */
const LOG_TAIL = 4096;

export interface Progress {
  /** A run is `killed` if it has neither a last word nor a living process, and `incomplete` if it finished but a file is not whole. */
  readonly state: 'not run' | 'running' | 'silent' | 'finished' | 'incomplete' | 'stopped' | 'failed' | 'killed';
  /** The last that the run has reached. */
  readonly time?: number;
  readonly step?: number;
  /** For each rank, the share of its time in which it computed, and did not wait for the others. */
  readonly loads: readonly number[];
  /** Why it stopped or failed. */
  readonly reason?: string;
  /** A sentence for each file that is missing or cut short. */
  readonly faults: readonly string[];
}

type Ending = Pick<Progress, 'state' | 'reason'>;

export const isOurs = ({ program }: Scene): boolean => program.startsWith('Firemesh');

/** Whether a run has come to its end, whatever has become of its files. */
export const hasEnded = ({ state }: Progress): boolean => state === 'finished' || state === 'incomplete';

/** s by which two files may differ in what they give as one time: some hold five decimals, and some 32-bit values. */
export const slackAt = (time: number): number => 1e-4 + 1e-6 * Math.abs(time);

/** From the last lines of CHID.out, as Firemesh and FDS write them. The CHID in them may hold any word. */
function endingOf(log: string): Ending | undefined {
  const lines = log.trimEnd().split('\n');
  const verdict = lines.at(-1)!.split(' (CHID: ')[0].trim();
  if (/^ERROR\b.*FDS stopped$/.test(verdict)) return { state: 'failed', reason: verdict.replace(/^ERROR: | - FDS stopped$/g, '') };
  if (!verdict.startsWith('STOP: ')) return undefined;
  if (/fail|instab|error/i.test(verdict))
    return { state: 'failed', reason: lines.findLast((line) => line.startsWith('ERROR: '))?.slice('ERROR: '.length) };
  if (/KILL control/.test(verdict)) return { state: 'stopped', reason: 'stopped by a KILL control' };
  if (/completed successfully/.test(verdict)) return { state: 'finished' };
  return { state: 'stopped', reason: verdict.replace(/^STOP: ((Firemesh|FDS) )?(was )?/, '') };
}

function loadsOf(table: string): number[] {
  const [names, ...rows] = table
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return rows.map((row) => 1 - Number(row[names.indexOf('COMM')]) / Number(row.at(-1))).filter(Number.isFinite);
}

/** What the log, the lock and the tables tell. The data files are not looked at. */
export function readProgress(folder: Folder, scene: Scene): Progress {
  const { chid, tables } = scene;
  const end = scene.times[1];
  // A run writes its verdict before it gives up its lock, so one that ends between these two looks is not taken for killed.
  const lives = isOurs(scene) && isRunning(folder.path, chid);
  const ending = endingOf(folder.tail(`${chid}.out`, LOG_TAIL));

  const [step, , , stepped] = folder.lastLine(`${chid}_steps.csv`).split(',').map(parseFloat);
  // With TIME_SHRINK_FACTOR, FDS's results run on beyond the end that its steps and CHID.smv give.
  const row = timeOfRow(folder.lastLine(`${chid}_hrr.csv`));
  const written = row.time - row.rounding <= stepped ? stepped : row.time;
  const time = [written, stepped].find(Number.isFinite);
  const reached = { time, step: step || undefined, loads: loadsOf(folder.text(`${chid}_cpu.csv`)), faults: [] };

  const isEarly = isOurs(scene) && time! < end - slackAt(end);
  if (ending?.state === 'finished' && isEarly) return { ...reached, state: 'stopped', reason: 'ended before T_END, as by --steps' };
  if (ending) return { ...reached, ...ending };
  if (lives) return { ...reached, state: 'running' };
  if (isOurs(scene) && !folder.find(`${chid}.out`)) return { ...reached, state: 'incomplete', faults: [`${chid}.out is missing.`] };
  if (isOurs(scene)) return { ...reached, state: 'killed', reason: 'its log breaks off, and no process writes to this folder' };
  const latest = Math.max(...[`${chid}.out`, ...tables.map(({ name }) => name)].map((name) => folder.find(name)?.changed ?? 0));
  return { ...reached, state: latest === 0 ? 'not run' : Date.now() - latest > SILENCE ? 'silent' : 'running' };
}
