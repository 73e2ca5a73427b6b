import { basename, dirname } from 'node:path';
import { Folder, Unreadable } from './folder.ts';
import { findLayers, type Layer, type LayerSummary, siteOf } from './layers.ts';
import type { Scene } from './scene.ts';
import { parseScene } from './smokeview.ts';
import { type Column, parseTable } from './tables.ts';

/** ms without any new output after which a run that has not ended may have been killed. */
const SILENCE = 600_000;
/** A name in CHID.smv is served as a table only if it looks like one. */
const TABLE_FILE = /\.csv$/i;

export interface Progress {
  readonly state: 'not run' | 'running' | 'silent' | 'finished' | 'stopped' | 'failed';
  /** The last that the run has reached. */
  readonly time?: number;
  readonly step?: number;
  /** For each rank, the share of its time in which it computed, and did not wait for the others. */
  readonly loads: readonly number[];
}

/** The results of a run of Firemesh or of FDS, which may still be growing. */
export class Run {
  readonly folder: Folder;
  readonly scene: Scene;
  readonly layers: readonly Layer[];

  constructor(folder: Folder, scene: Scene) {
    this.folder = folder;
    this.scene = scene;
    this.layers = findLayers(folder, scene);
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
      return new Run(folder, scene);
    } catch (error) {
      throw new Unreadable(`cannot read ${path}: ${error instanceof TypeError ? 'it is damaged' : (error as Error).message}`);
    }
  }

  /** By kind: 'hrr', 'devc', 'mass' and so on. A kind that has several files is one table, whose first column is the time. */
  table(kind: string): Column[] {
    const names = this.scene.tables.filter((table) => table.kind === kind && TABLE_FILE.test(table.name));
    const parts = names.map(({ name }) => parseTable(this.folder.text(name))).filter(({ length }) => length);
    const rows = Math.min(...parts.map(([time]) => time.values.length));
    return parts
      .flatMap((columns, part) => columns.slice(part ? 1 : 0))
      .map((column) => ({ ...column, values: column.values.subarray(0, rows) }));
  }

  get summaries(): LayerSummary[] {
    const sites = this.layers.map(({ entry }) => siteOf(entry, this.scene));
    return this.layers.map(({ entry: { kind, quantity, unit }, place, times, range }, index) => {
      const vectors = [...'UVW'].map((letter) =>
        this.layers.findIndex(({ entry }, other) => sites[other] === sites[index] && entry.quantity === `${letter}-VELOCITY`),
      );
      return { kind, quantity, unit, place, times, range, vectors: vectors.filter((layer) => layer >= 0).length > 1 ? vectors : undefined };
    });
  }

  get progress(): Progress {
    const {
      folder,
      scene: { chid, tables },
    } = this;
    const changes = [`${chid}.out`, ...tables.map(({ name }) => name)].map((name) => folder.find(name)?.changed ?? 0);
    const lastRow = (name: string): number[] =>
      folder
        .tail(name, 2 ** 14)
        .split('\n')
        .at(-2)
        ?.split(',')
        .map(parseFloat) ?? [];
    const [[step, , , stepped], [written]] = [lastRow(`${chid}_steps.csv`), lastRow(`${chid}_hrr.csv`)];
    const ending = /^ *STOP: (.*)\s*$/.exec(folder.tail(`${chid}.out`, 400).trimEnd().split('\n').at(-1)!)?.[1];
    const latest = Math.max(...changes);
    const verdict = ending && (/success/.test(ending) ? 'finished' : /fail|instab|error/i.test(ending) ? 'failed' : 'stopped');
    const [names, ...rows] = folder
      .text(`${chid}_cpu.csv`)
      .trim()
      .split('\n')
      .map((row) => row.split(','));
    const times = [stepped, written].filter(Number.isFinite);
    return {
      state: verdict || (latest === 0 ? 'not run' : Date.now() - latest > SILENCE ? 'silent' : 'running'),
      ...{ time: times.length ? Math.max(...times) : undefined, step: step || undefined },
      loads: rows.map((row) => 1 - Number(row[names.indexOf('COMM')]) / Number(row.at(-1))).filter(Number.isFinite),
    };
  }
}
