// The `partition` command.
import { existsSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { type Case, formatDiagnostics } from '@firemesh/case';
import { oneLine } from '@firemesh/results';
import {
  countCores,
  describeError,
  describeLayout,
  PROJECTED_RANKS,
  type Proposal,
  RunFailure,
  type Setting,
  STOP_SIGNALS,
  Study,
  Survey,
} from '@firemesh/runtime';
import { Failure } from '../failure.ts';
import { readInput } from '../input.ts';
import { STATUS } from '../status.ts';
import { count, describeGrid, describeRefusal } from '../wording.ts';
import { measure } from './measure.ts';
import { rewriteMeshes } from './mesh-lines.ts';
import { plotScaling } from './plot.ts';
import { tabulateCsv, tabulateMeasurements, tabulateProjection, tabulateProposals } from './tables.ts';

/** A list that costs no runs goes this far even on a small machine. */
const LISTED_RANKS = 16;

export interface PartitionOptions extends Setting {
  readonly processes?: readonly number[];
  readonly measure?: boolean;
  readonly steps: number;
  readonly project?: boolean;
  readonly write?: string | boolean;
}

const note = (text: string): void => console.error(`firemesh: note: ${text}`);

function rankCounts({ processes, measure: measures, write }: PartitionOptions): number[] {
  const cores = countCores();
  const most = Math.max(cores, measures || write ? 2 : LISTED_RANKS);
  const powers = Array.from({ length: Math.floor(Math.log2(most)) + 1 }, (_, power) => 2 ** power);
  return [...new Set(processes ? [...(measures ? [1] : []), ...processes] : [...powers, cores])].sort((a, b) => a - b);
}

function save(name: string, text: string, flag = 'w'): void {
  try {
    writeFileSync(name, text, { flag });
  } catch (error) {
    throw new RunFailure(`cannot write ${name}: ${(error as Error).message}`);
  }
}

/** Returns the seconds that a step of each proposal took. */
async function measureAndReport(survey: Survey, proposals: readonly Proposal[], steps: number): Promise<Map<Proposal, number>> {
  const { chid } = survey.study.model;
  const interruption = new AbortController();
  for (const name of STOP_SIGNALS) process.once(name, () => interruption.abort(`interrupted by ${name}`));
  const cores = countCores();
  if (proposals.some(({ ranks }) => ranks > cores)) note(`with more ranks than its ${count(cores, 'core')}, they must take turns`);
  const trials = await measure(survey, proposals, { steps, precision: survey.setting.precision, signal: interruption.signal }, note);
  const table = tabulateMeasurements(trials, `${oneLine(chid)}, timed over ${count(steps, 'step')} on ${count(cores, 'core')}`);
  console.log(`\n${table}`);
  const files = { txt: `${table}\n`, csv: tabulateCsv(chid, trials), svg: plotScaling(chid, trials) };
  for (const [extension, text] of Object.entries(files)) save(`${chid}_scaling.${extension}`, text);
  console.log(
    `\nWrote ${Object.keys(files)
      .map((extension) => `${oneLine(chid)}_scaling.${extension}`)
      .join(', ')}`,
  );
  return new Map(trials.map(({ proposal, measurement }) => [proposal, measurement.seconds]));
}

function writeBest(model: Case, best: Proposal, target: string): void {
  const { text, warnings } = rewriteMeshes(model, best);
  save(target, text, 'wx');
  warnings.forEach(note);
  const summary = `Wrote ${target}: ${count(best.layout.length, 'mesh', 'meshes')} for ${count(best.ranks, 'process', 'processes')}`;
  console.log(['', summary, ...describeLayout(model, best.layout).map((line) => `  ${line}`)].join('\n'));
}

async function partition(path: string, options: PartitionOptions): Promise<void> {
  const { model, diagnostics } = readInput(path);
  if (diagnostics.length) console.error(formatDiagnostics(diagnostics));
  if (!model) throw new Failure(describeRefusal(path, diagnostics));
  const target = options.write === true ? `${parse(path).name}_split.fds` : options.write;
  if (target && existsSync(target)) throw new RunFailure(`${target} exists already: remove it, or give --write another name`);

  const study = new Study(model);
  const survey = new Survey(study, options);
  const counts = rankCounts(options);
  const proposals = counts.flatMap((ranks) => survey.propose(ranks));
  const room = `the meshes can give at most ${count(study.splitter.room, 'part')}`;
  if (proposals.length === 0) throw new RunFailure(`${room}, so ask for fewer processes`);
  if (counts.at(-1)! > study.splitter.room) note(`${room}, so larger numbers of processes are left out`);
  console.log(`${oneLine(model.chid)}: ${describeGrid(model)}\n\n${tabulateProposals(proposals, options.network)}`);
  if (options.project) {
    const lan = new Survey(study, { ...options, network: 'lan' });
    console.log(`\n${tabulateProjection(PROJECTED_RANKS.flatMap((ranks) => lan.project(ranks) ?? []))}`);
  }

  const runnable = proposals.filter(({ fitsMemory }) => fitsMemory);
  if (!options.measure && !target) return;
  if (runnable.length === 0) throw new RunFailure('no candidate fits the 4 GiB of a process, so ask for more processes');
  const measured = options.measure ? await measureAndReport(survey, runnable, options.steps) : undefined;
  const timeOf = (proposal: Proposal): number => measured?.get(proposal) ?? proposal.prediction.seconds;
  const wanted = runnable.filter(({ ranks }) => options.processes?.includes(ranks) ?? true);
  if (target)
    writeBest(
      model,
      (wanted.length ? wanted : runnable).reduce((a, b) => (timeOf(b) < timeOf(a) ? b : a)),
      target,
    );
}

/** Returns the exit status. */
export async function partitionCase(path: string, options: PartitionOptions): Promise<number> {
  try {
    await partition(path, options);
    return STATUS.finished;
  } catch (error) {
    console.error(`firemesh: ${error instanceof Failure ? error.message : describeError(error)}`);
    return error instanceof Failure ? STATUS.refused : STATUS.failed;
  }
}
