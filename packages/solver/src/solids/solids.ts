import { Exchange, type Route } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { Field } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';
import { backValues, type Factor, surfaceValues } from '../walls/surface-values.ts';
import type { WallColumns, WallGroup, WallList } from '../walls/wall-list.kernel.ts';
import { BATCH, CONDUCTION_VALUES, conductionKernel, type ConductionValues, SCRATCH_WIDTH } from './conduction.kernel.ts';
import { prepareReactive, type ReactiveSolid } from './reactive-solid.ts';
import { reactiveKernel } from './reactive-walls.kernel.ts';
import { scalingKernel } from './scaling.kernel.ts';
import { createNodes, type SolidNodes } from './slab.ts';

/** Heat conduction in all the walls of this rank. */
export class Solids {
  /** By surface, for those that conduct. */
  readonly nodes: readonly (SolidNodes | undefined)[];
  readonly reactive: readonly (ReactiveSolid | undefined)[];
  private readonly gas: Gas;
  private readonly scalings: readonly (Kernel | undefined)[];
  private readonly columns: WallColumns;
  private readonly kernels: readonly (Kernel | undefined)[];
  private readonly scratch: number;
  private readonly factorOf: (group: WallGroup, time: number) => Factor;
  private lists: readonly WallList[] = [];
  private backs?: Exchange;

  constructor(gas: Gas, columns: WallColumns, factorOf: (group: WallGroup, time: number) => Factor) {
    const {
      model: { surfaces },
      workspace,
    } = gas;
    this.gas = gas;
    this.columns = columns;
    this.factorOf = factorOf;
    this.reactive = surfaces.map(({ thermal }) =>
      thermal.kind === 'conduction' && thermal.reactive ? prepareReactive(gas, thermal) : undefined,
    );
    this.scalings = surfaces.map(({ scaling }, index) => scaling && scalingKernel(gas, columns, index, scaling));
    this.nodes = workspace
      .prepare(() => surfaces.map(({ thermal }) => (thermal.kind === 'conduction' ? createNodes(workspace.arena, thermal) : undefined)))
      .map((nodes, index) => nodes && { ...nodes, initialValues: this.reactive[index]?.rows.initialValues(nodes) ?? nodes.initialValues });
    const size = (Math.max(...this.nodes.map((nodes) => nodes?.count ?? 0)) + 2) * SCRATCH_WIDTH * BATCH;
    this.scratch = workspace.prepare(() => Array.from({ length: workspace.team.threads }, () => workspace.arena.allocate('f64', size)))[
      workspace.team.thread
    ];
    this.kernels = surfaces.map((surface, index) => {
      if (this.reactive[index]) return reactiveKernel(gas, columns, index, this.reactive[index]);
      return surface.thermal.kind === 'conduction' ? conductionKernel(gas, columns, surface, surface.thermal) : undefined;
    });
  }

  /** `route` leads from the walls behind exposed backs to the walls in front. */
  setGeometry(lists: readonly WallList[], route: Route): void {
    const { columns } = this;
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
    this.lists = lists;
    this.backs = new Exchange(
      this.gas.workspace,
      pairs.map(([front, back]) => ({ route, element: this.gas.real, source: addressOf(front), target: addressOf(back) })),
    );
  }

  /** Advances every conducting wall by a duration (s), up to a time. It begins and ends with a barrier. */
  conduct(duration: number, time: number): void {
    const { model, workspace } = this.gas;
    this.backs!.run();
    for (const { index } of workspace.meshes) {
      const { base, pitch, groups } = this.lists[index];
      for (const group of groups) {
        const surface = model.surfaces[group.surface];
        const { thermal, heatOfVaporization = 0 } = surface;
        if (thermal.kind !== 'conduction') continue;
        const { count, table, stiffness } = this.nodes[group.surface]!;
        const factor = this.factorOf(group, time);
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
          group.nodes - 8 * group.first,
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
