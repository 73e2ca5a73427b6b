// Makes one network of a coarse level's meshes. Its sweeps then run through all of them without a break, and its aggregates span seams.
// A crossing whose ends do not become neighbours, as where the cell size changes, remains one: from the merged network to itself.
import type { Axis, Vector } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { COLOURS, createLattice, type Lattice, nodeAt, planeOf, siteAt, stridesOf } from './lattice.ts';
import { type CoarseNetwork, forEachLink, siteOf } from './network.ts';
import type { Placing } from './placing.ts';

export interface Merged {
  readonly network: CoarseNetwork;
  /** By mesh and node: the node of the merged network, or -1 where there is no gas. */
  readonly nodes: readonly Int32Array[];
}

/** A node of a mesh, and its site in the merged lattice. */
interface Placed {
  readonly mesh: number;
  readonly node: number;
  readonly site: number;
  readonly isExtra: boolean;
}

function placeNodes(network: CoarseNetwork, corner: Vector, whole: Lattice): Placed[] {
  const { mesh, lattice, volumes } = network;
  const placed: Placed[] = [];
  for (let node = 0; node < volumes.length; node++) {
    if (!volumes[node]) continue;
    const site = siteOf(network, node);
    const inPlane = site % lattice.plane;
    const [i, j, k] = [inPlane % lattice.row, Math.floor(inPlane / lattice.row), planeOf(lattice, site)].map(
      (count, axis) => corner[axis] + count,
    );
    placed.push({ mesh, node, site: siteAt(whole, i, j, k), isExtra: node % lattice.half >= lattice.firstExtra });
  }
  return placed;
}

/** Takes the networks of all meshes, in order. */
export function mergeNetworks(networks: readonly CoarseNetwork[], { cells, corners, spacing }: Placing): Merged {
  const placed = networks.flatMap((network) => placeNodes(network, corners[network.mesh], createLattice(cells, 0)));
  const extras = COLOURS.map((colour) =>
    placed.filter(({ isExtra, site }) => isExtra && (site & 1) === colour).sort((one, other) => one.site - other.site),
  );
  const lattice = createLattice(cells, 0, Math.max(extras[0].length, extras[1].length));
  const { half, firstExtra } = lattice;
  const nodes = networks.map(({ volumes }) => new Int32Array(volumes.length).fill(-1));
  for (const { mesh, node, site } of placed) nodes[mesh][node] = nodeAt(lattice, site);
  extras.forEach((list, colour) =>
    list.forEach(({ mesh, node }, position) => void (nodes[mesh][node] = colour * half + firstExtra + position)),
  );

  const network: CoarseNetwork = {
    mesh: 0,
    lattice,
    spacing,
    faces: AXES.map(() => new Float32Array(2 * half)),
    extras: extras.map((list) => list.map(({ site }) => site)),
    volumes: new Float32Array(2 * half),
    links: [],
    openings: [],
    crossings: [],
  };
  const join = (lower: number, upper: number, axis: Axis, conductance: number): void => {
    if (lower % half < firstExtra && upper % half < firstExtra) network.faces[axis][lower] += conductance;
    else network.links.push({ lower, upper, axis, conductance });
  };
  /** The last site of a row is next to the first of the following row in memory, but not in space. */
  const areNeighbours = (lower: number, upper: number, axis: Axis): boolean => {
    const stride = stridesOf(lattice)[axis];
    const site = siteOf(network, lower);
    const count = axis === 2 ? planeOf(lattice, site) : Math.floor((site % stridesOf(lattice)[axis + 1]) / stride);
    return siteOf(network, upper) === site + stride && count < cells[axis] - 1;
  };
  for (const { mesh, node } of placed) network.volumes[nodes[mesh][node]] = networks[mesh].volumes[node];
  for (const part of networks) {
    const own = nodes[part.mesh];
    forEachLink(part, (lower, upper, axis, conductance) => join(own[lower], own[upper], axis, conductance));
    for (const opening of part.openings) network.openings.push({ ...opening, node: own[opening.node] });
    for (const { side, conductance, ...ends } of part.crossings) {
      const node = own[ends.node];
      const otherNode = nodes[ends.otherMesh][ends.otherNode];
      const axis = (side >> 1) as Axis;
      const isLower = side % 2 === 1;
      if (!(isLower ? areNeighbours(node, otherNode, axis) : areNeighbours(otherNode, node, axis))) {
        network.crossings.push({ node, side, conductance, otherMesh: 0, otherNode });
      } else if (isLower) join(node, otherNode, axis, conductance);
    }
  }
  return { network, nodes };
}
