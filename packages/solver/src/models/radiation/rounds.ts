// Which thread sweeps which bundle through which mesh.
import type { GridMesh, Workspace } from '@firemesh/grid';

/**
 * One sweep. It adds what it finds to an accumulator of its mesh. The thread with a mesh's first task uses the subset's own; any other
 * task has a spare one, which is added afterwards. The order of addition, and so every bit, is then the same for any number of threads.
 */
export interface Task {
  readonly mesh: GridMesh;
  readonly bundle: number;
  readonly accumulator: number;
  /** Whether the accumulator is to be cleared first. */
  readonly clears: boolean;
}

/** Sweeps that run side by side. */
export interface Round {
  /** This thread's. */
  readonly tasks: readonly Task[];
  /** By mesh: how many spare accumulators it fills. They follow those of the subsets. */
  readonly spares: readonly number[];
}

/** More bundles in a round would need more spare accumulators. */
const BUNDLES_PER_ROUND = 8;

export const cellCount = ({ shape: { cells } }: GridMesh): number => cells[0] * cells[1] * cells[2];

/** The rounds of each subset. */
export function planRounds({ meshes, team }: Workspace, subsets: readonly (readonly number[])[]): Round[][] {
  const cells = meshes.reduce((total, mesh) => total + cellCount(mesh), 0);
  const size = Math.max(BUNDLES_PER_ROUND, team.threads);

  function planRound(subset: number, bundles: readonly number[], isFirst: boolean): Round {
    const tasks: Task[] = [];
    const spares: number[] = [];
    let before = 0;
    for (const mesh of meshes) {
      // On a cylindrical mesh each bundle feeds the next, so one thread sweeps them all.
      const middleOf = (position: number): number => (mesh.shape.cylindrical ? bundles.length / 2 : position + 0.5);
      const threads = bundles.map((_, position) =>
        Math.floor((team.threads * (before + middleOf(position) * cellCount(mesh))) / (cells * bundles.length)),
      );
      before += bundles.length * cellCount(mesh);
      spares[mesh.index] = 0;
      bundles.forEach((bundle, position) => {
        const isSpare = threads[position] !== threads[0];
        const accumulator = isSpare ? subsets.length + spares[mesh.index]++ : subset;
        if (threads[position] === team.thread) tasks.push({ mesh, bundle, accumulator, clears: isSpare || (isFirst && position === 0) });
      });
    }
    return { tasks, spares };
  }

  return subsets.map((bundles, subset) =>
    Array.from({ length: Math.ceil(bundles.length / size) }, (_, round) =>
      planRound(subset, bundles.slice(round * size, (round + 1) * size), round === 0),
    ),
  );
}

/** How many accumulators the cells and faces of a mesh need. */
export const accumulatorCount = (rounds: readonly (readonly Round[])[], { index }: GridMesh): number =>
  rounds.length + Math.max(...rounds.flat().map(({ spares }) => spares[index]));
