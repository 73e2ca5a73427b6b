import type { Case, ControlFunction, Output } from '@firemesh/case';
import { loadItems, numberItem, type SavedState, type StateItem } from '@firemesh/engine';
import { wholeOf } from '@firemesh/grid';
import { transfersOf } from '@firemesh/solver';
import { type Clocks, createClocks } from './clock.ts';
import type { ExternalReader } from './devices/external.ts';
import type { Meters } from './devices/meters.ts';
import { Panel } from './devices/panel.ts';
import { Framer } from './frames/framer.ts';
import { Profiler } from './frames/profiles.ts';
import { particleBudget, particleFrame } from './particles/samples.ts';
import { Remote } from './remote.ts';
import type { Sample, StateChange } from './samples.ts';
import type { Survey } from './sampling/survey.ts';
import { zonePressures } from './zones.ts';

/** The work of a rank's leader: it runs the devices and controls, and takes the samples that are due. */
export class Observer {
  readonly panel: Panel;
  /** Whether a KILL control has ended the run, and whether a RESTART control has just asked for a checkpoint. */
  killed = false;
  wantsCheckpoint = false;
  /** Whether a frame of 3-D smoke is due, which all threads take together. */
  wantsSmoke = false;
  /** A KILL that fires with a RESTART waits one step, for the checkpoint. */
  private doomed = false;
  private readonly remote?: Remote;
  private readonly survey: Survey;
  private readonly model: Case;
  private readonly clocks: Clocks;
  private readonly framer: Framer;
  private readonly profiler: Profiler;
  private lastTime: number;

  constructor(survey: Survey, meters: readonly Meters[], readExternal?: ExternalReader) {
    const { model } = survey.simulation;
    this.survey = survey;
    this.model = model;
    this.panel = new Panel(model, meters);
    this.remote = model.instruments.external && new Remote(model, survey.simulation.workspace.team, readExternal);
    this.clocks = createClocks(model);
    this.framer = new Framer(survey);
    this.profiler = new Profiler(survey);
    this.lastTime = survey.simulation.time;
  }

  /** s of flow time: the step that is about to be observed, or at the start the first to be tried. */
  get flowStep(): number {
    const { firstStep, shrinkFactor } = this.model.timing;
    return (this.survey.simulation.time - this.lastTime) / shrinkFactor || firstStep;
  }

  /** Once the survey is taken. Only rank 0 returns the samples of devices, controls and profiles. */
  observe(ending: boolean): { samples: Sample[]; changed: boolean } {
    const {
      simulation: {
        time,
        workspace: { team },
      },
      board,
    } = this.survey;
    const { profiles, controls } = this.model.instruments;
    const step = time - this.lastTime;
    this.lastTime = time;
    const profilesDue = profiles.length > 0 && this.clocks.profiles.strikes(time, ending);
    let packs = board.share(profilesDue ? this.profiler.pack() : undefined);
    const { commands = [], notices = [] } = this.remote?.poll(time) ?? {};
    this.panel.obey(commands);
    const changes = this.panel.update(time, step);
    this.heed(changes);
    const final = ending || this.killed;
    if (final && !profilesDue && profiles.length > 0) packs = board.share(this.profiler.pack());
    const due = (output: Output): boolean => this.clocks[output].strikes(time, final);

    const tables: Sample[] = [...notices, ...changes, ...this.profiler.unpack(packs)];
    const lumps = this.survey.simulation.justBurnt();
    if (lumps.length) tables.push({ kind: 'burnout', time, lumps });
    if (due('devices')) tables.push(...this.deviceTables(time, final || step === 0));
    else if (final) tables.push(...this.deviceTables(time, true).filter(({ kind }) => kind !== 'devices'));
    if (controls.length && due('controls')) {
      tables.push({ kind: 'controls', time, states: this.panel.signals.control.map(({ state }) => state) });
    }
    this.wantsSmoke = this.model.instruments.volumes.smoke.length > 0 && due('smoke');
    if (this.wantsSmoke) for (const { quantity } of this.model.instruments.volumes.smoke) this.survey.particleMaps.renew(quantity);
    const frames = this.framer.take(step, this.clocks, final, this.wantsSmoke);
    return { samples: [...(team.rank === 0 ? tables : []), ...this.meshSamples(due), ...frames], changed: changes.length > 0 };
  }

  *state(): Iterable<StateItem> {
    yield numberItem(
      'instruments.lastTime',
      () => this.lastTime,
      (value) => (this.lastTime = value),
    );
    for (const part of [this.panel, this.framer]) yield* part.state();
  }

  /** The clocks need only the time of the last observation, so their intervals may have changed since. */
  resume(saved: SavedState): void {
    loadItems(this.state(), saved, true);
    for (const clock of Object.values(this.clocks)) clock.strikes(this.lastTime, false);
    this.remote?.clock.strikes(this.lastTime, false);
    for (const recorder of this.panel.recorders) recorder.resume(this.lastTime);
  }

  private heed(changes: readonly StateChange[]): void {
    const { controls } = this.model.instruments;
    const fired = (kind: ControlFunction['kind']): boolean =>
      changes.some(
        ({ source: { kind: source, index }, state }) =>
          source === 'control' && controls[index].function.kind === kind && state !== controls[index].initialState,
      );
    this.wantsCheckpoint = fired('restart');
    this.killed = this.doomed || (fired('kill') && !this.wantsCheckpoint);
    this.doomed ||= fired('kill');
  }

  private deviceTables(time: number, forced: boolean): Sample[] {
    const { devices, lineColumns, histogramColumns } = this.model.instruments;
    const { recorders } = this.panel;
    const values = recorders.filter((_, index) => devices[index].output).map((recorder) => recorder.report(time));
    const tables: Sample[] = values.length ? [{ kind: 'devices', time, values }] : [];
    if (lineColumns.some((column) => 'devices' in column && (forced || time >= devices[column.devices[0]].window[0]))) {
      const columns = lineColumns.map((column) =>
        'devices' in column ? column.devices.map((index) => recorders[index].report(time)) : column.coordinates,
      );
      tables.push({ kind: 'lines', time, columns });
    }
    if (histogramColumns.length) {
      const columns = histogramColumns.map((column) =>
        'devices' in column ? this.panel.histogramOf(column.devices[0]).report() : column.coordinates,
      );
      tables.push({ kind: 'histograms', time, columns });
    }
    for (const recorder of recorders) recorder.beginInterval();
    return tables;
  }

  private meshSamples(due: (output: Output) => boolean): Sample[] {
    const { simulation } = this.survey;
    const {
      time,
      workspace: { meshes },
    } = simulation;
    const samples: Sample[] = (simulation.particles?.notices.splice(0) ?? []).map((message) => ({ kind: 'notice', time, message }));
    if (simulation.particles && due('particles')) samples.push(...meshes.map((mesh) => particleFrame(simulation, mesh)));
    if (due('heat')) {
      const budget = simulation.particles && transfersOf(simulation.gas) && particleBudget(simulation);
      if (budget && simulation.workspace.team.rank === 0) samples.push(budget);
      const zones = zonePressures(simulation);
      for (const mesh of meshes) {
        const sample = { kind: 'ledger', time, mesh: mesh.index, ledger: simulation.ledger(mesh.index) } as const;
        samples.push(wholeOf(mesh).whole.index === 0 ? { ...sample, zones } : sample);
      }
    }
    if (this.model.outputs.massFile && due('mass')) {
      for (const { index } of meshes) samples.push({ kind: 'masses', time, mesh: index, masses: simulation.masses(index) });
    }
    return samples;
  }
}
