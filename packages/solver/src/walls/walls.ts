import type { Switch } from '@firemesh/case';
import { type Geometry, type GridMesh, planRoute, Requests, type Snapped, type Wall } from '@firemesh/grid';
import type { Weather } from '../atmosphere/weather.ts';
import type { Crossings } from '../audit/crossings.ts';
import type { Budget } from '../budget.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { Inflows } from '../inflow/inflows.ts';
import { type PlaneList, runOnList } from '../lists.ts';
import type { StateItem } from '../saving/items.ts';
import { requestBacks } from '../solids/backing.ts';
import { Burnout } from '../solids/burnout.ts';
import { surroundingsKernel } from '../solids/reactive-walls.kernel.ts';
import { Solids } from '../solids/solids.ts';
import { outletFinder } from '../ventilation/outlet-finder.ts';
import { boundaryKernel, releaseKernel, type SurfaceValues } from './boundary.kernel.ts';
import { planDrag } from './drag-list.ts';
import { dragKernel } from './drag.kernel.ts';
import { exchangeKernel } from './exchange.kernel.ts';
import { Exposure } from './exposure.ts';
import { Openings } from './openings.ts';
import { type PlannedWalls, planWalls } from './planning.ts';
import { isScheduled, Schedules } from './schedules.ts';
import { wallState } from './state.ts';
import { type Factor, factorAt, surfaceValues } from './surface-values.ts';
import { type Part, WallColumns, type WallGroup, type WallList } from './wall-list.kernel.ts';

/** When a device or control last changed its state, if it ever has. */
export type SwitchTimes = (which: Switch) => number | undefined;

/** Every face where the gas ends: what it does to each stage of a step. */
export class Walls {
  readonly columns: WallColumns;
  readonly solids: Solids;
  readonly burnout?: Burnout;
  readonly exposure: Exposure;
  /** By mesh, for this rank's meshes. */
  lists: readonly WallList[] = [];
  /** This thread's share of those that are solid. */
  solid: readonly Part[] = [];
  /** For the leader, by mesh: the zone of each cell, if any surface leaks. */
  zones: readonly Float32Array[] = [];
  private readonly gas: Gas;
  private readonly snapped: Snapped;
  private readonly switchTimes: SwitchTimes;
  private readonly openings: Openings;
  private readonly inflows: Inflows;
  private readonly bySurface: readonly { exchange: PieceKernel; boundary: PieceKernel; scheduled: PieceKernel }[];
  private readonly schedules?: Schedules;
  private readonly release: PieceKernel;
  private readonly drag: PieceKernel;
  private readonly surroundings: PieceKernel;
  private dragLists: readonly PlaneList[] = [];

  constructor(gas: Gas, snapped: Snapped, switchTimes: SwitchTimes, weather: Weather) {
    const columns = new WallColumns(gas);
    this.gas = gas;
    this.snapped = snapped;
    this.switchTimes = switchTimes;
    this.columns = columns;
    this.exposure = new Exposure(gas, columns);
    this.solids = new Solids(gas, columns, (group, time) => this.factorOf(group, time));
    this.openings = new Openings(gas, columns, weather, (group, time) => this.factorOf(group, time));
    this.inflows = new Inflows(gas, columns, snapped);
    this.bySurface = gas.model.surfaces.map((surface) => ({
      exchange: exchangeKernel(gas, columns, surface),
      boundary: boundaryKernel(gas, columns, surface),
      scheduled: boundaryKernel(gas, columns, surface, true),
    }));
    this.schedules = columns.schedule && new Schedules(gas, columns);
    this.release = releaseKernel(gas, columns);
    this.drag = dragKernel(gas, columns);
    this.surroundings = surroundingsKernel(gas, columns);
    this.burnout = snapped.lumps.length ? new Burnout(gas, columns, this.solids, snapped) : undefined;
  }

  /** Lists the walls anew. Those that remain keep their state. */
  setGeometry(geometry: () => Geometry): void {
    const { gas, columns, snapped } = this;
    const { model, workspace } = gas;
    const plan = workspace.prepare(() => {
      const find = outletFinder(model);
      const outletOf = (mesh: number, wall: Wall): number | undefined => find(wall, (cell) => this.zones[mesh][cell]);
      const exposureOf = (mesh: GridMesh) => this.exposure.finder(mesh, this.lists[mesh.index]);
      const switchedAt = (which?: Switch): number => (which && this.switchTimes(which)) ?? model.timing.begin;
      const planner = { gas, columns, snapped, nodes: this.solids.nodes, outletOf, exposureOf, switchedAt };
      const planned: PlannedWalls[] = [];
      const drags: PlaneList[] = [];
      const backs = new Requests();
      for (const mesh of workspace.meshes) {
        const faces = geometry().faces[mesh.index];
        planned[mesh.index] = planWalls(planner, mesh, faces, this.lists[mesh.index]);
        this.burnout?.plan(mesh, planned[mesh.index]);
        drags[mesh.index] = planDrag(gas, mesh, faces, planned[mesh.index]);
        requestBacks(planner, geometry(), mesh, planned[mesh.index], backs);
      }
      const route = planRoute(workspace, backs.list, (mesh, key) => planned[mesh].positions.get(key) ?? planned[mesh].list.count);
      return { lists: planned.map(({ list }) => list), drags, route };
    });
    this.lists = plan.lists;
    this.dragLists = plan.drags;
    this.solids.setGeometry(plan.lists, plan.route);
    const parts = workspace.pieces
      .flatMap((piece) => {
        const { base, pitch, groups } = plan.lists[piece.mesh.index];
        return groups.map((group) => {
          const starts = workspace.arena.view('i32', group.starts, piece.end + 1);
          const list = { base, pitch, starts: group.starts, count: starts[piece.end] - starts[piece.first] };
          return { piece, group, list, surface: model.surfaces[group.surface] };
        });
      })
      .filter(({ list }) => list.count > 0);
    this.solid = parts.filter(({ surface }) => surface.kind === 'solid');
    this.openings.parts = parts.filter(({ surface }) => surface.kind === 'open');
    this.inflows.setParts(parts);
  }

  /** The state that `setGeometry` reads. */
  history(): StateItem[] {
    const { team, meshes } = this.gas.workspace;
    return team.thread === 0 ? meshes.map((mesh) => this.exposure.state(mesh, () => this.lists[mesh.index])) : [];
  }

  *state(): Iterable<StateItem> {
    const { gas, columns, solids, lists } = this;
    yield* this.burnout?.account.state() ?? [];
    for (const mesh of gas.workspace.team.thread === 0 ? gas.workspace.meshes : []) {
      yield* wallState(gas, columns, solids.nodes, mesh, lists[mesh.index]);
    }
  }

  /** What a group's surface prescribes at a time. */
  valuesOf(group: WallGroup, time: number): SurfaceValues {
    return surfaceValues(this.gas, this.gas.model.surfaces[group.surface], this.factorOf(group, time));
  }

  /** Advances the solids by a duration (s), up to a time. It begins and ends with a barrier. */
  heatSolids(duration: number, time: number): void {
    this.solids.conduct(duration, time);
    this.burnout?.update(this.lists, duration);
  }

  /** Adds to a stage the species that cross. */
  transport(stage: number, step: number, time: number, crossings: Crossings): void {
    for (const { piece, list, surface, group } of this.solid)
      if (surface.flow.kind !== 'closed' || group.node !== undefined) runOnList(this.release, piece, list, stage, step);
    this.openings.transport(stage, step, time, crossings);
  }

  /** Adds to a stage the shear of the walls and the pressure at the openings. */
  push(stage: number, step: number, time: number): void {
    for (const piece of this.gas.workspace.pieces) {
      const { base, pitch } = this.lists[piece.mesh.index];
      runOnList(this.drag, piece, this.dragLists[piece.mesh.index], base, pitch, stage, step);
    }
    this.inflows.stir(time);
    this.openings.push(stage, step, time);
  }

  /** Renews drag and heat transfer coefficients from the state at level 0 and the velocity at `moving`. */
  measureExchange(moving: number, time: number): void {
    for (const { piece, list, group, surface } of this.solid) {
      const { convection, roughness, tangentialVelocity } = surface;
      if (this.solids.reactive[group.surface]) runOnList(this.surroundings, piece, list, moving);
      const fixed = convection.coefficient ? convection.coefficient.value * this.factorOf(group, time)(convection.coefficient.ramp) : 0;
      const sliding = tangentialVelocity?.value.map((value) => value * this.factorOf(group, time)(tangentialVelocity.ramp)) ?? [0, 0];
      const { gasTemperature, emissivity, extraRadiation } = this.valuesOf(group, time);
      runOnList(
        this.bySurface[group.surface].exchange,
        piece,
        list,
        moving,
        convection.length,
        Math.max(fixed, 0),
        roughness,
        gasTemperature,
        emissivity,
        extraRadiation,
        Number(tangentialVelocity !== undefined || group.vent !== undefined),
        ...sliding,
      );
    }
    this.inflows.stir(time);
    this.inflows.steer((group) => this.factorOf(group, time));
  }

  /** Sets the walls' temperatures, fluxes and velocities for the state at a level, and adds what they give to the divergence. */
  constrain(level: number, moving: number, time: number, budget: Budget): void {
    this.inflows.stir(time);
    this.inflows.follow(moving);
    for (const { piece, list, group } of this.solid) {
      const { thermal, heldTemperature, emissivity, extraRadiation, gasTemperature, rate, amounts } = this.valuesOf(group, time);
      const rows = budget.rates.address(piece.mesh);
      const scheduled = isScheduled(this.gas.model, group);
      if (scheduled) this.schedules!.run(piece, list, group, level, time, this.beginningOf(group), this.factorOf(group, time));
      runOnList(
        this.bySurface[group.surface][scheduled ? 'scheduled' : 'boundary'],
        piece,
        list,
        level,
        rows,
        thermal,
        heldTemperature,
        emissivity,
        extraRadiation,
        gasTemperature,
        rate,
        ...amounts,
      );
    }
    this.openings.constrain(level, moving, time);
  }

  /** Corrects the velocity at the openings. */
  project(level: number, potentialOf: (mesh: number) => number): void {
    this.openings.project(level, potentialOf);
  }

  /** When a group's surface came into being. */
  beginningOf(group: WallGroup): number {
    return this.lateStartOf(group) ?? this.gas.model.timing.begin;
  }

  /** The later of a group's switching and its exposure, unless it has been there from the start. A spreading fire allows for the second. */
  private lateStartOf({ switch: which, exposedAt, spreads }: WallGroup): number | undefined {
    const switched = which && this.switchTimes(which);
    return exposedAt === undefined || spreads ? switched : Math.max(exposedAt, switched ?? -Infinity);
  }

  /** How a group's ramps stand at a time. */
  factorOf(group: WallGroup, time: number): Factor {
    return factorAt(this.gas, time, this.lateStartOf(group));
  }
}
