// Every measured constant behind the sharing of meshes and the predicted times. docs/partition.md tells how to measure them again.
// They decide where meshes are cut, so a change here can change the layout that `--split N` gives.
import { MOST_REPLICATED_SITES } from '@firemesh/poisson';

/** Seconds of one thread for each step in double precision, with radiation and a fire. */
export const WORK = {
  /** The bulk kernels cost as much in a solid as in the gas. */
  cell: 3.0e-7,
  /** More in a cell of gas. */
  gasCell: 0.1e-7,
  wall: 3.0e-7,
  /** For each ghost cell that another mesh fills, on the same rank or not. */
  ghost: 4.0e-7,
  mesh: 1e-4,
  /** Of the pressure solve: for a cell in the direct solve by FFT, and for a site of any level in one multigrid iteration. */
  directCell: 0.4e-7,
  siteIteration: 0.13e-7,
} as const;

/** Equal work never takes quite equal time, and each exchange waits for the later rank. This share of the compute time is lost so. */
export const JITTER = 0.08;

/** What a step sends. The levels of the pressure solve follow from the layout. */
export const TRAFFIC = {
  /** Exchanges with the neighbours outside the pressure solve, and the bytes for each ghost cell in all of them. */
  haloExchanges: 9,
  haloBytes: 280,
  /** Sums and maxima over all ranks, with about this many bytes for each mesh. */
  sums: 7,
  sumBytes: 24,
  /** Multigrid iterations, of both stages together. */
  iterations: 9,
  /** Its sums: in a step, and more for each iteration. */
  solveSums: 16,
  sumsPerIteration: 2,
  /** Halo exchanges in each visit to the finest level, and to a coarser one that is still spread over the ranks. */
  finestExchanges: 3,
  coarseExchanges: 4,
  /** The levels from this one down are visited twice in a cycle. */
  twiceVisited: 3,
} as const;

export interface Network {
  /** Seconds from the start of an exchange until a small message has arrived. */
  readonly latency: number;
  /** Seconds of a rank's time for each message that it sends and receives. */
  readonly overhead: number;
  /** Bytes per second for each rank. */
  readonly bandwidth: number;
  /** The largest level of the pressure solve that every rank holds whole. */
  readonly replicatedSites: number;
}

export const NETWORKS = {
  local: { latency: 5e-5, overhead: 1e-5, bandwidth: 3e9, replicatedSites: MOST_REPLICATED_SITES.memory },
  /** Not measured: 10 Gbit/s Ethernet, shared by the eight ranks of a host, and 50 µs more for the wire and the switch. */
  lan: { latency: 3e-4, overhead: 1e-4, bandwidth: 1.25e9 / 8, replicatedSites: MOST_REPLICATED_SITES.network },
} as const satisfies Record<string, Network>;
