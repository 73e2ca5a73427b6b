// Finds the checkpoint to go on from, and checks that this run can. It writes nothing.
import { existsSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { type Case, type EarlierRun, formatDiagnostics, resumeCase } from '@firemesh/case';
import type { Layout } from '@firemesh/grid';
import { reachesMark, resultName, type SavedResults } from '@firemesh/results';
import { RunFailure } from '../failure.ts';
import type { RunOptions } from '../plan.ts';
import { Damaged, decode, TooNew } from './format.ts';
import type { SavedShare } from './shipping.ts';
import { checkpointNames } from './store.ts';

/** A restart that cannot be made. Nothing has been changed. */
export class RestartRefused extends RunFailure {}

/** The document `run` of a checkpoint. */
export interface SavedRun extends EarlierRun {
  readonly program: string;
  readonly step: number;
  readonly precision: RunOptions['precision'];
  /** The user's choice on the command line, if any. */
  readonly preconditioner: NonNullable<RunOptions['preconditioner']> | null;
  readonly layout: Layout;
}

export interface Checkpoint extends SavedShare {
  readonly name: string;
  /** Whether it is that of RESTART_CHID, whose files are left as they are. */
  readonly isParent: boolean;
  readonly run: SavedRun;
  readonly results: SavedResults;
  /** It stays open for the ranks to load from, since a parent that still runs may give the name to a later checkpoint. */
  readonly file: FileHandle;
}

/** How a run starts: the case and options as they go on, and what the user should be told. */
export interface Start {
  readonly model: Case;
  readonly options: RunOptions;
  readonly checkpoint?: Checkpoint;
  readonly notes: readonly string[];
}

export const describeMoment = ({ time, step }: Pick<SavedRun, 'time' | 'step'>): string =>
  `${Number(time.toPrecision(6))} s (step ${step})`;

async function inspect(folder: string, model: Case, name: string, isParent: boolean, file: FileHandle): Promise<Checkpoint | string> {
  const { documents, ...share } = await decode(file);
  const { run, results } = documents as { run: SavedRun; results: Required<SavedResults> };
  if (isParent) return { name, isParent, run, results: { ...results, files: undefined }, file, ...share };
  for (const mark of results.files.marks) {
    const needed = resultName(model, mark.suffix);
    if (await reachesMark(join(folder, needed), mark)) continue;
    return `${name} needs ${needed} as it was at ${describeMoment(run)}, but that file is missing, cut short or changed`;
  }
  return { name, isParent, run, results, file, ...share };
}

/** Gives the checkpoint, or what is wrong with it, or nothing if there is no such file. */
async function read(folder: string, model: Case, name: string, isParent: boolean): Promise<Checkpoint | string | undefined> {
  let file: FileHandle | undefined;
  try {
    file = await open(join(folder, name), 'r');
    const found = await inspect(folder, model, name, isParent, file);
    if (typeof found === 'string') await file.close();
    return found;
  } catch (error) {
    await file?.close();
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    if (error instanceof Damaged || code === 'EIO') return `${name} is damaged: ${message}`;
    if (error instanceof TooNew || code) throw new RestartRefused(`cannot restart from ${name}: ${message}`);
    throw error;
  }
}

function checkOptions({ precision, preconditioner }: RunOptions, run: SavedRun): void {
  if (precision !== run.precision) {
    throw new RestartRefused(`cannot restart in ${precision} precision: the checkpoint needs --precision ${run.precision}`);
  }
  if (preconditioner && preconditioner !== run.preconditioner) {
    const earlier = run.preconditioner ? `with --pressure ${run.preconditioner}` : 'without it';
    throw new RestartRefused(`cannot restart with --pressure ${preconditioner}: the checkpoint was made ${earlier}`);
  }
}

function resume(user: Case, options: RunOptions, checkpoint: Checkpoint, faults: readonly string[]): Start {
  const { name, isParent, run } = checkpoint;
  const { model, diagnostics } = resumeCase(user, run, isParent);
  if (!model) throw new RestartRefused(`${user.fileName} cannot go on from ${name}:\n${formatDiagnostics(diagnostics)}`);
  checkOptions(options, run);
  const notes = [...faults, `going on from ${name}, at ${describeMoment(run)}`];
  return { model, options: { ...options, preconditioner: run.preconditioner ?? undefined }, checkpoint, notes };
}

/** The caller must close the checkpoint's file. */
export async function findStart(model: Case, options: RunOptions, folder: string): Promise<Start> {
  const wish = model.restart ? 'required' : options.restart;
  if (!wish) return { model, options, notes: [] };
  // A branch that the command line asks to go on does so from its own checkpoint, if it has come that far.
  const hasOwn = options.restart && checkpointNames(model.chid).some((name) => existsSync(join(folder, name)));
  const chid = (!hasOwn && model.parentChid) || model.chid;
  const names = checkpointNames(chid);
  const faults: string[] = [];
  for (const name of names) {
    const found = await read(folder, model, name, chid !== model.chid);
    if (typeof found === 'string') faults.push(found);
    if (typeof found !== 'object') continue;
    try {
      return resume(model, options, found, faults);
    } catch (error) {
      await found.file.close();
      throw error;
    }
  }
  const remedy = `To run from the start, leave out ${model.restart ? 'RESTART on &MISC' : wish === 'required' ? '--restart' : '--resume'}.`;
  if (faults.length) throw new RestartRefused(`cannot restart: ${faults.join('; ')}. ${remedy}`);
  if (wish === 'required') throw new RestartRefused(`cannot restart: there is no checkpoint ${names[0]} in ${folder}. ${remedy}`);
  return { model, options, notes: [] };
}
