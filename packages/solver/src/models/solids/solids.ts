import type { Conduction } from '@firemesh/case';
import {
  allocateForEachThread,
  exchangePass,
  type HaloArray,
  gatheredItem,
  hostPass,
  kernelPass,
  type Level,
  onlyIf,
  type Passes,
  planAnyCommunication,
  propertyItem,
  type StateItem,
} from '@firemesh/engine';
import { Requests } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { Core, Model } from '../../core/model.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import { savingOrder } from '../../core/walls/state.ts';
import { surfaceValues } from '../../core/walls/surface-values.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { wettingOf } from '../transfers/fields.ts';
import { backValues } from './back-values.ts';
import { backColumns, requestBacks } from './backing.ts';
import type { FreshSolid } from './burnout.kernel.ts';
import { Burnout } from './burnout.ts';
import { type ConductionKernel, conductionKernels, conductionScratchLength } from './conduction.kernel.ts';
import type { ConductionValues } from './exposure.kernel.ts';
import type { ConductionColumns, SolidColumns } from './fields.ts';
import { type GroupShare, SHARES_OF_GROUPS, sharesOfGroups } from './group-shares.ts';
import { createNodes, type NodeTable } from './nodes.ts';
import { carrySolids, initialiseSolids, savedElements } from './planning.ts';
import { prepareReactive, type ReactiveSolid } from './reactive-solid.ts';
import { type ReactiveKernel, reactiveKernel, surroundingsKernel } from './reactive-walls.kernel.ts';
import { type ScalingKernel, scalingKernel } from './scaling.kernel.ts';

/** Each is by surface, for those that need it. */
interface SolidKernels {
  readonly inert: readonly (ConductionKernel | undefined)[];
  readonly reactive: readonly (ReactiveKernel | undefined)[];
  readonly scaling: readonly (ScalingKernel | undefined)[];
}

/** Heat conduction in all the walls of this rank. */
export class Solids implements Model {
  /** By surface, for those that conduct. */
  readonly nodes: readonly (NodeTable | undefined)[];
  readonly reactive: readonly (ReactiveSolid | undefined)[];
  readonly columns: SolidColumns;
  readonly burnout?: Burnout;
  /** The time (s) by which they lag the gas. */
  lag = 0;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly allColumns: ConductionColumns;
  private readonly kernels: SolidKernels;
  private readonly surroundings: ReturnType<typeof surroundingsKernel>;
  /** This thread's, for inert walls. */
  private readonly scratch: Address;
  /** By mesh and group: the address of f64 rows, of which the first are the temperatures (K). See `elementOfRow`. */
  private addresses: readonly (readonly Address[])[] = [];
  private byGroup = new Map<WallGroup, Address>();
  /** This thread's walls for each kind of kernel. */
  private shares: Record<keyof SolidKernels, readonly GroupShare[]> = { inert: [], reactive: [], scaling: [] };
  /** For the leader, by mesh, while the walls are listed. */
  private planned: { readonly plan: WallPlan; readonly addresses: Address[] }[] = [];
  /** Only while some wall of some rank has an exposed back. */
  private backs?: readonly HaloArray[];

  constructor(own: SolidColumns, core: Core) {
    const { gas, walls, snapped } = core;
    const { model, workspace } = gas;
    const { surfaces } = model;
    const columns = { walls: walls.columns, solids: own, wetting: wettingOf(gas) };
    const solids = surfaces.map(({ thermal }) => (thermal.kind === 'conduction' ? thermal : undefined));
    const reactive = solids.map((solid) => solid?.reactive && prepareReactive(gas, solid));
    this.gas = gas;
    this.walls = walls;
    this.columns = own;
    this.allColumns = columns;
    this.reactive = reactive;
    this.nodes = workspace
      .prepare(() => solids.map((solid) => solid && createNodes(workspace.arena, solid)))
      .map((nodes, index) => nodes && { ...nodes, initialValues: reactive[index]?.rows.initialValues(nodes) ?? nodes.initialValues });
    this.scratch = allocateForEachThread(workspace, conductionScratchLength(Math.max(...this.nodes.map((nodes) => nodes?.count ?? 0))));
    this.surroundings = surroundingsKernel(gas, columns);
    this.kernels = {
      inert: conductionKernels(gas, columns),
      reactive: reactive.map((solid, index) => solid && reactiveKernel(gas, columns, surfaces[index], solid)),
      scaling: surfaces.map(({ scaling }, index) => solids[index] && scaling && scalingKernel(gas, columns, scaling)),
    };
    this.burnout = snapped.lumps.length ? new Burnout(core, columns, this.freshSolids()) : undefined;
  }

  /** Of a group's solids, or 0 if it does not conduct. */
  addressOf(group: WallGroup): Address {
    return this.byGroup.get(group)!;
  }

  planWalls(plan: WallPlan): void {
    const { gas, nodes } = this;
    const { mesh } = plan;
    const addresses = initialiseSolids(gas, this.allColumns, nodes, plan);
    carrySolids(gas.workspace.arena, nodes, plan, this.addresses[mesh.index], addresses);
    this.burnout?.planWalls(plan);
    this.planned[mesh.index] = { plan, addresses };
  }

  setGeometry(): void {
    const { gas, planned } = this;
    const { workspace } = gas;
    const { lists } = this.walls;
    this.addresses = workspace.prepare(() => planned.map(({ addresses }) => addresses));
    this.byGroup = new Map(
      workspace.meshes.flatMap(({ index }) => lists[index].groups.map((group, number) => [group, this.addresses[index][number]])),
    );
    this.backs = this.planBacks();
    this.planned = [];
    const shares = sharesOfGroups(gas, lists, (group) => this.addressOf(group));
    const sharesFor = (kind: keyof SolidKernels): GroupShare[] => shares.filter(({ group }) => this.kernels[kind][group.surface]);
    this.shares = { inert: sharesFor('inert'), reactive: sharesFor('reactive'), scaling: sharesFor('scaling') };
    this.burnout?.setGeometry(shares);
  }

  *state(): Iterable<StateItem> {
    const { gas, walls } = this;
    const { team, meshes, arena } = gas.workspace;
    yield propertyItem('solids.lag', this, 'lag');
    yield* this.burnout?.account.state() ?? [];
    for (const mesh of team.thread === 0 ? meshes : []) {
      const list = walls.lists[mesh.index];
      const elements = savedElements(this.nodes, list, this.addresses[mesh.index], savingOrder(gas, walls.columns, mesh, list));
      yield gatheredItem('solids.temperature', mesh.index, arena.views.f64, elements);
    }
  }

  /** The solids catch up with the gas once in WALL_INCREMENT steps, and in the last. */
  conduct(moving: Level): Passes {
    const { clock, model } = this.gas;
    const { timing } = model;
    return [
      hostPass({ name: '', division: 'planes', run: () => (this.lag += clock.step * timing.shrinkFactor) }),
      onlyIf(
        () => clock.steps % timing.wallIncrement === 0 || clock.end >= timing.end,
        this.exchangeBacks(),
        kernelPass({
          over: this.walls.solidWhere(({ group }) => this.reactive[group.surface] !== undefined),
          kernel: this.surroundings,
          with: ({ list }) => ({ list, moving }),
        }),
        this.advance(),
        this.burnout?.passes(() => this.lag),
        hostPass({ name: '', division: 'planes', run: () => (this.lag = 0) }),
      ),
    ];
  }

  private exchangeBacks(): Passes {
    const pairs = backColumns(this.allColumns);
    return onlyIf(
      () => this.backs !== undefined,
      exchangePass({
        name: 'backs of walls',
        reads: pairs.map(({ source }) => source),
        writes: pairs.map(({ target }) => target),
        halos: () => this.backs!,
      }),
    );
  }

  /** Advances every conducting wall by the lag. */
  private advance(): Passes {
    const { kernels, scratch } = this;
    const division = SHARES_OF_GROUPS;
    return [
      kernelPass({
        name: 'conduction',
        division,
        over: () => this.shares.inert,
        kernel: ({ group }) => kernels.inert[group.surface]!,
        with: (share) => {
          const { count, table } = this.nodes[share.group.surface]!;
          return { walls: share.walls, nodeCount: count, table, scratch, values: this.valuesOf(share) };
        },
      }),
      kernelPass({
        name: 'pyrolysis',
        division,
        over: () => this.shares.reactive,
        kernel: ({ group }) => kernels.reactive[group.surface]!,
        with: (share) => ({ walls: share.walls, scratch: this.reactive[share.group.surface]!.scratch, values: this.valuesOf(share) }),
      }),
      kernelPass({
        name: 'scaling',
        division,
        over: () => this.shares.scaling,
        kernel: ({ group }) => kernels.scaling[group.surface]!,
        with: (share) => ({ walls: share.walls, duration: this.lag, externalFlux: this.valuesOf(share).extraRadiation }),
      }),
    ];
  }

  /** For an advance by the lag, to the end of the step. */
  private valuesOf({ group, surface }: GroupShare): ConductionValues {
    const { gas, lag } = this;
    const factor = this.walls.factorOf(group, gas.clock.end);
    const { emissivity, extraRadiation, heldTemperature } = surfaceValues(gas, surface, factor);
    return {
      step: lag,
      // Crank-Nicolson rings when the step is long for a node; leaning on the new level by just this much stops that.
      implicitness: Math.max(0.5, 1 - 1 / (this.nodes[group.surface]!.stiffness * lag)),
      emissivity,
      extraRadiation,
      heldTemperature,
      heatOfVaporization: surface.heatOfVaporization ?? 0,
      ...backValues(gas, surface.thermal as Conduction, factor),
    };
  }

  /** The exchange from the walls behind exposed backs to the walls in front, if any rank has such walls. */
  private planBacks(): HaloArray[] | undefined {
    const { gas, planned } = this;
    const { workspace } = gas;
    const { lists } = this.walls;
    const communication = workspace.prepare(() => {
      const requests = new Requests();
      planned.forEach(({ plan }) => requestBacks(gas, this.columns, plan, requests));
      return planAnyCommunication(workspace, requests.list, (mesh, key) => planned[mesh].plan.positions.get(key) ?? lists[mesh].count);
    });
    if (!communication) return undefined;
    return backColumns(this.allColumns).map(({ source, target }) => ({
      communication,
      element: gas.real,
      source: (mesh: number) => source.address(lists[mesh]),
      target: (mesh: number) => target.address(lists[mesh]),
    }));
  }

  /** By surface. All threads call it together. */
  private freshSolids(): (FreshSolid | undefined)[] {
    const { workspace } = this.gas;
    return this.reactive.map((solid, surface) => {
      if (!solid) return undefined;
      const { initialValues, initialFaces } = this.nodes[surface]!;
      return { rows: solid.rows, values: workspace.prepare(() => workspace.arena.store('f64', initialValues)), faces: initialFaces };
    });
  }
}
