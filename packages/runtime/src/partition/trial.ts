// The runs of `firemesh partition`, each in a scratch folder: to time a layout, to record it, and to test links.
import { setMaxListeners } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { type Case, loadCase } from '@firemesh/case';
import { uncutLayout } from '@firemesh/grid';
import type { RankSummary } from '@firemesh/results';
import { Coordinator } from '../coordinator.ts';
import { RunFailure } from '../failure.ts';
import { checkPlanFits } from '../launch/fitting.ts';
import { localSite } from '../launch/local.ts';
import type { Site } from '../launch/site.ts';
import type { Plan, RunOptions } from '../plan.ts';
import { Cluster } from '../processes/cluster.ts';
import { linkTestPath } from '../replay/link-test.ts';
import type { Event, RunRecord } from '../replay/record.ts';
import { type Recording, recordPath } from '../replay/recording-team.ts';
import type { LinkCosts } from '../replay/replay.ts';
import { WARMING_STEPS } from './stopwatch.ts';
import type { Candidate } from './study.ts';

/** For one step. */
export interface RankTimes {
  readonly compute: number;
  readonly exchange: number;
  readonly waiting: number;
  readonly cpu: number;
}

/** For one step, once the run has settled. */
export interface Measurement {
  readonly seconds: number;
  readonly ranks: readonly RankTimes[];
  readonly pressureIterations: number;
  /** The rounds of messages of the busiest rank, and the bytes that all ranks send. */
  readonly swaps: number;
  readonly bytes: number;
}

/** Meshes on ranks that all have the same threads. */
export interface Setup extends Pick<Candidate, 'layout' | 'assignment'> {
  readonly threads: number;
}

export interface TrialOptions {
  /** Those that are timed. */
  readonly steps: number;
  readonly precision: 'double' | 'single';
  readonly signal: AbortSignal;
}

interface Surroundings {
  readonly signal: AbortSignal;
  /** By default, the ranks are processes on this machine. */
  readonly site?: Site;
  /** Whether they then talk as ranks on different machines do. */
  readonly asIfRemote?: boolean;
}

export const countRanks = ({ assignment }: Pick<Setup, 'assignment'>): number => new Set(assignment).size;

/** From the beginning, with no checkpoints, and with time enough for the steps. */
function forTiming(model: Case, steps: number): Case {
  const { timing, outputs } = model;
  return {
    ...model,
    restart: false,
    timing: { ...timing, end: Math.max(timing.end, timing.begin + 10 * steps * timing.firstStep * timing.shrinkFactor) },
    outputs: { ...outputs, checkpointInterval: undefined, times: { ...outputs.times, checkpoints: undefined } },
  };
}

async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'firemesh-trial-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function run(model: Case, options: RunOptions, folder: string, { signal, site, asIfRemote }: Surroundings): Promise<RankSummary[]> {
  // Every run adds listeners to the command's one signal.
  setMaxListeners(0, signal);
  const cluster = new Cluster(site ?? { ...localSite(), asIfRemote });
  const coordinator = new Coordinator(options, cluster);
  const observer = { planned: (plan: Plan) => checkPlanFits(plan, cluster.resources(plan.threads.length)), stepped() {} };
  try {
    await coordinator.run({ model, folder, program: 'Firemesh', remarks: '', observer, signal });
  } finally {
    await coordinator.close();
  }
  if (signal.aborted) throw new RunFailure(String(signal.reason));
  return coordinator.summaries;
}

function optionsFor(setup: Setup, { steps, precision }: TrialOptions): RunOptions & { steps: number } {
  const { layout, assignment, threads } = setup;
  return { processes: countRanks(setup), threads, precision, steps: WARMING_STEPS + steps, arrangement: { layout, assignment } };
}

/** With a `delay` (s), even of 0, the ranks talk as if they were on different machines, and each message takes so much longer. */
export async function runTrial(model: Case, setup: Setup, trialOptions: TrialOptions, delay?: number): Promise<Measurement> {
  const options = { ...optionsFor(setup, trialOptions), trial: { delay } };
  const surroundings = { signal: trialOptions.signal, asIfRemote: delay !== undefined };
  const summaries = await inScratchFolder((folder) => run(forTiming(model, options.steps), options, folder, surroundings));
  const usages = summaries.flatMap(({ usage }) => usage?.settled ?? []);
  if (usages.length === 0) throw new RunFailure(`the case ends within ${WARMING_STEPS} steps, which is too soon to time it`);
  const [{ steps: timed, pressureIterations }] = usages;
  return {
    seconds: Math.max(...usages.map(({ seconds }) => seconds)) / timed,
    ranks: usages.map(({ seconds, exchange, waiting, cpuSeconds }) => ({
      compute: (seconds - exchange - waiting) / timed,
      exchange: exchange / timed,
      waiting: waiting / timed,
      cpu: cpuSeconds / timed,
    })),
    pressureIterations: pressureIterations / timed,
    swaps: Math.max(...usages.map(({ swaps }) => swaps)) / timed,
    bytes: usages.reduce((total, { bytes }) => total + bytes, 0) / timed,
  };
}

/** The record has the set-up and the warming steps too. `isClose` if it is meant for ranks on one machine. */
export function recordTrial(
  model: Case,
  setup: Setup,
  trialOptions: TrialOptions,
  purpose: Pick<Recording, 'isClose' | 'isSample'>,
): Promise<RunRecord> {
  const options = optionsFor(setup, trialOptions);
  const { steps } = options;
  return inScratchFolder(async (folder) => {
    await run(forTiming(model, steps), { ...options, trial: { recording: { folder, steps, ...purpose } } }, folder, trialOptions);
    if (!existsSync(recordPath(folder, 0, 0))) throw new RunFailure(`the case ends within ${steps} steps`);
    return Array.from({ length: options.processes }, (_, rank) =>
      Array.from({ length: setup.threads }, (_, thread) => deserialize(readFileSync(recordPath(folder, rank, thread))) as Event[]),
    );
  });
}

/** The costs of rank 0's link to each other rank of the site, or to one other on this machine. */
export function testLinks(surroundings: Surroundings): Promise<LinkCosts[]> {
  const processes = surroundings.site?.ranks ?? 2;
  // A run needs a case, and each rank a mesh.
  const input = `&HEAD CHID='links' /\n&MULT ID='row', DX=1, I_UPPER=${processes - 1} /\n&MESH IJK=4,4,4, XB=0,1,0,1,0,1, MULT_ID='row' /`;
  const model = loadCase(Buffer.from(input), 'links.fds').model!;
  const layout = uncutLayout(model);
  const arrangement = { layout, assignment: [...layout.keys()] };
  return inScratchFolder(async (folder) => {
    await run(model, { processes, threads: 1, precision: 'double', arrangement, trial: { linkTest: folder } }, folder, surroundings);
    return deserialize(readFileSync(linkTestPath(folder))) as LinkCosts[];
  });
}
