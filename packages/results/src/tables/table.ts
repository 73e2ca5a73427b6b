import type { Case } from '@firemesh/case';
import { cell, lines, scientific } from '../text.ts';

export interface Column {
  /** Ready for the file. */
  readonly heading: string;
  readonly unit: string;
}

export const TIME: Column = { heading: 'Time', unit: 's' };

export const column = (name: string, unit: string): Column => ({ heading: cell(name), unit });

/** FDS's two rows: units, then names. */
export const header = (columns: readonly Column[]): string =>
  lines([columns.map(({ unit }) => cell(unit)).join(','), columns.map(({ heading }) => heading).join(',')]);

/** Numbers with the figures that SIG_FIGS and SIG_FIGS_EXP ask for. */
export const numbers = ({ outputs }: Case, values: readonly number[]): string =>
  values.map((value) => scientific(value, outputs.significantFigures, outputs.exponentDigits)).join(',');

/** A whole table from its columns. Those that are shorter end in empty cells. */
export function tabulate(model: Case, columns: readonly Column[], values: readonly (readonly number[])[]): string {
  const length = values.reduce((longest, { length }) => Math.max(longest, length), 0);
  return (
    header(columns) +
    lines(
      Array.from({ length }, (_, row) =>
        numbers(
          model,
          values.map((entries) => entries[row]),
        ),
      ),
    )
  );
}
