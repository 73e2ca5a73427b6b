import { hostname } from 'node:os';
import type { Case } from '@firemesh/case';
import { cutCase, type Layout } from '@firemesh/grid';
import { nativeObstacle } from '@firemesh/kernel';
import type { SimulationOptions } from '@firemesh/solver';
import { chooseBackends, type RunBackend } from './backends.ts';
import { countCores } from './launch/machine.ts';
import { arrange, type Arrangement, type Wishes } from './partition/arrange.ts';
import { partOfParent } from './partition/inner-ranks.ts';
import type { TrialTask } from './replay/trial-task.ts';

/** With fewer cells, a thread spends more at barriers than it saves. */
const FEWEST_CELLS_PER_THREAD = 3000;

export interface RunOptions extends Pick<SimulationOptions, 'precision' | 'preconditioner'> {
  readonly processes: number;
  /** For each process. */
  readonly threads?: number;
  /** For all ranks whose machines allow it. */
  readonly backend?: RunBackend;
  /** Ends the run normally after this many steps. */
  readonly steps?: number;
  /** How many meshes to cut the user's into. */
  readonly split?: number;
  /** Cuts and shares them just so instead. */
  readonly arrangement?: Omit<Arrangement, 'notes'>;
  readonly trial?: TrialTask;
  /** Whether to go on from the checkpoint in the folder. With 'if-present', a run that finds none starts from the beginning. */
  readonly restart?: 'required' | 'if-present';
}

/** Where a rank runs, and the cores that it may use there. */
export interface Machine {
  readonly host: string;
  readonly cores: number;
  /** Why it cannot run native kernels, if it cannot. Rank 0 finds that out for itself. */
  readonly nativeObstacle?: string;
  /** Bytes. */
  readonly memory?: number;
}

/** All that a rank needs to take part in a run. It is plain data. */
export interface Plan extends Pick<SimulationOptions, 'model' | 'assignment' | 'precision' | 'preconditioner'> {
  /** How the user's meshes were cut into those of `model`. */
  readonly layout: Layout;
  /** One entry for each rank. */
  readonly threads: readonly number[];
  readonly backends: readonly RunBackend[];
  /** By rank: the launched rank that starts it, or else itself. Absent if none starts any. */
  readonly parents?: readonly number[];
  /** Whether every thread can have a core of its own. */
  readonly maySpin: boolean;
  readonly steps?: number;
  readonly trial?: TrialTask;
}

/** Ranks that share the cores of this machine. With more ranks than cores, some have none of their own. */
export const localMachines = (ranks: number, cores = countCores()): Machine[] =>
  Array.from({ length: ranks }, (_, rank) => ({ host: hostname(), cores: Math.floor((cores + ranks - 1 - rank) / ranks) }));

/**
 * Cuts and shares out the meshes, and the cores. Without `machines` the ranks are ours to start, here. `layout` is that of an earlier
 * run, which is kept. The notes tell the layout, and where the user's wishes could not be met.
 */
export function planRun(user: Case, options: RunOptions, machines?: readonly Machine[], layout?: Layout): { plan: Plan; notes: string[] } {
  const { precision, preconditioner, steps, split, trial } = options;
  const coresOf = (ranks: number): number[] => (machines ?? localMachines(ranks)).slice(0, ranks).map(({ cores }) => cores);
  const wishes: Wishes = {
    ranks: machines?.length ?? options.processes,
    mayAddRanks: true,
    rooms: machines?.map(({ memory = Infinity }) => memory),
    isLocal: !machines?.some(({ host }) => host !== machines[0].host),
    speedsOf: (ranks) => coresOf(ranks).map((cores) => Math.max(1, Math.min(cores, options.threads ?? cores))),
    precision,
    split,
    layout,
  };
  const { notes, ...arrangement } = options.arrangement ? { ...options.arrangement, notes: [] } : arrange(user, wishes);
  const model = cutCase(user, arrangement.layout);
  const cells: number[] = [];
  arrangement.assignment.forEach(
    (rank, mesh) => void (cells[rank] = (cells[rank] ?? 0) + model.meshes[mesh].cells.reduce((a, b) => a * b)),
  );
  // Processes that were added for their memory divide the cores, and the threads that were asked for.
  const { parents } = arrangement;
  const cores = parents?.map((parent, rank) => partOfParent(parents, rank, machines![parent].cores)) ?? coresOf(cells.length);
  const askedOf = (rank: number, asked: number): number =>
    parents ? partOfParent(parents, rank, asked) : Math.floor(asked * Math.min(wishes.ranks / cells.length, 1));
  const threads = cells.map((count, rank) =>
    Math.max(1, options.threads ? askedOf(rank, options.threads) : Math.min(cores[rank], Math.floor(count / FEWEST_CELLS_PER_THREAD))),
  );
  const maySpin = threads.every((count, rank) => count <= cores[rank]);
  const obstacleOf = (rank: number): string | undefined => {
    const launched = parents?.[rank] ?? rank;
    return machines && launched > 0 ? machines[launched].nativeObstacle : nativeObstacle();
  };
  const { backends, notes: fallbacks } = chooseBackends(threads.length, obstacleOf, options.backend);
  return {
    plan: { model, ...arrangement, precision, preconditioner, threads, backends, maySpin, steps, trial },
    notes: [...notes, ...fallbacks],
  };
}
