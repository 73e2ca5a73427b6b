import { basename, dirname } from 'node:path';
import { FIELD_RECORD, parseRecord, type RunRecord } from '@firemesh/results/record';
import { type Audit, readAudit } from './audit.ts';
import { faultsOfFrames, faultsOfTables, listedIn } from './faults.ts';
import { Folder, Unreadable } from './folder.ts';
import { FrameFile } from './frame-file.ts';
import { findLayers, type Layer, type LayerSummary, siteOf } from './layers.ts';
import { isOurs, type Progress, readProgress } from './progress.ts';
import type { Scene } from './scene.ts';
import { parseScene } from './smokeview.ts';
import { type Activation, type Column, parseActivations, parseLines } from './tables.ts';

/** A name in CHID.smv is served as a table only if it looks like one. */
const TABLE_FILE = /\.csv$/i;
/** Bytes at the start of CHID.out within which FDS gives the ambient temperature, even after thousands of meshes. */
const LOG_HEAD = 2 ** 22;

/** FDS counts the levels of 3-D temperature from the ambient, which only its log gives. */
function withAmbient(folder: Folder, scene: Scene): Scene {
  const log = isOurs(scene) ? '' : folder.reading(`${scene.chid}.out`, (read) => read(0, LOG_HEAD).toString());
  const ambient = parseFloat(/^ *Ambient Temperature \(C\) +(\S+)/m.exec(log ?? '')?.[1] ?? '');
  return Number.isFinite(ambient) ? { ...scene, ranges: { ...scene.ranges, TEMPERATURE: [ambient, scene.ranges.TEMPERATURE[1]] } } : scene;
}

/** The results of a run of Firemesh or of FDS, which may still be growing. */
export class Run {
  readonly folder: Folder;
  readonly scene: Scene;
  readonly layers: readonly Layer[];
  readonly #files: readonly FrameFile[];
  /** Those that were missing, or had no heading, when the run was opened. */
  readonly #unread: readonly FrameFile[];
  #record?: RunRecord;
  /** With the size and date of the log that it was read from. */
  #audit?: { readonly stamp: string; readonly found?: Audit };

  constructor(folder: Folder, scene: Scene) {
    this.folder = folder;
    this.scene = scene;
    this.#files = scene.files.filter(({ mesh }) => scene.meshes[mesh]).map((entry) => new FrameFile(folder, entry));
    this.layers = findLayers(folder, scene, this.#files);
    const read = new Set(this.layers.flatMap(({ files }) => files));
    this.#unread = this.#files.filter((file) => !read.has(file));
  }

  /** From the path of CHID.smv. Throws Unreadable. */
  static open(path: string): Run {
    try {
      const folder = new Folder(dirname(path));
      const scene = parseScene(folder.text(basename(path)));
      if (
        scene.meshes.length === 0 ||
        !scene.meshes.every(({ lines }) => lines.length === 3 && lines.every((along) => along.at(-1)! > along[0]))
      )
        throw new Error('it describes no meshes');
      return new Run(folder, withAmbient(folder, scene));
    } catch (error) {
      throw new Unreadable(`cannot read ${path}: ${error instanceof TypeError ? 'it is damaged' : (error as Error).message}`);
    }
  }

  /** Whether a file has come that its layers lack, so that it should be opened anew. */
  get hasNewFiles(): boolean {
    return this.#unread.some(({ heading }) => heading);
  }

  /** What the run has kept of its input, or a sentence on why that cannot be had. Runs of FDS and of the first release keep nothing. */
  get record(): RunRecord | string | undefined {
    if (this.#record || !this.scene.hasRecord) return this.#record;
    const name = this.scene.chid + FIELD_RECORD;
    const record = this.folder.find(name) ? parseRecord(this.folder.text(name)) : 'is missing';
    return typeof record === 'string' ? `${name} ${record}.` : (this.#record = record);
  }

  /** As it stands in the log at this moment; nothing if there is no log. */
  get audit(): Audit | undefined {
    const log = this.folder.find(`${this.scene.chid}.out`);
    const stamp = `${log?.size} ${log?.changed}`;
    if (this.#audit?.stamp !== stamp) this.#audit = { stamp, found: readAudit(this.folder, this.scene.chid) };
    return this.#audit.found;
  }

  /**
   * By kind: 'hrr', 'devc', 'mass' and so on. A kind that has several files is one table, whose first column is the time. The columns of
   * a file that is shorter than another end in NaN.
   */
  table(kind: string): Column[] {
    const names = this.scene.tables.filter((table) => table.kind === kind && TABLE_FILE.test(table.name));
    const parts = names.map(({ name }) => parseLines(() => this.folder.lines(name))).filter(({ length }) => length);
    if (parts.length < 2) return parts[0] ?? [];
    const time = parts.map(([first]) => first).reduce((longest, own) => (own.values.length > longest.values.length ? own : longest));
    const padded = (column: Column): Column =>
      column.values.length < time.values.length ? { ...column, values: time.values.map((_, row) => column.values[row] ?? NaN) } : column;
    return [time, ...parts.flatMap((columns) => columns.slice(1).map(padded))];
  }

  /** The changes of its devices and controls. A run that has neither writes no log of them, so one that is there is left over. */
  get activations(): Activation[] {
    const { chid, devices, tables } = this.scene;
    const hasLog = devices.length > 0 || tables.some(({ kind }) => kind === 'devc' || kind === 'ctrl');
    return hasLog ? parseActivations(this.folder.text(`${chid}_devc_ctrl_log.csv`)) : [];
  }

  get summaries(): LayerSummary[] {
    const sites = this.layers.map(({ entry }) => siteOf(entry, this.scene));
    return this.layers.map(({ entry: { kind, quantity, unit }, place, times, wholeFrames, range }, index) => {
      const vectors = [...'UVW'].map((letter) =>
        this.layers.findIndex(({ entry }, other) => sites[other] === sites[index] && entry.quantity === `${letter}-VELOCITY`),
      );
      return {
        kind,
        quantity,
        unit,
        place,
        times,
        wholeFrames,
        range,
        vectors: vectors.filter((layer) => layer >= 0).length > 1 ? vectors : undefined,
      };
    });
  }

  /** The files of a run that goes on are not expected to be whole. */
  get progress(): Progress {
    const { folder, scene, record } = this;
    const progress = readProgress(folder, scene);
    const { state, time = scene.times[1] } = progress;
    if (state === 'running' || state === 'not run') return progress;
    const listed = typeof record === 'object' ? (record.inputs.at(-1)!.listedOutputs ?? []) : listedIn(folder.text(scene.input));
    const expectation = { end: state === 'finished' ? time : undefined, listed, mayBeEmpty: !isOurs(scene) };
    const faults = [...progress.faults, ...faultsOfFrames(folder, this.#files, expectation), ...faultsOfTables(folder, scene, expectation)];
    return { ...progress, faults, state: state === 'finished' && faults.length ? 'incomplete' : state };
  }
}
