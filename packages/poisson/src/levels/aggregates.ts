// Groups the nodes of one mesh in blocks of up to 2 x 2 x 2 sites, and splits each block into the parts that gas connects inside it.
import type { Vector } from '@firemesh/case';
import { AXES, Unions, vector } from '@firemesh/grid';
import { COLOURS, createLattice, type Lattice, nodeAt, siteAt } from './lattice.ts';
import { extrasOf, forEachLink, isFine, type Network } from './network.ts';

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

// Each loop over all nodes has a function to itself: V8 compiles a long loop as it runs, and discards that code at the next new line.

/** The coarse site of each site in the mesh's planes, by node. Empty sites take the nearest. */
function findBlocks(lattice: Lattice, [shiftX, shiftY, shiftZ]: readonly number[], coarse: Lattice): Int32Array {
  const {
    row,
    plane,
    half,
    cells: [, , planes],
  } = lattice;
  const [columns, rows] = coarse.cells;
  const blocks = new Int32Array(2 * half);
  for (let k = 0, site = plane; k < planes; k++) {
    for (let j = 0; j * row < plane; j++) {
      const start = siteAt(coarse, 0, Math.min(j >> shiftY, rows - 1), k >> shiftZ);
      for (let i = 0; i < row; i++) blocks[nodeAt(lattice, site++)] = start + Math.min(i >> shiftX, columns - 1);
    }
  }
  return blocks;
}

function forEachSite(lattice: Lattice, visit: (node: number) => void): void {
  const end = (lattice.cells[2] + 1) * lattice.plane;
  for (let site = lattice.plane; site < end; site++) visit(nodeAt(lattice, site));
}

function forEachExtra(network: Network, visit: (node: number, site: number) => void): void {
  const { half, firstExtra } = network.lattice;
  extrasOf(network).forEach((sites, colour) => sites.forEach((site, position) => visit(colour * half + firstExtra + position, site)));
}

/** By colour, the parts that become extras: all but the one at a block's lowest site, so that neighbours tend to keep the same side. */
function findFurtherParts(network: Network, blocks: Int32Array, unions: Unions, coarse: Lattice): number[][] {
  const present = isFine(network) ? network.masks : network.volumes;
  const firstParts = new Int32Array(2 * coarse.firstExtra).fill(-1);
  const furtherParts = new Set<number>();
  const take = (node: number): void => {
    if (!present[node]) return;
    const part = unions.find(node);
    if (firstParts[blocks[node]] < 0) firstParts[blocks[node]] = part;
    else if (firstParts[blocks[node]] !== part) furtherParts.add(part);
  };
  forEachSite(network.lattice, take);
  forEachExtra(network, take);
  return COLOURS.map((colour) => [...furtherParts].filter((part) => (blocks[part] & 1) === colour).sort((a, b) => blocks[a] - blocks[b]));
}

function sitesToNodes(lattice: Lattice, sites: Int32Array): void {
  for (let index = 0; index < sites.length; index++) sites[index] = nodeAt(lattice, sites[index]);
}

function spreadFromRoots(unions: Unions, values: Int32Array): void {
  for (let node = 0; node < values.length; node++) values[node] = values[unions.find(node)];
}

export function aggregate(network: Network): Aggregates {
  const factors = chooseFactors(network);
  const cells = vector((axis) => Math.ceil(network.lattice.cells[axis] / factors[axis]));
  const bare = createLattice(cells, 0);
  const blocks = findBlocks(
    network.lattice,
    factors.map((factor) => factor - 1),
    bare,
  );
  forEachExtra(network, (node, site) => void (blocks[node] = blocks[nodeAt(network.lattice, site)]));
  const unions = new Unions(blocks.length);
  forEachLink(network, (lower, upper) => {
    if (blocks[lower] === blocks[upper]) unions.join(lower, upper);
  });
  const furtherParts = findFurtherParts(network, blocks, unions, bare);
  const extras = furtherParts.map((parts) => parts.map((part) => blocks[part]));
  const lattice = createLattice(cells, 0, Math.max(extras[0].length, extras[1].length));

  const parents = blocks;
  sitesToNodes(lattice, parents);
  furtherParts.forEach((parts, colour) =>
    parts.forEach((part, position) => void (parents[part] = colour * lattice.half + lattice.firstExtra + position)),
  );
  if (extras.some(({ length }) => length)) spreadFromRoots(unions, parents);
  return { factors, lattice, extras, parents };
}
