import { boundingBox, type Ventilation } from '@firemesh/case';
import { allGather, type Geometry, meanVolume } from '@firemesh/grid';
import type { Budget } from '../budget.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { columnOf, runOnList } from '../lists.ts';
import type { BackgroundPressure } from '../pressure/background.ts';
import { type StateItem, wholeItem } from '../saving/items.ts';
import type { Switches } from '../switches.ts';
import type { Walls } from '../walls/walls.ts';
import { type Beyond, DuctSystem } from './duct-system.ts';
import { outletKernel, SENSED, sensedKinds, sensingKernel } from './outlets.kernel.ts';

/** A group of walls of one outlet: the volume that it faces, and the address of its sums. */
interface Patch {
  readonly mesh: number;
  readonly first: number;
  readonly node: number;
  readonly volume: number;
  readonly sums: number;
}

/** Joins the ducts to the gas. The leader of every rank solves the whole network, from sums that are added in the order of the meshes. */
export class Outlets {
  /** Only a leader's is up to date. */
  readonly system: DuctSystem;
  private readonly gas: Gas;
  private readonly layout: Ventilation;
  private readonly walls: Walls;
  private readonly background: BackgroundPressure;
  private readonly kernels: Readonly<Record<'sense' | 'apply', PieceKernel>>;
  /** By node: the smoothed local pressure (Pa), and the address of what `outletKernel` takes. */
  private readonly localPressures: Float64Array;
  private readonly inflows: Float64Array;
  /** m: the longest side of the box round the meshes. */
  private readonly domainSize: number;
  private patches: readonly Patch[] = [];
  private sumsOf = new Map<string, number>();
  private isFirst = true;

  constructor(gas: Gas, layout: Ventilation, walls: Walls, background: BackgroundPressure, switches: Switches) {
    const { arena } = gas.workspace;
    this.gas = gas;
    this.layout = layout;
    this.walls = walls;
    this.background = background;
    this.system = new DuctSystem(gas.model, layout, switches, gas.drives);
    this.kernels = { sense: sensingKernel(gas, walls.columns), apply: outletKernel(gas, walls.columns) };
    const { lower, upper } = boundingBox(gas.model.meshes.map(({ box }) => box));
    this.domainSize = Math.max(...upper.map((end, axis) => end - lower[axis]));
    this.localPressures = new Float64Array(layout.nodes.length);
    const length = layout.nodes.length * (3 + gas.mixture.count);
    this.inflows = arena.view(
      'f64',
      gas.workspace.prepare(() => arena.allocate('f64', length)),
      length,
    );
  }

  /** After the walls'. */
  setGeometry(geometry: () => Geometry): void {
    const { gas, walls } = this;
    const { arena, meshes } = gas.workspace;
    this.patches = gas.workspace.prepare(() =>
      meshes.flatMap(({ index: mesh, shape }) =>
        walls.lists[mesh].groups.flatMap(({ node, first }) => {
          if (node === undefined) return [];
          const volume = geometry().volumes.labels[mesh][columnOf(arena, walls.lists[mesh], walls.columns.cell)[first]];
          return { mesh, first, node, volume, sums: arena.store('f64', new Float64Array(shape.cells[2] * sensedKinds(gas).length)) };
        }),
      ),
    );
    this.sumsOf = new Map(this.patches.map(({ mesh, first, sums }) => [`${mesh} ${first}`, sums]));
  }

  /** The run that left the checkpoint has made the first check of the outlets. */
  resume(): void {
    this.isFirst = false;
  }

  *state(): Iterable<StateItem> {
    yield wholeItem('ducts.localPressure', this.localPressures);
    yield* this.system.state();
  }

  /** Follows the walls' own constraint. A state whose velocity is at its own level lies between steps, and keeps the flows as they are. */
  constrain(level: number, moving: number, time: number, step: number, budget: Budget): void {
    const parts = this.walls.solid.filter(({ group }) => group.node !== undefined);
    for (const { piece, list, group } of parts) {
      runOnList(this.kernels.sense, piece, list, level, moving, this.sumsOf.get(`${piece.mesh.index} ${group.first}`)!);
    }
    const width = 3 + this.gas.mixture.count;
    this.gas.workspace.team.lead(() => {
      const sensed = this.gather();
      const endsStep = level === 0 && moving === 1;
      if (endsStep && this.layout.usesLocalPressure) this.smooth(sensed);
      const ends = this.layout.nodes.map((_, node) => this.beyond(node, sensed[node]));
      if (level === moving) this.system.hold(ends, time);
      else this.system.solve(ends, step, time);
      if (endsStep) this.system.commit(step);
      sensed.forEach(({ sums }, node) => {
        const [{ leak }, { temperature, amounts }] = [
          this.layout.ducts[this.layout.nodes[node].ducts[0]],
          this.system.contents.nodes[node],
        ];
        const flux = this.system.inflowsAt(node)[0] / sums[SENSED.area];
        this.inflows.set([flux, leak && !leak.keepsHeat ? 0 : temperature, Number(!leak), ...amounts.slice(0, -1)], width * node);
      });
      this.isFirst = false;
    });
    for (const { piece, list, group } of parts) {
      const inflow = this.inflows.subarray(width * group.node!, width * (group.node! + 1));
      runOnList(this.kernels.apply, piece, list, level, budget.rates.address(piece.mesh), ...inflow);
    }
  }

  /** By node, with gaps for those that have no walls. */
  private gather(): { volume: number; sums: number[] }[] {
    const { arena, domain, team } = this.gas.workspace;
    const width = sensedKinds(this.gas).length;
    const own = this.patches.map(({ mesh, node, volume, sums: address }) => {
      const { shape } = domain.meshes[mesh];
      const [rows, sums, unit] = [arena.view('f64', address, width * shape.cells[2]), Array<number>(width).fill(0), meanVolume(shape)];
      for (let entry = 0; entry < rows.length; entry++) sums[entry % width] += unit * rows[entry];
      return { mesh, node, volume, sums };
    });
    const sensed: { volume: number; sums: number[] }[] = [];
    for (const { node, volume, sums } of allGather(team, own)
      .flat()
      .sort((a, b) => a.mesh - b.mesh)) {
      sensed[node] = { volume: sensed[node]?.volume ?? volume, sums: sums.map((sum, column) => sum + (sensed[node]?.sums[column] ?? 0)) };
    }
    return sensed;
  }

  /**
   * The local pressure answers a change of flow a step late, which is unstable if the room's gas has more inertia than the duct's. So it
   * is smoothed by the ratio of the two, with the room taken as a pipe of the outlet's area, as long as the domain.
   */
  private smooth(sensed: readonly { sums: number[] }[]): void {
    const { nodes, ducts, relaxation } = this.layout;
    sensed.forEach(({ sums }, node) => {
      if (!('vents' in nodes[node].outlet!)) return;
      const [{ length, area }, mouth] = [ducts[nodes[node].ducts[0]], sums[SENSED.area]];
      const share = relaxation * Math.min(Math.max((0.5 * length * mouth) / (area * this.domainSize), 0.01), 1);
      this.localPressures[node] += share * (sums[SENSED.local] / mouth - this.localPressures[node]);
    });
  }

  private beyond(node: number, sensed: { volume: number; sums: number[] } | undefined): Beyond | undefined {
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
