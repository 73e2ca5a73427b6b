// Groups the nodes of one mesh in blocks of up to 2 x 2 x 2 sites, and splits each block into the parts that gas connects inside it.
import type { Vector } from '@firemesh/case';
import { AXES, Unions, vector } from '@firemesh/grid';
import { COLOURS, createLattice, type Lattice, nodeAt, planeOf, siteAt } from './lattice.ts';
import { forEachLink, isFine, type Network, volumeOf } from './network.ts';

/** Point smoothing leaves the error rough along axes with longer cells than this, relative to the shortest, so those wait their turn. */
const LONGEST_HALVED = 1.45;

export interface Aggregates {
  /** 1 or 2: sites to a block along each axis. */
  readonly factors: Vector;
  readonly lattice: Lattice;
  readonly extras: number[][];
  /** The coarse node of each node. An empty site names the first node of a block in its own plane. */
  readonly parents: Int32Array;
}

function chooseFactors({ lattice: { cells }, spacing }: Network): Vector {
  const shortest = Math.min(...AXES.filter((axis) => cells[axis] > 1).map((axis) => spacing[axis]));
  return vector((axis) => (cells[axis] > 1 && spacing[axis] <= LONGEST_HALVED * shortest ? 2 : 1));
}

/** Visits the sites in their order, empty ones too, and then the extras. */
function forEachNode(network: Network, factors: Vector, coarse: Lattice, visit: (node: number, block: number) => void): void {
  const { lattice } = network;
  const { row, plane } = lattice;
  const [shiftX, shiftY, shiftZ] = factors.map((factor) => factor - 1);
  const [lastX, lastY] = coarse.cells.map((count) => count - 1);
  const blockAt = (i: number, j: number, k: number): number =>
    siteAt(coarse, Math.min(i >> shiftX, lastX), Math.min(j >> shiftY, lastY), k >> shiftZ);
  for (let k = 0, site = plane; k < lattice.cells[2]; k++) {
    for (let j = 0; j * row < plane; j++) for (let i = 0; i < row; i++) visit(nodeAt(lattice, site++), blockAt(i, j, k));
  }
  if (isFine(network)) return;
  for (const colour of COLOURS) {
    network.extras[colour].forEach((site, position) => visit(
      colour * lattice.half + lattice.firstExtra + position, blockAt(site % plane % row, Math.floor((site % plane) / row), planeOf(lattice, site))));
  }
}

export function aggregate(network: Network): Aggregates {
  const factors = chooseFactors(network);
  const cells = vector((axis) => Math.ceil(network.lattice.cells[axis] / factors[axis]));
  const bare = createLattice(cells, 0);
  // This array holds each node's block at first.
  const parents = new Int32Array(2 * network.lattice.half);
  forEachNode(network, factors, bare, (node, block) => void (parents[node] = block));
  const unions = new Unions(parents.length);
  forEachLink(network, (lower, upper) => {
    if (parents[lower] === parents[upper]) unions.join(lower, upper);
  });

  const firstParts = new Int32Array(2 * bare.firstExtra).fill(-1);
  const furtherParts = new Map<number, number>();
  forEachNode(network, factors, bare, (node, block) => {
    if (!volumeOf(network, node)) return;
    const part = unions.find(node);
    if (firstParts[block] < 0) firstParts[block] = part;
    else if (firstParts[block] !== part) furtherParts.set(part, block);
  });

  const sorted = COLOURS.map((colour) => [...furtherParts].filter(([, block]) => (block & 1) === colour).sort((a, b) => a[1] - b[1]));
  const lattice = createLattice(cells, 0, Math.max(sorted[0].length, sorted[1].length));
  const extraOf = new Map(sorted.flatMap((parts, colour) =>
    parts.map(([part], position) => [part, colour * lattice.half + lattice.firstExtra + position])));
  forEachNode(network, factors, bare, (node, block) => {
    const part = unions.find(node);
    parents[node] = (part === firstParts[block] ? undefined : extraOf.get(part)) ?? nodeAt(lattice, block);
  });
  return { factors, lattice, parents, extras: sorted.map((parts) => parts.map(([, block]) => block)) };
}
