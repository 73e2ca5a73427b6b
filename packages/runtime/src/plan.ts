import { availableParallelism, hostname } from 'node:os';
import type { Case } from '@firemesh/case';
import { cutCase, type Layout, partition, uncutLayout } from '@firemesh/grid';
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

/** Where a rank runs, and the cores that it may use there. */
export interface Machine {
  readonly host: string;
  readonly cores: number;
}

/** All that a rank needs to take part in a run. It is plain data. */
export interface Plan extends Pick<SimulationOptions, 'model' | 'assignment' | 'precision' | 'preconditioner'> {
  /** How the user's meshes were cut into those of `model`. */
  readonly layout: Layout;
  /** One entry for each rank. */
  readonly threads: readonly number[];
  /** Whether every thread can have a core of its own. */
  readonly maySpin: boolean;
  readonly steps?: number;
}

/** Ranks that share the cores of this machine. With more ranks than cores, some have none of their own. */
export const localMachines = (ranks: number, cores = availableParallelism()): Machine[] =>
  Array.from({ length: ranks }, (_, rank) => ({ host: hostname(), cores: Math.floor((cores + ranks - 1 - rank) / ranks) }));

/** Shares out the meshes and the cores. `layout` is that of an earlier run. The notes say where the user's wishes could not be met. */
export function planRun(user: Case, options: RunOptions, machines?: readonly Machine[], layout = uncutLayout(user)): { plan: Plan; notes: string[] } {
  const model = cutCase(user, layout);
  const { assignment, ranks, notes } = partition(model, machines?.length ?? options.processes);
  const places = machines ?? localMachines(ranks);
  const cells = new Array<number>(ranks).fill(0);
  model.meshes.forEach((mesh, index) => void (cells[assignment[index]] += mesh.cells[0] * mesh.cells[1] * mesh.cells[2]));
  const threads = cells.map((count, rank) =>
    options.threads ?? Math.max(1, Math.min(places[rank].cores, Math.floor(count / FEWEST_CELLS_PER_THREAD))));
  const maySpin = threads.every((count, rank) => count <= places[rank].cores);
  const { precision, preconditioner, steps } = options;
  return { plan: { model, layout, assignment, precision, preconditioner, threads, maySpin, steps }, notes };
}
