import {
  type CommunicationPlan,
  type Field,
  type HaloArray,
  hasItems,
  kernelPass,
  type Level,
  type ListPiece,
  type Pass,
  type Passes,
  type PieceKernel,
  piecesOfLists,
  type PlaneList,
  type StateItem,
} from '@firemesh/engine';
import type { Geometry, Snapped } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Budget } from '../budget/budget.ts';
import type { Crossings } from '../budget/crossings.ts';
import type { Gas } from '../gas/gas.ts';
import type { LevelPair, Stage } from '../gas/stage.kernel.ts';
import type { Switches } from '../gas/switches.ts';
import type { Weather } from '../gas/weather.ts';
import { boundaryKernels, releaseKernel, type SurfaceValues } from './boundary.kernel.ts';
import { type WallColumns, wallColumns } from './columns.kernel.ts';
import { planDrag } from './drag-list.ts';
import { dragKernel } from './drag.kernel.ts';
import { exchangeKernels, type ExchangeValues, slides } from './exchange.kernel.ts';
import { Exposure } from './exposure.ts';
import { Inflows } from './inflows.ts';
import type { WallGroup, WallList, WallPiece } from './lists.ts';
import { Openings } from './openings.ts';
import { outletFinder } from './outlet-finder.ts';
import { planWalls, type WallPlan, type WallPlanner } from './planning.ts';
import { isScheduled, Schedules } from './schedules.ts';
import { seamWallsOf, WallLoans } from './seam-walls.ts';
import { wallState } from './state.ts';
import { type Factor, factorAt, surfaceValues } from './surface-values.ts';

/** What the walls are built on. */
export interface WallSetting {
  readonly gas: Gas;
  readonly snapped: Snapped;
  readonly switches: Switches;
  readonly weather: Weather;
  readonly budget: Budget;
  readonly crossings: Crossings;
}

interface SurfaceKernels {
  readonly exchange: PieceKernel<ExchangeValues>;
  /** For walls that follow their group, and for those that keep their own time. */
  readonly boundary: ReturnType<ReturnType<typeof boundaryKernels>>;
  readonly scheduled: ReturnType<ReturnType<typeof boundaryKernels>>;
}

/** Every face where the gas ends: what it does to each stage of a step. */
export class Walls {
  readonly columns: WallColumns;
  readonly exposure: Exposure;
  readonly inflows: Inflows;
  /** By mesh, for this rank's meshes. */
  lists: readonly WallList[] = [];
  /** This thread's share of those that are solid. */
  solid: readonly WallPiece[] = [];
  /** For the leader, by mesh: the zone of each cell, if any surface leaks. */
  zones: readonly Float32Array[] = [];
  private readonly gas: Gas;
  private readonly snapped: Snapped;
  private readonly switches: Switches;
  readonly openings: Openings;
  private readonly bySurface: readonly SurfaceKernels[];
  private readonly schedules?: Schedules;
  private readonly release: ReturnType<typeof releaseKernel>;
  private readonly drag: ReturnType<typeof dragKernel>;
  private dragged: readonly ListPiece[] = [];
  private loans?: CommunicationPlan;

  constructor({ gas, snapped, switches, weather, budget, crossings }: WallSetting) {
    const columns = gas.fieldsOf(wallColumns);
    const factorOf = (group: WallGroup, time: number): Factor => this.factorOf(group, time);
    this.gas = gas;
    this.snapped = snapped;
    this.switches = switches;
    this.columns = columns;
    this.exposure = new Exposure(gas, columns);
    this.openings = new Openings(gas, columns, crossings, weather, factorOf);
    this.inflows = new Inflows(gas, columns, snapped, factorOf);
    const exchangeOf = exchangeKernels(gas, columns);
    const boundaryOf = boundaryKernels(gas, columns, budget, { isScheduled: false });
    const scheduledOf = boundaryKernels(gas, columns, budget, { isScheduled: true });
    this.bySurface = gas.model.surfaces.map((surface) => ({
      exchange: exchangeOf(surface),
      boundary: boundaryOf(surface),
      scheduled: scheduledOf(surface),
    }));
    this.schedules = columns.schedule && new Schedules(gas, columns);
    this.release = releaseKernel(gas, columns);
    this.drag = dragKernel(gas, columns);
  }

  /** Lists the walls anew. Those that remain keep their state. On the leader, `extend` lets the models fill their own columns. */
  setGeometry(geometry: () => Geometry, extend: (plan: WallPlan) => void): void {
    const { gas, columns, snapped } = this;
    const { model, workspace } = gas;
    const plan = workspace.prepare(() => {
      const find = outletFinder(model);
      const planner: WallPlanner = {
        gas,
        columns,
        snapped,
        extend,
        outletOf: (mesh, wall) => find(wall, (cell) => this.zones[mesh][cell]),
        exposureOf: (mesh) => this.exposure.finder(mesh, this.lists[mesh.index]),
        switchedAt: (which) => (which && this.switches.timeOf(which)) ?? model.timing.begin,
      };
      const lists: WallList[] = [];
      const drags: PlaneList[] = [];
      const loans = new WallLoans();
      for (const mesh of workspace.meshes) {
        const faces = geometry().faces[mesh.index];
        const borrowed = seamWallsOf(mesh, faces, 'borrowed');
        const planned = planWalls(planner, mesh, geometry(), borrowed.length, this.lists[mesh.index]);
        lists[mesh.index] = planned.list;
        drags[mesh.index] = planDrag(gas, mesh, faces, planned, borrowed);
        loans.add(mesh, faces, planned, borrowed);
      }
      return { lists, drags, loans: loans.plan(workspace) };
    });
    const pieces = workspace.pieces
      .flatMap((piece): WallPiece[] => {
        const { base, pitch, groups } = plan.lists[piece.mesh.index];
        return groups.map((group) => ({
          ...piece,
          group,
          list: { base, pitch, starts: group.starts },
          surface: model.surfaces[group.surface],
        }));
      })
      .filter((piece) => hasItems(workspace.arena, piece));
    this.lists = plan.lists;
    this.loans = plan.loans;
    this.dragged = piecesOfLists(workspace, plan.drags);
    this.solid = pieces.filter(({ surface }) => surface.kind === 'solid');
    this.openings.setPieces(pieces.filter(({ surface }) => surface.kind === 'open'));
    this.inflows.setPieces(pieces);
  }

  /** The columns that a mesh borrows of the walls beyond its seams. */
  get lentColumns(): Field[] {
    return [this.columns.drag, ...(slides(this.gas) ? this.columns.pull : [])];
  }

  /** What brings them, as the geometry stands. */
  lent(): HaloArray[] {
    const { loans, lists } = this;
    if (!loans) return [];
    return this.lentColumns.map((column) => ({
      communication: loans,
      element: column.element,
      source: (mesh) => column.address(lists[mesh]),
    }));
  }

  /** What a pass runs over: this thread's solid walls of some kind, as the geometry stands. */
  solidWhere(isWanted: (piece: WallPiece) => boolean = () => true): () => readonly WallPiece[] {
    let all: readonly WallPiece[] | undefined;
    let chosen: readonly WallPiece[] = [];
    return () => {
      if (all !== this.solid) chosen = this.solid.filter(isWanted);
      all = this.solid;
      return chosen;
    };
  }

  /** The state that `setGeometry` reads. */
  history(): StateItem[] {
    const { team, meshes } = this.gas.workspace;
    return team.thread === 0 ? meshes.map((mesh) => this.exposure.state(mesh, () => this.lists[mesh.index])) : [];
  }

  *state(): Iterable<StateItem> {
    const { team, meshes } = this.gas.workspace;
    for (const mesh of team.thread === 0 ? meshes : []) yield* wallState(this.gas, this.columns, mesh, this.lists[mesh.index]);
  }

  /** Adds to a stage the species that cross. */
  transport(stage: Stage): Passes {
    const over = this.solidWhere(({ surface, group }) => surface.flow.kind !== 'closed' || group.node !== undefined);
    return [kernelPass({ over, kernel: this.release, with: ({ list }) => ({ list, stage }) }), this.openings.transport(stage)];
  }

  /** Adds to a stage the shear of the walls and the pressure at the openings. */
  force(stage: Stage): Passes {
    return [
      kernelPass({
        over: () => this.dragged,
        kernel: this.drag,
        with: ({ mesh, list }) => ({ list, walls: this.lists[mesh.index], stage }),
      }),
      this.openings.force(stage),
    ];
  }

  /** Renews drag and heat transfer coefficients from the current state and the velocity at a level. */
  exchange(moving: Level): Passes {
    const argumentsOf = ({ list, group, surface }: WallPiece): ExchangeValues => {
      const { convection, roughness, tangentialVelocity } = surface;
      const factor = this.factorOf(group, this.gas.clock.end);
      const { gasTemperature, emissivity, extraRadiation } = surfaceValues(this.gas, surface, factor);
      return {
        list,
        moving,
        roughness,
        gasTemperature,
        emissivity,
        extraRadiation,
        length: convection.length,
        coefficient: convection.coefficient ? Math.max(convection.coefficient.value * factor(convection.coefficient.ramp), 0) : 0,
        isAimed: tangentialVelocity !== undefined || group.vent !== undefined,
        sliding: tangentialVelocity?.value.map((value) => value * factor(tangentialVelocity.ramp)) ?? [0, 0],
      };
    };
    const kernel = ({ group }: WallPiece): SurfaceKernels['exchange'] => this.bySurface[group.surface].exchange;
    return [kernelPass({ name: 'wall exchange', over: this.solidWhere(), kernel, with: argumentsOf }), this.inflows.steer()];
  }

  /** Sets the walls' temperatures, fluxes and velocities for a state, and adds what they give to the divergence. */
  constrain(levels: LevelPair): Passes {
    const { schedules } = this;
    const { model, clock } = this.gas;
    return [
      this.inflows.follow(levels.moving),
      schedules &&
        kernelPass({
          name: 'walls that keep their own time',
          over: this.solidWhere(({ group }) => isScheduled(model, group)),
          kernel: ({ group }) => schedules.kernelOf(group),
          with: ({ list, group }) => ({
            ...schedules.fullValuesOf(group, this.factorOf(group, clock.end)),
            list,
            level: levels.state,
            time: clock.end,
            begin: this.beginningOf(group),
          }),
        }),
      kernelPass({
        name: 'wall fluxes',
        over: this.solidWhere(),
        kernel: ({ group }) => this.bySurface[group.surface][isScheduled(model, group) ? 'scheduled' : 'boundary'],
        with: ({ list, group }) => ({ list, level: levels.state, values: this.valuesOf(group, clock.end) }),
      }),
      this.openings.constrain(levels),
    ];
  }

  /** Corrects the velocity at the openings. */
  project(level: Level, potentialOf: (mesh: number) => Address): Pass {
    return this.openings.project(level, potentialOf);
  }

  /** What a group's surface prescribes at a time. */
  valuesOf(group: WallGroup, time: number): SurfaceValues {
    return surfaceValues(this.gas, this.gas.model.surfaces[group.surface], this.factorOf(group, time));
  }

  /** When a group's surface came into being. */
  beginningOf(group: WallGroup): number {
    return this.lateStartOf(group) ?? this.gas.model.timing.begin;
  }

  /** How a group's ramps stand at a time. */
  factorOf(group: WallGroup, time: number): Factor {
    return factorAt(this.gas, time, this.lateStartOf(group));
  }

  /** The later of a group's switching and its exposure, unless it has been there from the start. A spreading fire allows for the second. */
  private lateStartOf({ switch: which, exposedAt, spreads }: WallGroup): number | undefined {
    const switched = which && this.switches.timeOf(which);
    return exposedAt === undefined || spreads ? switched : Math.max(exposedAt, switched ?? -Infinity);
  }
}
