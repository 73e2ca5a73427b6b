import type { Axis, Vector } from '@firemesh/case';
import type { Field } from '@firemesh/engine';
import { centreOf, coordinatesOf, depthScale, type GridMesh, indexOf, sideKey, type Sign, volumeOf } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Simulation, WallFiller, WallGroup, WallList, WallRun } from '@firemesh/solver';
import { moved, type WallPlace } from '../placing/locate.ts';

/** Some walls of a mesh in ascending order, with room for a value of each. */
export interface Selection {
  readonly count: number;
  /** Addresses: i32 walls, and f64 values with two to spare. */
  readonly walls: Address;
  readonly values: Address;
  readonly runs: readonly WallRun[];
  /** The address of their f64 areas. */
  areas(): Address;
}

/** The walls of a mesh as the geometry now stands, for a leader. It owns the memory of what is planned from it. */
export class WallMap {
  readonly mesh: GridMesh;
  readonly list: WallList;
  private readonly simulation: Simulation;
  private readonly cells: Int32Array;
  private readonly axes: Int32Array;
  private readonly byKey = new Map<number, number>();
  private readonly allocations: Address[] = [];

  constructor(simulation: Simulation, mesh: GridMesh) {
    const {
      walls: { columns, lists },
      workspace: { arena },
    } = simulation;
    this.simulation = simulation;
    this.mesh = mesh;
    this.list = lists[mesh.index];
    [this.cells, this.axes] = [columns.cell, columns.axis].map((column) => arena.view('i32', column.address(this.list), this.list.count));
    this.cells.forEach((cell, wall) => this.byKey.set(sideKey(cell, this.axisOf(wall), this.signOf(wall)), wall));
  }

  find(cell: Vector, axis: Axis, sign: Sign): number | undefined {
    return this.byKey.get(sideKey(indexOf(this.mesh.shape, ...cell), axis, sign));
  }

  read(column: Field, wall: number): number {
    const memory = this.simulation.workspace.arena.views[column.element];
    return memory[column.address(this.list) / memory.BYTES_PER_ELEMENT + wall];
  }

  groupOf(wall: number): WallGroup {
    return this.list.groups.find(({ first, end }) => wall >= first && wall < end)!;
  }

  placeOf(wall: number): WallPlace {
    return { mesh: this.mesh, cell: coordinatesOf(this.mesh.shape, this.cells[wall]), axis: this.axisOf(wall), sign: this.signOf(wall) };
  }

  /** m */
  centreOf(wall: number): Vector {
    return centreOf(this.mesh, moved(coordinatesOf(this.mesh.shape, this.cells[wall]), this.axisOf(wall), this.signOf(wall) / 2));
  }

  /** m2; in two dimensions, for a metre of depth or the whole turn. */
  areaOf(wall: number): number {
    const { index, shape } = this.mesh;
    const { model, walls } = this.simulation;
    return (
      this.read(walls.columns.areaPerVolume, wall) * volumeOf(shape, coordinatesOf(shape, this.cells[wall])) * depthScale(model, index)
    );
  }

  store(element: 'i32' | 'f32' | 'f64', values: ArrayLike<number>): Address {
    this.allocations.push(this.simulation.workspace.arena.store(element, values));
    return this.allocations.at(-1)!;
  }

  select(walls: readonly number[]): Selection {
    const runs: { group: WallGroup; first: number; end: number }[] = [];
    walls.forEach((wall, entry) => {
      const run = runs.at(-1);
      if (run && wall < run.group.end) run.end++;
      else runs.push({ group: this.groupOf(wall), first: entry, end: entry + 1 });
    });
    let address: Address | undefined;
    const areas = (): Address =>
      (address ??= this.store(
        'f64',
        walls.map((wall) => this.areaOf(wall)),
      ));
    const tables = { walls: this.store('i32', walls), values: this.store('f64', new Float64Array(walls.length + 2)), areas };
    const { mesh, list } = this;
    return { ...tables, count: walls.length, runs: runs.map((run) => ({ ...run, ...tables, mesh, list })) };
  }

  /** Fills a selection's values. */
  evaluate(fill: WallFiller, selection: Selection): void {
    for (const run of selection.runs) fill(run);
  }

  release(): void {
    for (const address of this.allocations) this.simulation.workspace.arena.release(address);
  }

  private axisOf(wall: number): Axis {
    return this.axes[wall] as Axis;
  }

  private signOf(wall: number): Sign {
    return this.read(this.simulation.walls.columns.outward, wall) > 0 ? 1 : -1;
  }
}

/** A leader's maps, made when they are first needed and again after each change of geometry. */
export class WallMaps {
  private readonly simulation: Simulation;
  private maps: WallMap[] = [];
  private version = NaN;

  constructor(simulation: Simulation) {
    this.simulation = simulation;
  }

  of(mesh: GridMesh): WallMap {
    if (this.version !== this.simulation.geometryVersion) {
      this.maps.forEach((map) => map.release());
      this.maps = [];
      this.version = this.simulation.geometryVersion;
    }
    return (this.maps[mesh.index] ??= new WallMap(this.simulation, mesh));
  }

  /** What `plan` makes of a mesh's walls, kept until they change. */
  planned<T>(mesh: GridMesh, plan: (map: WallMap) => T): () => T {
    let kept: { map: WallMap; result: T } | undefined;
    return () => {
      const map = this.of(mesh);
      if (kept?.map !== map) kept = { map, result: plan(map) };
      return kept.result;
    };
  }
}
