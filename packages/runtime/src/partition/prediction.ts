// The time of a step on any ranks and threads, from a recorded run on this machine. docs/partition.md tells the method.
import { freemem } from 'node:os';
import { cutCase } from '@firemesh/grid';
import { RunFailure } from '../failure.ts';
import { countCores, findResources } from '../launch/machine.ts';
import { estimateMemory, formatMemory, MEMORY_OF_A_RANK } from '../memory.ts';
import { extendRecord } from '../replay/extension.ts';
import type { Event, RunRecord } from '../replay/record.ts';
import { type Interconnect, paceAfter, replay, type Tally } from '../replay/replay.ts';
import { chooseSample } from '../replay/sample.ts';
import { sum } from '../sum.ts';
import { type Estimate, GHOST_BYTES } from './estimate.ts';
import { outlineRanks } from './outline.ts';
import { WARMING_STEPS } from './stopwatch.ts';
import type { Study } from './study.ts';
import { countRanks, recordTrial, type Setup, type TrialOptions } from './trial.ts';

/** Bytes that Node and the program take in a process, and in each of its threads. */
const OVERHEAD = { process: 100e6, thread: 60e6 };
/** The share of the free memory that a record may take, and that of a process's memory which a filler is given. */
const SHARE = { free: 0.8, filler: 0.6 };
/** Each process takes seconds to start, so a record has no more than these by default, or than so many for each core. */
const USUAL_PROCESSES = { least: 16, perCore: 2 };

/** For one step. */
export interface Prediction {
  /** A replay has a record of every rank, a projection one of some, and an estimate none. */
  readonly basis: 'replay' | 'projection' | 'estimate';
  readonly seconds: number;
  /** That of the rank with the most, and the rest of the step. */
  readonly compute: number;
  readonly exchange: number;
  /** The mean compute time of the ranks over the most. */
  readonly balance: number;
  /** What all ranks together send, but for gatherings. */
  readonly haloBytes: number;
  /** The rounds of messages of the busiest rank. An estimate does not know them. */
  readonly swaps?: number;
  readonly ranks?: readonly Tally[];
}

export interface RecordOptions extends TrialOptions {
  /** The most processes to run. */
  readonly recorded?: number;
}

/** A record that can be replayed over any network. */
export interface Recorded {
  readonly record: RunRecord<Iterable<Event>>;
  /** The steps at its beginning that do not count. */
  readonly skipped: number;
  /** Those that ran. The record is extended if they are fewer than its ranks. */
  readonly processes: number;
  readonly probes: number;
}

/** Runs the case for a few steps, on as many of the setup's ranks as this machine takes. */
export async function recordSetup(study: Study, setup: Setup, options: RecordOptions, isClose: boolean): Promise<Recorded> {
  const { model } = study;
  const ranks = countRanks(setup);
  const memory = estimateMemory(cutCase(model, setup.layout), options.precision);
  const free = SHARE.free * Math.min(freemem(), findResources().memory);
  const room = Math.floor((free - memory.total) / (OVERHEAD.process + setup.threads * OVERHEAD.thread));
  const wanted = options.recorded ?? Math.max(USUAL_PROCESSES.least, USUAL_PROCESSES.perCore * countCores());
  const tooLarge = new RunFailure(`it needs more than the ${formatMemory(free)} of memory that this machine can spare`);
  if (ranks <= Math.min(room, wanted)) {
    return { record: await recordTrial(model, setup, options, { isClose }), skipped: WARMING_STEPS, processes: ranks, probes: ranks };
  }
  if (room < 1) throw tooLarge;

  const outlines = outlineRanks(study, setup);
  const most = Math.min(room, wanted);
  // A filler for each core keeps this machine busy.
  const fillers = Math.max(Math.ceil(memory.leastInKernels / (SHARE.filler * MEMORY_OF_A_RANK)), Math.min(countCores(), most >> 2), 1);
  const sample = chooseSample(outlines, most, fillers);
  const run = { ...setup, assignment: setup.assignment.map((rank) => sample.processOf[rank]) };
  if (countRanks(run) > room) throw tooLarge;
  const record = await recordTrial(model, run, options, { isClose, isSample: true });
  const extended = extendRecord(record, { outlines, sample, firstStep: WARMING_STEPS });
  return { record: extended, skipped: 1, processes: record.length, probes: new Set(sample.twinOf).size };
}

export function predict({ record, skipped, probes }: Recorded, interconnect: Interconnect): Prediction {
  const { seconds, ranks } = paceAfter(skipped, replay(record, interconnect));
  const computes = ranks.map((rank) => rank.compute);
  const compute = Math.max(...computes);
  return {
    basis: probes < record.length ? 'projection' : 'replay',
    seconds,
    compute,
    exchange: Math.max(seconds - compute, 0),
    balance: sum(computes) / ranks.length / compute,
    haloBytes: sum(ranks.map(({ haloBytes }) => haloBytes)),
    swaps: Math.max(...ranks.map(({ swaps }) => swaps)),
    ranks,
  };
}

/** For a case that cannot be run here. */
export function fromEstimate({ seconds, compute, balance, ghosts }: Estimate): Prediction {
  return { basis: 'estimate', seconds, compute, exchange: seconds - compute, balance, haloBytes: GHOST_BYTES * ghosts };
}
