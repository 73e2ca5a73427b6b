// Runs several sweeps through a mesh as one wave, each a plane or two behind the last, so that their data stays in the processor's cache.
import type { Piece } from '@firemesh/grid';
import type { StoredMesh } from '../levels/storage.ts';
import type { Step } from '../sharing.ts';

/** Planes of one mesh on one level. */
export interface Slab extends Piece {
  readonly stored: StoredMesh;
}

/** Work on a plane that needs the sweep before it to be done on that plane and its two neighbours. */
export interface Sweep {
  (slab: Slab): Step[];
  /** It takes the planes in the pairs that make up a plane of the next level. */
  readonly paired?: boolean;
}

/** The wave advances by about this many sites at a time. */
const STRIDE = 12_000;

/**
 * Call the steps after a barrier. Next to another thread's slab the wave leaves a wedge, which is then filled sweep by sweep, with
 * a barrier before each. Every node sees the same values as if each sweep had been finished before the next began.
 */
export function pipeline(slabs: readonly Slab[], sweeps: readonly Sweep[], barrier: Step): Step[] {
  let lag = -1;
  const lags = sweeps.map(({ paired }) => (lag += paired && lag % 2 === 0 ? 2 : 1));
  const wave: Step[] = [];
  const wedges = sweeps.map((): Step[] => []);
  for (const slab of slabs) {
    const { cells, plane } = slab.stored.lattice;
    const part = (index: number, first: number, end: number): Step[] => (first < end ? sweeps[index]({ ...slab, first, end }) : []);
    const ranges = lags.map((behind) => {
      const first = Math.min(slab.first && slab.first + behind, slab.end);
      return [first, Math.max(slab.end === cells[2] ? slab.end : slab.end - behind, first)];
    });
    const advance = 2 * Math.ceil(STRIDE / (2 * plane));
    for (let front = slab.first; front - lag < slab.end; front += advance) {
      ranges.forEach(([first, end], index) =>
        wave.push(...part(index, Math.max(first, front - lags[index]), Math.min(end, front + advance - lags[index]))));
    }
    ranges.forEach(([first, end], index) => wedges[index].push(...part(index, slab.first, first), ...part(index, end, slab.end)));
  }
  return wave.concat(wedges.slice(1).flatMap((steps) => [barrier, ...steps]));
}
