// A rank that a launcher has started may hold more than one process can. It then starts inner ranks, and divides its share with them.

/** Processes are even if none is meant to hold less than this share of the mean. */
const EVEN = 0.9;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The share of the case for each rank: by its speed, but no more than its entry in `most`. Those must add up to 1 or more. */
export function sharesWithin(speeds: readonly number[], most: readonly number[]): number[] {
  const shares: number[] = [];
  let left = 1;
  let speedLeft = sum(speeds);
  for (const rank of [...speeds.keys()].sort((a, b) => most[a] / speeds[a] - most[b] / speeds[b])) {
    shares[rank] = Math.min((left * speeds[rank]) / speedLeft, most[rank]);
    left -= shares[rank];
    speedLeft -= speeds[rank];
  }
  return shares;
}

/** How many of so many processes each rank is to have, so that the fullest holds the least. Each has one at least. */
export function allotProcesses(shares: readonly number[], processes: number): number[] {
  const counts = shares.map(() => 1);
  for (let left = processes - shares.length; left > 0; left--) {
    counts[shares.reduce((fullest, share, rank) => (share / counts[rank] > shares[fullest] / counts[fullest] ? rank : fullest), 0)]++;
  }
  return counts;
}

/** A few more processes than `least`, if that gives them even shares: each can then take one of as many equal parts, with few seams. */
export function evenlyAllotted(shares: readonly number[], least: number): number {
  for (let processes = least; processes <= 1.5 * least; processes++) {
    if (allotProcesses(shares, processes).every((count, rank) => shares[rank] / count >= EVEN / processes)) return processes;
  }
  return least;
}

/**
 * Meshes are shared out with the processes of a rank side by side, so that they get neighbours. In the run, a launched rank keeps its
 * number and the inner ones follow them all. This gives the number in the run of each process, and by that number, its launched rank.
 */
export function numberProcesses(counts: readonly number[]): { numbers: number[]; parents: number[] } {
  const parents = [...counts.keys()];
  const numbers = counts.flatMap((count, rank) => [rank, ...Array.from({ length: count - 1 }, () => parents.push(rank) - 1)]);
  return { numbers, parents };
}

/** A process's part of what its launched rank has, such as cores. The parts are whole, and may be 0. */
export function partOfParent(parents: readonly number[], rank: number, whole: number): number {
  const family = [...parents.keys()].filter((other) => parents[other] === parents[rank]);
  return Math.floor((whole + family.length - 1 - family.indexOf(rank)) / family.length);
}

export function describeInnerRanks(parents: readonly number[]): string {
  const launched = parents.filter((parent, rank) => parent === rank);
  const starts = launched.flatMap((parent) => {
    const first = parents.indexOf(parent, launched.length);
    const last = parents.lastIndexOf(parent);
    return first < 0 ? [] : `rank ${parent} starts ${first === last ? `rank ${first}` : `ranks ${first} to ${last}`}`;
  });
  return (starts.length > 4 ? [...starts.slice(0, 3), `and so on to rank ${parents.length - 1}`] : starts).join(', ');
}
