// A rough time for a step, from work and seam area alone. It shares out the meshes before anything has run.
import type { Contents, Link } from '@firemesh/grid';
import { sum } from '../sum.ts';

/** Seconds of one thread for each step. Only their ratios decide anything. */
const WORK = { cell: 4.2e-7, wall: 3e-7, ghost: 4e-7, mesh: 1e-4 } as const;
/** What a ghost cell is sent in a step. */
export const GHOST_BYTES = 400;
/** Seconds for each ghost cell that another rank fills: through one machine's memory, and over a network. */
export const SEAM_COST = { local: 1.3e-7, lan: 2.5e-6 } as const;

export interface Part extends Contents {
  readonly links: readonly Link[];
}

export interface Estimate {
  /** Both are those of the slowest rank. */
  readonly seconds: number;
  readonly compute: number;
  /** The mean work of the ranks over the most. */
  readonly balance: number;
  /** The ghost cells that other ranks fill, of all ranks together. */
  readonly ghosts: number;
}

export const countGhosts = (links: readonly Link[]): number => sum(links.map(({ cells }) => cells));

/** A solid cell costs as much as one of gas. */
export const loadOf = ({ cells, walls, links }: Part): number =>
  WORK.cell * cells + WORK.wall * walls + WORK.ghost * countGhosts(links) + WORK.mesh;

/** `speeds` has the threads of each rank. */
export function estimate(parts: readonly Part[], assignment: readonly number[], speeds: readonly number[], seamCost: number): Estimate {
  const work = speeds.map(() => 0);
  const ghosts = speeds.map(() => 0);
  parts.forEach((part, index) => {
    const rank = assignment[index];
    work[rank] += loadOf(part) / speeds[rank];
    ghosts[rank] += countGhosts(part.links.filter(({ mesh }) => assignment[mesh] !== rank));
  });
  const compute = Math.max(...work);
  return {
    seconds: Math.max(...work.map((own, rank) => own + seamCost * ghosts[rank])),
    compute,
    balance: sum(parts.map(loadOf)) / sum(speeds) / compute,
    ghosts: sum(ghosts),
  };
}
