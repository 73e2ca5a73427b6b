// The network of the next level. Summing the conductances between two aggregates (Galerkin's rule) treats the inside of each as a perfect
// conductor, which doubles the true value on a regular grid. So half of each aggregate's own resistance is put in series:
//
//   coarse conductance = sum of fine ones / (1 + stretch of one end + stretch of the other),
//   stretch = conductance that leaves the aggregate on that side / (2 * conductance inside it along that axis).
//
// That is the finite-volume value for whole blocks, for thin slices of blocks and at open boundaries, and it sees the throat of a door.
import type { Axis } from '@firemesh/case';
import { allToAll, AXES, vector, type Workspace } from '@firemesh/grid';
import { aggregate, type Aggregates } from './aggregates.ts';
import {
  type CoarseNetwork,
  type Crossing,
  forEachFace,
  forEachLink,
  isFine,
  type Link,
  listedOf,
  type Network,
  type Opening,
} from './network.ts';

/** An aggregate with a small hole inside must not cut off the flows that pass by the hole. */
const LARGEST_STRETCH = 2;

export interface Coarsening extends Pick<Aggregates, 'factors' | 'parents'> {
  readonly coarse: CoarseNetwork;
  /** For each crossing, where the coarse level keeps the value of the far end's parent. */
  readonly crossingParents: number[];
  /** For each crossing, the share of the drop between the two parents that lies between its own two ends. */
  readonly crossingShares: number[];
}

interface Draft extends Coarsening {
  /** Six for each coarse node. */
  readonly stretches: Float32Array;
}

function countCells(masks: Uint8Array, parents: Int32Array, cellVolume: number, volumes: Float32Array): void {
  for (let node = 0; node < parents.length; node++) if (masks[node]) volumes[parents[node]] += cellVolume;
}

function sumVolumes(fine: Float32Array, parents: Int32Array, volumes: Float32Array): void {
  for (let node = 0; node < parents.length; node++) volumes[parents[node]] += fine[node];
}

function divideByInner(leaving: Float32Array, inner: Float32Array): void {
  for (let index = 0; index < leaving.length; index++) {
    leaving[index] = inner[index >> 1] && Math.min(leaving[index] / (2 * inner[index >> 1]), LARGEST_STRETCH);
  }
}

/** The coarse network by Galerkin's rule, without its crossings, and the conductances inside each aggregate, by axis. */
function sumConductances(network: Network, aggregates: Aggregates): { coarse: CoarseNetwork; inner: Float32Array } {
  const { factors, lattice, parents, extras } = aggregates;
  const { half, firstExtra } = lattice;
  const isExtra = (node: number): boolean => (node < half ? node : node - half) >= firstExtra;
  const inner = new Float32Array(6 * half);
  const faces = AXES.map(() => new Float32Array(2 * half));
  const links = new Map<number, Link>();
  forEachLink(network, (fineLower, fineUpper, axis, conductance) => {
    const lower = parents[fineLower];
    const upper = parents[fineUpper];
    if (lower === upper) inner[3 * lower + axis] += conductance;
    else if (!isExtra(lower) && !isExtra(upper)) faces[axis][lower] += conductance;
    else if (links.has(2 * half * lower + upper)) links.get(2 * half * lower + upper)!.conductance += conductance;
    else links.set(2 * half * lower + upper, { lower, upper, axis, conductance });
  });
  const openings = new Map<number, Opening>();
  for (const { node, side, conductance } of network.openings) {
    const key = 6 * parents[node] + side;
    if (openings.has(key)) openings.get(key)!.conductance += conductance;
    else openings.set(key, { node: parents[node], side, conductance });
  }
  const volumes = new Float32Array(2 * half);
  const listed = listedOf(network);
  if (listed) sumVolumes(listed.volumes, parents, volumes);
  else if (isFine(network)) countCells(network.masks, parents, network.spacing[0] * network.spacing[1] * network.spacing[2], volumes);
  const spacing = vector((axis) => network.spacing[axis] * factors[axis]);
  const lists = { links: [...links.values()], openings: [...openings.values()], crossings: [] };
  return { inner, coarse: { mesh: network.mesh, lattice, spacing, faces, extras, volumes, ...lists } };
}

/** All but the crossings, which need the aggregates of the other meshes. */
function coarsenMesh(network: Network): Draft {
  const aggregates = aggregate(network);
  const { factors, parents } = aggregates;
  const { coarse, inner } = sumConductances(network, aggregates);
  const stretches = new Float32Array(2 * inner.length);
  forEachLink(coarse, (lower, upper, axis, conductance) => {
    stretches[6 * lower + 2 * axis + 1] += conductance;
    stretches[6 * upper + 2 * axis] += conductance;
  });
  for (const { node, side, conductance } of coarse.openings) stretches[6 * node + side] += conductance;
  for (const { node, side, conductance } of network.crossings) stretches[6 * parents[node] + side] += conductance;
  divideByInner(stretches, inner);

  const series = (lower: number, upper: number, axis: Axis): number =>
    1 + stretches[6 * lower + 2 * axis + 1] + stretches[6 * upper + 2 * axis];
  forEachFace(coarse, (lower, upper, axis) => void (coarse.faces[axis][lower] /= series(lower, upper, axis)));
  for (const link of coarse.links) link.conductance /= series(link.lower, link.upper, link.axis);
  for (const opening of coarse.openings) opening.conductance /= 1 + stretches[6 * opening.node + opening.side];
  return { coarse, factors, parents, stretches, crossingParents: [], crossingShares: [] };
}

/** `farEnds` holds the parent and the stretch of each crossing's far end, in turn. */
function mergeCrossings(network: Network, draft: Draft, farEnds: () => number[]): void {
  const { coarse, parents, stretches, crossingParents, crossingShares } = draft;
  const positions = new Map<string, number>();
  for (const { node: fineNode, side, conductance, otherMesh } of network.crossings) {
    const [otherNode, otherStretch] = farEnds();
    const node = parents[fineNode];
    const series = 1 + (stretches[6 * node + side] + otherStretch);
    crossingShares.push(1 / series);
    if (otherMesh === network.mesh && otherNode === node) {
      crossingParents.push(node);
      continue;
    }
    const key = `${node} ${side} ${otherMesh} ${otherNode}`;
    if (!positions.has(key)) positions.set(key, coarse.crossings.push({ node, side, otherMesh, otherNode, conductance: 0 }) - 1);
    const position = positions.get(key)!;
    coarse.crossings[position].conductance += conductance / series;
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
  const answers = allToAll(team, (rank) =>
    asked[rank].map(({ otherMesh, otherNode, side }) => {
      const { parents, stretches } = draftOf.get(otherMesh)!;
      return [parents[otherNode], stretches[6 * parents[otherNode] + (side ^ 1)]];
    }),
  ).map((list) => list.values());
  const inTurn = crossings.values();
  networks.forEach((network, index) => mergeCrossings(network, drafts[index], () => answers[rankOf(inTurn.next().value!)].next().value!));
  return drafts.map(({ stretches: _stretches, ...coarsening }) => coarsening);
}
