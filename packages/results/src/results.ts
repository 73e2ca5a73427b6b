import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Case } from '@firemesh/case';
import { createDomain, type Domain } from '@firemesh/grid';
import type { Burnout, Sample, StateChange, VolumeFrame } from '@firemesh/instruments';
import type { Ledger, StepReport } from '@firemesh/solver';
import { Files, type SavedFiles, type Writing } from './files.ts';
import { Log, LOG_FILE, type RunDescription } from './log.ts';
import { FIELD_RECORD, formatRecord, type RunRecord } from './record.ts';
import { FieldFiles, type Range } from './smokeview/fields.ts';
import { writeIsosurface } from './smokeview/isosurfaces.ts';
import { writeParticles } from './smokeview/particles.ts';
import { writePlot3d } from './smokeview/plot3d.ts';
import { Scene } from './smokeview/scene.ts';
import { writeFineSmoke, writeSmoke } from './smokeview/smoke.ts';
import { HeatTable, MassTable } from './tables/budgets.ts';
import { DeviceTables } from './tables/devices.ts';
import { writeDump } from './tables/dumps.ts';
import { addParticleBudget, listSizes } from './tables/particles.ts';
import { type Iterations, StepTables } from './tables/steps.ts';
import type { RankSummary } from './timing.ts';

/** With STATUS_FILES, it is there until the run has succeeded. */
const STATUS_FILE = '.notready';

/** Milliseconds after which the writing of a large frame lets the thread see to its sockets and timers. */
const LONGEST_TURN = 20;

/** What the writers need to go on after a restart. Checkpoints hold it as it is, so a later release must read this form too. */
export interface SavedResults {
  /** Left out for a run that branches off, and starts files of its own. */
  readonly files?: SavedFiles;
  readonly ledgers: readonly Ledger[];
  /** The columns of zones in the heat release file; none if it is absent. */
  readonly zones?: number;
  readonly ranges: readonly (readonly [suffix: string, range: Range])[];
  readonly changes: readonly StateChange[];
  readonly burnouts?: readonly Burnout[];
  /** The times of the Plot3D files, and the pressure iterations so far. */
  readonly snapshots?: readonly number[];
  readonly iterations?: Iterations;
}

/** All the files of one run. The samples of one rank must come in their order; those of different ranks may mingle in any way. */
export class Results {
  /** Hears at once of each check of the audit that fails. */
  onBreach?: (message: string) => void;
  private readonly model: Case;
  private readonly domain: Domain;
  private readonly files: Files;
  private readonly steps: StepTables;
  private readonly log: Log;
  private readonly devices: DeviceTables;
  private readonly heat: HeatTable;
  private readonly mass?: MassTable;
  private readonly fields: FieldFiles;
  private readonly scene: Scene;
  private readonly changes: StateChange[] = [];
  private readonly burnouts: Burnout[] = [];

  /** Touches no file. `fail` hears of a write that fails in the background. */
  constructor(model: Case, folder: string, description: RunDescription, fail: (error: unknown) => void, saved?: SavedResults) {
    const files = new Files(folder, model, fail);
    this.model = model;
    this.domain = createDomain(model);
    this.files = files;
    this.steps = new StepTables(model, files);
    this.log = new Log(model, files, description);
    this.devices = new DeviceTables(model, files);
    this.heat = new HeatTable(model, files);
    this.mass = model.outputs.massFile ? new MassTable(model, files) : undefined;
    this.fields = new FieldFiles(model, files, (message) => this.log.warn(message));
    this.scene = new Scene(model, files, description.program, this.domain);
    listSizes(model, files);
    if (model.outputs.statusFile) files.derive(STATUS_FILE, '');
    // The log tells of every attempt, so a restart adds to it.
    files.exempt(LOG_FILE, saved?.files !== undefined);
    if (!saved) return;
    this.heat.previous = [...saved.ledgers];
    if (saved.files) {
      files.resume(saved.files);
      if (saved.ledgers.length > 0) this.heat.zones = saved.zones ?? 0;
      this.fields.resume(saved.ranges);
    }
    this.steps.iterations = saved.iterations ?? this.steps.iterations;
    // The sort is stable, and in one step the changes come first.
    const snapshots = ((saved.files && saved.snapshots) ?? []).map((time) => ({ kind: 'snapshot', time }) as const);
    for (const event of [...saved.changes, ...(saved.burnouts ?? []), ...snapshots].sort((a, b) => a.time - b.time)) {
      if (event.kind === 'snapshot') this.scene.addSnapshot(event.time);
      else if (event.kind === 'burnout') this.record(event);
      else this.remember(event);
    }
  }

  /** All that `onBreach` has heard. */
  get breaches(): string[] {
    return this.log.breaches;
  }

  /** Before `begin`. */
  keep(record: RunRecord): void {
    this.files.put(FIELD_RECORD, formatRecord(record));
  }

  /** The first call replaces the results of an earlier run, or cuts them back to the checkpoint. */
  begin(preconditioner: string): void {
    if (this.files.isOpen) return;
    this.log.begin(preconditioner);
    this.files.open();
  }

  /** Holds all of the sample's bytes until they are written, however slow the disk is. */
  record(sample: Sample): void {
    Array.from(this.write(sample) ?? []);
  }

  /** Gives the files a piece at a time, and waits for the disk whenever much has gathered. Each call must have settled before the next. */
  async stream(samples: readonly Sample[]): Promise<void> {
    let turn = performance.now();
    for (const sample of samples) {
      for (const pieces = (this.write(sample) ?? [])[Symbol.iterator](); !pieces.next().done;) {
        const relief = this.files.relieve() ?? (performance.now() - turn > LONGEST_TURN && nextTurn());
        if (!relief) continue;
        await relief;
        turn = performance.now();
      }
    }
    await this.files.relieve();
  }

  /** Tables are written at once, and frames as the result is run through. */
  private write(sample: Sample): Writing | void {
    switch (sample.kind) {
      case 'devices':
        return this.devices.addDevices(sample);
      case 'controls':
        return this.devices.addControls(sample);
      case 'lines':
      case 'histograms':
        return this.devices.setLines(sample);
      case 'profile':
        return this.devices.addProfile(sample);
      case 'ledger':
        return this.heat.add(sample);
      case 'masses':
        return this.mass?.add(sample);
      case 'slice':
        return this.fields.addSlice(sample);
      case 'boundary':
        return this.fields.addBoundary(sample);
      case 'smoke':
        return writeSmoke(this.model, this.files, sample);
      case 'volume':
        return this.addVolume(sample);
      case 'particles':
        return writeParticles(this.model, this.files, sample);
      case 'particleBudget':
        return addParticleBudget(this.model, this.files, sample);
      case 'snapshot':
        return this.scene.addSnapshot(sample.time);
      case 'peaks':
        return this.steps.addPeaks(sample);
      case 'dump':
        return writeDump(this.files, sample);
      case 'burnout':
        this.burnouts.push(sample);
        return this.scene.addBurnout(sample);
      case 'audit':
        return this.log.addAudit(sample.report).forEach((message) => this.onBreach?.(message));
      case 'notice':
        return this.log.warn(sample.message);
      case 'stateChange':
        this.remember(sample);
        return this.devices.addChange(sample);
      default:
        return sample satisfies never;
    }
  }

  logStep(report: StepReport): void {
    this.log.addStep(report);
    this.steps.add(report);
  }

  /** How a rank has spent its time so far. */
  logTimes(rank: number, summary: RankSummary): void {
    this.log.addTimes(rank, summary);
  }

  note(message: string): void {
    this.log.note(message);
  }

  /** Call it when all ranks have given the samples of the same steps. Later ones may follow at once; it settles when these are on disk. */
  async save(): Promise<SavedResults> {
    const state = {
      ledgers: [...this.heat.previous],
      ranges: this.fields.save(),
      changes: [...this.changes],
      burnouts: [...this.burnouts],
    };
    const counts = { zones: this.heat.zones ?? 0, snapshots: [...this.scene.snapshots], iterations: this.steps.iterations };
    return { ...state, ...counts, files: await this.files.save() };
  }

  /** Settles when all that has been recorded is written. */
  flush(): Promise<void> {
    return this.files.flush();
  }

  /** Takes a summary from each rank. */
  async finish(summaries: readonly RankSummary[]): Promise<void> {
    const how = summaries[0].killed ? 'was stopped by a KILL control function and completed successfully' : 'completed successfully';
    await this.end(`STOP: Firemesh ${how} (CHID: ${this.model.chid})`, summaries);
    if (this.model.outputs.statusFile) this.files.remove(STATUS_FILE);
    await this.flush();
  }

  /** For a run that has left a checkpoint and gone no further. */
  pause(reason: string, summaries: readonly RankSummary[]): Promise<void> {
    return this.end(`STOP: Firemesh was ${reason} (CHID: ${this.model.chid})`, summaries);
  }

  /** Keeps what was computed before the run failed. */
  abandon(reason: string, summaries: readonly RankSummary[]): Promise<void> {
    return this.end(`ERROR: ${reason}\n\nSTOP: Firemesh failed (CHID: ${this.model.chid})`, summaries);
  }

  /** For when the files are another run's: nothing more is written. */
  forsake(): void {
    this.files.close();
  }

  private addVolume(frame: VolumeFrame): Writing {
    const { model, files } = this;
    const mesh = this.domain.meshes[frame.mesh];
    if (frame.output === 'isosurface') return writeIsosurface(model, files, mesh, frame);
    return frame.output === 'plot3d' ? writePlot3d(files, mesh, frame) : writeFineSmoke(model, files, frame);
  }

  private remember(change: StateChange): void {
    this.changes.push(change);
    for (const writer of [this.log, this.scene]) writer.addChange(change);
  }

  private end(verdict: string, summaries: readonly RankSummary[]): Promise<void> {
    this.fields.writeRanges();
    this.steps.end();
    this.log.end(verdict, summaries);
    return this.flush();
  }
}
