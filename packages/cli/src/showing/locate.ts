// From what a user names to the files of a run.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { type Case, loadCase } from '@firemesh/case';
import { Run, Unreadable } from '@firemesh/readers';
import { printable } from '../columns.ts';
import { Failure, readOrRefuse } from '../failure.ts';
import { filesBeside } from '../files.ts';

/** The name as it is or with an ending, or the one run in a folder. */
export function resolveName(name: string, endings: readonly string[]): string {
  const found = ['', ...endings].map((ending) => name + ending).find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (found) return found;
  const runs = statSync(name, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(name).filter((file) => file.endsWith('.smv')) : [];
  if (runs.length === 1) return join(name, runs[0]);
  throw new Failure(runs.length ? `${name} holds several runs; name one of ${runs.join(', ')}` : `there is no run or input called ${name}`);
}

/** A run writes to the current folder, and FDS is often run in the input's. */
export const foldersFor = (input: string): string[] => ['.', dirname(input)];

export const sceneFileOf = (input: string, { chid }: Pick<Case, 'chid'>): string | undefined =>
  foldersFor(input)
    .map((folder) => join(folder, `${chid}.smv`))
    .find((path) => existsSync(path));

/** FDS may have run an input that Firemesh refuses, whose CHID is then looked for in its text. */
export function chidOf(input: string): string {
  const bytes = readOrRefuse(input);
  const { model } = loadCase(bytes, input, filesBeside(input));
  if (model) return model.chid;
  const text = bytes.toString();
  const chid = /^\s*&HEAD[^/]*?CHID\s*=\s*['"]([^'"/\\]*)/m.exec(text)?.[1].trim() ?? '';
  return /^\s*&CATF/m.test(text) ? `${chid}_cat` : chid;
}

/** The input, if that is what the user has named rather than the results. */
export function inputNamed(name: string): string | undefined {
  const path = resolveName(name, ['.smv', '.fds']);
  return extname(path) === '.smv' ? undefined : path;
}

export function warn(sentences: readonly string[]): void {
  for (const sentence of sentences) console.error(printable(`firemesh: warning: ${sentence}`));
}

export function openRun(name: string): Run {
  const path = resolveName(name, ['.smv', '.fds']);
  if (/\.in$/i.test(path)) throw new Failure(`${path} is of the zone model, whose results are CSV files; \`firemesh view\` shows them`);
  const scene = extname(path) === '.smv' ? path : sceneFileOf(path, { chid: chidOf(path) });
  if (!scene) throw new Failure(`${path} has no results of the field model here or beside it; run it first`);
  try {
    return Run.open(scene);
  } catch (error) {
    throw error instanceof Unreadable ? new Failure(error.message) : error;
  }
}

/** For the name of a file of ours. A CHID that comes from a result file may hold anything. */
export const stemOf = ({ scene }: Run): string => scene.chid.replace(/[^\p{L}\p{N} _+-]/gu, '_') || 'run';
