import type { Case, Vector } from '@firemesh/case';
import type { Team } from '@firemesh/grid';
import type { SavedState } from './saving/items.ts';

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
  /** 'scalar' runs the kernels as plain JavaScript: the slow reference that tests compare with. */
  readonly backend?: 'simd' | 'scalar';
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

/** The terms of the energy budget, named as in FDS's heat release file. */
export const BUDGET_TERMS = ['HRR', 'Q_RADI', 'Q_CONV', 'Q_COND', 'Q_DIFF', 'Q_PRES', 'Q_PART', 'Q_ENTH'] as const;

/** What one mesh has gained since the run began. A rate is the difference of two ledgers over that of their `duration`s. */
export interface Ledger {
  /** Flow time (s). */
  readonly duration: number;
  /** J, in the order of BUDGET_TERMS. Q_ENTH is the gain in sensible enthalpy, which the other terms should add up to. */
  readonly energy: readonly number[];
  /** kg of each tracked species that solid surfaces and particles have given off. */
  readonly released: readonly number[];
}

/** Thrown on every thread of every rank at once, before the bad state reaches any output. */
export class Instability extends Error {
  readonly time: number;
  readonly mesh: number;
  readonly position: Vector;

  constructor(message: string, time: number, mesh: number, position: Vector) {
    super(message);
    this.time = time;
    this.mesh = mesh;
    this.position = position;
  }
}
