import { describeLine, type Position } from './records.ts';

/** An error stops the run; a warning marks what may surprise the author; a note tells how the input was taken. */
export type Severity = 'error' | 'warning' | 'note';

export interface Diagnostic extends Omit<Position, 'file'> {
  readonly severity: Severity;
  readonly fileName: string;
  readonly message: string;
  /** What to change. */
  readonly hint?: string;
  readonly sourceLine?: string;
}

/** A recurring warning is given at each of so many places. Beyond that, it is given once with a count. */
const MOST_RECURRENCES = 5;

/** Collects everything that is wrong with one input, so that the user learns of it all in one pass. */
export class Diagnostics {
  readonly #fileName: string;
  /** By path, in the order of reading. A text is cut into lines when the first is wanted. */
  readonly #texts = new Map<string, string | readonly string[]>();
  readonly #found = new Map<string, Diagnostic>();
  readonly #recurring = new Map<string, { readonly hint?: string; readonly places: Map<string, Position> }>();
  #errorCount = 0;

  constructor(fileName: string, source = '') {
    this.#fileName = fileName;
    this.addFile(fileName, source);
  }

  /** Lets diagnostics show the lines of a further file. */
  addFile(path: string, text: string): void {
    if (!this.#texts.has(path)) this.#texts.set(path, text);
  }

  /** Takes over one that was made elsewhere. */
  adopt(diagnostic: Diagnostic): void {
    const { fileName, line, column, message } = diagnostic;
    this.addFile(fileName, '');
    this.#found.set(`${fileName}:${line}:${column}:${message}`, diagnostic);
  }

  error(at: Position, message: string, hint?: string): void {
    this.#errorCount++;
    this.#add('error', at, message, hint);
  }

  warning(at: Position, message: string, hint?: string): void {
    this.#add('warning', at, message, hint);
  }

  /** A warning that thousands of records may earn alike. */
  recurringWarning(at: Position, message: string, hint?: string): void {
    if (!this.#recurring.has(message)) this.#recurring.set(message, { hint, places: new Map() });
    this.#recurring.get(message)!.places.set(`${at.file}:${at.line}:${at.column}`, at);
  }

  note(at: Position, message: string, hint?: string): void {
    this.#add('note', at, message, hint);
  }

  /** Counts repeats too, so that comparing it before and after a step tells whether the step failed. */
  get errorCount(): number {
    return this.#errorCount;
  }

  /** In the order of the files, each once. */
  list(): Diagnostic[] {
    const recurring = [...this.#recurring].flatMap(([message, { hint, places }]) => {
      const all = [...places.values()];
      if (all.length <= MOST_RECURRENCES) return all.map((at) => this.#make('warning', at, message, hint));
      return this.#make(
        'warning',
        all[0],
        `${message} (here and in ${all.length - 1} more places, up to ${describeLine(all.at(-1)!)})`,
        hint,
      );
    });
    const ranks = new Map([...this.#texts.keys()].map((path, rank) => [path, rank]));
    return [...this.#found.values(), ...recurring].sort(
      (a, b) => ranks.get(a.fileName)! - ranks.get(b.fileName)! || a.line - b.line || a.column - b.column,
    );
  }

  #add(severity: Severity, at: Position, message: string, hint?: string): void {
    this.adopt(this.#make(severity, at, message, hint));
  }

  #make(severity: Severity, { line, column, file: fileName = this.#fileName }: Position, message: string, hint?: string): Diagnostic {
    const text = this.#texts.get(fileName) ?? '';
    const lines = typeof text === 'string' ? text.split('\n') : text;
    this.#texts.set(fileName, lines);
    return { severity, fileName, line, column, message, hint, sourceLine: lines[line - 1] };
  }
}

const EXCERPT_WIDTH = 160;

/** `CASE.fds:LINE:COLUMN: error: ...`, then the line with a mark under the place, then what to change. */
export function formatDiagnostic({ fileName, line, column, severity, message, hint, sourceLine }: Diagnostic): string {
  const rows = [`${fileName}:${line}:${column}: ${severity}: ${message}`];
  if (sourceLine?.trim()) {
    const start = column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 2 : 0;
    const before = start > 0 ? '...' : '';
    const after = sourceLine.length > start + EXCERPT_WIDTH ? '...' : '';
    rows.push(`    ${before}${sourceLine.slice(start, start + EXCERPT_WIDTH).trimEnd()}${after}`);
    rows.push(`    ${' '.repeat(before.length + Math.max(0, column - 1 - start))}^`);
  }
  if (hint) rows.push(`    ${hint}`);
  // Control characters in the input must not reach the terminal.
  return rows.map((row) => row.replace(/\p{Cc}/gu, ' ')).join('\n');
}

/** After so many that differ only in names and numbers, more would bury the others. */
const MOST_ALIKE = 10;

export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const kinds = new Map<string, Diagnostic[]>();
  const rows = diagnostics.map((diagnostic) => {
    const kind = diagnostic.message.replace(/'[^']*'|\b[\d.]+/g, '');
    const alike = kinds.get(kind) ?? [];
    kinds.set(kind, alike);
    return { diagnostic, alike, rank: alike.push(diagnostic) };
  });
  const describe = ({ diagnostic, alike, rank }: (typeof rows)[number]): string => {
    const more = rank === MOST_ALIKE ? alike.length - rank : 0;
    return (
      formatDiagnostic(diagnostic) +
      (more ? `\n    ${more} more like this ${more > 1 ? 'are' : 'is'} left out; firemesh check --json lists all.` : '')
    );
  };
  return rows
    .filter(({ rank }) => rank <= MOST_ALIKE)
    .map(describe)
    .join('\n');
}
