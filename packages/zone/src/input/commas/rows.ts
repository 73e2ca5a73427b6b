// The lines of CFAST 6's comma format, and the namelist records that are made of them.
import { asReal, type Diagnostics, type NamelistRecord, type Position, type Value } from '@firemesh/namelist';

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
  readonly #cells: readonly Value[];
  readonly #diagnostics: Diagnostics;

  constructor(cells: readonly Value[], diagnostics: Diagnostics) {
    this.at = cells[0];
    this.keyword = cells[0].text.slice(0, 5).toUpperCase();
    this.#cells = cells;
    this.#diagnostics = diagnostics;
  }

  /** Of the cells after the keyword, which count from 1. */
  get length(): number {
    return this.#cells.findLastIndex(({ text }) => text !== '');
  }

  text(index: number): string {
    return this.#cells[index]?.text ?? '';
  }

  /** Without a fallback, an empty cell is an error. */
  number(index: number, fallback?: number): number {
    const value = this.text(index) === '' ? fallback : asReal(this.#cells[index]);
    if (value === undefined)
      this.#diagnostics.error(this.#cells[index] ?? this.at, `a number is needed in place ${index + 1} of this line`);
    return value ?? 0;
  }

  numbers(first: number, count = this.length - first + 1): number[] {
    return Array.from({ length: Math.min(Math.max(count, 0), this.#cells.length + 3) }, (_, offset) => this.number(first + offset));
  }

  error(message: string, hint?: string): undefined {
    this.#diagnostics.error(this.at, message, hint);
  }

  note(message: string): undefined {
    this.#diagnostics.note(this.at, message);
  }
}

export function rowsOf(text: string, diagnostics: Diagnostics, file?: string): Row[] {
  return text.split('\n').flatMap((line, index) => {
    if (/^\s*([!#]|[,\s]*$)/.test(line)) return [];
    const cells = [...line.trimEnd().matchAll(/(?<=^|,)\s*(?:"([^"]*)"?[^,]*|([^,]*))/g)].map(({ 1: quoted, 2: bare, index: column }) => ({
      ...{ line: index + 1, column: column + 1, file, text: (quoted ?? bare).trim(), quoted: false },
    }));
    return new Row(cells, diagnostics);
  });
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
