// Builds all levels, from the cells down to one that is small enough to solve directly.
import type { Axis, Vector } from '@firemesh/case';
import type { CommunicationPlan } from '@firemesh/engine';
import { allGather, AXES, vector, type Workspace } from '@firemesh/grid';
import { type AxisOrder, workspaceInOrder } from '../axis-order.ts';
import { alone, asOneMesh } from '../sharing.ts';
import type { PoissonOptions } from '../types.ts';
import { coarsen, type Coarsening } from './coarsen.ts';
import { planFlows, planHalos } from './communication.ts';
import { factorise, type Factors, orderNodes } from './factorise.ts';
import { fineNetwork } from './fine-network.ts';
import { mergeNetworks } from './merge.ts';
import { type MergingPlan, planMerging } from './merging.ts';
import { type CoarseNetwork, isFine, type Network } from './network.ts';
import { placeBlocks } from './placing.ts';
import { type StoredMesh, storeMesh } from './storage.ts';

/** A rank repeats the work of others on at most this many sites of a level. That costs it about as much as the round that it saves. */
export const MOST_REPLICATED_SITES = { network: 30_000, memory: 4_000 } as const;
/** The calls that a mesh takes on a level cost as much as this many sites. */
const SITES_OF_A_MESH = 1000;
/** The first coarse level with no more sites is merged into one network, which every rank holds. */
const MOST_MERGED_SITES = 30_000;

type Bounds = Readonly<Record<'nodes' | 'entries', readonly number[]>>;

/** Bounds on the nodes of the direct solve and the entries of its factor: a share of the cells, a least and a most. One thread does it. */
const DIRECT: Bounds = { nodes: [1 / 40, 64, 4000], entries: [1 / 3, 4096, 400_000] };
/** Aggregates never span a crossing, so they cannot follow a coupling that is mostly there. A larger direct solve then pays. */
const EARLY_DIRECT: Bounds = { nodes: [1 / 4, 64, 10_000], entries: [12, 4096, 2_000_000] };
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
  /** The level whose meshes only pass their right-hand sides on. The next is the same level as one network, and so are all below it. */
  readonly merging?: { readonly depth: number; readonly plan: MergingPlan };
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

/** From the lattice's box alone, so that a few stray cells at a seam do not count. `lengths` are those of a site (m). */
function seamShare({ lattice: { cells }, crossings }: Network, lengths: Vector): number {
  const sites = cells[0] * cells[1] * cells[2];
  const inner = AXES.reduce(
    (total: number, axis) => total + (2 * sites * (1 - 1 / cells[axis]) * lengths[0] * lengths[1] * lengths[2]) / lengths[axis] ** 2,
    0,
  );
  const crossing = crossings.reduce((total, { conductance }) => total + conductance, 0);
  return crossing && crossing / (inner + crossing);
}

interface Survey {
  readonly sites: number;
  readonly seamsDominate: boolean;
}

/** Builds the levels of the meshes, or those of their merged network. */
class Builder {
  readonly levels: LevelPlan[] = [];
  private readonly workspace: Workspace;
  /** By mesh (m). */
  private readonly extents: readonly Vector[];
  /** Of the whole domain. */
  private readonly cells: number;
  private readonly mostRepeated: number;

  constructor(workspace: Workspace, extents: readonly Vector[], cells: number, mostRepeated: number) {
    this.workspace = workspace;
    this.extents = extents;
    this.cells = cells;
    this.mostRepeated = mostRepeated;
  }

  /** Adds the level of these networks and all below it. */
  descend(finest: readonly Network[]): Omit<Hierarchy, 'levels'> {
    const { workspace, levels } = this;
    const { team, domain } = workspace;
    let networks = finest;
    let survey = this.survey(networks);
    for (;;) {
      const coarsenings = coarsen(workspace, networks);
      const parts = coarsenings.map(({ coarse: _coarse, ...upward }, index) => ({ network: networks[index], upward }));
      const replicated = (survey.sites + SITES_OF_A_MESH * domain.meshes.length) * (1 - 1 / team.ranks) <= this.mostRepeated;
      levels.push(storeLevel(workspace, replicated ? gatherLevel(workspace, parts) : parts, replicated, survey.seamsDominate));
      networks = coarsenings.map(({ coarse }) => coarse);
      survey = this.survey(networks);
      const end = this.finish(networks, survey);
      if (end) return end;
    }
  }

  /** Solves the level directly or merges it, if it is small enough for either. The choice depends on the case alone. */
  private finish(networks: readonly Network[], { sites, seamsDominate }: Survey): Omit<Hierarchy, 'levels'> | undefined {
    const { workspace } = this;
    const { meshes } = workspace.domain;
    const fits = (count: number, [share, least, most]: readonly number[]): boolean =>
      sites <= meshes.length || count <= Math.min(Math.max(share * this.cells, least), most);
    if (sites > MOST_MERGED_SITES && !fits(sites, DIRECT.nodes)) return undefined;
    const parts = gatherLevel(
      workspace,
      networks.map((network) => ({ network })),
    );
    const all = parts.map(({ network }) => network as CoarseNetwork);
    const solveDirectly = (bounds: Bounds): Pick<Hierarchy, 'factors'> | undefined => {
      const ordering = fits(sites, bounds.nodes) ? orderNodes(all) : undefined;
      if (!ordering || !fits(ordering.entries, bounds.entries)) return undefined;
      this.levels.push(storeLevel(workspace, parts, true, seamsDominate));
      return { factors: factorise(workspace.arena, ordering, this.levels.at(-1)!.meshes) };
    };
    const mayMerge = meshes.length > 1 && sites <= MOST_MERGED_SITES;
    return solveDirectly(DIRECT) ?? (mayMerge ? this.merge(all) : undefined) ?? (seamsDominate ? solveDirectly(EARLY_DIRECT) : undefined);
  }

  private merge(all: readonly CoarseNetwork[]): Omit<Hierarchy, 'levels'> | undefined {
    const { workspace, levels } = this;
    const { domain, team, arena } = workspace;
    const blocks = all.map(({ mesh, lattice: { cells } }) => {
      const { lower } = domain.meshes[mesh];
      return { cells, box: { lower, upper: vector((axis) => lower[axis] + this.extents[mesh][axis]) } };
    });
    const placing = placeBlocks(blocks);
    if (!placing) return undefined;
    const { replicated } = levels.at(-1)!;
    const meshes: StoredMesh[] = [];
    for (const network of all)
      if (replicated || domain.meshes[network.mesh].rank === team.rank) meshes[network.mesh] = storeMesh(arena, network);
    const merged = mergeNetworks(all, placing);
    const extent = vector((axis) => placing.cells[axis] * placing.spacing[axis]);
    const builder = new Builder(asOneMesh(workspace), [extent], this.cells, Infinity);
    const { factors } = builder.descend([merged.network]);
    const plan = planMerging(workspace, alone(workspace), all, meshes, merged, builder.levels[0].meshes[0]);
    const depth = levels.length;
    levels.push({ replicated, seamsDominate: false, meshes, halos: [], flows: [] }, ...builder.levels);
    return { factors, merging: { depth, plan } };
  }

  private survey(networks: readonly Network[]): Survey {
    const own = networks.map((network) => {
      const { mesh, lattice, spacing } = network;
      const isFlat = (axis: Axis): boolean => lattice.cells[axis] === 1 && this.workspace.domain.meshes[mesh].shape.cells[axis] > 1;
      return {
        cells: lattice.cells,
        share: seamShare(
          network,
          vector((axis) => (isFlat(axis) ? this.extents[mesh][axis] : spacing[axis])),
        ),
      };
    });
    const all = allGather(this.workspace.team, own).flat();
    return {
      sites: all.reduce((total, { cells }) => total + cells[0] * cells[1] * cells[2], 0),
      seamsDominate: all.some(({ share }) => share > DOMINANT_SEAMS),
    };
  }
}

/** The leaders of all ranks call it together, inside `prepare`. */
export function buildHierarchy(options: PoissonOptions, order: AxisOrder, replicatedSites?: number): Hierarchy {
  const workspace = workspaceInOrder(options.workspace, order);
  const { domain, team } = workspace;
  const { faces } = options.geometry();
  const extents = domain.meshes.map(({ shape }) => vector((axis) => shape.cells[axis] * shape.spacing[axis]));
  const cells = domain.meshes.reduce((total, { shape }) => total + shape.cells[0] * shape.cells[1] * shape.cells[2], 0);
  const builder = new Builder(workspace, extents, cells, replicatedSites ?? MOST_REPLICATED_SITES[team.isClose ? 'memory' : 'network']);
  const end = builder.descend(
    options.workspace.meshes.map((mesh) => fineNetwork(options.model, options.workspace.domain, order, mesh, faces[mesh.index])),
  );
  return { levels: builder.levels, ...end };
}
