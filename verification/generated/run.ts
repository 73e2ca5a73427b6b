// Runs an input in this process, as the command would on one thread. Most of what a small run costs is the building of its kernels,
// and that takes a third as long once the engine has warmed up, so one process runs all the inputs.
import { type Case, loadCase } from '@firemesh/case';
import type { SavedState } from '@firemesh/engine';
import { cutCase, fillVoids, narrowest, reviewCase, SOLITARY, uncutLayout } from '@firemesh/grid';
import { checkPlacement, Instruments, type Sample } from '@firemesh/instruments';
import { createMemory, nativeObstacle } from '@firemesh/kernel';
import { describeBreach } from '@firemesh/results';
import { Simulation } from '@firemesh/solver';
import { CHID, type Input, textOf } from './input.ts';
import { eventsOf, type Outcome, type Readings, type Stop } from './outcome.ts';

export interface OwnReadings extends Readings {
  /** What the run's audit of itself has found wrong, by the name of the budget or bound. */
  readonly breaches: ReadonlyMap<string, string>;
}

/** No generated flow needs nearly so many. */
const MOST_STEPS = 5000;

/** m/s: (q/rho)^(1/3) for 100 kW/m2 of convection into gas of 0.2 kg/m3, which no generated flame passes. */
const FASTEST_HEATING = 80;

/** `CHECK_HT` asks for steps in which that speed crosses half a cell, however slow the flow is. */
function mostSteps({ model: { flow, timing }, workspace }: Simulation): number {
  if (!flow.checksHeatTransfer) return MOST_STEPS;
  const halfCell = Math.min(...workspace.meshes.map(({ shape }) => narrowest(shape))) / 2;
  return MOST_STEPS + Math.ceil(((timing.end - timing.begin) * FASTEST_HEATING) / halfCell);
}

function admit(text: string): Case | Stop {
  const { model, diagnostics } = loadCase(new TextEncoder().encode(text), `${CHID}.fds`);
  const filled = model && fillVoids(model);
  const findings = filled ? [...filled.findings, ...reviewCase(filled.model).findings, ...checkPlacement(filled.model)] : diagnostics;
  const error = findings.find(({ severity }) => severity === 'error');
  return error ? { status: 'refused', message: error.message } : cutCase(filled!.model, uncutLayout(filled!.model));
}

function start(model: Case, saved?: SavedState): { simulation: Simulation; instruments: Instruments } {
  const assignment = model.meshes.map(() => 0);
  const backend = nativeObstacle() ? 'wasm' : 'native';
  const simulation = new Simulation({ model, assignment, team: SOLITARY, memory: createMemory(), precision: 'double', backend, saved });
  return { simulation, instruments: new Instruments(simulation, saved) };
}

function save(simulation: Simulation, instruments: Instruments): SavedState {
  const arrays = new Map([...simulation.state(), ...instruments.state()].map((item) => [`${item.name} ${item.mesh}`, item.save()]));
  return (name, mesh) => arrays.get(`${name} ${mesh}`);
}

function readingsOf({ instruments: { devices, controls } }: Case, samples: readonly Sample[]): Readings {
  const rows = samples.filter((sample) => sample.kind === 'devices');
  const times = rows.map(({ time }) => time);
  const columns = devices.filter(({ output }) => output);
  const series = new Map(columns.map(({ id }, column) => [id, { times, values: rows.map(({ values }) => values[column]) }]));
  const changes = samples
    .filter((sample) => sample.kind === 'stateChange')
    .map(({ source, time }) => ({ id: (source.kind === 'device' ? devices : controls)[source.index].id, time }));
  return { status: 'ran', series, events: eventsOf(changes) };
}

function breachesOf(model: Case, samples: readonly Sample[]): Map<string, string> {
  const report = samples.findLast((sample) => sample.kind === 'audit')?.report;
  if (!report) throw new Error('the run has not audited itself');
  return new Map(report.breaches.map((breach) => [report.checks[breach.check].kind, describeBreach(model, report, breach)]));
}

function simulate(model: Case, restartStep?: number): OwnReadings {
  let { simulation, instruments } = start(model);
  const samples = instruments.observe(false);
  const most = mostSteps(simulation);
  while (!simulation.finished && !instruments.killed) {
    if (simulation.advance().step > most) throw new Error(`the run needs more than ${most} steps`);
    if (simulation.steps === restartStep) {
      const saved = save(simulation, instruments);
      simulation.workspace.compiler.release();
      ({ simulation, instruments } = start(model, saved));
    }
    samples.push(...instruments.observe(simulation.finished));
  }
  simulation.workspace.compiler.release();
  return { ...readingsOf(model, samples), breaches: breachesOf(model, samples) };
}

/** With `restartStep`, the state after that step is saved, and a new run goes on from it. */
export function run(input: Input, restartStep?: number): Outcome<OwnReadings> {
  try {
    const model = admit(textOf(input));
    return 'status' in model ? model : simulate(model, restartStep);
  } catch (error) {
    return { status: 'failed', message: (error as Error).message };
  }
}
