// From the gas to the levels of a 3-D smoke file, a plane at a time. Single precision is ample for values that end in one byte.
import type { Axis, SmokeOutput } from '@firemesh/case';
import { shifted } from '@firemesh/engine';
import { clamp, type Kernel, lanes, loop, reals, reduction, sum, when } from '@firemesh/kernel';
import type { Simulation } from '@firemesh/solver';
import { type GasQuantity, readCell, spansSeams } from '../quantities/gas.kernel.ts';
import { meshAt } from '../sampling/cell-kernels.kernel.ts';
import { FULL_SCALE } from './runs.ts';

/** The layers of ghosts that count in the mean at a node. */
export const marginOf = ({ quantity }: SmokeOutput): number => Number(spansSeams(quantity.name));

/**
 * Writes, for a plane with one layer of ghosts, each cell's excess over the bottom of the scale and a weight of 1 for gas. Returns the
 * largest excess. Takes (mesh description, k, f32 excesses, f32 weights, radiative fraction, and for each of the six sides 0 if it
 * is a cut or else 1).
 */
export function smokeCellKernel(simulation: Simulation, output: SmokeOutput): Kernel {
  const { gas } = simulation;
  const { quantity, scale } = output;
  const [bottom, margin] = ['range' in scale ? scale.range[0] : 0, marginOf(output)];
  const name = `smoke cells ${quantity.name} ${JSON.stringify(quantity.options)} ${bottom} ${gas.pressurised}`;
  return gas.workspace.compiler.kernel(
    { name, precision: 'single', parameters: ['integer', 'integer', 'integer', 'integer', 'real', ...Array(6).fill('integer')] },
    (description, k, excesses, weights, radiativeFraction, ...sides) => {
      const mesh = meshAt(gas, description);
      const [width, depth, height] = mesh.shape.cells;
      const largest = reduction('maximum');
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
        const [x, y, z] = [0, 2, 4].map((side) => sides[side + end] > 0);
        when(x, () => loop(-1, depth + 1, (j) => screen(isBelow ? -1 : width, j, 0, isBelow)));
        when(y, () => loop(-1, width + 1, (i) => screen(i, isBelow ? -1 : depth, 1, isBelow)));
        when(z && (isBelow ? k < 0 : k >= height), () => loop(-1, depth + 1, (j) => lanes(-1, width + 1, (i) => screen(i, j, 2, isBelow))));
      });
      return largest.result();
    },
  );
}

/**
 * The level of each node between two planes of cells, from the mean x of the gas round it times a factor: 254 (1 - exp(-x)) rounded for
 * opacity, or else 254 x rounded down. Returns the highest level before rounding.
 * Takes (f32 excesses and weights below, those above, nodes along x and y, f32 levels, factor).
 */
export const smokeNodeKernel = ({ workspace }: Simulation, opacity: boolean): Kernel =>
  workspace.compiler.kernel(
    { name: `smoke nodes ${opacity}`, precision: 'single', parameters: [...Array(7).fill('integer'), 'real'] },
    (lowerExcesses, lowerWeights, upperExcesses, upperWeights, width, depth, levels, factor) => {
      const highest = reduction('maximum');
      loop(0, depth, (j) =>
        lanes(0, width, (i) => {
          const corners = [0, 1, width + 1, width + 2].map((offset) => i + (width + 1) * j + offset);
          const total = (...planes: number[]): number =>
            sum(planes.map((plane) => sum(corners.map((corner) => reals('f32', plane).get(corner)))));
          const mean = Math.max(0, (factor * total(lowerExcesses, upperExcesses)) / Math.max(total(lowerWeights, upperWeights), 1));
          const level = FULL_SCALE * (opacity ? 1 - Math.exp(-mean) : Math.min(mean, 1));
          reals('f32', levels).set(i + width * j, Math.floor(opacity ? level + 0.5 : level));
          highest.add(level);
        }),
      );
      return highest.result();
    },
  );
