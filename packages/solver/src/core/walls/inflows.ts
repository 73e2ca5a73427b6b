import {
  allocateForEachThread,
  awaitResults,
  columnOf,
  hostPass,
  itemsOf,
  kernelPass,
  type Level,
  type Pass,
  type Passes,
  type PieceKernel,
  type PlaneList,
  Reduction,
} from '@firemesh/engine';
import type { Snapped } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { normal, STREAM, streamOf } from '../gas/random.ts';
import type { WallColumns } from './columns.kernel.ts';
import { EDDY_WIDTH, EddyBox } from './eddies.ts';
import { slides } from './exchange.kernel.ts';
import { gradientKernel, gustFactorKernel, gustFlowKernel, gustKernel, steeringKernel } from './inflow.kernel.ts';
import type { WallGroup, WallPiece } from './lists.ts';
import type { Factor } from './surface-values.ts';

/** The flows through surfaces that vary over their faces. All follows from the time and the gas, so there is no state to save. */
export class Inflows {
  private readonly gas: Gas;
  private readonly columns: WallColumns;
  private readonly factorOf: (group: WallGroup, time: number) => Factor;
  /** By vent. */
  private readonly boxes = new Map<number, EddyBox>();
  /** For each vent with eddies: the address of this thread's table of them. */
  private readonly tables = new Map<number, Address>();
  /** For each vent with eddies on a surface that blows: the flow of its gusts, and its area. */
  private readonly meters = new Map<number, { readonly flow: Reduction; readonly kernel: PieceKernel<{ list: PlaneList }> }>();
  private readonly gusts: ReturnType<typeof gustKernel>;
  private readonly gustFactor: ReturnType<typeof gustFactorKernel>;
  private readonly gradient: ReturnType<typeof gradientKernel>;
  private readonly steering: ReturnType<typeof steeringKernel>;
  private pieces: Readonly<Record<'random' | 'stirred' | 'metered' | 'following' | 'steered', readonly WallPiece[]>> = this.sort([]);

  constructor(gas: Gas, columns: WallColumns, snapped: Snapped, factorOf: (group: WallGroup, time: number) => Factor) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.columns = columns;
    this.factorOf = factorOf;
    this.gusts = gustKernel(gas, columns);
    this.gustFactor = gustFactorKernel(gas, columns);
    this.gradient = gradientKernel(gas, columns);
    this.steering = steeringKernel(gas, columns);
    model.vents.forEach(({ inflow, surface }, vent) => {
      if (!inflow?.eddies) return;
      this.boxes.set(vent, new EddyBox(model, snapped, vent));
      this.tables.set(vent, allocateForEachThread(workspace, EDDY_WIDTH * inflow.eddies.count));
      if (model.surfaces[surface].kind !== 'solid') return;
      const flow = new Reduction(workspace, `gusts of vent ${vent}`, ['sum', 'sum']);
      this.meters.set(vent, { flow, kernel: gustFlowKernel(gas, columns, flow) });
    });
  }

  setPieces(pieces: readonly WallPiece[]): void {
    this.pieces = this.sort(pieces);
  }

  /** Brings the eddies and the noise to the end of the step. The gusts leave the flow through each vent as it was given. */
  stir(): Passes {
    const { boxes, tables, meters, columns } = this;
    if (!columns.inflow) return [];
    const flows = [...meters.values()].map(({ flow }) => flow);
    const run = (): void => {
      for (const piece of this.pieces.random) this.draw(piece);
      for (const vent of new Set(this.pieces.stirred.map(({ group }) => group.vent!))) this.placeEddies(vent);
      for (const flow of flows) flow.clear();
    };
    return [
      hostPass({ name: 'draw noise and eddies', division: 'planes', writes: [columns.inflow.factor, ...flows], run }),
      kernelPass({
        over: () => this.pieces.stirred,
        kernel: this.gusts,
        with: ({ list, group: { vent } }) => {
          const { eddies, inverseRadii } = boxes.get(vent!)!;
          return { list, table: tables.get(vent!)!, count: eddies.count, inverseRadii, amplitudes: eddies.amplitudes };
        },
      }),
      kernelPass({
        name: 'gust flow',
        over: () => this.pieces.metered,
        kernel: ({ group }) => meters.get(group.vent!)!.kernel,
        with: ({ list }) => ({ list }),
      }),
      flows.length > 0 && awaitResults(...flows),
      kernelPass({
        over: () => this.pieces.metered,
        kernel: this.gustFactor,
        with: ({ list, group: { vent } }) => {
          const [flow, area] = meters.get(vent!)!.flow.result;
          return { list, meanGust: flow / area || 0, inverseInflow: 1 / boxes.get(vent!)!.inflow };
        },
      }),
    ];
  }

  /** Sets the flows that follow the velocity at a level. */
  follow(level: Level): Pass {
    return kernelPass({
      over: () => this.pieces.following,
      kernel: this.gradient,
      with: ({ list, surface: { profile } }) => ({ list, level, gradient: profile?.kind === 'gradient' ? profile.gradient : 0 }),
    });
  }

  /** Completes the pull of the walls, once their drag is renewed. */
  steer(): Passes {
    const { model, clock } = this.gas;
    const pass = kernelPass({
      over: () => this.pieces.steered,
      kernel: this.steering,
      with: ({ list, group, surface: { flow } }) => ({
        list,
        strength: 'rate' in flow ? this.factorOf(group, clock.end)(flow.rate.ramp) : 0,
        slant: model.vents[group.vent ?? -1]?.inflow?.slant ?? [0, 0, 0],
      }),
    });
    return slides(this.gas) && pass;
  }

  private sort(pieces: readonly WallPiece[]): Inflows['pieces'] {
    return {
      random: pieces.filter(({ surface }) => surface.profile?.kind === 'random'),
      stirred: pieces.filter(({ group }) => this.boxes.has(group.vent!)),
      metered: pieces.filter(({ group }) => this.meters.has(group.vent!)),
      following: pieces.filter(({ surface }) => surface.profile?.kind === 'gradient'),
      steered: pieces.filter(({ surface, group }) => surface.kind === 'solid' && (surface.profile || group.vent !== undefined)),
    };
  }

  private placeEddies(vent: number): void {
    const { workspace, clock } = this.gas;
    const box = this.boxes.get(vent)!;
    box.place(clock.end, workspace.arena.view('f64', this.tables.get(vent)!, EDDY_WIDTH * box.eddies.count));
  }

  /** The kernels have no arithmetic on bits, so these are drawn here. */
  private draw(piece: WallPiece): void {
    const { model, workspace, clock } = this.gas;
    const { mesh, list, surface } = piece;
    const deviation = surface.profile?.kind === 'random' ? surface.profile.deviation : 0;
    const faces = columnOf(workspace.arena, list, this.columns.face);
    const factors = columnOf(workspace.arena, list, this.columns.inflow!.factor);
    // The step is known by its number, since round-off can change the bits of its time.
    const stream = streamOf(STREAM.massFlux, model.flow.seed, mesh.index, clock.steps);
    const [first, end] = itemsOf(workspace.arena, piece);
    for (let wall = first; wall < end; wall++) factors[wall] = Math.max(1 + deviation * normal(stream, faces[wall]), 0);
  }
}
