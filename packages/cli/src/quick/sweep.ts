// Runs a scenario for every combination of some values, on all cores, into one table.
import { availableParallelism } from 'node:os';
import { parse } from 'node:path';
import { cell, lines, scientific } from '@firemesh/results/text';
import { loadScenario, type Override } from '@firemesh/zone';
import { InvalidArgumentError } from 'commander';
import { Piscina } from 'piscina';
import { Failure, tell } from '../failure.ts';
import { filesBeside, replaceFile } from '../files.ts';
import { STATUS } from '../status.ts';
import { count } from '../wording.ts';
import type { Outcome, Task } from './sweep-worker.ts';

const MOST_RUNS = 200_000;
const RUNS_A_TASK = 10;

export interface Variation extends Omit<Override, 'value'> {
  readonly label: string;
  readonly values: readonly string[];
}

function valuesOf(text: string): string[] {
  if (!text.includes(':')) return text.split(',').map((value) => value.trim());
  const [first, last, length, ...rest] = text.split(':').map((part) => (part.trim() ? Number(part) : NaN));
  if (rest.length || !Number.isFinite(first + last) || !Number.isInteger(length) || length < 2 || length > MOST_RUNS)
    throw new InvalidArgumentError(`A range is FIRST:LAST:COUNT, with a count from 2 to ${MOST_RUNS}.`);
  return Array.from({ length }, (_, index) => String(Number((first + ((last - first) * index) / (length - 1)).toPrecision(10))));
}

export function addVariation(text: string, earlier: readonly Variation[] = []): Variation[] {
  const [, label, group, id, name, element, values] = /^(([A-Za-z]+)\.(?:(.+)\.)?(\w+)(?:\(([1-9]\d{0,3})\))?)=(.+)$/s.exec(text) ?? [];
  if (!label) throw new InvalidArgumentError('Give GROUP.ID.NAME=VALUES, such as COMP.kitchen.HEIGHT=2.4,2.7,3.');
  return [
    ...earlier,
    { label, group: group.toUpperCase(), id, name: name.toUpperCase(), element: Number(element) || undefined, values: valuesOf(values) },
  ];
}

function table(variations: readonly Variation[], runs: readonly Override[][], outcomes: readonly Outcome[]): string {
  const figures = outcomes.find((outcome) => outcome.figures)?.figures ?? [];
  const units = [...variations.map(() => ''), ...figures.map(({ unit }) => unit), ''];
  const names = [...variations.map(({ label }) => label), ...figures.map(({ owner, name }) => `${owner} ${name}`), 'status'];
  const rows = outcomes.map((outcome, run) => [
    ...runs[run].map(({ value }) => (Number.isFinite(Number(value)) ? value : cell(value))),
    ...figures.map((_, figure) => scientific(outcome.figures?.[figure]?.value ?? NaN, 5, 2).trim()),
    cell(outcome.failure ?? 'ok'),
  ]);
  return lines([units, names.map(cell), ...rows].map((row) => row.join(',')));
}

export async function sweep(
  path: string,
  bytes: Uint8Array,
  variations: readonly Variation[],
  threads = availableParallelism(),
): Promise<void> {
  const total = variations.reduce((product, { values }) => product * values.length, 1);
  if (total > MOST_RUNS) throw new Failure(`the sweep has ${count(total, 'run')}; the limit is ${MOST_RUNS}`);
  const runs = variations.reduce<Override[][]>(
    (earlier, { group, id, name, element, values }) =>
      earlier.flatMap((run) => values.map((value) => [...run, { group, id, name, element, value }])),
    [[]],
  );
  tell(path, loadScenario(bytes, path, filesBeside(path), runs[0]).diagnostics);
  const size = Math.min(RUNS_A_TASK, Math.ceil(total / threads));
  const tasks = Array.from({ length: Math.ceil(total / size) }, (_, task): Task => ({
    path,
    bytes,
    runs: runs.slice(task * size, (task + 1) * size),
  }));
  const maxThreads = Math.min(threads, tasks.length);
  const pool = new Piscina<Task, Outcome[]>({ filename: new URL('./sweep.js', import.meta.url).href, minThreads: maxThreads, maxThreads });
  const outcomes = (await Promise.all(tasks.map((task) => pool.run(task))).finally(() => pool.destroy())).flat();
  const [name, failed] = [`${parse(path).name}_sweep.csv`, outcomes.filter(({ failure }) => failure).length];
  replaceFile(name, table(variations, runs, outcomes));
  console.log(`The figures of ${count(total, 'run')} are in ${name}`);
  if (failed) throw new Failure(`${count(failed, 'run')} gave no result; the column 'status' says why`, STATUS.failed);
}
