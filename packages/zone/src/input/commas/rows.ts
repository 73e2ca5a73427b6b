// The lines of CFAST 6's comma format, and the namelist records that are made of them.
import { type Cell, type Diagnostics, type NamelistRecord, type Position, Table, type Value } from '@firemesh/namelist';

export type Given = number | string | boolean | undefined;
export type Fields = Record<string, Given | readonly Given[]>;

/** A record that later lines may still add to. */
export interface Draft {
  readonly group: string;
  readonly at: Position;
  readonly fields: Fields;
}

export class Row {
  readonly at: Position;
  /** Only its first five letters count. */
  readonly keyword: string;
  readonly #cells: readonly Cell[];
  readonly #table: Table;
  readonly #diagnostics: Diagnostics;
  #isRefused = false;

  constructor(cells: readonly Cell[], table: Table, diagnostics: Diagnostics) {
    this.at = cells[0];
    this.keyword = cells[0].text.slice(0, 5).toUpperCase();
    this.#cells = cells;
    this.#table = table;
    this.#diagnostics = diagnostics;
  }

  get texts(): string[] {
    return this.#cells.map(({ text }) => text);
  }

  /** Of the cells after the keyword, which count from 1. */
  get length(): number {
    return this.#cells.length - 1;
  }

  text(index: number): string {
    return this.#cells[index]?.text ?? '';
  }

  isNumber(index: number): boolean {
    return this.#table.numberIn(this.#cells[index]) !== undefined;
  }

  /** Without a fallback, an empty cell is an error. */
  number(index: number, fallback?: number): number {
    const cell = this.#cells[index];
    const value = this.text(index) === '' ? fallback : this.#table.numberIn(cell);
    if (/^0\d\d/.test(this.text(index)) && this.#table.splitNumberIn(this.#cells)?.isSure) this.refuseSplitNumber();
    if (value === undefined && !this.#isRefused)
      this.#diagnostics.error(cell ?? this.at, `a number is needed in place ${index + 1} of this line, but ${this.#table.describe(cell)}`);
    return value ?? 0;
  }

  /** One of some options, by a number that counts them from 1. An empty cell and 0 give the first. */
  option<Option>(index: number, options: readonly Option[]): Option {
    const found = options[(this.number(index, 1) || 1) - 1];
    if (found === undefined)
      this.#diagnostics.error(this.#cells[index], `place ${index + 1} of this line must be from 1 to ${options.length}`);
    return found ?? options[0];
  }

  /** Whether a comma may have split a number of the row, which is then an error. */
  refuseSplitNumber(): boolean {
    const split = this.#table.splitNumberIn(this.#cells);
    if (split) this.#diagnostics.error(split.cell, split.message);
    return (this.#isRefused ||= split !== undefined);
  }

  /** Numbers after the last place of a line are an error, since they show that some have slipped. Words there are taken for a remark. */
  endAt(last: number): void {
    const extra = this.#cells.findIndex((_, index) => index > last && this.isNumber(index));
    if (extra < 0 || this.refuseSplitNumber()) return;
    const message = `${this.text(0)} takes ${last} value${last === 1 ? '' : 's'} here, but more follow`;
    this.#diagnostics.error(this.#cells[extra], message, 'Look for a stray comma; a decimal mark is a point.');
  }

  /** Warns of a value that CFAST 6 has and this model has not, unless it is empty or `usual`. */
  warnOfIdle(index: number, what: string, usual?: number): void {
    if (this.text(index) && this.#table.numberIn(this.#cells[index]) !== (usual ?? NaN))
      this.#diagnostics.warning(this.#cells[index], `${what} has no effect`);
  }

  numbers(first: number, count = this.length - first + 1): number[] {
    return Array.from({ length: Math.min(Math.max(count, 0), this.#cells.length + 3) }, (_, offset) => this.number(first + offset));
  }

  error(message: string, hint?: string): undefined {
    this.#diagnostics.error(this.at, message, hint);
  }

  warning(message: string, hint?: string): undefined {
    this.#diagnostics.warning(this.at, message, hint);
  }

  note(message: string): undefined {
    this.#diagnostics.note(this.at, message);
  }
}

export function rowsOf(text: string, diagnostics: Diagnostics, file?: string): Row[] {
  const table = new Table(text, { file });
  return [...table.rows()].flatMap(({ cells, isComment }) => (isComment ? [] : new Row(cells, table, diagnostics)));
}

export function recordOf({ group, at: { line, column, file }, fields }: Draft): NamelistRecord {
  const at = { line, column, file };
  const valueOf = (given: Given): Value => ({
    ...at,
    text: typeof given === 'boolean' ? (given ? 'T' : 'F') : String(given),
    quoted: typeof given === 'string',
  });
  const assignments = Object.entries(fields).flatMap(([name, given]) =>
    given === undefined ? [] : { ...at, name, values: [given].flat().map(valueOf) },
  );
  return { ...at, group, assignments };
}
