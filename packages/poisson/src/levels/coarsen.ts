// The network of the next level. Summing the conductances between two aggregates (Galerkin's rule) treats the inside of each as a perfect
// conductor, which doubles the true value on a regular grid. So half of each aggregate's own resistance is put in series:
//
//   coarse conductance = sum of fine ones / (1 + stretch of one end + stretch of the other),
//   stretch = conductance that leaves the aggregate on that side / (2 * conductance inside it along that axis).
//
// That is the finite-volume value for whole blocks, for thin slices of blocks and at open boundaries, and it sees the throat of a door.
import { allToAll, vector, type Workspace } from '@firemesh/grid';
import { aggregate, type Aggregates } from './aggregates.ts';
import { type CoarseNetwork, type Crossing, forEachLink, type Link, type Network, type Opening, volumeOf } from './network.ts';

/** An aggregate with a small hole inside must not cut off the flows that pass by the hole. */
const LARGEST_STRETCH = 2;

export interface Coarsening extends Pick<Aggregates, 'factors' | 'parents'> {
  readonly coarse: CoarseNetwork;
  /** For each crossing, where the coarse level keeps the value of the far end's parent. */
  readonly crossingParents: number[];
}

interface Draft extends Coarsening {
  /** Six for each coarse node. */
  readonly stretches: Float32Array;
}

function findStretches(network: Network, { lattice, parents }: Aggregates): Float32Array {
  const inner = new Float32Array(6 * lattice.half);
  const leaving = new Float32Array(12 * lattice.half);
  forEachLink(network, (lower, upper, axis, conductance) => {
    if (parents[lower] === parents[upper]) {
      inner[3 * parents[lower] + axis] += conductance;
    } else {
      leaving[6 * parents[lower] + 2 * axis + 1] += conductance;
      leaving[6 * parents[upper] + 2 * axis] += conductance;
    }
  });
  for (const ends of [network.openings, network.crossings]) {
    for (const { node, side, conductance } of ends) leaving[6 * parents[node] + side] += conductance;
  }
  // An open boundary is only half a cell away, so its conductance is twice a face's.
  const bounded = new Set(network.openings.map(({ node, side }) => 6 * parents[node] + side));
  for (let index = 0; index < leaving.length; index++) {
    const stretch = inner[index >> 1] && leaving[index] / (2 * inner[index >> 1]);
    leaving[index] = stretch > LARGEST_STRETCH ? Math.min(stretch, (bounded.has(index) ? 2 : 1) * LARGEST_STRETCH) : stretch;
  }
  return leaving;
}

/** All but the crossings, which need the aggregates of the other meshes. */
function coarsenMesh(network: Network): Draft {
  const aggregates = aggregate(network);
  const { factors, lattice, parents, extras } = aggregates;
  const { half, firstExtra } = lattice;
  const stretches = findStretches(network, aggregates);
  const faces = [0, 1, 2].map(() => new Float32Array(2 * half));
  const links = new Map<number, Link>();
  forEachLink(network, (fineLower, fineUpper, axis, fineConductance) => {
    const lower = parents[fineLower];
    const upper = parents[fineUpper];
    if (lower === upper) return;
    const conductance = fineConductance / (1 + stretches[6 * lower + 2 * axis + 1] + stretches[6 * upper + 2 * axis]);
    if (lower % half < firstExtra && upper % half < firstExtra) return void (faces[axis][lower] += conductance);
    const link = links.get(2 * half * lower + upper);
    if (link) link.conductance += conductance;
    else links.set(2 * half * lower + upper, { lower, upper, axis, conductance });
  });
  const openings = new Map<number, Opening>();
  for (const { node, side, conductance } of network.openings) {
    const key = 6 * parents[node] + side;
    if (!openings.has(key)) openings.set(key, { node: parents[node], side, conductance: 0 });
    openings.get(key)!.conductance += conductance / (1 + stretches[key]);
  }
  const volumes = new Float32Array(2 * half);
  for (let node = 0; node < parents.length; node++) volumes[parents[node]] += volumeOf(network, node);
  const coarse = {
    mesh: network.mesh, lattice, faces, extras, volumes,
    spacing: vector((axis) => network.spacing[axis] * factors[axis]),
    links: [...links.values()], openings: [...openings.values()], crossings: [],
  };
  return { coarse, factors, parents, stretches, crossingParents: [] };
}

/** `farEnds` holds the parent and the stretch of each crossing's far end, in turn. */
function mergeCrossings(network: Network, { coarse, parents, stretches, crossingParents }: Draft, farEnds: () => number[]): void {
  const positions = new Map<string, number>();
  for (const { node: fineNode, side, conductance, otherMesh } of network.crossings) {
    const [otherNode, otherStretch] = farEnds();
    const node = parents[fineNode];
    if (otherMesh === network.mesh && otherNode === node) {
      crossingParents.push(node);
      continue;
    }
    const key = `${node} ${side} ${otherMesh} ${otherNode}`;
    if (!positions.has(key)) positions.set(key, coarse.crossings.push({ node, side, otherMesh, otherNode, conductance: 0 }) - 1);
    const position = positions.get(key)!;
    coarse.crossings[position].conductance += conductance / (1 + (stretches[6 * node + side] + otherStretch));
    crossingParents.push(2 * coarse.lattice.half + position);
  }
}

/** Coarsens the networks of this rank's meshes. The leaders of all ranks call it together. */
export function coarsen({ team, domain }: Workspace, networks: readonly Network[]): Coarsening[] {
  const drafts = networks.map(coarsenMesh);
  const draftOf = new Map(drafts.map((draft) => [draft.coarse.mesh, draft]));
  const rankOf = ({ otherMesh }: Crossing): number => domain.meshes[otherMesh].rank;
  const crossings = networks.flatMap((network) => network.crossings);
  const asked = allToAll(team, (rank) => crossings.filter((crossing) => rankOf(crossing) === rank));
  const answers = allToAll(team, (rank) => asked[rank].map(({ otherMesh, otherNode, side }) => {
    const { parents, stretches } = draftOf.get(otherMesh)!;
    return [parents[otherNode], stretches[6 * parents[otherNode] + (side ^ 1)]];
  })).map((list) => list.values());
  const inTurn = crossings.values();
  networks.forEach((network, index) => mergeCrossings(network, drafts[index], () => answers[rankOf(inTurn.next().value!)].next().value!));
  return drafts.map(({ coarse, factors, parents, crossingParents }) => ({ coarse, factors, parents, crossingParents }));
}
