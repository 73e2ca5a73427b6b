import { boundingBox, type Ventilation } from '@firemesh/case';
import {
  allocateList,
  type Block,
  columnOf,
  type Field,
  hostPass,
  kernelPass,
  type Passes,
  PREDICTED,
  type Segment,
  SegmentedReduction,
  type StateItem,
  wholeItem,
} from '@firemesh/engine';
import { type Geometry, type GridMesh, meanVolume } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { LevelPair, Stage } from '../../core/gas/stage.kernel.ts';
import type { Core, Model } from '../../core/model.ts';
import type { BackgroundPressure } from '../../core/pressure/background.ts';
import type { WallGroup } from '../../core/walls/lists.ts';
import type { Walls } from '../../core/walls/walls.ts';
import { type Beyond, DuctSystem } from './duct-system.ts';
import { NodeColumns, outletKernel, SENSED, sensingKernel } from './outlets.kernel.ts';
import { DuctedScalars } from './scalars.ts';

/** A group of walls of one outlet, and the volume that it faces. Its key is its node. */
interface Patch extends Segment {
  readonly volume: number;
}

/** The volume that an outlet faces, and its `SENSED` sums. */
interface Sensed {
  readonly volume: number;
  readonly sums: readonly number[];
}

/** Joins the ducts to the gas. The leader of every rank solves the whole network, from sums that are added in the order of the meshes. */
export class Outlets implements Model {
  /** Only a leader's is up to date. */
  readonly system: DuctSystem;
  private readonly gas: Gas;
  private readonly layout: Ventilation;
  private readonly walls: Walls;
  private readonly background: BackgroundPressure;
  private readonly sums: SegmentedReduction<Patch>;
  private readonly passing: NodeColumns;
  private readonly nodes: Block;
  private readonly sensing: ReturnType<typeof sensingKernel>;
  private readonly applying: ReturnType<typeof outletKernel>;
  private readonly scalars?: DuctedScalars;
  /** By node: the smoothed local pressure (Pa). */
  private readonly localPressures: Float64Array;
  /** m: the longest side of the box round the meshes. */
  private readonly domainSize: number;
  /** The first row of each group's sums. */
  private firstRows = new Map<WallGroup, number>();
  private isFirst = true;

  constructor(layout: Ventilation, { gas, walls, background, switches, budget }: Core) {
    const { workspace, mixture } = gas;
    const { lower, upper } = boundingBox(gas.model.meshes.map(({ box }) => box));
    this.gas = gas;
    this.layout = layout;
    this.walls = walls;
    this.background = background;
    this.system = new DuctSystem(gas.model, layout, switches, gas.drives);
    this.sums = new SegmentedReduction(workspace, 'outlets', SENSED.amounts + mixture.count + 1);
    this.passing = new NodeColumns(mixture.count);
    this.nodes = workspace.prepare(() => allocateList(workspace.arena, this.passing.layout.bytes, layout.nodes.length));
    this.sensing = sensingKernel(gas, walls.columns, this.sums);
    this.applying = outletKernel(gas, walls.columns, this.passing, budget);
    this.scalars = gas.scalars.length > 0 ? new DuctedScalars(gas, walls, layout, this.system) : undefined;
    this.localPressures = new Float64Array(layout.nodes.length);
    this.domainSize = Math.max(...upper.map((end, axis) => end - lower[axis]));
  }

  setGeometry(geometry: () => Geometry): void {
    const { walls, sums } = this;
    const { arena, meshes } = this.gas.workspace;
    const outletsOf = ({ index }: GridMesh): WallGroup[] => walls.lists[index].groups.filter(({ node }) => node !== undefined);
    sums.setSegments(this.layout.nodes.length, () =>
      meshes.flatMap((mesh) => {
        const { index, shape } = mesh;
        const cells = columnOf(arena, walls.lists[index], walls.columns.cell);
        return outletsOf(mesh).map(({ node, first }) => {
          const volume = geometry().volumes.labels[index][cells[first]];
          return { mesh: index, key: node!, rows: shape.cells[2], scale: meanVolume(shape), volume };
        });
      }),
    );
    this.scalars?.setSegments(sums.own);
    this.firstRows = new Map(meshes.flatMap(outletsOf).map((group, position) => [group, sums.firstRowOf(position)]));
  }

  *state(): Iterable<StateItem> {
    const pressures = wholeItem('ducts.localPressure', this.localPressures);
    yield {
      ...pressures,
      load: (values) => {
        pressures.load(values);
        // The run that left the checkpoint has made the first check of the outlets.
        this.isFirst = false;
      },
    };
    yield* this.system.state();
  }

  carry(stage: Stage): Passes {
    return this.scalars?.carry(stage, (group) => this.firstRows.get(group)!);
  }

  ventilate(levels: LevelPair): Passes {
    const { sums, nodes } = this;
    const over = this.walls.solidWhere(({ group }) => group.node !== undefined);
    return [
      kernelPass({
        over,
        kernel: this.sensing,
        with: ({ list, group }) => ({ list, levels, rows: sums.address, firstRow: this.firstRows.get(group)! }),
      }),
      hostPass({
        name: 'duct network',
        division: 'leader',
        needs: [sums],
        reads: [this.background],
        writes: [this.passing.flux],
        run: () => this.solve(levels),
      }),
      kernelPass({ over, kernel: this.applying, with: ({ list, group }) => ({ list, level: levels.state, nodes, node: group.node! }) }),
    ];
  }

  /** A state whose velocity is at its own level lies between steps, and keeps the flows as they are. */
  private solve({ state, moving }: LevelPair): void {
    const { system, layout } = this;
    const { step, end: time } = this.gas.clock;
    const sensed = this.sensed();
    const endsStep = moving === PREDICTED;
    if (endsStep && layout.usesLocalPressure) this.smooth(sensed);
    const ends = layout.nodes.map((_, node) => this.beyond(node, sensed[node]));
    if (state === moving) system.hold(ends, time);
    else system.solve(ends, step, time);
    if (endsStep) system.commit(step);
    sensed.forEach(({ sums }, node) => this.pass(node, sums[SENSED.area]));
    this.isFirst = false;
  }

  /** By node, with gaps for those that have no walls. */
  private sensed(): Sensed[] {
    const { sums } = this;
    const sensed: Sensed[] = [];
    for (const { key, volume } of sums.segments) sensed[key] ??= { volume, sums: sums.kinds.map((_, column) => sums.totalOf(key, column)) };
    return sensed;
  }

  /** Tells the kernels what passes a node whose outlet has an area (m2). */
  private pass(node: number, area: number): void {
    const { system, layout, passing } = this;
    const { leak } = layout.ducts[layout.nodes[node].ducts[0]];
    const { temperature, amounts } = system.contents.nodes[node];
    const set = (column: Field, value: number): number => (columnOf(this.gas.workspace.arena, this.nodes, column)[node] = value);
    set(passing.flux, system.inflowsAt(node)[0] / area);
    set(passing.temperature, leak && !leak.keepsHeat ? 0 : temperature);
    set(passing.isMouth, Number(!leak));
    passing.fractions.forEach((column, species) => set(column, amounts[species]));
  }

  /**
   * The local pressure answers a change of flow a step late, which is unstable if the room's gas has more inertia than the duct's. So it
   * is smoothed by the ratio of the two, with the room taken as a pipe of the outlet's area, as long as the domain.
   */
  private smooth(sensed: readonly Sensed[]): void {
    const { nodes, ducts, relaxation } = this.layout;
    sensed.forEach(({ sums }, node) => {
      if (!('vents' in nodes[node].outlet!)) return;
      const { length, area } = ducts[nodes[node].ducts[0]];
      const mouth = sums[SENSED.area];
      const share = relaxation * Math.min(Math.max((0.5 * length * mouth) / (area * this.domainSize), 0.01), 1);
      this.localPressures[node] += share * (sums[SENSED.local] / mouth - this.localPressures[node]);
    });
  }

  private beyond(node: number, sensed: Sensed | undefined): Beyond | undefined {
    const { id, origin, ducts, outlet, position } = this.layout.nodes[node];
    const { air } = this.system;
    if (sensed) {
      const means = sensed.sums.map((sum) => sum / sensed.sums[SENSED.area]);
      const room = this.background.responseOf(sensed.volume, means[SENSED.background]);
      return { gas: air.holding(means.slice(SENSED.amounts)), pressure: means[SENSED.background] + this.localPressures[node], room };
    }
    if (ducts.length > 1) return undefined;
    if (!outlet || ('zone' in outlet && outlet.zone === 0)) return { gas: air.ambientAt(position[2]), pressure: 0 };
    // As in FDS, a leak with no wall passes nothing.
    if (this.layout.ducts[ducts[0]].leak) return undefined;
    const { obstructions, holes, vents } = this.gas.model;
    if (!this.isFirst || [...obstructions, ...holes, ...vents].some((thing) => thing.switch)) return undefined;
    throw new Error(`The node '${id}' (line ${origin.line}) does not meet the gas: its vent lies on no wall of the grid`);
  }
}
