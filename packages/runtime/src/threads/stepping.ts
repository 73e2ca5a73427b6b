import type { SavedState } from '@firemesh/engine';
import type { Team } from '@firemesh/grid';
import { Clock, Instruments } from '@firemesh/instruments';
import { type Breakdown, isRecordedStep } from '@firemesh/results';
import { Instability, Simulation, type StepReport } from '@firemesh/solver';
import { Schedule } from '../checkpoints/schedule.ts';
import { sendState } from '../checkpoints/shipping.ts';
import { Packer } from '../output/parcels.ts';
import { Stopwatch } from '../partition/stopwatch.ts';
import type { Plan } from '../plan.ts';
import { collectGarbage } from './engine.ts';
import { readExternalFile } from './external-file.ts';
import type { Reporter } from './reporter.ts';

/** Milliseconds after which a step is reported even though no output is due. */
const PROGRESS_INTERVAL = 200;
/** ms after which a rank tells how it has spent its time, for those who watch the run. */
const LOAD_INTERVAL = 5000;

/** The program of every thread of every rank. Only leaders have a reporter. */
export function runSteps(plan: Plan, team: Team, memory: WebAssembly.Memory, reporter?: Reporter, saved?: SavedState): void {
  const { model, assignment, precision, preconditioner, steps = Infinity } = plan;
  const backend = plan.backends[team.rank];
  const stopwatch = new Stopwatch(team);
  const simulation = new Simulation({ model, assignment, team, memory, precision, preconditioner, backend, saved });
  const instruments = new Instruments(simulation, saved, readExternalFile);
  const schedule = new Schedule(simulation, plan);
  const packer = reporter && new Packer(reporter);
  collectGarbage();
  stopwatch.start(simulation.timings);
  const counts = { steps: 0, retries: 0, pressureIterations: 0 };
  const isOver = (): boolean => simulation.finished || simulation.steps >= steps || instruments.killed;
  const summarise = () => ({ ...counts, time: simulation.time, killed: instruments.killed, ...stopwatch.stop(simulation.timings) });
  const cpuClock = new Clock(model.timing.begin, model.outputs.intervals.cpu, model.outputs.times.cpu);
  let reported = -Infinity;
  let timed = performance.now();

  const observe = (step?: StepReport): void =>
    stopwatch.time('instruments', () => {
      const now = performance.now();
      const samples = instruments.observe(isOver(), packer?.pack);
      const isLast = isOver();
      const isNews = team.rank === 0 && step && (isLast || isRecordedStep(step.step, model) || now - reported > PROGRESS_INTERVAL);
      if (isNews) reported = now;
      if (isNews || samples.length) packer?.send(samples, isNews ? step : undefined);
      if (!cpuClock.strikes(simulation.time, false) && now - timed < LOAD_INTERVAL) return;
      timed = now;
      reporter?.send({ kind: 'timed', summary: summarise() });
    });

  // The state is saved before its step is observed, so a resumed run begins as a new one does, and samples that are due only because
  // the run ends are no part of a checkpoint. The other threads wait for the leader at the first barrier of the observation.
  // The step's own report is a part of it.
  const save = (step: StepReport): void =>
    stopwatch.time('checkpoints', () => {
      team.barrier();
      if (!reporter) return;
      if (team.rank === 0) reporter.send({ kind: 'stepped', step, samples: [] });
      sendState([simulation.state(), instruments.state()], team.rank, reporter);
      reporter.send({ kind: 'saved', time: simulation.time, step: simulation.steps });
    });

  reporter?.send({ kind: 'started', preconditioner: simulation.preconditioner });
  let breakdown: Breakdown | undefined;
  try {
    observe();
    while (!isOver() && !schedule.stopping) {
      const step = simulation.advance(reporter?.takeRequests());
      counts.steps++;
      counts.retries += step.retries;
      counts.pressureIterations += step.pressureIterations;
      stopwatch.count(step.pressureIterations);
      const saves = schedule.isDue(instruments.wantsCheckpoint);
      if (saves) save(step);
      observe(saves ? undefined : step);
    }
  } catch (error) {
    if (!(error instanceof Instability)) throw error;
    breakdown = { message: error.message, time: error.time, mesh: error.mesh, position: error.position };
  }
  simulation.workspace.compiler.release();
  reporter?.send({ kind: 'ended', summary: summarise(), breakdown, stopped: schedule.stopping && !instruments.killed });
}
