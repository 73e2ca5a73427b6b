import { availableParallelism } from 'node:os';
import type { Case } from '@firemesh/case';
import { partition } from '@firemesh/grid';
import type { SimulationOptions } from '@firemesh/solver';

/** With fewer cells, a thread spends more at barriers than it saves. */
const FEWEST_CELLS_PER_THREAD = 3000;

export interface RunOptions extends Pick<SimulationOptions, 'precision' | 'preconditioner'> {
  readonly processes: number;
  /** For each process. */
  readonly threads?: number;
  /** Ends the run normally after this many steps. */
  readonly steps?: number;
  /** How many meshes to cut the user's into. */
  readonly split?: number;
  /** Whether to go on from the checkpoint in the folder. With 'if-present', a run that finds none starts from the beginning. */
  readonly restart?: 'required' | 'if-present';
}

/** All that a rank needs to take part in a run. It is plain data. */
export interface Plan extends Pick<SimulationOptions, 'model' | 'assignment' | 'precision' | 'preconditioner'> {
  /** One entry for each rank. */
  readonly threads: readonly number[];
  /** Whether every thread can have a core of its own. */
  readonly maySpin: boolean;
  readonly steps?: number;
}

/** Shares out the meshes and the cores. The notes say where the user's wishes could not be met. */
export function planRun(model: Case, options: RunOptions, cores = availableParallelism()): { plan: Plan; notes: string[] } {
  const { assignment, ranks, notes } = partition(model, options.processes);
  const cells = new Array<number>(ranks).fill(0);
  model.meshes.forEach((mesh, index) => void (cells[assignment[index]] += mesh.cells[0] * mesh.cells[1] * mesh.cells[2]));
  const threads = cells.map((count, rank) => {
    const share = Math.floor((cores + ranks - 1 - rank) / ranks);
    return options.threads ?? Math.max(1, Math.min(share, Math.floor(count / FEWEST_CELLS_PER_THREAD)));
  });
  const maySpin = threads.reduce((sum, count) => sum + count) <= cores;
  const { precision, preconditioner, steps } = options;
  return { plan: { model, assignment, precision, preconditioner, threads, maySpin, steps }, notes };
}
