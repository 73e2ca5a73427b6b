import type { Case } from '@firemesh/case';

export interface Partition {
  /** The rank of each mesh. */
  readonly assignment: number[];
  /** No more than there are meshes. */
  readonly ranks: number;
  /** What the user should know of how the meshes were shared out. */
  readonly notes: string[];
}

/** Cuts the meshes, in the order of the file, which tends to keep neighbours together, into runs of about equal cells. */
function inRuns(loads: readonly number[], ranks: number): number[] {
  const total = loads.reduce((sum, load) => sum + load, 0);
  let before = 0;
  let rank = -1;
  return loads.map((load, mesh) => {
    const wanted = Math.floor(((before + load / 2) * ranks) / total);
    before += load;
    return (rank = Math.max(rank, Math.min(wanted, rank + 1), ranks - (loads.length - mesh)));
  });
}

/** Gives each mesh, largest first, to the rank with the fewest cells. */
function largestFirst(loads: readonly number[], ranks: number): number[] {
  const carried = new Array<number>(ranks).fill(0);
  const assignment: number[] = [];
  for (const mesh of [...loads.keys()].sort((a, b) => loads[b] - loads[a])) {
    assignment[mesh] = carried.indexOf(Math.min(...carried));
    carried[assignment[mesh]] += loads[mesh];
  }
  return assignment;
}

/** MPI_PROCESS is honoured where it gives every rank a mesh; otherwise the meshes are balanced by their cells. */
export function partition(model: Case, processes: number): Partition {
  const ranks = Math.min(processes, model.meshes.length);
  const notes = ranks < processes ? [`${processes} processes were asked for, but ${ranks} will do: each needs a mesh of its own`] : [];
  const asked = model.meshes.map(({ process }, mesh) => process ?? mesh);
  if (model.meshes.some(({ process }) => process !== undefined)) {
    if (new Set(asked).size === ranks && asked.every((rank) => rank < ranks)) return { assignment: asked, ranks, notes };
    notes.push(`MPI_PROCESS does not fit ${ranks} ${ranks === 1 ? 'process' : 'processes'}, so the meshes are balanced by their cells`);
  }
  const loads = model.meshes.map(({ cells }) => cells[0] * cells[1] * cells[2]);
  const heaviest = (assignment: number[]): number => Math.max(...Array.from({ length: ranks }, (_, rank) =>
    loads.reduce((sum, load, mesh) => sum + (assignment[mesh] === rank ? load : 0), 0)));
  const [runs, packed] = [inRuns(loads, ranks), largestFirst(loads, ranks)];
  return { assignment: heaviest(runs) <= 1.05 * heaviest(packed) ? runs : packed, ranks, notes };
}
