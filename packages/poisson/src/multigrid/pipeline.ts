// Runs several sweeps through a mesh as one wave, each a plane or two behind the last, so that their data stays in the processor's cache.
import type { Piece } from '@firemesh/grid';
import type { StoredMesh } from '../levels/storage.ts';
import type { Step } from '../sharing.ts';

/** Planes of one mesh on one level. */
export interface LevelPiece extends Piece {
  readonly stored: StoredMesh;
}

/** Work on a plane that needs the sweep before it to be done on that plane and its two neighbours. */
export interface Sweep {
  (piece: LevelPiece): Step[];
  /** It takes the planes in the pairs that make up a plane of the next level. */
  readonly paired?: boolean;
}

/** The wave advances by about this many sites at a time. */
const STRIDE = 12_000;

/**
 * Call the steps after a barrier. Next to another thread's piece the wave leaves a wedge, which is filled after a barrier, so every node
 * sees the same values as if each sweep had been finished before the next began. `everyones` are the pieces of all threads.
 */
export function pipeline(pieces: readonly LevelPiece[], everyones: readonly LevelPiece[], sweeps: readonly Sweep[], barrier: Step): Step[] {
  let lag = -1;
  const lags = sweeps.map(({ paired }) => (lag += paired && lag % 2 === 0 ? 2 : 1));
  const planesOf = (piece: LevelPiece): number => piece.stored.lattice.cells[2];
  const sweepOver = (piece: LevelPiece, index: number, first: number, end: number): Step[] =>
    first < end ? sweeps[index]({ ...piece, first, end }) : [];
  /** The planes that a sweep covers in the wave. */
  const inside = (piece: LevelPiece, index: number): number[] => {
    const first = Math.min(piece.first && piece.first + lags[index], piece.end);
    return [first, Math.max(piece.end === planesOf(piece) ? piece.end : piece.end - lags[index], first)];
  };

  const steps: Step[] = [];
  for (const piece of pieces) {
    const advance = 2 * Math.ceil(STRIDE / (2 * piece.stored.lattice.plane));
    for (let front = piece.first; front - lag < piece.end; front += advance) {
      lags.forEach((behind, index) => {
        const [first, end] = inside(piece, index);
        steps.push(...sweepOver(piece, index, Math.max(first, front - behind), Math.min(end, front + advance - behind)));
      });
    }
  }
  const upper = everyones.filter(({ first }) => first > 0);
  if (!upper.length || lag < 1) return steps;

  // Where wedges do not meet, the thread above each cut fills it on both sides. Otherwise each fills its own planes, sweep by sweep.
  if (upper.every((piece) => piece.end === planesOf(piece) || piece.end - piece.first > 2 * lag)) {
    return steps.concat(
      barrier,
      pieces
        .filter(({ first }) => first > 0)
        .flatMap((piece) =>
          lags.flatMap((behind, index) => sweepOver(piece, index, Math.max(piece.first - behind, 0), inside(piece, index)[0])),
        ),
    );
  }
  return steps.concat(
    lags.flatMap((behind, index) =>
      (behind ? [barrier] : []).concat(
        pieces.flatMap((piece) => {
          const [first, end] = inside(piece, index);
          return [...sweepOver(piece, index, piece.first, first), ...sweepOver(piece, index, end, piece.end)];
        }),
      ),
    ),
  );
}
