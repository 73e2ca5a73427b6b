// The loops over chosen walls.
import { BLOCK } from '@firemesh/engine';
import { accumulator, ADDRESS, type Arguments, INTEGER, integers, lanes, listOf, named, REAL, reals, sum } from '@firemesh/kernel';
import { emissivityOf, type SampledWall, type Simulation } from '@firemesh/solver';
import { readingKernel } from './cell-kernels.kernel.ts';
import { sharedByInputs } from './sharing.ts';

/** The entries from `first` up to `end` of a table of i32 walls, and of their f64 values. */
const WALL_ENTRIES = { walls: ADDRESS, values: ADDRESS, first: INTEGER, end: INTEGER };

const FACES = {
  list: BLOCK,
  cells: BLOCK,
  strides: listOf(3, INTEGER),
  entries: WALL_ENTRIES,
  surface: named(['emissivity', 'extraRadiation', 'solid', 'conducts', 'roughness'], REAL),
};

export type WallKernel = (given: Arguments<typeof FACES>) => number;

/** Reads some walls of one surface. */
export const wallKernel = (
  { gas, walls: { columns }, workspace }: Simulation,
  name: string,
  read: (wall: SampledWall) => number,
): WallKernel =>
  readingKernel(gas, { name: `${name} on walls`, parameters: FACES }, ({ list, cells, strides, entries, surface }) => {
    const shape = { ...workspace.meshes[0].shape, strides: [1, strides[1], strides[2]] as const };
    lanes(entries.first, entries.end, (entry) => {
      const item = { ...list, index: integers(entries.walls).get(entry) };
      const cell = { ...cells, shape, index: columns.cell.get(item), plane: 0 };
      const emissivity = emissivityOf(columns, item, surface.emissivity);
      reals('f64', entries.values).set(entry, read({ ...surface, gas, columns, item, cell, emissivity }));
    });
  });

/** All arrays are f64. */
const TOTALS = { values: ADDRESS, weights: ADDRESS, count: INTEGER, results: ADDRESS, sign: REAL, range: listOf(2, REAL) };

/** Writes the sums of weight times value and of weight over the values within a range, and the largest of sign times value. */
export const totalKernel = sharedByInputs(({ workspace }) =>
  workspace.compiler.define(
    { name: 'totals over walls', precision: 'double', parameters: TOTALS },
    ({ values, weights, count, results, sign, range: [lowest, highest] }) => {
      const totals = [accumulator('sum'), accumulator('sum'), accumulator('maximum')];
      lanes(0, count, (entry) => {
        const value = reals('f64', values).get(entry);
        const weight = value >= lowest && value <= highest ? reals('f64', weights).get(entry) : 0;
        [weight * value, weight, sign * value].forEach((term, column) => totals[column].add(term));
      });
      totals.forEach((total, column) => reals('f64', results).set(column, total.result()));
    },
  ),
);

/** The walls that meet at a node of a boundary file. */
export const NODE_WALLS = 4;

/** The f64 values of walls; and for each of `count` nodes its i32 entries among them, the f32 inverse of their count and its f64 value. */
const CORNERS = { values: ADDRESS, entries: ADDRESS, shares: ADDRESS, count: INTEGER, nodes: ADDRESS, kept: REAL, scale: REAL };

/** Sets each node to `kept` times itself plus `scale` times the mean of its walls. */
export const cornerKernel = sharedByInputs(({ workspace }) =>
  workspace.compiler.define(
    { name: 'corners of walls', precision: 'double', parameters: CORNERS },
    ({ values, entries, shares, count, nodes, kept, scale }) =>
      lanes(0, count, (node) => {
        const walls = Array.from({ length: NODE_WALLS }, (_, wall) => integers(entries).get(NODE_WALLS * node + wall));
        const total = sum(walls.map((wall) => reals('f64', values).get(wall)));
        reals('f64', nodes).set(node, kept * reals('f64', nodes).get(node) + scale * total * reals('f32', shares).get(node));
      }),
  ),
);
