// From the gas to the levels of a 3-D smoke file, a plane at a time. Single precision is ample for values that end in one byte.
import type { Axis, SmokeOutput } from '@firemesh/case';
import { shifted } from '@firemesh/engine';
import {
  accumulator,
  ADDRESS,
  type Address,
  type Arguments,
  BOOLEAN,
  clamp,
  INTEGER,
  lanes,
  listOf,
  loop,
  REAL,
  reals,
  sum,
  when,
} from '@firemesh/kernel';
import { type GasQuantity, readCell, spansSeams } from '../quantities/gas.kernel.ts';
import { meshAt, readingKernel } from '../sampling/cell-kernels.kernel.ts';
import { sharedByInputs } from '../sampling/sharing.ts';
import { FULL_SCALE } from './runs.ts';

/** The layers of ghosts that count in the mean at a node. */
export const marginOf = ({ quantity }: SmokeOutput): number => Number(spansSeams(quantity.name));

/** The f32 values of a plane of cells with one layer of ghosts: the excess over the bottom of the scale, and a weight of 1 for gas. */
const CELL_PLANE = { excesses: ADDRESS, weights: ADDRESS };
export type CellPlane = Arguments<typeof CELL_PLANE>;

/** Along each axis, `sides` tells whether the lower and the upper side of the mesh are the user's, and not cuts. */
const CELLS = { description: ADDRESS, k: INTEGER, into: CELL_PLANE, radiativeFraction: REAL, sides: listOf(3, listOf(2, BOOLEAN)) };

/** Fills a plane of cells, and returns the largest excess. */
export const smokeCellKernel = sharedByInputs((simulation, output: SmokeOutput) => {
  const { gas } = simulation;
  const { quantity, scale } = output;
  const bottom = 'range' in scale ? scale.range[0] : 0;
  const margin = marginOf(output);
  return readingKernel(
    gas,
    { name: `${quantity.name} as smoke`, precision: 'single', parameters: CELLS },
    ({ description, k, into: { excesses, weights }, radiativeFraction, sides }) => {
      const mesh = meshAt(gas, description);
      const [width, depth, height] = mesh.shape.cells;
      const largest = accumulator('maximum');
      loop(-margin, depth + margin, (j) =>
        lanes(-margin, width + margin, (i) => {
          const site = mesh.siteAt(i, j, k);
          const isGas = gas.flags.isGas(site);
          const excess = isGas ? clamp(readCell(simulation, quantity as GasQuantity, site, radiativeFraction) - bottom, -1e30, 1e30) : 0;
          const entry = i + 1 + (width + 2) * (j + 1);
          reals('f32', excesses).set(entry, excess);
          reals('f32', weights).set(entry, isGas ? 1 : 0);
          largest.add(excess);
        }),
      );
      if (margin === 0) return largest.result();
      // A wall on a seam hides the ghost behind it.
      const screen = (i: number, j: number, axis: Axis, isBelow: boolean): void => {
        const site = mesh.siteAt(i, j, k);
        const isOpen = gas.flags.flows(isBelow ? site : shifted(site, axis, -1), axis);
        const entry = i + 1 + (width + 2) * (j + 1);
        for (const plane of [excesses, weights]) reals('f32', plane).set(entry, isOpen ? reals('f32', plane).get(entry) : 0);
      };
      [true, false].forEach((isBelow, end) => {
        const [x, y, z] = sides.map((ends) => ends[end]);
        when(x, () => loop(-1, depth + 1, (j) => screen(isBelow ? -1 : width, j, 0, isBelow)));
        when(y, () => loop(-1, width + 1, (i) => screen(i, isBelow ? -1 : depth, 1, isBelow)));
        when(z && (isBelow ? k < 0 : k >= height), () => loop(-1, depth + 1, (j) => lanes(-1, width + 1, (i) => screen(i, j, 2, isBelow))));
      });
      return largest.result();
    },
  );
});

/** `width` and `depth` count nodes, whose levels are f32. */
const NODES = { lower: CELL_PLANE, upper: CELL_PLANE, width: INTEGER, depth: INTEGER, levels: ADDRESS, factor: REAL };

/**
 * The level of each node between two planes of cells, from the mean x of the gas round it times a factor: 254 (1 - exp(-x)) rounded for
 * opacity, or else 254 x rounded down. Returns the highest level before rounding.
 */
export const smokeNodeKernel = sharedByInputs(({ workspace }, opacity: boolean) =>
  workspace.compiler.define(
    { name: 'smoke nodes', precision: 'single', parameters: NODES },
    ({ lower, upper, width, depth, levels, factor }) => {
      const highest = accumulator('maximum');
      loop(0, depth, (j) =>
        lanes(0, width, (i) => {
          const corners = [0, 1, width + 1, width + 2].map((offset) => i + (width + 1) * j + offset);
          const total = (...planes: Address[]): number =>
            sum(planes.map((plane) => sum(corners.map((corner) => reals('f32', plane).get(corner)))));
          const mean = Math.max(0, (factor * total(lower.excesses, upper.excesses)) / Math.max(total(lower.weights, upper.weights), 1));
          const level = FULL_SCALE * (opacity ? 1 - Math.exp(-mean) : Math.min(mean, 1));
          reals('f32', levels).set(i + width * j, Math.floor(opacity ? level + 0.5 : level));
          highest.add(level);
        }),
      );
      return highest.result();
    },
  ),
);
