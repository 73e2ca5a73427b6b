// Builds all levels, from the cells down to one that is small enough to solve directly.
import type { CommunicationPlan } from '@firemesh/engine';
import { allGather, AXES, type GridMesh, type Workspace } from '@firemesh/grid';
import { alone } from '../sharing.ts';
import type { PoissonOptions } from '../types.ts';
import { coarsen, type Coarsening } from './coarsen.ts';
import { planFlows, planHalos } from './communication.ts';
import { factorise, type Factors, orderNodes } from './factorise.ts';
import { type CoarseNetwork, fineNetwork, isFine, type Network } from './network.ts';
import { type StoredMesh, storeMesh } from './storage.ts';

/** A rank repeats the work of others on at most this many sites of a level. That costs it about as much as the round that it saves. */
export const MOST_REPLICATED_SITES = { network: 30_000, memory: 4_000 } as const;

/** Bounds on the nodes of the direct solve and the entries of its factor: a share of the cells, a least and a most. One thread does it. */
const DIRECT = { nodes: [1 / 40, 64, 4000], entries: [1 / 3, 4096, 400_000] } as const;
/** Aggregates never span meshes, so they cannot follow a coupling that is mostly across seams. A larger direct solve then pays. */
const EARLY_DIRECT = { nodes: [1 / 4, 64, 10_000], entries: [12, 4096, 2_000_000] } as const;
/** The share of a mesh's conductance that crosses its seams, above which they dominate. It is 0.25 in a cube of 4 sites a side. */
const DOMINANT_SEAMS = 0.3;

export interface LevelPlan {
  /** Every rank holds all meshes of the level and does all of its work. The bits are the same either way. */
  readonly replicated: boolean;
  readonly seamsDominate: boolean;
  /** By mesh, for those that this rank holds. */
  readonly meshes: readonly StoredMesh[];
  readonly halos: CommunicationPlan;
  /** From `sent` to `received`. */
  readonly flows: CommunicationPlan;
}

export interface Hierarchy {
  /** At least two, from the finest. */
  readonly levels: readonly LevelPlan[];
  readonly factors: Factors;
}

type MeshLevel = { readonly network: Network; readonly upward?: Omit<Coarsening, 'coarse'> };

const gatherLevel = ({ team }: Workspace, parts: readonly MeshLevel[]): MeshLevel[] =>
  allGather(team, parts)
    .flat()
    .sort((a, b) => a.network.mesh - b.network.mesh);

function storeLevel(workspace: Workspace, parts: readonly MeshLevel[], replicated: boolean, seamsDominate: boolean): LevelPlan {
  const meshes: StoredMesh[] = [];
  for (const { network, upward } of parts) meshes[network.mesh] = storeMesh(workspace.arena, network, upward);
  const holders = replicated ? alone(workspace) : workspace;
  const networks = parts.map(({ network }) => network);
  const flows = isFine(networks[0]) ? [] : planFlows(holders, networks, meshes);
  return { replicated, seamsDominate, meshes, halos: planHalos(holders, networks, meshes), flows };
}

/** From a mesh's box alone, so that a few stray cells at a seam do not count. */
function seamShare({ lattice: { cells }, spacing, crossings }: Network, { shape }: GridMesh): number {
  const lengths = AXES.map((axis) =>
    cells[axis] > 1 || shape.cells[axis] === 1 ? spacing[axis] : shape.cells[axis] * shape.spacing[axis],
  );
  const sites = cells[0] * cells[1] * cells[2];
  const inner = AXES.reduce(
    (total: number, axis) => total + (2 * sites * (1 - 1 / cells[axis]) * lengths[0] * lengths[1] * lengths[2]) / lengths[axis] ** 2,
    0,
  );
  const crossing = crossings.reduce((total, { conductance }) => total + conductance, 0);
  return crossing && crossing / (inner + crossing);
}

function survey({ team, domain }: Workspace, networks: readonly Network[]): { sites: number; seamsDominate: boolean } {
  const all = allGather(
    team,
    networks.map((network) => ({ cells: network.lattice.cells, share: seamShare(network, domain.meshes[network.mesh]) })),
  ).flat();
  return {
    sites: all.reduce((total, { cells }) => total + cells[0] * cells[1] * cells[2], 0),
    seamsDominate: all.some(({ share }) => share > DOMINANT_SEAMS),
  };
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function buildHierarchy({ model, workspace, geometry }: PoissonOptions, replicatedSites?: number): Hierarchy {
  const { domain, arena, team } = workspace;
  const mostReplicatedSites = replicatedSites ?? MOST_REPLICATED_SITES[team.isClose ? 'memory' : 'network'];
  const { faces } = geometry();
  let networks: Network[] = workspace.meshes.map((mesh) => fineNetwork(model, domain, mesh, faces[mesh.index]));
  let { sites, seamsDominate } = survey(workspace, networks);
  const cells = sites;
  const exceeds = (count: number, what: keyof typeof DIRECT): boolean => {
    const [share, least, most] = (seamsDominate ? EARLY_DIRECT : DIRECT)[what];
    return sites > domain.meshes.length && count > Math.min(Math.max(share * cells, least), most);
  };
  const levels: LevelPlan[] = [];
  for (;;) {
    const coarsenings = coarsen(workspace, networks);
    const parts = coarsenings.map(({ coarse: _coarse, ...upward }, index) => ({ network: networks[index], upward }));
    const replicated = sites * (1 - 1 / team.ranks) <= mostReplicatedSites;
    levels.push(storeLevel(workspace, replicated ? gatherLevel(workspace, parts) : parts, replicated, seamsDominate));

    networks = coarsenings.map(({ coarse }) => coarse);
    ({ sites, seamsDominate } = survey(workspace, networks));
    if (exceeds(sites, 'nodes')) continue;
    const all = gatherLevel(
      workspace,
      networks.map((network) => ({ network })),
    );
    const ordering = orderNodes(all.map(({ network }) => network as CoarseNetwork));
    if (exceeds(ordering.entries, 'entries')) continue;
    const coarsest = storeLevel(workspace, all, true, seamsDominate);
    return { levels: [...levels, coarsest], factors: factorise(arena, ordering, coarsest.meshes) };
  }
}
