// Shares meshes between ranks, so that the slowest rank is as fast as can be found.
import type { Axis, Vector } from '@firemesh/case';
import type { Domain } from './domain.ts';
import { AXES, vector } from './shape.ts';

/** What a mesh needs of a neighbour. */
export interface Link {
  readonly mesh: number;
  /** The cells of the first ghost layer that it fills, counted on the finer side. */
  readonly cells: number;
  /** Whether the two share faces, and not just an edge or a corner. */
  readonly abuts: boolean;
}

export interface Job {
  /** The time that the mesh takes on a rank of speed 1. */
  readonly load: number;
  /** m */
  readonly centre: Vector;
  readonly links: readonly Link[];
}

export interface Capacities {
  /** One for each rank. Ranks on one host should follow each other: they get meshes that lie together. */
  readonly speeds: readonly number[];
  /** The time that one cell of a link takes between two ranks. */
  readonly linkCost: number;
}

/** By mesh. */
export const linksOf = ({ meshes }: Domain): Link[][] =>
  meshes.map(({ shape, contacts }) =>
    contacts
      .map(({ mesh, lower, upper, ratio }) => ({
        mesh,
        cells: shape.axes.reduce((count: number, axis) => {
          const overlap = Math.max(0, Math.min(upper[axis], shape.cells[axis] + 1) - Math.max(lower[axis], -1));
          return count * (overlap > 1 ? overlap * Math.max(ratio[axis], 1) : overlap);
        }, 1),
        abuts: shape.axes.filter((axis) => upper[axis] <= 0 || lower[axis] >= shape.cells[axis]).length === 1,
      }))
      .filter(({ cells }) => cells > 0),
  );

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Halves the ranks again and again, and with them the meshes, in the order that `arrange` gives. */
function bisect(jobs: readonly Job[], speeds: readonly number[], arrange: (members: number[]) => number[]): number[] {
  const assignment: number[] = [];
  const divide = (members: number[], first: number, end: number): void => {
    if (end - first === 1) return members.forEach((mesh) => void (assignment[mesh] = first));
    const middle = (first + end) >> 1;
    const ordered = arrange(members);
    let wanted = (sum(members.map((mesh) => jobs[mesh].load)) * sum(speeds.slice(first, middle))) / sum(speeds.slice(first, end));
    let taken = 0;
    while (taken < middle - first || (taken < members.length - (end - middle) && wanted > jobs[ordered[taken]].load / 2)) {
      wanted -= jobs[ordered[taken++]].load;
    }
    divide(ordered.slice(0, taken), first, middle);
    divide(ordered.slice(taken), middle, end);
  };
  divide([...jobs.keys()], 0, speeds.length);
  return assignment;
}

function alongWidest(jobs: readonly Job[], members: readonly number[]): number[] {
  const spreads = vector(
    (axis) =>
      members.reduce((most, mesh) => Math.max(most, jobs[mesh].centre[axis]), -Infinity) -
      members.reduce((least, mesh) => Math.min(least, jobs[mesh].centre[axis]), Infinity),
  );
  const order: Axis[] = AXES.toSorted((a, b) => spreads[b] - spreads[a]);
  return members.toSorted((a, b) => order.reduce((gap: number, axis) => gap || jobs[a].centre[axis] - jobs[b].centre[axis], 0));
}

/** Gives each mesh, largest first, to the rank that would be done with it soonest. The last ones go to ranks that have none. */
function largestFirst(jobs: readonly Job[], speeds: readonly number[]): number[] {
  const carried = speeds.map(() => 0);
  const idle = new Set(speeds.keys());
  const assignment: number[] = [];
  [...jobs.keys()]
    .sort((a, b) => jobs[b].load - jobs[a].load)
    .forEach((mesh, position) => {
      const finish = (rank: number): number => (carried[rank] + jobs[mesh].load) / speeds[rank];
      const rank = [...(jobs.length - position > idle.size ? speeds.keys() : idle)].reduce((a, b) => (finish(b) < finish(a) ? b : a));
      carried[rank] += jobs[mesh].load;
      idle.delete((assignment[mesh] = rank));
    });
  return assignment;
}

/** Moves meshes off the slowest rank while that helps. Returns the time of the slowest rank. */
function refine(jobs: readonly Job[], { speeds, linkCost }: Capacities, assignment: number[]): number {
  const timeOn = (mesh: number, rank: number, inner: number): number =>
    jobs[mesh].load / speeds[rank] +
    linkCost * sum(jobs[mesh].links.map((link) => (link.mesh === mesh ? 0 : assignment[link.mesh] === rank ? inner : 1) * link.cells));
  const members = speeds.map(() => new Set<number>());
  const times = speeds.map(() => 0);
  assignment.forEach((rank, mesh) => {
    members[rank].add(mesh);
    times[rank] += timeOn(mesh, rank, 0);
  });
  for (let moves = 0; moves < jobs.length; moves++) {
    const [slowest, fastest] = [Math.max(...times), Math.min(...times)].map((time) => times.indexOf(time));
    let best: { mesh: number; rank: number; from: number; to: number } | undefined;
    let bound = 0.999 * times[slowest];
    for (const mesh of members[slowest].size > 1 ? members[slowest] : []) {
      // A mesh that joins a rank brings its links to other ranks, and ends those that this rank had with it.
      const from = times[slowest] - timeOn(mesh, slowest, -1);
      for (const rank of new Set([...jobs[mesh].links.map((link) => assignment[link.mesh]), fastest])) {
        const to = times[rank] + timeOn(mesh, rank, -1);
        if (rank !== slowest && Math.max(from, to) < bound) {
          best = { mesh, rank, from, to };
          bound = Math.max(from, to);
        }
      }
    }
    if (!best) break;
    members[slowest].delete(best.mesh);
    members[(assignment[best.mesh] = best.rank)].add(best.mesh);
    times[slowest] = best.from;
    times[best.rank] = best.to;
  }
  return Math.max(...times);
}

/** The rank of each mesh. Every rank gets one, so there must be no more ranks than meshes. */
export function assign(jobs: readonly Job[], capacities: Capacities): number[] {
  const { speeds } = capacities;
  // The order of the file tends to keep neighbours together too.
  const starts = [bisect(jobs, speeds, (members) => members), bisect(jobs, speeds, (members) => alongWidest(jobs, members))];
  return [...starts, largestFirst(jobs, speeds)]
    .map((assignment) => ({ assignment, time: refine(jobs, capacities, assignment) }))
    .reduce((best, other) => (other.time < 0.995 * best.time ? other : best)).assignment;
}
