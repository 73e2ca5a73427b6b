// The radiation field in one band of the spectrum; a grey gas has but one. It knows nothing of what emits and absorbs.
import type { Vector } from '@firemesh/case';
import { columnOf, type Exchange, type StateItem } from '@firemesh/engine';
import { gasCellAt, type Geometry, type GridMesh } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import type { WallList } from '../../core/walls/lists.ts';
import type { AngleSet } from './angles.ts';
import { aimProbe, planBoundary, type PlannedBoundary } from './boundary.ts';
import { carryPorts, planPortRoutes, portExchange, type PortRoutes } from './ports.ts';
import { fieldState } from './state.ts';
import { type Boundary, FACES } from './storage.kernel.ts';
import { Sweeper } from './sweeper.ts';

/** A probe's place among the faces of a mesh of this rank. One in a solid has none, and rank 0 answers for it. */
type ProbePlace = { readonly mesh: number; readonly face: number } | 'buried' | undefined;

interface Plan {
  /** By mesh. */
  readonly boundaries: readonly Boundary[];
  readonly routes: PortRoutes;
  readonly probes: readonly ProbePlace[];
}

export class RadiationField {
  private readonly gas: Gas;
  private readonly columns: WallColumns;
  private readonly angles: AngleSet;
  private readonly sweeper: Sweeper;
  private plan?: Plan;
  private walls: readonly WallList[] = [];
  /** For each subset of the angles. */
  private exchanges: readonly Exchange[] = [];

  constructor(gas: Gas, columns: WallColumns, angles: AngleSet) {
    this.gas = gas;
    this.columns = columns;
    this.angles = angles;
    this.sweeper = new Sweeper(gas.workspace, angles, gas.model.instruments.radiationProbes.length > 0);
  }

  /** The address of a mesh's columns of cells. */
  cellsOf({ index }: GridMesh): number {
    return this.sweeper.cells[index].base;
  }

  setGeometry(geometry: () => Geometry, walls: readonly WallList[]): void {
    const { workspace } = this.gas;
    this.walls = walls;
    const { routes, boundaries } = (this.plan = workspace.prepare(() => this.planFaces(geometry())));
    this.exchanges = this.angles.subsets.map((bundles) => portExchange(workspace, this.angles, bundles, routes, boundaries));
  }

  /** Renews the tallies of a subset of the angles. A barrier must have settled the sources and the leaving intensities. */
  sweep(subset: number): void {
    this.sweeper.run(subset, this.plan!.boundaries, this.exchanges[subset]);
  }

  /** Runs a `wallKernel` on this thread's walls. */
  forWalls(kernel: Kernel): void {
    for (const { mesh, first, end } of this.gas.workspace.pieces) {
      const [faces, walls, cells] = [this.plan!.boundaries[mesh.index], this.walls[mesh.index], this.gas.block(mesh.index)];
      const rows = mesh.shape.cells[1];
      kernel(faces.base, faces.pitch, faces.starts, walls.base, walls.pitch, cells.base, cells.pitch, first * rows, end * rows);
    }
  }

  /** The parts (W/m2) of the excess over ambient that falls on a probe, if this rank holds it. */
  probeTallies(probe: number): number[] | undefined {
    const { probes, boundaries } = this.plan!;
    const place = probes[probe];
    if (place === undefined || place === 'buried') return place && [];
    const { f32 } = this.gas.workspace.arena.views;
    return this.angles.subsets.map((_, subset) => f32[FACES.tally(subset).address(boundaries[place.mesh]) / 4 + place.face]);
  }

  /** Turns a probe, if this rank holds it. */
  aim(probe: number, orientation: Vector): void {
    const [place, { arena }] = [this.plan!.probes[probe], this.gas.workspace];
    if (typeof place !== 'object') return;
    aimProbe(this.angles, (column) => columnOf(arena, this.plan!.boundaries[place.mesh], column), place.face, { orientation });
  }

  state(name: string, mesh: GridMesh): Iterable<StateItem> {
    return fieldState(name, this.gas, this.angles, mesh, this.sweeper.cells[mesh.index], this.plan!.boundaries[mesh.index]);
  }

  private planFaces({ faces, rasterOf }: Geometry): Plan {
    const { gas, angles } = this;
    const { model, workspace } = gas;
    const located = model.instruments.radiationProbes.map(({ position, ...view }, probe) => ({
      probe,
      ...view,
      ...gasCellAt(workspace.domain, position, (mesh, cell) => !rasterOf(mesh).filling[cell]),
    }));
    const places = located.map(({ mesh }): ProbePlace => (!mesh && workspace.team.rank === 0 ? 'buried' : undefined));
    const planned: PlannedBoundary[] = [];
    for (const mesh of workspace.meshes) {
      const { index } = mesh;
      const probes = located.flatMap(({ mesh: holder, cell, ...probe }) => (holder === mesh ? [{ ...probe, cell: cell! }] : []));
      const request = { mesh, faces: faces[index], walls: this.walls[index], probes, tallies: this.sweeper.tallies(mesh) };
      planned[index] = planBoundary(gas, this.columns, angles, request);
      probes.forEach(({ probe }, entry) => void (places[probe] = { mesh: index, face: planned[index].probes[entry] }));
      if (this.plan) carryPorts(workspace.arena, angles.bundles.length, this.plan.boundaries[index], planned[index]);
    }
    const routes = planPortRoutes(model, workspace, faces, planned);
    return { boundaries: planned.map(({ boundary }) => boundary), routes, probes: places };
  }
}
