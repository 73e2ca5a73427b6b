// Builds all levels, from the cells down to one that is small enough to solve directly.
import { allGather, planRoute, Requests, type Route, type Workspace } from '@firemesh/grid';
import { alone } from '../sharing.ts';
import type { PoissonOptions } from '../types.ts';
import { coarsen, type Coarsening } from './coarsen.ts';
import { type Factors, factorise, orderNodes } from './factorise.ts';
import { type CoarseNetwork, fineNetwork, type Network } from './network.ts';
import { type StoredMesh, storeMesh } from './storage.ts';

/** On a level with fewer sites, the messages of a cycle cost more than the work that they would share out. */
export const MOST_REPLICATED_SITES = 150_000;
/** Bounds on the direct solve, which one thread does: its nodes and the entries of its factor, for each cell and in all. */
const DIRECT = { nodesPerCell: 1 / 40, leastNodes: 64, mostNodes: 4000, entriesPerCell: 1 / 3, mostEntries: 400_000 };

export interface LevelPlan {
  /** Every rank holds all meshes of the level and does all of its work. The bits are the same either way. */
  readonly replicated: boolean;
  /** By mesh, for those that this rank holds. */
  readonly meshes: readonly StoredMesh[];
  /** Fills the halos. */
  readonly route: Route;
}

export interface Hierarchy {
  /** At least two, from the finest. */
  readonly levels: readonly LevelPlan[];
  readonly factors: Factors;
}

type Part = { readonly network: Network; readonly upward?: Omit<Coarsening, 'coarse'> };

const gatherParts = ({ team }: Workspace, parts: readonly Part[]): Part[] =>
  allGather(team, parts).flat().sort((a, b) => a.network.mesh - b.network.mesh);

function storeLevel(workspace: Workspace, parts: readonly Part[], replicated: boolean): LevelPlan {
  const meshes: StoredMesh[] = [];
  const requests = new Requests();
  for (const { network, upward } of parts) {
    meshes[network.mesh] = storeMesh(workspace.arena, network, upward);
    network.crossings.forEach(({ otherMesh, otherNode }, position) =>
      requests.copy(network.mesh, 2 * network.lattice.half + position, otherMesh, otherNode));
  }
  return { replicated, meshes, route: planRoute(replicated ? alone(workspace) : workspace, requests.list) };
}

function countSites({ team }: Workspace, networks: readonly Network[]): number {
  const own = networks.reduce((total, { lattice: { cells } }) => total + cells[0] * cells[1] * cells[2], 0);
  return allGather(team, own).reduce((total, count) => total + count);
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function buildHierarchy({ model, workspace, geometry }: PoissonOptions, mostReplicatedSites: number): Hierarchy {
  const { domain, arena } = workspace;
  const { faces } = geometry();
  let networks: Network[] = workspace.meshes.map((mesh) => fineNetwork(model, domain, mesh, faces[mesh.index]));
  const cells = countSites(workspace, networks);
  const mostNodes = Math.min(Math.max(DIRECT.nodesPerCell * cells, DIRECT.leastNodes), DIRECT.mostNodes);
  const mostEntries = Math.min(Math.max(DIRECT.entriesPerCell * cells, DIRECT.leastNodes ** 2), DIRECT.mostEntries);
  const levels: LevelPlan[] = [];
  for (let sites = cells; ;) {
    const coarsenings = coarsen(workspace, networks);
    const parts = coarsenings.map(({ coarse: _coarse, ...upward }, index) => ({ network: networks[index], upward }));
    const replicated = sites <= mostReplicatedSites;
    levels.push(storeLevel(workspace, replicated ? gatherParts(workspace, parts) : parts, replicated));

    networks = coarsenings.map(({ coarse }) => coarse);
    sites = countSites(workspace, networks);
    const last = sites === domain.meshes.length;
    if (sites > mostNodes && !last) continue;
    const all = gatherParts(workspace, networks.map((network) => ({ network })));
    const ordering = orderNodes(all.map(({ network }) => network as CoarseNetwork));
    if (ordering.entries > mostEntries && !last) continue;
    const coarsest = storeLevel(workspace, all, true);
    return { levels: [...levels, coarsest], factors: factorise(arena, ordering, coarsest.meshes) };
  }
}
