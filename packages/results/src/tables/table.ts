import type { Case } from '@firemesh/case';
import { cell, lines, scientific } from '../text.ts';

export interface Column {
  /** Ready for the file. */
  readonly heading: string;
  readonly unit: string;
  /** The significant figures that its values need, if SIG_FIGS may be too few. */
  readonly figures?: number;
}

export const TIME: Column = { heading: 'Time', unit: 's' };

export const column = (name: string, unit: string): Column => ({ heading: cell(name), unit });

/** Coordinates from this size on, as those of a map are, would lose a tenth of a millimetre in FDS's eight figures. */
const FAR = 1e4;

/** A column of coordinates, with four decimals however large they are. */
export function placeColumn(name: string, unit: string, coordinates: readonly number[]): Column {
  const largest = coordinates.reduce((most, at) => Math.max(most, Math.abs(at)), 0);
  return { ...column(name, unit), figures: largest < FAR ? undefined : Math.min(Math.floor(Math.log10(largest)) + 5, 17) };
}

/** FDS's two rows: units, then names. */
export const header = (columns: readonly Column[]): string =>
  lines([columns.map(({ unit }) => cell(unit)).join(','), columns.map(({ heading }) => heading).join(',')]);

/** Numbers with the figures that SIG_FIGS and SIG_FIGS_EXP ask for. */
export const numbers = ({ outputs }: Case, values: readonly number[]): string =>
  values.map((value) => scientific(value, outputs.significantFigures, outputs.exponentDigits)).join(',');

/** A whole table from its columns. Those that are shorter end in empty cells. */
export function tabulate(model: Case, columns: readonly Column[], values: readonly (readonly number[])[]): string {
  const length = values.reduce((longest, { length }) => Math.max(longest, length), 0);
  const { significantFigures, exponentDigits } = model.outputs;
  const figures = values.map((_, index) => Math.max(significantFigures, columns[index]?.figures ?? 0));
  const rowAt = (row: number): string => values.map((entries, index) => scientific(entries[row], figures[index], exponentDigits)).join(',');
  return header(columns) + lines(Array.from({ length }, (_, row) => rowAt(row)));
}
