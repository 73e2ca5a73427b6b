// The wavelet error measure (FDS User's Guide, "A Posteriori Mesh Quality Metrics").
import type { Axis } from '@firemesh/case';
import { shifted } from '@firemesh/engine';
import type { Cell, Reader } from './cell.kernel.ts';

/** Four values that differ by less than this share of their size are level. */
const LEVEL = 1e-6;

/** From the Haar transform of four values scaled to the range 0 to 1: 0 for a line or a hump, 1 for a step and 2 for a zigzag. */
function haarError(values: readonly number[]): number {
  const least = Math.min(...values);
  const most = Math.max(...values);
  const [first, second, third, fourth] = values.map((value) => (value - least) / (most - least));
  const fine = Math.abs(first - second + third - fourth) / 2;
  const coarse = Math.abs(first + second - third - fourth) / 4;
  const error = Math.abs(fine - coarse) / ((first + second + third + fourth) / 4);
  return most - least > LEVEL * Math.max(Math.abs(least), Math.abs(most), LEVEL) ? error : 0;
}

/**
 * The largest along any axis, over the cell, the two before it and the one after. Lines that meet a wall or leave the mesh are left out.
 */
export function waveletError(cell: Cell, read: Reader): number {
  const { gas, site } = cell;
  const along = (axis: Axis): number => {
    const fits = site.cell[axis] >= 2 && site.cell[axis] < site.shape.cells[axis] - 1;
    const line = [-2, -1, 0, 1].map((steps) => ({
      ...site,
      ...shifted(site, axis, steps),
      cell: site.cell.map((place, other) => place + (other === axis ? steps : 0)),
    }));
    const isGas = line.slice(0, -1).reduce((all: boolean, face) => all && gas.flags.conducts(face, axis), fits);
    return isGas ? haarError(line.map((each) => read({ ...cell, site: each }))) : 0;
  };
  return Math.max(...site.shape.axes.map(along));
}
