import type { Sensor } from '@firemesh/case';
import { AXES, type GridMesh } from '@firemesh/grid';
import type { Simulation } from '@firemesh/solver';
import { sidesInRegion, type WallPlace } from '../placing/locate.ts';
import type { WallQuantity } from '../quantities/walls.kernel.ts';
import type { Board, Reading } from './board.ts';
import { axisOfStatistic, combine, isExtreme, isLimited, PARTIAL_WIDTH, signOf } from './statistics.ts';
import { totalKernel } from './wall-kernels.kernel.ts';
import type { WallMap, WallMaps } from './wall-map.ts';
import { wallPass } from './wall-passes.ts';

type WallRegion = Extract<Sensor, { kind: 'wallRegion' }>;

/** The first of the readings that finds its wall, or NaN. */
const firstFound =
  (board: Board, slots: readonly number[]): Reading =>
  () => {
    for (const slot of slots) if (!Number.isNaN(board.values[slot])) return board.values[slot];
    return NaN;
  };

function wallsIn(map: WallMap, { box, surface, orientation }: WallRegion): number[] {
  const sides = sidesInRegion(map.mesh, box, orientation);
  const walls: number[] = [];
  for (const group of map.list.groups.filter((each) => surface === undefined || each.surface === surface)) {
    for (let wall = group.first; wall < group.end; wall++) {
      const { cell, axis, sign } = map.placeOf(wall);
      const side = sides.find((each) => each.axis === axis && each.sign === sign);
      if (side && AXES.every((along) => cell[along] >= side.lower[along] && cell[along] < side.upper[along])) walls.push(wall);
    }
  }
  return walls.sort((a, b) => a - b);
}

/** Reads walls at points and over regions. Slots are reserved for places, not for walls, so they outlast changes of geometry. */
export class WallSurvey {
  private readonly simulation: Simulation;
  private readonly board: Board;
  private readonly maps: WallMaps;
  private readonly batches = new Map<string, { place: WallPlace; slot: number }[]>();
  private readonly tasks: (() => void)[] = [];

  constructor(simulation: Simulation, board: Board, maps: WallMaps) {
    this.simulation = simulation;
    this.board = board;
    this.maps = maps;
  }

  /** The value at the first of the places that has a wall; NaN if none has. */
  point({ name, options }: WallQuantity, places: readonly WallPlace[]): Reading {
    return firstFound(
      this.board,
      places.map((place) => {
        const slot = this.board.reserve(place.mesh.rank);
        if (this.isOwn(place.mesh)) this.batchOf({ name, options }, place.mesh).push({ place, slot });
        return slot;
      }),
    );
  }

  /** The same, for what is no function of the wall's face alone. */
  custom(places: readonly WallPlace[], reader: (map: WallMap, wall: number) => Reading): Reading {
    return firstFound(
      this.board,
      places.map(({ mesh, cell, axis, sign }) => {
        const slot = this.board.reserve(mesh.rank);
        const planned = this.maps.planned(mesh, (map) => {
          const wall = map.find(cell, axis, sign);
          return wall === undefined ? () => NaN : reader(map, wall);
        });
        if (this.isOwn(mesh)) this.tasks.push(() => void (this.board.values[slot] = planned()()));
        return slot;
      }),
    );
  }

  region(quantity: WallQuantity, region: WallRegion): Reading {
    const meshes = this.simulation.workspace.domain.meshes.filter((mesh) => sidesInRegion(mesh, region.box, region.orientation).length > 0);
    return combine(
      this.board,
      region.statistic,
      meshes.map((mesh) => {
        const slot = this.board.reserve(mesh.rank, PARTIAL_WIDTH);
        const planned = this.maps.planned(mesh, (map) => this.planRegion(map, quantity, region));
        if (this.isOwn(mesh)) this.tasks.push(() => this.board.values.set(planned()(), slot));
        return slot;
      }),
    );
  }

  /** The leader puts this rank's readings on the board. */
  post(): void {
    for (const task of this.tasks) task();
  }

  private isOwn(mesh: GridMesh): boolean {
    return mesh.rank === this.simulation.workspace.team.rank;
  }

  private batchOf(quantity: WallQuantity, mesh: GridMesh): { place: WallPlace; slot: number }[] {
    const key = `${mesh.index} ${JSON.stringify(quantity)}`;
    if (this.batches.has(key)) return this.batches.get(key)!;
    const batch: { place: WallPlace; slot: number }[] = [];
    const pass = wallPass(this.simulation, quantity);
    const planned = this.maps.planned(mesh, (map) => {
      for (const { slot } of batch) this.board.values[slot] = NaN;
      const found = batch
        .map(({ place: { cell, axis, sign }, slot }) => ({ slot, wall: map.find(cell, axis, sign) ?? -1 }))
        .filter(({ wall }) => wall >= 0)
        .sort((a, b) => a.wall - b.wall);
      return { map, found, selection: map.select(found.map(({ wall }) => wall)) };
    });
    this.tasks.push(() => {
      const { map, found, selection } = planned();
      map.evaluate(pass, selection);
      const { f64 } = this.simulation.workspace.arena.views;
      found.forEach(({ slot }, entry) => void (this.board.values[slot] = f64[selection.values / 8 + entry]));
    });
    this.batches.set(key, batch);
    return batch;
  }

  private planRegion(map: WallMap, quantity: WallQuantity, region: WallRegion): () => number[] {
    const { arena } = this.simulation.workspace;
    const { statistic } = region;
    const walls = wallsIn(map, region);
    const selection = map.select(walls);
    const weights = statistic.startsWith('SURFACE') ? selection.areas() : map.store('f64', new Float64Array(walls.length).fill(1));
    const results = map.store('f64', [0, 0, 0]);
    const pass = wallPass(this.simulation, quantity);
    const totals = totalKernel(this.simulation);
    const sign = signOf(statistic);
    const axis = axisOfStatistic(statistic);
    const extreme = isExtreme(statistic);
    const range = isLimited(statistic) ? region.range : [-Infinity, Infinity];
    return () => {
      map.evaluate(pass, selection);
      totals({ values: selection.values, weights, count: selection.count, results, sign, range });
      const [total, weight, largest] = arena.view('f64', results, 3);
      if (!extreme) return [total, weight];
      const entry = axis === undefined ? -1 : arena.view('f64', selection.values, selection.count).indexOf(sign * largest);
      return [largest, entry < 0 ? 0 : map.centreOf(walls[entry])[axis!]];
    };
  }
}
