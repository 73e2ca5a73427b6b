// Factorises the coarsest level of all meshes together as L D L', within the envelope of a reverse Cuthill-McKee order.
import type { Address, Arena } from '@firemesh/kernel';
import { type CoarseNetwork, forEachLink } from './network.ts';
import type { StoredMesh } from './storage.ts';

interface Unknown {
  readonly mesh: number;
  readonly node: number;
  readonly volume: number;
  readonly neighbours: [Unknown, number][];
  /** The conductance to open boundaries. */
  grounding: number;
  row: number;
  /** The last search that reached it. */
  visit: number;
}

/** A connected volume of gas: a run of rows. */
export interface Component {
  readonly first: number;
  readonly end: number;
  readonly sealed: boolean;
}

export interface Ordering {
  readonly unknowns: readonly Unknown[];
  readonly components: readonly Component[];
  /** The first column of each row of L. Rows begin and end on whole vectors. */
  readonly firstColumns: readonly number[];
  readonly entries: number;
}

export interface Factors {
  readonly rows: number;
  readonly components: readonly Component[];
  /** By row (m3). */
  readonly volumes: readonly number[];
  /** By row: where its right-hand side and its value are, as indices into the f32 view of all memory. */
  readonly rhs: readonly number[];
  readonly values: readonly number[];
  readonly firstColumns: Address;
  /** For each row, the index in `lower` that column 0 would have. */
  readonly rowOrigins: Address;
  readonly lower: Address;
  readonly inversePivots: Address;
  readonly work: Address;
}

export const wholeVectors = (count: number): number => (count + 3) & ~3;

function listUnknowns(networks: readonly CoarseNetwork[]): Unknown[] {
  const byMesh = networks.map((network) => {
    const unknowns: Unknown[] = [];
    for (let node = 0; node < 2 * network.lattice.half; node++) {
      const volume = network.volumes[node];
      if (volume) unknowns[node] = { mesh: network.mesh, node, volume, neighbours: [], grounding: 0, row: -1, visit: 0 };
    }
    return unknowns;
  });
  for (const network of networks) {
    const own = byMesh[network.mesh];
    forEachLink(network, (lower, upper, _axis, conductance) => {
      own[lower].neighbours.push([own[upper], conductance]);
      own[upper].neighbours.push([own[lower], conductance]);
    });
    for (const { node, conductance } of network.openings) own[node].grounding += conductance;
    for (const { node, otherMesh, otherNode, conductance } of network.crossings) {
      own[node].neighbours.push([byMesh[otherMesh][otherNode], conductance]);
    }
  }
  return byMesh.flat();
}

function breadthFirst(start: Unknown): Unknown[] {
  const visit = ++start.visit;
  const reached = [start];
  for (const { neighbours } of reached) {
    for (const [next] of neighbours) {
      if (next.visit !== visit) reached.push(next);
      next.visit = visit;
    }
  }
  return reached;
}

/** Takes the networks of all meshes, in order. */
export function orderNodes(networks: readonly CoarseNetwork[]): Ordering {
  const unknowns: Unknown[] = [];
  const components: Component[] = [];
  for (const seed of listUnknowns(networks)) {
    if (seed.visit) continue;
    // Each search ends far from where it began, so the third runs along the volume's length.
    const members = breadthFirst(breadthFirst(breadthFirst(seed).at(-1)!).at(-1)!).reverse();
    components.push({ first: unknowns.length, end: unknowns.length + members.length, sealed: !members.some(({ grounding }) => grounding) });
    for (const member of members) member.row = unknowns.push(member) - 1;
  }
  const firstColumns = unknowns.map(({ row, neighbours }) => neighbours.reduce((least, [other]) => Math.min(least, other.row), row) & ~3);
  return { unknowns, components, firstColumns, entries: firstColumns.reduce((total, first, row) => total + wholeVectors(row) - first, 0) };
}

export function factorise(arena: Arena, { unknowns, components, firstColumns, entries }: Ordering, meshes: readonly StoredMesh[]): Factors {
  const lower = new Float64Array(entries);
  const diagonal = Float64Array.from(unknowns, ({ grounding }) => grounding);
  const origins = new Int32Array(unknowns.length);
  let filled = 0;
  for (const { row, neighbours } of unknowns) {
    origins[row] = filled - firstColumns[row];
    filled = origins[row] + wholeVectors(row);
    for (const [other, conductance] of neighbours) {
      if (other.row > row) continue;
      lower[origins[row] + other.row] -= conductance;
      diagonal[row] += conductance;
      diagonal[other.row] += conductance;
    }
  }
  // The last pivot of a sealed volume vanishes: that node is held at 0.
  const pinned = new Set(components.filter(({ sealed }) => sealed).map(({ end }) => end - 1));
  const inversePivots = new Float64Array(unknowns.length);
  for (let row = 0; row < unknowns.length; row++) {
    const origin = origins[row];
    const first = firstColumns[row];
    for (let column = first; column < row; column++) {
      const other = origins[column];
      let entry = lower[origin + column];
      const shared = Math.max(first, firstColumns[column]);
      for (let inner = shared; inner < column; inner++) entry -= lower[origin + inner] * lower[other + inner];
      lower[origin + column] = entry;
    }
    let pivot = diagonal[row];
    for (let column = first; column < row; column++) {
      pivot -= lower[origin + column] ** 2 * inversePivots[column];
      lower[origin + column] *= inversePivots[column];
    }
    inversePivots[row] = pinned.has(row) ? 0 : 1 / pivot;
  }
  return {
    components,
    rows: unknowns.length,
    volumes: unknowns.map(({ volume }) => volume),
    rhs: unknowns.map(({ mesh, node }) => meshes[mesh].rhs / 4 + node),
    values: unknowns.map(({ mesh, node }) => meshes[mesh].values / 4 + node),
    firstColumns: arena.store('i32', firstColumns),
    rowOrigins: arena.store('i32', origins),
    // Entries that have decayed to nothing would become subnormal numbers, which are slow.
    lower: arena.store(
      'f32',
      lower.map((entry) => (Math.abs(entry) < 1e-12 ? 0 : entry)),
    ),
    inversePivots: arena.store('f32', inversePivots),
    work: arena.allocate('f32', wholeVectors(unknowns.length)),
  };
}
