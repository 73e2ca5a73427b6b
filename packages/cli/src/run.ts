// Rank 0 of a run: it reads the case, and tells the user how the run goes.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Case, formatDiagnostics } from '@firemesh/case';
import { analysisTable, summariseTiming, writing } from '@firemesh/results';
import {
  checkCaseFits,
  checkPlanFits,
  Cluster,
  Coordinator,
  describeError,
  findResources,
  isLocalVenue,
  LostRank,
  type Plan,
  RestartRefused,
  type RunOptions,
  type RunRequest,
  type Site,
  STOP_SIGNALS,
  TooLarge,
} from '@firemesh/runtime';
import { Failure } from './failure.ts';
import { accountFor, readInput } from './input.ts';
import { createProgress, formatDuration } from './progress.ts';
import { obeySupervisor, WORTH_RETRYING } from './retries.ts';
import { STATUS } from './status.ts';
import { count, describeGrid, describeRefusal } from './wording.ts';

export const note = (text: string): void => console.error(`firemesh: note: ${text}`);

const warn = (text: string): void => console.error(`firemesh: warning: ${text}`);

function announce({ model, threads, precision }: Plan, notes: readonly string[]): void {
  const workers = `${count(
    threads.reduce((sum, number) => sum + number),
    'thread',
  )} in ${count(threads.length, 'process', 'processes')}`;
  for (const text of notes) note(text);
  console.error(`${model.chid}: ${describeGrid(model)}, ${workers}, ${precision} precision`);
}

function readCase(path: string, { precision }: RunOptions, site: Site): Pick<RunRequest, 'model' | 'remarks' | 'input'> {
  const machine = isLocalVenue(site) ? findResources() : undefined;
  const input = readInput(path, machine && ((read) => checkCaseFits(read, precision, machine)));
  const { model, diagnostics } = input;
  const remarks = formatDiagnostics(diagnostics);
  if (remarks) console.error(remarks);
  if (!model) throw new Failure(describeRefusal(path, diagnostics));
  return { model, remarks, input: accountFor(input, '.') };
}

/** TGA_ANALYSIS takes the place of the run. Returns the path of its table, if the case asks for it. */
export async function writeAnalysis(model: Case, folder: string): Promise<string | undefined> {
  const table = analysisTable(model);
  const path = join(folder, `${model.chid}_tga.csv`);
  if (table !== undefined) await writing(path, () => writeFile(path, table));
  return table === undefined ? undefined : path;
}

async function simulate(coordinator: Coordinator, request: RunRequest, limit?: number): Promise<void> {
  const { model, observer } = request;
  const progress = await createProgress(model.timing, limit);
  const stepped: typeof observer.stepped = (step) => {
    observer.stepped(step);
    progress.update(step);
  };
  const running = coordinator.run({ ...request, observer: { ...observer, stepped, breached: warn } });
  const { time, steps, killed, stopped, breaches } = await running.finally(progress.stop);
  console.error(summariseTiming(coordinator.summaries).join('\n'));
  breaches.forEach(warn);
  const how = killed ? 'stopped by a KILL control' : (stopped ?? 'finished');
  const cost = `${count(steps, 'step')} in ${formatDuration(process.uptime())}`;
  console.error(`${model.chid}: ${how} at ${Number(time.toPrecision(6))} s, after ${cost}`);
}

/** Returns the exit status, which every other rank has been given too. A supervised run is one attempt of `--retries`. */
export async function runCase(path: string, options: RunOptions, program: string, site: Site, isSupervised = false): Promise<number> {
  // The first signal ends the run with its files in order. A second finds no handler, and ends the process at once.
  const interruption = new AbortController();
  const interrupt = (reason: string): void => interruption.abort(reason);
  for (const name of STOP_SIGNALS) process.once(name, () => interrupt(`interrupted by ${name}`));
  const cluster = new Cluster(site, { interrupt, note });
  const coordinator = new Coordinator(options, cluster);
  const planned = (plan: Plan, notes: readonly string[]): void => {
    checkPlanFits(plan, cluster.resources(plan.threads.length));
    announce(plan, notes);
  };
  const observer = { planned, stepped: isSupervised ? obeySupervisor(interrupt) : () => {} };
  let status: number = STATUS.finished;
  let reason: string | undefined;
  try {
    await cluster.anticipate(options.processes, options.threads);
    const request = { ...readCase(path, options, site), folder: process.cwd(), program, observer, signal: interruption.signal };
    const analysis = await writeAnalysis(request.model, '.');
    if (analysis) console.error(`${request.model.chid}: TGA_ANALYSIS is in ${analysis}; remove it to run the fire`);
    else await simulate(coordinator, request, options.steps);
  } catch (error) {
    if (error instanceof TooLarge) reason = `${path} is refused: ${error.message}`;
    else reason = error instanceof Failure ? error.message : describeError(error);
    console.error(`firemesh: ${reason}`);
    status = [Failure, TooLarge, RestartRefused].some((kind) => error instanceof kind) ? STATUS.refused : STATUS.failed;
    if (isSupervised && error instanceof LostRank && !interruption.signal.aborted) status = WORTH_RETRYING;
  }
  await coordinator.close();
  await cluster.dismiss(status, reason);
  return status;
}
