import type { Case } from '@firemesh/case';
import type { Sample } from '@firemesh/instruments';
import type { StepReport } from '@firemesh/solver';
import { Files } from './files.ts';
import { Log, type RankSummary, type RunDescription } from './log.ts';
import { FieldFiles } from './smokeview/fields.ts';
import { Scene } from './smokeview/scene.ts';
import { HeatTable, MassTable } from './tables/budgets.ts';
import { DeviceTables } from './tables/devices.ts';

/** All the files of one run. The samples of one rank must come in their order; those of different ranks may mingle in any way. */
export class Results {
  private readonly model: Case;
  private readonly files: Files;
  private readonly log: Log;
  private readonly devices: DeviceTables;
  private readonly heat: HeatTable;
  private readonly mass?: MassTable;
  private readonly fields: FieldFiles;
  private readonly scene: Scene;

  /** Touches no file. `fail` hears of a write that fails in the background. */
  constructor(model: Case, folder: string, description: RunDescription, fail: (error: unknown) => void) {
    const files = new Files(folder, model.chid, fail);
    this.model = model;
    this.files = files;
    this.log = new Log(model, files, description);
    this.devices = new DeviceTables(model, files);
    this.heat = new HeatTable(model, files);
    this.mass = model.outputs.massFile ? new MassTable(model, files) : undefined;
    this.fields = new FieldFiles(model, files, (message) => this.log.warn(message));
    this.scene = new Scene(model, files, description.program);
  }

  /** The first call replaces the results of an earlier run. */
  begin(preconditioner: string): void {
    if (this.files.isOpen) return;
    this.log.begin(preconditioner);
    this.files.open();
  }

  record(sample: Sample): void {
    switch (sample.kind) {
      case 'devices': return this.devices.addDevices(sample);
      case 'controls': return this.devices.addControls(sample);
      case 'lines': return this.devices.setLines(sample);
      case 'profile': return this.devices.addProfile(sample);
      case 'ledger': return this.heat.add(sample);
      case 'masses': return this.mass?.add(sample);
      case 'slice': return this.fields.addSlice(sample);
      case 'boundary': return this.fields.addBoundary(sample);
      case 'stateChange': return [this.devices, this.log, this.scene].forEach((writer) => writer.addChange(sample));
      default: return sample satisfies never;
    }
  }

  logStep(report: StepReport): void {
    this.log.addStep(report);
  }

  /** Settles when all that has been recorded is written. */
  flush(): Promise<void> {
    return this.files.flush();
  }

  /** Takes a summary from each rank. */
  finish(summaries: readonly RankSummary[]): Promise<void> {
    const how = summaries[0].killed ? 'was stopped by a KILL control function and completed successfully' : 'completed successfully';
    return this.end(`STOP: Firemesh ${how} (CHID: ${this.model.chid})`, summaries);
  }

  /** Keeps what was computed before the run failed. */
  abandon(reason: string, summaries: readonly RankSummary[]): Promise<void> {
    return this.end(`ERROR: ${reason}\n\nSTOP: Firemesh failed (CHID: ${this.model.chid})`, summaries);
  }

  private end(verdict: string, summaries: readonly RankSummary[]): Promise<void> {
    this.fields.writeRanges();
    this.log.end(verdict, summaries);
    return this.flush();
  }
}
