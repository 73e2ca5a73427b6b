// A wide, low mesh has fewer planes than a large machine has cores, so its planes are cut further, into bands of rows.
import type { Shape } from './shape.ts';

/** A mesh is cut into about so many bands of planes in all, if they need not be narrower or smaller than the other two say. */
const WANTED = 256;
const FEWEST_ROWS = 16;
const FEWEST_CELLS = 2048;

/** The last band may have fewer rows. */
export interface Bands {
  readonly count: number;
  readonly rows: number;
}

/** Sums are taken band by band, so the bands depend on the shape alone. */
export function bandsOf({ cells: [columns, rows, planes] }: Shape): Bands {
  const most = Math.floor(Math.min(WANTED / planes, rows / FEWEST_ROWS, (columns * rows) / FEWEST_CELLS));
  const height = Math.ceil(rows / Math.max(most, 1));
  return { count: Math.ceil(rows / height), rows: height };
}
