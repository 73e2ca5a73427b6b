import {
  allocateForEachThread,
  collectivePass,
  Exchange,
  type Field,
  gatheredItem,
  hostPass,
  kernelPass,
  type Level,
  onlyIf,
  type Passes,
  planRoute,
  propertyItem,
  type StateItem,
} from '@firemesh/engine';
import { Requests } from '@firemesh/grid';
import type { Address, Kernel } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { Core, Model } from '../../core/model.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import type { WallPlan } from '../../core/walls/planning.ts';
import { savingOrder } from '../../core/walls/state.ts';
import { surfaceValues } from '../../core/walls/surface-values.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { backValues } from './back-values.ts';
import { requestBacks } from './backing.ts';
import { Burnout } from './burnout.ts';
import { BATCH, CONDUCTION_VALUES, conductionKernel, type ConductionValues, SCRATCH_WIDTH } from './conduction.kernel.ts';
import { type SolidWalls, solidWallsOf } from './fields.ts';
import { carrySolids, initialiseSolids, savedElements } from './planning.ts';
import { prepareReactive, type ReactiveSolid } from './reactive-solid.ts';
import { reactiveKernel, surroundingsKernel } from './reactive-walls.kernel.ts';
import { scalingKernel } from './scaling.kernel.ts';
import { createNodes, type SolidNodes } from './slab.ts';

/** Heat conduction in all the walls of this rank. */
export class Solids implements Model {
  /** By surface, for those that conduct. */
  readonly nodes: readonly (SolidNodes | undefined)[];
  readonly reactive: readonly (ReactiveSolid | undefined)[];
  readonly columns: SolidWalls;
  readonly burnout?: Burnout;
  /** The time (s) by which they lag the gas. */
  lag = 0;
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly scalings: readonly (Kernel | undefined)[];
  private readonly kernels: readonly (Kernel | undefined)[];
  private readonly scratch: number;
  private readonly surroundings: ReturnType<typeof surroundingsKernel>;
  /** By mesh and group: the address of f64 rows, of which the first are the temperatures (K). See `elementOfRow`. */
  private addresses: readonly (readonly Address[])[] = [];
  private byGroup = new Map<WallGroup, Address>();
  /** For the leader, by mesh, while the walls are listed. */
  private planned: { readonly plan: WallPlan; readonly addresses: Address[] }[] = [];
  private backs?: Exchange;

  constructor({ gas, walls, snapped }: Core) {
    const columns = solidWallsOf(gas);
    const {
      model: { surfaces },
      workspace,
    } = gas;
    this.gas = gas;
    this.columns = columns;
    this.walls = walls;
    this.surroundings = surroundingsKernel(gas, columns);
    this.reactive = surfaces.map(({ thermal }) =>
      thermal.kind === 'conduction' && thermal.reactive ? prepareReactive(gas, thermal) : undefined,
    );
    this.scalings = surfaces.map(({ scaling }, index) => scaling && scalingKernel(gas, columns, index, scaling));
    this.nodes = workspace
      .prepare(() => surfaces.map(({ thermal }) => (thermal.kind === 'conduction' ? createNodes(workspace.arena, thermal) : undefined)))
      .map((nodes, index) => nodes && { ...nodes, initialValues: this.reactive[index]?.rows.initialValues(nodes) ?? nodes.initialValues });
    const size = (Math.max(...this.nodes.map((nodes) => nodes?.count ?? 0)) + 2) * SCRATCH_WIDTH * BATCH;
    this.scratch = allocateForEachThread(workspace, size);
    this.kernels = surfaces.map((surface, index) => {
      if (this.reactive[index]) return reactiveKernel(gas, columns, index, this.reactive[index]);
      return surface.thermal.kind === 'conduction' ? conductionKernel(gas, columns, surface, surface.thermal) : undefined;
    });
    this.burnout = snapped.lumps.length ? new Burnout(gas, columns, this, snapped) : undefined;
  }

  /** Of a group's solids, or 0 if it does not conduct. */
  addressOf(group: WallGroup): Address {
    return this.byGroup.get(group)!;
  }

  planWalls(plan: WallPlan): void {
    const { gas, columns, nodes } = this;
    const { mesh } = plan;
    const addresses = initialiseSolids(gas, columns, nodes, plan);
    carrySolids(gas.workspace.arena, nodes, plan, this.addresses[mesh.index], addresses);
    this.burnout?.plan(mesh, plan, addresses);
    this.planned[mesh.index] = { plan, addresses };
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

  conduct(moving: Level): Passes {
    const { gas, walls } = this;
    const {
      clock,
      model: { timing },
    } = gas;
    const advance = (): void => {
      this.advance(this.lag, clock.end);
      this.burnout?.update(walls.lists, this.lag);
      this.lag = 0;
    };
    return [
      hostPass({ name: '', division: 'planes', run: () => (this.lag += clock.step * timing.shrinkFactor) }),
      onlyIf(
        () => clock.steps % timing.wallIncrement === 0 || clock.end >= timing.end,
        kernelPass({
          over: walls.solidWhere(({ group }) => this.reactive[group.surface] !== undefined),
          kernel: this.surroundings,
          with: ({ list }) => ({ list, moving }),
        }),
        collectivePass({ name: 'conduction', run: advance, endsWithBarrier: true }),
      ),
    ];
  }

  setGeometry(): void {
    const { gas, columns, planned } = this;
    const { lists } = this.walls;
    // The route leads from the walls behind exposed backs to the walls in front.
    const { addresses, route } = gas.workspace.prepare(() => {
      const backs = new Requests();
      planned.forEach(({ plan }) => requestBacks(gas, columns, plan, backs));
      const positionOf = (mesh: number, key: number): number => planned[mesh].plan.positions.get(key) ?? lists[mesh].count;
      return { addresses: planned.map((each) => each.addresses), route: planRoute(gas.workspace, backs.list, positionOf) };
    });
    this.planned = [];
    this.addresses = addresses;
    this.byGroup = new Map(
      gas.workspace.meshes.flatMap(({ index }) => lists[index].groups.map((group, number) => [group, addresses[index][number]])),
    );
    const pairs = [
      [columns.gasTemperature, columns.backGasTemperature],
      [columns.irradiation, columns.backRadiation],
      [columns.emissivity, columns.backEmissivity],
      [columns.heatTransferCoefficient, columns.backCoefficient],
    ];
    if (columns.blend) {
      pairs.push([columns.blend.uptake, columns.blend.backUptake], [columns.temperature, columns.blend.backSurfaceTemperature]);
    }
    const { wetting } = columns;
    if (wetting) pairs.push(...(['chill', 'shade', 'lightness'] as const).map((name) => [wetting[name], wetting.behind[name]]));
    const addressOf =
      (column: Field) =>
      (mesh: number): number =>
        column.address(lists[mesh]);
    this.backs = new Exchange(
      this.gas.workspace,
      pairs.map(([front, back]) => ({ route, element: this.gas.real, source: addressOf(front), target: addressOf(back) })),
    );
  }

  /** Advances every conducting wall by a duration (s), up to a time. It begins and ends with a barrier. */
  private advance(duration: number, time: number): void {
    const { model, workspace } = this.gas;
    this.backs!.run();
    for (const { index } of workspace.meshes) {
      const { base, pitch, groups } = this.walls.lists[index];
      for (const group of groups) {
        const surface = model.surfaces[group.surface];
        const { thermal, heatOfVaporization = 0 } = surface;
        if (thermal.kind !== 'conduction') continue;
        const { count, table, stiffness } = this.nodes[group.surface]!;
        const factor = this.walls.factorOf(group, time);
        const [first, end] = workspace.share(group.end - group.first).map((offset) => group.first + offset);
        // Crank-Nicolson rings when the step is long for a node; leaning on the new level by just this much stops that.
        const implicitness = Math.max(0.5, 1 - 1 / (stiffness * duration));
        const values: ConductionValues = {
          ...surfaceValues(this.gas, surface, factor),
          ...backValues(this.gas, thermal, factor),
          step: duration,
          implicitness,
          heatOfVaporization,
        };
        this.kernels[group.surface]!(
          base,
          pitch,
          first,
          end,
          this.addressOf(group) - 8 * group.first,
          group.end - group.first,
          count,
          table,
          this.reactive[group.surface]?.workbench ?? this.scratch,
          ...CONDUCTION_VALUES.map((key) => values[key]),
        );
        this.scalings[group.surface]?.(base, pitch, first, end, duration, values.extraRadiation);
      }
    }
    workspace.team.barrier();
  }
}
