import type { Ventilation } from '@firemesh/case';
import {
  allocateList,
  type Block,
  columnOf,
  type Field,
  hostPass,
  kernelPass,
  Layout,
  type Passes,
  type Segment,
  SegmentedReduction,
} from '@firemesh/engine';
import type { Gas } from '../../core/gas/gas.ts';
import type { Stage } from '../../core/gas/stage.kernel.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import type { Walls } from '../../core/walls/walls.ts';
import type { DuctSystem } from './duct-system.ts';
import { deliveryKernel, scalarSensingKernel } from './scalars.kernel.ts';

/** A loop of ducts is followed round until no value changes by this share, or so many times. */
const SETTLED = 1e-14;
const MOST_SWEEPS = 10_000;

/** Mixes a scalar along the flows (kg/s). `values` has that of the gas beyond each end of the network, and gets that of each node. */
export function mixAlongFlows({ nodes, ducts }: Ventilation, flows: ArrayLike<number>, values: Float64Array): void {
  const inlets = nodes.map((own, node) =>
    own.ducts
      .map((duct) => ({ flow: Math.abs(flows[duct]), from: ducts[duct].nodes[flows[duct] > 0 ? 0 : 1] }))
      .filter(({ flow, from }) => flow > 0 && from !== node),
  );
  let isSettled = false;
  for (let sweep = 0; sweep < MOST_SWEEPS && !isSettled; sweep++) {
    isSettled = true;
    for (const [node, parts] of inlets.entries()) {
      if (parts.length === 0) continue;
      const mixed = parts.reduce((sum, { flow, from }) => sum + flow * values[from], 0) / parts.reduce((sum, { flow }) => sum + flow, 0);
      if (Math.abs(mixed - values[node]) > SETTLED * Math.abs(mixed)) isSettled = false;
      values[node] = mixed;
    }
  }
}

/** Carries the passive scalars through ducts and leaks. They pass at once, so their sources do not act there and nothing is saved. */
export class DuctedScalars {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly layout: Ventilation;
  private readonly system: DuctSystem;
  private readonly sums: SegmentedReduction;
  private readonly passing: readonly Field[];
  private readonly nodes: Block;
  private readonly sensing: ReturnType<typeof scalarSensingKernel>;
  private readonly delivery: ReturnType<typeof deliveryKernel>;

  constructor(gas: Gas, walls: Walls, layout: Ventilation, system: DuctSystem) {
    const { workspace, scalars } = gas;
    const columns = new Layout('ducts.scalars', 'f64');
    this.gas = gas;
    this.walls = walls;
    this.layout = layout;
    this.system = system;
    this.sums = new SegmentedReduction(workspace, 'scalars at outlets', 1 + scalars.length);
    this.passing = columns.fields(scalars.length);
    this.nodes = workspace.prepare(() => allocateList(workspace.arena, columns.bytes, layout.nodes.length));
    this.sensing = scalarSensingKernel(gas, walls.columns, this.sums);
    this.delivery = deliveryKernel(gas, walls.columns, this.passing);
  }

  /** With this rank's groups of outlets, each keyed by its node. */
  setSegments(segments: readonly Segment[]): void {
    this.sums.setSegments(this.layout.nodes.length, () => segments);
  }

  /** `firstRowOf` finds a group among the rows of the segments. */
  carry(stage: Stage, firstRowOf: (group: WallGroup) => number): Passes {
    const { sums, nodes } = this;
    const over = this.walls.solidWhere(({ group }) => group.node !== undefined);
    return [
      kernelPass({
        over,
        kernel: this.sensing,
        with: ({ list, group }) => ({ list, level: stage.from, rows: sums.address, firstRow: firstRowOf(group) }),
      }),
      hostPass({ name: 'scalars in ducts', division: 'leader', needs: [sums], writes: this.passing, run: () => this.mix() }),
      kernelPass({ over, kernel: this.delivery, with: ({ list, group }) => ({ list, stage, nodes, node: group.node! }) }),
    ];
  }

  /** With the flows of the last constraint, which are those that the walls pass in this stage. */
  private mix(): void {
    const { gas, layout, sums } = this;
    gas.scalars.forEach(({ outside }, scalar) => {
      const values = columnOf(gas.workspace.arena, this.nodes, this.passing[scalar]) as Float64Array;
      for (const node of layout.nodes.keys()) {
        const area = sums.totalOf(node, 0);
        values[node] = area > 0 ? sums.totalOf(node, 1 + scalar) / area : outside;
      }
      mixAlongFlows(layout, this.system.network.flows, values);
    });
  }
}
