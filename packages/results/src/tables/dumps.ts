// Whole fields as text, in the form that CSVF reads: the bounds of the indices, and then a row for each cell, x fastest.
import type { FieldDump } from '@firemesh/instruments';
import type { Files, Writing } from '../files.ts';
import { corners } from '../smokeview/records.ts';
import { lines } from '../text.ts';

const STEMS = { velocities: 'uvw', temperatures: 'tmp', species: 'spec' } as const;
/** Rows that are turned into bytes together. */
const ROWS_TOGETHER = 8192;

/** Each number has the fewest digits that read back as the same bits. */
export function* writeDump(files: Files, { field, number, mesh, bounds, columns }: FieldDump): Writing {
  const suffix = `_${STEMS[field]}_t${number}_m${mesh + 1}.csv`;
  files.put(suffix, lines([corners(bounds).join(',')]));
  for (let first = 0; first < columns[0].length; first += ROWS_TOGETHER) {
    const length = Math.min(ROWS_TOGETHER, columns[0].length - first);
    const pieces = columns.map((column) => column.slice(first, first + length));
    const row = (cell: number): string => pieces.map((piece) => (Number.isFinite(piece[cell]) ? piece[cell] : 0)).join(',');
    files.append(suffix, Buffer.from(lines(Array.from({ length }, (_, cell) => row(cell)))));
    yield;
  }
}
