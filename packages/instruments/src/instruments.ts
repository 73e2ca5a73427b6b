import type { SavedState, StateItem } from '@firemesh/engine';
import { copyOf } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import type { ExternalReader } from './devices/external.ts';
import { createMeters } from './devices/meters.ts';
import { type Replacer, replaceSeries } from './frames/arrays.ts';
import { SmokeSampler } from './frames/smoke.ts';
import { Observer } from './observer.ts';
import type { Sample } from './samples.ts';
import { Survey } from './sampling/survey.ts';

/** The bytes by which a leader tells its threads what has happened. The states of the devices follow, then those of the controls. */
const NEWS = { changed: 0, killed: 1, checkpoint: 2, smoke: 3, states: 4 } as const;

/** The devices, controls and output of a simulation. Every thread of every rank constructs it and calls `observe` together. */
export class Instruments {
  /** Whether a KILL control has fired. The call that sets it has taken the last samples. */
  killed = false;
  /** Whether a RESTART control asks that the next step be saved. */
  wantsCheckpoint = false;
  private readonly simulation: Simulation;
  private readonly survey: Survey;
  private readonly news: Uint8Array;
  private readonly drives: Float64Array;
  private readonly smoke?: SmokeSampler;
  private observer?: Observer;

  /** With `saved`, the first observation is of the step after which that was saved. */
  constructor(simulation: Simulation, saved?: SavedState, readExternal?: ExternalReader) {
    const {
      model: {
        instruments: { devices, controls, drivenRamps },
      },
      workspace,
    } = simulation;
    this.simulation = simulation;
    this.survey = new Survey(simulation);
    const meters = createMeters(this.survey);
    this.survey.open();
    if (simulation.model.instruments.volumes.smoke.length) this.smoke = new SmokeSampler(this.survey);
    const length = NEWS.states + devices.length + controls.length;
    const addresses = workspace.prepare(() => {
      this.observer = new Observer(this.survey, meters, readExternal);
      if (saved) this.observer.resume(saved);
      return { news: workspace.arena.allocate('u8', length), drives: workspace.arena.allocate('f64', drivenRamps.length + 1) };
    });
    this.news = workspace.arena.view('u8', addresses.news, length);
    this.drives = workspace.arena.view('f64', addresses.drives, drivenRamps.length);
  }

  /** For a leader to save between a step and its observation. */
  state(): Iterable<StateItem> {
    return this.observer?.state() ?? [];
  }

  /**
   * Call it once at the start and once after each step. Leaders get the samples that are due; `final` makes them all due.
   * `keep` is given each series of a frame while it can be read, and returns what is to stand for it.
   */
  observe(final: boolean, keep = copyOf as Replacer): Sample[] {
    const { simulation, news, observer } = this;
    this.survey.take(observer?.flowStep);
    const { samples: due = [], changed = false } = observer?.observe(final) ?? {};
    const samples = due.map((sample) => replaceSeries(sample, keep));
    if (observer) {
      const { signals, drives } = observer.panel;
      this.drives.set(drives);
      news[NEWS.changed] = Number(changed);
      news[NEWS.killed] = Number(observer.killed);
      news[NEWS.checkpoint] = Number(observer.wantsCheckpoint);
      news[NEWS.smoke] = Number(observer.wantsSmoke);
      if (changed)
        news.set(
          [...signals.device, ...signals.control].map(({ state }) => Number(state)),
          NEWS.states,
        );
    }
    simulation.workspace.team.barrier();
    this.killed = news[NEWS.killed] === 1;
    this.wantsCheckpoint = news[NEWS.checkpoint] === 1;
    if (news[NEWS.smoke]) samples.push(...this.smoke!.take().map((frame) => replaceSeries(frame, keep)));
    const report = simulation.audit.reportAt(simulation.time, final || this.killed);
    if (report && observer && simulation.workspace.team.rank === 0) samples.push({ kind: 'audit', time: simulation.time, report });
    simulation.setDrives(this.drives);
    if (news[NEWS.changed]) {
      const states = Array.from(news.subarray(NEWS.states), Boolean);
      const { length } = simulation.model.instruments.devices;
      simulation.setSwitches({ device: states.slice(0, length), control: states.slice(length) });
    }
    return samples;
  }
}
