// The time of one step, from the layout alone. docs/partition.md gives the equations.
import type { Vector } from '@firemesh/case';
import { type Contents, gatheringRounds, type Link } from '@firemesh/grid';
import { JITTER, type Network, TRAFFIC, WORK } from './calibration.ts';

/** Predictor and corrector. */
const STAGES = 2;

export interface PartFacts extends Contents {
  readonly size: Vector;
  readonly links: readonly Link[];
}

export interface Facts {
  readonly parts: readonly PartFacts[];
  /** The axis of the one row of empty meshes, if the pressure can be solved directly. */
  readonly rowAxis?: number;
}

export interface Prediction {
  /** For one step. Compute and exchange are those of the slowest rank. */
  readonly seconds: number;
  readonly compute: number;
  readonly exchange: number;
  /** The mean work of the ranks over the most. */
  readonly balance: number;
  /** What all ranks together send their neighbours in a step. */
  readonly haloBytes: number;
  /** Rounds of messages in a step. */
  readonly swaps: number;
}

/** Rounds in which every rank comes to hold an array, of `bytes` in all. */
interface Gathering {
  readonly count: number;
  readonly bytes: number;
}

interface PressureCost {
  /** Seconds for each cell of a rank, and those that every rank spends on the gathered levels. */
  readonly perCell: number;
  readonly repeated: number;
  readonly haloExchanges: number;
  /** For each ghost cell. */
  readonly haloBytes: number;
  readonly gatherings: readonly Gathering[];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const ghostsOf = ({ links }: PartFacts): number => sum(links.map(({ cells }) => cells));

/** Seconds of a step, without the pressure solve and the seams. */
export const bulkWork = ({ cells, gasCells, walls }: Contents): number => WORK.cell * cells + WORK.gasCell * gasCells + WORK.wall * walls;

/** Each mesh tells all others two values for each mode of the cross-section, in both stages. */
function directCost({ parts }: Facts, axis: number): PressureCost {
  const modes = parts[0].cells / parts[0].size[axis];
  const gatherings = [{ count: STAGES, bytes: 8 * modes * parts.length }];
  return { perCell: WORK.directCell, repeated: 0, haloExchanges: 0, haloBytes: 0, gatherings };
}

/** Levels halve every mesh along each axis. The first that is small enough is gathered, and every rank works on it and all below. */
function multigridCost({ parts }: Facts, { replicatedSites }: Network): PressureCost {
  const { iterations, finestExchanges, coarseExchanges, twiceVisited, solveSums, sumsPerIteration, sumBytes } = TRAFFIC;
  const cells = sum(parts.map((part) => part.cells));
  const cost = { perCell: 0, repeated: 0, haloExchanges: 0, haloBytes: 0 };
  // Where even the finest level is gathered, each stage sends its source once and every rank does the whole solve.
  const isSpread = cells > replicatedSites;
  const gatherings: Gathering[] = isSpread ? [{ count: solveSums + iterations * sumsPerIteration, bytes: sumBytes * parts.length }] : [];
  for (let depth = 0, sites = Infinity; sites > parts.length; depth++) {
    sites = sum(parts.map(({ size }) => size.reduce((product, count) => product * Math.ceil(count / 2 ** depth), 1)));
    const visits = iterations * (depth >= twiceVisited ? 2 : 1);
    if (sites <= replicatedSites) {
      if (cost.repeated === 0) gatherings.push({ count: isSpread ? visits : STAGES, bytes: 4 * sites });
      cost.repeated += visits * WORK.siteIteration * sites;
    } else {
      const exchanges = visits * (depth === 0 ? finestExchanges : coarseExchanges);
      cost.perCell += (visits * WORK.siteIteration * sites) / cells;
      cost.haloExchanges += exchanges;
      cost.haloBytes += (4 * exchanges) / 4 ** depth;
    }
  }
  return { ...cost, gatherings };
}

const pressureCost = (facts: Facts, network: Network): PressureCost =>
  facts.rowAxis === undefined ? multigridCost(facts, network) : directCost(facts, facts.rowAxis);

/** Seconds of one thread for each part, and for each cell of a link between ranks: all that depends on which rank has which part. */
export function weighParts(facts: Facts, network: Network): { loads: number[]; linkCost: number } {
  const { perCell, haloBytes } = pressureCost(facts, network);
  const loads = facts.parts.map((part) => bulkWork(part) + perCell * part.cells + WORK.ghost * ghostsOf(part) + WORK.mesh);
  return { loads, linkCost: (TRAFFIC.haloBytes + haloBytes) / network.bandwidth };
}

/** `speeds` has the threads of each rank. */
export function predict(facts: Facts, assignment: readonly number[], speeds: readonly number[], network: Network): Prediction {
  const ranks = speeds.length;
  const pressure = pressureCost(facts, network);
  const { loads, linkCost } = weighParts(facts, network);
  const byRank = speeds.map(() => ({ work: 0, ghosts: 0, neighbours: new Set<number>(), abutting: new Set<number>() }));
  facts.parts.forEach(({ links }, part) => {
    const own = byRank[assignment[part]];
    own.work += loads[part] / speeds[assignment[part]];
    for (const { mesh, cells, abuts } of links.filter((link) => assignment[link.mesh] !== assignment[part])) {
      own.ghosts += cells;
      own.neighbours.add(assignment[mesh]);
      if (abuts) own.abutting.add(assignment[mesh]);
    }
  });
  const haloExchanges = byRank.some(({ ghosts }) => ghosts > 0) ? TRAFFIC.haloExchanges + pressure.haloExchanges : 0;
  const gatherings = [...pressure.gatherings, { count: TRAFFIC.sums, bytes: TRAFFIC.sumBytes * facts.parts.length }];
  const rounds = gatheringRounds(ranks);
  const gatheringTime = sum(
    gatherings.map(
      ({ count, bytes }) =>
        count *
        (sum(rounds.map((round) => network.latency + round.length * network.overhead)) + (bytes * (1 - 1 / ranks)) / network.bandwidth),
    ),
  );
  // Every exchange makes the ranks wait for the slowest, so the two maxima add up even where different ranks set them.
  const compute = Math.max(...byRank.map(({ work }, rank) => work + pressure.repeated / speeds[rank]));
  // The pressure's stencil reaches across faces only.
  const exchange =
    (ranks > 1 ? JITTER * compute : 0) +
    gatheringTime +
    haloExchanges * network.latency +
    Math.max(
      ...byRank.map(
        ({ ghosts, neighbours, abutting }) =>
          (TRAFFIC.haloExchanges * neighbours.size + pressure.haloExchanges * abutting.size) * network.overhead + ghosts * linkCost,
      ),
    );
  return {
    seconds: compute + exchange,
    compute,
    exchange,
    balance: sum(loads) / sum(speeds) / Math.max(...byRank.map(({ work }) => work)),
    haloBytes: sum(byRank.map(({ ghosts }) => ghosts)) * (TRAFFIC.haloBytes + pressure.haloBytes),
    swaps: haloExchanges + rounds.length * sum(gatherings.map(({ count }) => count)),
  };
}
