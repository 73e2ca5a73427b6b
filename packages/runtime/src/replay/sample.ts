// Runs a case that is meant for many ranks on few processes. Some hold just the meshes of one of those ranks, and are its probes. The rest
// are fillers, which hold all other meshes. A layout keeps its bits on any ranks, so a probe does the very work of its rank.

export interface Neighbour {
  readonly rank: number;
  /** 1 if the two ranks share faces, 2 if only edges, and 3 if only corners. An exchange may leave out a whole kind. */
  readonly kind: number;
  /** The ghost cells that this rank fills for it. */
  readonly cells: number;
}

export interface RankOutline {
  /** Its estimated work. */
  readonly load: number;
  /** Counts in which ranks that take the same time agree, such as cells and walls. */
  readonly traits: readonly number[];
  /** Each has this rank as a neighbour of the same kind. */
  readonly neighbours: readonly Neighbour[];
}

/** Both are by rank. */
export interface Sample {
  /** The process that holds its meshes. */
  readonly processOf: readonly number[];
  /** The rank most like it of those that have a probe. */
  readonly twinOf: readonly number[];
}

type Distance = (first: number, second: number) => number;

function distanceIn(outlines: readonly RankOutline[]): Distance {
  const scales = outlines[0].traits.map((_, trait) => Math.max(...outlines.map(({ traits }) => traits[trait])) || 1);
  return (first, second) =>
    scales.reduce((sum, scale, trait) => sum + Math.abs(outlines[first].traits[trait] - outlines[second].traits[trait]) / scale, 0);
}

/** Rank 0, which also reports; the rank with the most work; and then always the one that is least like any so far. */
function rankProbes(outlines: readonly RankOutline[], distance: Distance, count: number): number[] {
  const heaviest = outlines.reduce((most, { load }, rank) => (load > outlines[most].load ? rank : most), 0);
  const probes = [...new Set([0, heaviest])];
  while (probes.length < count) {
    const gaps = outlines.map((_, rank) => (probes.includes(rank) ? -1 : Math.min(...probes.map((probe) => distance(rank, probe)))));
    // Once every sort of rank has a probe, more are spread evenly, to sample the unevenness of equal work.
    const spread = (rank: number): number => Math.min(...probes.map((probe) => Math.abs(rank - probe)));
    probes.push(gaps.reduce((best, gap, rank) => ((gap - gaps[best] || spread(rank) - spread(best)) > 0 ? rank : best), 0));
  }
  return probes;
}

/** No filler holds neighbours of one probe that differ in kind, so that the probe's messages show which kinds an exchange serves. */
function fill(outlines: readonly RankOutline[], probes: readonly number[], leastFillers: number): number[] {
  const rest = [...outlines.keys()].filter((rank) => !probes.includes(rank));
  const capacity = rest.reduce((sum, rank) => sum + outlines[rank].load, 0) / leastFillers;
  const fillers: { load: number; kinds: Map<number, number> }[] = [];
  const processOf: number[] = [];
  probes.forEach((rank, process) => void (processOf[rank] = process));
  const tiesOf = (rank: number): Neighbour[] => outlines[rank].neighbours.filter((neighbour) => probes.includes(neighbour.rank));
  for (const rank of rest.toSorted((a, b) => tiesOf(b).length - tiesOf(a).length)) {
    const ties = tiesOf(rank);
    const isFit = ({ load, kinds }: (typeof fillers)[number]): boolean =>
      load < capacity && ties.every((probe) => (kinds.get(probe.rank) ?? probe.kind) === probe.kind);
    if (!fillers.some(isFit)) fillers.push({ load: 0, kinds: new Map() });
    const filler = fillers.findIndex(isFit);
    fillers[filler].load += outlines[rank].load;
    for (const probe of ties) fillers[filler].kinds.set(probe.rank, probe.kind);
    processOf[rank] = probes.length + filler;
  }
  return processOf;
}

/** As many probes as leave room for their fillers among so many processes, but at least two. A filler has 1 / `leastFillers` at most. */
export function chooseSample(outlines: readonly RankOutline[], processes: number, leastFillers: number): Sample {
  const distance = distanceIn(outlines);
  const probes = rankProbes(outlines, distance, Math.min(Math.max(processes - leastFillers, 2), outlines.length));
  let processOf = fill(outlines, probes, leastFillers);
  while (probes.length > 2 && Math.max(...processOf) >= processes) {
    probes.pop();
    processOf = fill(outlines, probes, leastFillers);
  }
  const twinOf = outlines.map((_, rank) => {
    if (probes.includes(rank)) return rank;
    const least = Math.min(...probes.map((probe) => distance(rank, probe)));
    const nearest = probes.filter((probe) => distance(rank, probe) === least);
    return nearest[rank % nearest.length];
  });
  return { processOf, twinOf };
}
