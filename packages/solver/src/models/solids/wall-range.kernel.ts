// The walls that one call of a solid's kernel works on, and where their state lies.
import { BLOCK, type Block, Field, type LaneArray } from '@firemesh/engine';
import { type Arguments, INTEGER } from '@firemesh/kernel';

/** The walls of a list from `first` to before `end`, all of one group. Row r of wall w is the element r * pitch + w of `rows`. */
export const WALL_RANGE = { list: BLOCK, first: INTEGER, end: INTEGER, rows: BLOCK };
export type WallRange = Arguments<typeof WALL_RANGE>;

/** The rows of all solids, as the scheduler knows them. */
export const SOLID_ROWS = new Field('f64', 0, { resource: 'solids.rows' });

/** The state of the solid behind a wall, by row. The first rows are the temperatures of its nodes (K). */
export const stateOf = (rows: Block, wall: number): LaneArray => ({
  get: (row) => SOLID_ROWS.get({ ...rows, index: row * rows.pitch + wall }),
  set: (row, value) => SOLID_ROWS.set({ ...rows, index: row * rows.pitch + wall }, value),
});
