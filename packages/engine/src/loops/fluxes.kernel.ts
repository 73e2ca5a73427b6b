// The divergence of fluxes that are computed on the faces.
import type { Axis } from '@firemesh/grid';
import { loop, reals, type RealType, when } from '@firemesh/kernel';
import { divergenceAlong } from '../fields/metrics.kernel.ts';
import { reachOfFaces, type Site } from '../fields/place.kernel.ts';
import type { Slab } from '../fields/store.ts';
import { forRow, roundedUp } from './cells.kernel.ts';

export interface FaceSweep {
  readonly real: RealType;
  /** How many values `face` gives. The scratch memory must have three planes for each. */
  readonly width: number;
  /** Values on the upper face of a cell, which may be a ghost. */
  face(site: Site, axis: Axis): number[];
  /** Wraps the work on the plane k; `cell` gets the divergence of each value. Strips must come in their order. */
  plane(k: number, sweep: (cell: (site: Site, divergences: number[]) => void, strip?: Slab) => void): void;
}

/** Computes each face's values once, a row at a time, so that they are still in cache when the cells on both sides need them. */
export function sweepFaces(slab: Slab, sweep: FaceSweep): void {
  const { shape, rows } = slab;
  const [columns] = shape.cells;
  const scratch = reals(sweep.real, slab.scratch);
  // The scratch memory keeps one row of faces along x, two rows along y and two planes along z.
  const rowOf = (axis: Axis, j: number, k: number): number => (axis === 0 ? 0 : axis === 1 ? 1 + (j & 1) : 3 + 2 * j + (k & 1));
  const element = (axis: Axis, i: number, j: number, k: number, value: number): number =>
    (rowOf(axis, j, k) * sweep.width + value) * roundedUp(columns + 1) + i;

  function faceRow(axis: Axis, j: number, k: number): void {
    const from = axis === 0 ? -1 : 0;
    // The faces below the slab's first plane belong to another thread.
    const reach = { ...reachOfFaces(axis), crossesThreads: axis === 2 };
    forRow(slab, { j, k, from, to: from + roundedUp(columns - from), reach }, (site, i) => {
      sweep.face(site, axis).forEach((value, number) => scratch.set(element(axis, i - from, j, k, number), value));
    });
  }

  const divergences = (site: Site, i: number, j: number, k: number): number[] =>
    Array.from({ length: sweep.width }, (_, number) =>
      shape.axes.reduce((total: number, axis) => {
        const below = element(axis, i, j - Number(axis === 1), k - Number(axis === 2), number);
        const above = element(axis, i + Number(axis === 0), j, k, number);
        return total + divergenceAlong(site, axis, scratch.get(below), scratch.get(above));
      }, 0),
    );

  // The plane and the row before the first have only their upper faces computed.
  loop(slab.first - 1 + slab.continues, slab.end, (k) => {
    loop(rows.first, rows.end, (j) => faceRow(2, j, k));
    when(k >= slab.first, () =>
      sweep.plane(k, (cell, strip = slab) => {
        const { first, end } = strip.rows;
        loop(shape.axes.includes(1) && first === rows.first ? first - 1 : first, end, (j) => {
          if (shape.axes.includes(1)) faceRow(1, j, k);
          when(j >= rows.first, () => {
            faceRow(0, j, k);
            forRow(slab, { j, k }, (site, i) => cell(site, divergences(site, i, j, k)));
          });
        });
      }),
    );
  });
}
