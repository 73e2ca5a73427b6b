// The `partition` command.
import { existsSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { type Case, formatDiagnostics } from '@firemesh/case';
import { oneLine } from '@firemesh/results';
import {
  countCores,
  describeError,
  describeLayout,
  type Prediction,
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
import { type Forecast, Forecaster } from './forecast.ts';
import { chooseLinks, isBusy, type LinkOptions } from './links.ts';
import { measure, type MeasureOptions } from './measure.ts';
import { rewriteMeshes } from './mesh-lines.ts';
import { plotScaling } from './plot.ts';
import { tabulateCsv, tabulateMeasurements, tabulateProjection, tabulateProposals } from './tables.ts';

/** A list goes this far even on a small machine. */
const LISTED_RANKS = 16;
/** Both are multiples of the three steps in which radiation is renewed. */
const USUAL_STEPS = { recorded: 6, measured: 30 };
/** Times scatter, so another candidate must take less than this share of the time of the one that a run would take. */
const CLEAR_GAIN = 0.97;

export interface PartitionOptions extends Setting, LinkOptions {
  readonly processes?: readonly number[];
  readonly threads?: readonly number[];
  readonly steps?: number;
  readonly recorded?: number;
  readonly estimate?: boolean;
  readonly project?: boolean;
  readonly write?: string | boolean;
}

const note = (text: string): void => console.error(`firemesh: note: ${text}`);

const ascending = (counts: readonly number[]): number[] => [...new Set(counts)].sort((a, b) => a - b);

function rankCounts({ processes, measure: measures, write }: PartitionOptions, slots?: number): number[] {
  const cores = slots ?? countCores();
  const most = slots ?? Math.max(cores, measures || write ? 2 : LISTED_RANKS);
  const powers = Array.from({ length: Math.floor(Math.log2(most)) + 1 }, (_, power) => 2 ** power);
  return ascending(processes ? [...(measures ? [1] : []), ...processes] : [...powers, cores]);
}

function save(name: string, text: string, flag = 'w'): void {
  try {
    writeFileSync(name, text, { flag });
  } catch (error) {
    throw new RunFailure(`cannot write ${name}: ${(error as Error).message}`);
  }
}

/** Returns the seconds that a step of each proposal took. */
async function measureAndReport(survey: Survey, forecasts: readonly Forecast[], options: MeasureOptions): Promise<Map<Proposal, number>> {
  const { chid } = survey.study.model;
  const { steps } = options;
  const cores = countCores();
  const isCrowded = forecasts.some(({ proposal: { ranks, threads } }) => ranks * threads > cores);
  if (isCrowded) note(`with more ranks or threads than its ${count(cores, 'core')}, they must take turns`);
  const trials = await measure(survey, forecasts, options);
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

function fastestOf(forecasts: readonly Forecast[], measured?: ReadonlyMap<Proposal, number>): Proposal {
  const timeOf = ({ proposal, prediction }: Forecast): number =>
    (measured?.get(proposal) ?? prediction.seconds) * (proposal.isDefault ? CLEAR_GAIN : 1);
  return forecasts.reduce((a, b) => (timeOf(b) < timeOf(a) ? b : a)).proposal;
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

  const interruption = new AbortController();
  const { signal } = interruption;
  if (!options.estimate) for (const name of STOP_SIGNALS) process.once(name, () => interruption.abort(`interrupted by ${name}`));
  const links = await chooseLinks(options, signal, note);
  const study = new Study(model);
  const setting = { network: links.kind, precision: options.precision };
  const threads = ascending([...(options.measure ? [1] : []), ...(options.threads ?? [1])]);
  const surveys = threads.map((each) => new Survey(study, setting, each));
  const counts = rankCounts(options, links.slots);
  const proposals = counts.flatMap((ranks) => surveys.flatMap((survey) => survey.propose(ranks)));
  const room = `the meshes can give at most ${count(study.splitter.room, 'part')}`;
  if (proposals.length === 0) throw new RunFailure(`${room}, so ask for fewer processes`);
  if (counts.at(-1)! > study.splitter.room) note(`${room}, so larger numbers of processes are left out`);

  const usesClock = !options.estimate && options.overhead === undefined && counts.at(-1)! > 1;
  if (usesClock && isBusy()) note('this machine is busy, so its links will seem slower than they are');
  const trials = { ...options, signal, steps: options.steps ?? USUAL_STEPS[options.measure ? 'measured' : 'recorded'] };
  const forecaster = new Forecaster(study, trials, note);
  const forecasts = (await forecaster.forecast(proposals, links.networks)).sort(
    ({ proposal: a, prediction: first }, { proposal: b, prediction: second }) =>
      a.ranks - b.ranks || a.threads - b.threads || first.seconds - second.seconds,
  );
  console.log(`${oneLine(model.chid)}: ${describeGrid(model)}\n\n${tabulateProposals(forecasts, links.where)}`);
  if (options.project) {
    const { networks, where } = links.kind === 'lan' ? links : await chooseLinks({ network: 'lan' }, signal, note);
    const survey = new Survey(study, { ...setting, network: 'lan' }, options.threads?.[0]);
    const projected = PROJECTED_RANKS.flatMap((ranks) => survey.project(ranks) ?? []);
    console.log(`\n${tabulateProjection(await forecaster.forecast(projected, networks), where)}`);
  }

  const runnable = forecasts.filter(({ proposal }) => proposal.fitsMemory);
  if (!options.measure && !target) return;
  if (runnable.length === 0) throw new RunFailure('no candidate fits the 4 GiB of a process, so ask for more processes');
  const delay = options.latency === undefined ? undefined : 1e-6 * options.latency;
  const predict = (copies: Study, proposal: Proposal): Promise<Prediction> => forecaster.predict(copies, proposal, links.networks);
  const measured = options.measure ? await measureAndReport(surveys[0], runnable, { ...trials, delay, predict, note }) : undefined;
  const wanted = runnable.filter(({ proposal }) => options.processes?.includes(proposal.ranks) ?? true);
  if (target) writeBest(model, fastestOf(wanted.length ? wanted : runnable, measured), target);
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
