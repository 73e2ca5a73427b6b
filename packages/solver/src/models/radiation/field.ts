// The radiation field in one band of the spectrum; a grey gas has but one. It knows nothing of what emits and absorbs.
import type { Vector } from '@firemesh/case';
import { type Block, columnOf, type HaloArray, pitchFor, type StateItem } from '@firemesh/engine';
import { gasCellAt, type Geometry, type GridMesh } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { Walls } from '../../core/walls/walls.ts';
import type { AngleSet } from './angles.ts';
import { aimProbe, planBoundary, type PlannedBoundary } from './boundary.ts';
import { carryPorts, planPortExchanges, portHalos, type PortPlans } from './ports.ts';
import { cellCount } from './rounds.ts';
import { fieldState } from './state.ts';
import { type Boundary, CELLS, FACES } from './storage.kernel.ts';
import { sweepScratch } from './sweep.kernel.ts';

/** A probe's place among the faces of a mesh of this rank. One in a solid has none, and rank 0 answers for it. */
type ProbePlace = { readonly mesh: number; readonly face: number } | 'buried' | undefined;

interface Plan {
  /** By mesh. */
  readonly boundaries: readonly Boundary[];
  readonly portPlans: PortPlans;
  readonly probes: readonly ProbePlace[];
}

export class RadiationField {
  /** By mesh: the columns of its cells. */
  readonly cells: readonly Block[];
  /** By mesh, if it is cylindrical: the scratch of its sweeps, which holds the last bundle's intensities from round to round. */
  readonly lastingScratch: readonly (Address | undefined)[];
  private readonly gas: Gas;
  private readonly walls: Pick<Walls, 'columns' | 'lists'>;
  private readonly angles: AngleSet;
  private readonly accumulatorsOf: (mesh: GridMesh) => number;
  private plan?: Plan;

  /** All threads construct it together. */
  constructor(gas: Gas, walls: Pick<Walls, 'columns' | 'lists'>, angles: AngleSet, accumulatorsOf: (mesh: GridMesh) => number) {
    const { arena, meshes } = gas.workspace;
    this.gas = gas;
    this.walls = walls;
    this.angles = angles;
    this.accumulatorsOf = accumulatorsOf;
    const allocated = gas.workspace.prepare(() => {
      const cells: Block[] = [];
      const scratch: Address[] = [];
      for (const mesh of meshes) {
        const pitch = pitchFor(cellCount(mesh));
        cells[mesh.index] = { base: arena.allocate('u8', CELLS.bytes(accumulatorsOf(mesh)) * pitch), pitch };
        if (mesh.shape.cylindrical) scratch[mesh.index] = arena.allocate('f32', sweepScratch(mesh.shape));
      }
      return { cells, scratch };
    });
    this.cells = allocated.cells;
    this.lastingScratch = allocated.scratch;
  }

  setGeometry(geometry: () => Geometry): void {
    this.plan = this.gas.workspace.prepare(() => this.planFaces(geometry()));
  }

  facesOf({ index }: GridMesh): Boundary {
    return this.plan!.boundaries[index];
  }

  portHalos(bundles: readonly number[]): HaloArray[] {
    const { portPlans, boundaries } = this.plan!;
    return portHalos(this.gas.workspace, this.angles, bundles, portPlans, boundaries);
  }

  /** Each subset's part (W/m2) of the excess over ambient that falls on a probe, if this rank holds it. */
  probeFluxes(probe: number): number[] | undefined {
    const { probes, boundaries } = this.plan!;
    const place = probes[probe];
    if (place === undefined || place === 'buried') return place && [];
    const { f32 } = this.gas.workspace.arena.views;
    return this.angles.subsets.map((_, subset) => f32[FACES.flux(subset).address(boundaries[place.mesh]) / 4 + place.face]);
  }

  /** Turns a probe, if this rank holds it. */
  aim(probe: number, orientation: Vector): void {
    const { arena } = this.gas.workspace;
    const place = this.plan!.probes[probe];
    if (typeof place !== 'object') return;
    aimProbe(this.angles, (column) => columnOf(arena, this.plan!.boundaries[place.mesh], column), place.face, { orientation });
  }

  state(name: string, mesh: GridMesh): Iterable<StateItem> {
    return fieldState(name, this.gas, this.angles, mesh, this.cells[mesh.index], this.facesOf(mesh));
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
      const request = { mesh, faces: faces[index], walls: this.walls.lists[index], probes, accumulators: this.accumulatorsOf(mesh) };
      planned[index] = planBoundary(gas, this.walls.columns, angles, request);
      for (const [entry, { probe }] of probes.entries()) places[probe] = { mesh: index, face: planned[index].probes[entry] };
      if (this.plan) carryPorts(workspace.arena, angles.bundles.length, this.plan.boundaries[index], planned[index]);
    }
    const portPlans = planPortExchanges(model, workspace, faces, planned);
    return { boundaries: planned.map(({ boundary }) => boundary), portPlans, probes: places };
  }
}
