import { bandsOf } from '@firemesh/grid';
import type { Slab } from '../fields/store.ts';

/** The part of a slab in one band of rows. The band may be a run-time value. */
export function stripOf<Of extends Pick<Slab, 'shape' | 'rows'>>(slab: Of, band: number): Of {
  const { rows } = bandsOf(slab.shape);
  return { ...slab, rows: { first: band * rows, end: Math.min((band + 1) * rows, slab.shape.cells[1]) } };
}
