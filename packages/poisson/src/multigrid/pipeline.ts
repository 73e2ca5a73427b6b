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
 * Call the steps after a barrier. Next to another thread's slab the wave leaves a wedge, which is filled after a barrier, so every node
 * sees the same values as if each sweep had been finished before the next began. `everyones` are the slabs of all threads.
 */
export function pipeline(slabs: readonly Slab[], everyones: readonly Slab[], sweeps: readonly Sweep[], barrier: Step): Step[] {
  let lag = -1;
  const lags = sweeps.map(({ paired }) => (lag += paired && lag % 2 === 0 ? 2 : 1));
  const planesOf = (slab: Slab): number => slab.stored.lattice.cells[2];
  const part = (slab: Slab, index: number, first: number, end: number): Step[] =>
    first < end ? sweeps[index]({ ...slab, first, end }) : [];
  /** The planes that a sweep covers in the wave. */
  const inside = (slab: Slab, index: number): number[] => {
    const first = Math.min(slab.first && slab.first + lags[index], slab.end);
    return [first, Math.max(slab.end === planesOf(slab) ? slab.end : slab.end - lags[index], first)];
  };

  const steps: Step[] = [];
  for (const slab of slabs) {
    const advance = 2 * Math.ceil(STRIDE / (2 * slab.stored.lattice.plane));
    for (let front = slab.first; front - lag < slab.end; front += advance) {
      lags.forEach((behind, index) => {
        const [first, end] = inside(slab, index);
        steps.push(...part(slab, index, Math.max(first, front - behind), Math.min(end, front + advance - behind)));
      });
    }
  }
  const upper = everyones.filter(({ first }) => first > 0);
  if (!upper.length || lag < 1) return steps;

  // Where wedges do not meet, the thread above each cut fills it on both sides. Otherwise each fills its own planes, sweep by sweep.
  if (upper.every((slab) => slab.end === planesOf(slab) || slab.end - slab.first > 2 * lag)) {
    return steps.concat(
      barrier,
      slabs
        .filter(({ first }) => first > 0)
        .flatMap((slab) => lags.flatMap((behind, index) => part(slab, index, Math.max(slab.first - behind, 0), inside(slab, index)[0]))),
    );
  }
  return steps.concat(
    lags.flatMap((behind, index) =>
      (behind ? [barrier] : []).concat(
        slabs.flatMap((slab) => {
          const [first, end] = inside(slab, index);
          return [...part(slab, index, slab.first, first), ...part(slab, index, end, slab.end)];
        }),
      ),
    ),
  );
}
