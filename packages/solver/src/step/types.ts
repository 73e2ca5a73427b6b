import type { Case } from '@firemesh/case';
import type { SavedState } from '@firemesh/engine';
import type { Team } from '@firemesh/grid';
import type { Backend } from '@firemesh/kernel';

export interface SimulationOptions {
  readonly model: Case;
  /** The rank of each mesh. Every rank has at least one. */
  readonly assignment: readonly number[];
  readonly team: Team;
  /** From `createMemory` of the kernel package: one for each rank, shared by its threads. */
  readonly memory: WebAssembly.Memory;
  readonly precision: 'double' | 'single';
  /** Overrides the case's choice. */
  readonly preconditioner?: 'fft' | 'multigrid';
  /** How the kernels run: as WebAssembly by default, which traps an access beyond the memory. */
  readonly backend?: Backend;
  /** What `Simulation.state` gave in an earlier run, to go on from. */
  readonly saved?: SavedState;
}

/** The same on every thread and rank. */
export interface StepReport {
  readonly step: number;
  /** On the user's clock (s), as is the step's length. */
  readonly time: number;
  readonly stepLength: number;
  readonly retries: number;
  readonly courant: number;
  readonly vonNeumann: number;
  /** Conjugate-gradient iterations of both stages together. */
  readonly pressureIterations: number;
  /** The largest error in divergence times the step. */
  readonly divergenceError: number;
}
