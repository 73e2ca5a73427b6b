// Tables for a terminal.

/** Control characters in a user's text must not reach the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** A number to four digits, and a dash for what is not there. */
export const spell = (value: unknown): string => (typeof value === 'number' ? String(Number(value.toPrecision(4))) : String(value ?? '-'));

/** One line for each row. Columns are set to the right, but for those that `isText` names. */
export function alignColumns(rows: readonly (readonly string[])[], isText: (column: number) => boolean): string[] {
  const widths = rows.reduce<number[]>((widest, row) => row.map((cell, column) => Math.max(cell.length, widest[column] ?? 0)), []);
  const pad = (cell: string, column: number): string => (isText(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return rows.map((row) => printable(row.map(pad).join('  ')).trimEnd());
}
