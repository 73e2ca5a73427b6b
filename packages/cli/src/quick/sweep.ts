// Runs a scenario for every combination of some values, on all cores, into one table.
import { availableParallelism } from 'node:os';
import { parse } from 'node:path';
import { cell, lines, scientific } from '@firemesh/results/text';
import { type Figure, type LoadedScenario, loadScenario, type Override } from '@firemesh/zone';
import { InvalidArgumentError } from 'commander';
import { Piscina } from 'piscina';
import { printable } from '../columns.ts';
import { Failure, tell } from '../failure.ts';
import { filesBeside, replaceFile } from '../files.ts';
import { STATUS } from '../status.ts';
import { count } from '../wording.ts';
import type { Outcome, Task } from './sweep-worker.ts';

const MOST_RUNS = 200_000;
const RUNS_A_TASK = 10;
/** Of the values of one variation, to see whether it acts. */
const MOST_TRIED = 20;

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
  const added = { label, group: group.toUpperCase(), id, name: name.toUpperCase(), element: Number(element) || undefined };
  const twin = earlier.find(
    (each) =>
      (['group', 'id', 'name'] as const).every((key) => each[key] === added[key]) &&
      (each.element === added.element || !each.element || !added.element),
  );
  if (twin) throw new InvalidArgumentError(`${twin.label} is varied already. Give all of its values at once.`);
  return [...earlier, { ...added, values: valuesOf(values) }];
}

/**
 * Refuses a variation whose values all give one scenario. That is tried with the other variations at their first values, at their last,
 * and with each alone at its last, since one may act only with another.
 */
function refuseIdle(path: string, variations: readonly Variation[], load: (overrides: Override[]) => LoadedScenario): void {
  const others = [() => false, () => true, ...variations.map((chosen) => (each: Variation) => each === chosen)];
  for (const varied of variations) {
    const distinct = [...new Set(varied.values)];
    const tried = distinct.filter((_, index) => index < MOST_TRIED || index === distinct.length - 1);
    const acts = (isAtLast: (each: Variation) => boolean): boolean => {
      const scenarios = tried.map((value) => {
        const overrides = variations.map((each) => ({
          ...each,
          value: each === varied ? value : each.values.at(isAtLast(each) ? -1 : 0)!,
        }));
        return JSON.stringify(load(overrides).scenario);
      });
      return new Set(scenarios).size > 1;
    };
    if (tried.length > 1 && !others.some(acts))
      throw new Failure(`${varied.label} has no effect: all its values make the same scenario of ${path}`);
  }
}

const nameOf = ({ owner, name }: Figure): string => `${owner} ${name}`;

/** The variations that reach the scenario and yet change no figure, in any combination of the others. */
function withoutResult(variations: readonly Variation[], outcomes: readonly Outcome[]): Variation[] {
  const rows = outcomes.map(({ figures, failure }) => failure ?? figures!.map(({ value }) => value).join());
  let stride = rows.length;
  return variations.filter(({ values }) => {
    stride /= values.length;
    return new Set(values).size > 1 && rows.every((row, run) => row === rows[run - (Math.floor(run / stride) % values.length) * stride]);
  });
}

function table(variations: readonly Variation[], runs: readonly Override[][], outcomes: readonly Outcome[]): string {
  // A run may lack a figure that another has, as when a device's TYPE is varied. Several devices may share an ID.
  const keyed = outcomes.map(({ figures = [] }) => {
    const byKey = new Map<string, Figure>();
    for (const figure of figures) {
      let key = nameOf(figure);
      while (byKey.has(key)) key += '\n';
      byKey.set(key, figure);
    }
    return byKey;
  });
  const columns = new Map<string, Figure>();
  for (const byKey of keyed) for (const [key, figure] of byKey) columns.set(key, figure);
  const figures = [...columns.values()];
  const units = [...variations.map(() => ''), ...figures.map(({ unit }) => unit), ''];
  const names = [...variations.map(({ label }) => label), ...figures.map(nameOf), 'status'];
  const rows = outcomes.map((outcome, run) => [
    ...runs[run].map(({ value }) => (Number.isFinite(Number(value)) ? value : cell(value))),
    ...[...columns.keys()].map((key) => scientific(keyed[run].get(key)?.value ?? NaN, 5, 2).trim()),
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
  const load = (overrides: Override[]): LoadedScenario => loadScenario(bytes, path, filesBeside(path), overrides);
  const { diagnostics } = load(runs[0]);
  tell(path, diagnostics);
  refuseIdle(path, variations, load);
  const size = Math.min(RUNS_A_TASK, Math.ceil(total / threads));
  const tasks = Array.from({ length: Math.ceil(total / size) }, (_, task): Task => ({
    path,
    bytes,
    told: diagnostics,
    runs: runs.slice(task * size, (task + 1) * size),
  }));
  const maxThreads = Math.min(threads, tasks.length);
  const pool = new Piscina<Task, Outcome[]>({ filename: new URL('./sweep.js', import.meta.url).href, minThreads: maxThreads, maxThreads });
  const outcomes = (await Promise.all(tasks.map((task) => pool.run(task))).finally(() => pool.destroy())).flat();
  const name = `${parse(path).name}_sweep.csv`;
  const failed = outcomes.filter(({ failure }) => failure).length;
  replaceFile(name, table(variations, runs, outcomes));
  const further = new Map(outcomes.flatMap(({ warnings = [] }) => warnings));
  tell(path, [...further.values()]);
  for (const { label } of withoutResult(variations, outcomes))
    console.error(printable(`firemesh: warning: ${label} changes none of the table's figures`));
  console.log(`The figures of ${count(total, 'run')} are in ${name}`);
  if (failed) throw new Failure(`${count(failed, 'run')} gave no result; the column 'status' says why`, STATUS.failed);
}
