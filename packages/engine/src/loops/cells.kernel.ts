// The loops of the bulk kernels. Lanes run along x.
import { type Axis, GHOSTS } from '@firemesh/grid';
import { lanes, loop, when } from '@firemesh/kernel';
import { cellAt, OWN, type Reach, reachOfFaces, type Site, slotAt, WITH_GHOSTS } from '../fields/place.kernel.ts';
import type { Slab } from '../fields/store.ts';

/** A row that goes beyond the mesh's cells must say so by its reach. */
export function forRow(
  { shape, base }: Slab,
  { j, k, from = 0, to = shape.cells[0], reach = OWN }: { j: number; k: number; from?: number; to?: number; reach?: Reach },
  body: (site: Site, i: number) => void,
): void {
  lanes(from, to, (i) => body(cellAt(shape, base, i, j, k, reach), i));
}

export function forPlane(slab: Slab, k: number, body: (site: Site) => void): void {
  loop(slab.rows.first, slab.rows.end, (j) => forRow(slab, { j, k }, body));
}

export function forCells(slab: Slab, body: (site: Site) => void): void {
  loop(slab.first, slab.end, (k) => forPlane(slab, k, body));
}

/** Runs the body on every face of the slab, the mesh's lower boundary too, a row of each component at a time. */
export function forFaces(slab: Slab, body: (site: Site, axis: Axis, i: number) => void): void {
  const { axes } = slab.shape;
  const { rows } = slab;
  loop(slab.first === 0 ? -1 : slab.first, slab.end, (k) =>
    loop(axes.includes(1) && rows.first === 0 ? -1 : rows.first, rows.end, (j) => {
      for (const axis of axes) {
        when((axis === 1 || j >= 0) && (axis === 2 || k >= 0), () => {
          forRow(slab, { j, k, from: axis === 0 ? -1 : 0, reach: reachOfFaces(axis) }, (site, i) => body(site, axis, i));
        });
      }
    }),
  );
}

/** The slab's planes, and `depth` more at either end of the mesh. */
export const withGhostPlanes = ({ shape, first, end }: Slab, depth: number): [number, number] => [
  first === 0 ? -depth : first,
  end === shape.cells[2] ? end + depth : end,
];

/** Every element of the slab that a stencil reads: its cells, their ghosts and, with the mesh's last row, the slots. */
export function forElementsAndSlots(slab: Slab, depth: number, body: (site: Site) => void): void {
  const { shape, base, rows } = slab;
  const hasLastRow = rows.end === shape.cells[1];
  const from = rows.first === 0 ? 0 : (rows.first + GHOSTS) * shape.strides[1];
  const to = hasLastRow ? shape.strides[2] : (rows.end + GHOSTS) * shape.strides[1];
  loop(...withGhostPlanes(slab, depth), (k) => {
    const corner = cellAt(shape, base, -GHOSTS, -GHOSTS, k, WITH_GHOSTS);
    lanes(from, to, (offset) => body({ ...corner, index: corner.index + offset }));
  });
  if (shape.length === shape.firstSlot) return;
  when(hasLastRow && slab.end === shape.cells[2], () =>
    lanes(shape.firstSlot, shape.length, (slot) => body(slotAt(shape, base, slot, WITH_GHOSTS))),
  );
}

/** Rows of scratch may be written whole vectors at a time, which spares the code for a remainder. */
export const roundedUp = (count: number): number => 4 * Math.ceil(count / 4);
