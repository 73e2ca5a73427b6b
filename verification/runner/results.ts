// The files that a run leaves, read as a user's script would read them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';

/** A CSV file with FDS's two rows of headings. */
export class Sheet {
  readonly names: readonly string[];
  private readonly path: string;
  private readonly rows: readonly string[][];

  constructor(path: string) {
    const [, names, ...rows] = parse(readFileSync(path), { trim: true, relax_column_count: true });
    this.path = path;
    this.names = names;
    this.rows = rows;
  }

  /** The shorter columns of a line file end early. An empty cell before a column's end is NaN. */
  column(name: string): number[] {
    const index = this.names.indexOf(name);
    if (index < 0) throw new Error(`${this.path} has no column ${name}`);
    const cells = this.rows.map((row) => row[index]);
    const length = cells.findLastIndex((cell) => cell && cell !== 'NaN') + 1;
    if (length === 0) throw new Error(`${this.path} has no value of ${name}`);
    return cells.slice(0, length).map((cell) => (cell ? Number(cell) : NaN));
  }

  last(name: string): number {
    return this.column(name).at(-1)!;
  }

  points(name: string, against = 'Time'): Point[] {
    const places = this.column(against);
    return this.column(name).map((value, row) => [places[row], value]);
  }

  /** Of the rows after one time, up to another. */
  mean(name: string, from: number, to = Infinity): number {
    const rows = this.points(name).filter(([time]) => time > from && time <= to);
    return rows.reduce((sum, [, value]) => sum + value, 0) / rows.length;
  }
}

export class Results {
  readonly name: string;
  readonly folder: string;
  readonly input: string;

  constructor(name: string, folder: string, input: string) {
    this.name = name;
    this.folder = folder;
    this.input = input;
  }

  /** The path of the file that has this after the CHID. */
  path(ending: string): string {
    return join(this.folder, this.name + ending);
  }

  sheet(kind: 'devc' | 'hrr' | 'line' | 'mass' | 'ctrl'): Sheet {
    return new Sheet(this.path(`_${kind}.csv`));
  }
}

export type Point = readonly [x: number, y: number];
