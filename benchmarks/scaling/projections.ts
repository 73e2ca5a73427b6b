// Projects the two scaling studies of the FDS User's Guide.
import {
  countCells,
  givenNetwork,
  NO_NETWORK,
  predict,
  type Prediction,
  type Recorded,
  recordSetup,
  type Study,
  type Wire,
} from '@firemesh/runtime';
import { round, SETTINGS, setupOf, studyOf } from './subject.ts';

const STEPS = 6;
const WEAK = 'benchmarks/scaling/weak.fds';
const STRONG = 'benchmarks/scaling/strong.fds';
/** Seconds for a cell and step on one core, and the efficiency on 432 ranks that its guide shows. */
const FDS = { cellStep: 3e-6, efficiency: 0.44 };
const WIRES = {
  'ZeroMQ, 10 Gbit/s, 100 µs': { latency: 1e-4, bandwidth: 1.25e9 },
  /** The cost of a message is assumed. */
  'MPI, 40 Gbit/s, 10 µs': { latency: 1e-5, bandwidth: 5e9, overhead: 5e-6 },
} satisfies Record<string, Wire>;

const record = (study: Study, recorded?: number): Promise<Recorded> =>
  recordSetup(study, setupOf(study, study.model.meshes.length), { ...SETTINGS, steps: STEPS, recorded }, false);

function rowOf({ seconds, compute, swaps = 0, ranks = [] }: Prediction): Record<string, number> {
  const most = (key: 'exchange' | 'messages' | 'bytes'): number => Math.max(...ranks.map((rank) => rank[key]));
  return {
    'ms/step': round(1000 * seconds),
    'compute ms': round(1000 * compute),
    'transport ms': round(1000 * most('exchange')),
    rounds: round(swaps),
    messages: round(most('messages'), 0),
    MB: round(most('bytes') / 1e6, 2),
  };
}

/** The columns after the first are each those of the rank with the most. */
async function project(recorded: Recorded, title: string, verdict: (seconds: number) => Record<string, number>): Promise<void> {
  const predictions = new Map([['links that cost nothing', predict(recorded, NO_NETWORK)]]);
  for (const [name, wire] of Object.entries(WIRES)) predictions.set(name, predict(recorded, await givenNetwork(wire, SETTINGS.signal)));
  const basis = `${recorded.probes} of its ${recorded.record.length} ranks recorded, in a run of ${recorded.processes} processes`;
  console.log(`PROJECTION, not a measurement: ${title}; ${basis}`);
  console.table(Object.fromEntries([...predictions].map(([name, each]) => [name, { ...rowOf(each), ...verdict(each.seconds) }])));
}

export async function projectWeakScaling(recorded?: number): Promise<void> {
  const oneMesh = studyOf(WEAK, (text) => text.replace(/I_UPPER=\d+/, 'I_UPPER=0'));
  const alone = predict(await record(oneMesh), NO_NETWORK).seconds;
  const title = `weak scaling, against ${round(1000 * alone)} ms a step for one mesh`;
  await project(await record(studyOf(WEAK), recorded), title, (seconds) => ({ 'efficiency %': round((100 * alone) / seconds, 0) }));
}

export async function projectStrongScaling(recorded?: number): Promise<void> {
  const study = studyOf(STRONG);
  const { meshes } = study.model;
  const peer = (FDS.cellStep * countCells(meshes)) / (meshes.length * FDS.efficiency);
  const title = `strong scaling, against the ${round(1000 * peer)} ms a step that FDS's efficiency implies`;
  await project(await record(study, recorded), title, (seconds) => ({ "% of FDS's": round((100 * seconds) / peer, 0) }));
}
