import type { BoundaryOutput, Vector } from '@firemesh/case';
import { arrayItem, type StateItem } from '@firemesh/engine';
import { forEachCell, type GridMesh, mapSeries, otherAxes, vector } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import type { Simulation, WallFiller } from '@firemesh/solver';
import { axisOf, moved } from '../placing/locate.ts';
import type { WallQuantity } from '../quantities/walls.kernel.ts';
import type { BoundaryFrame, BoundaryPatch } from '../samples.ts';
import type { Survey } from '../sampling/survey.ts';
import { cornerKernel, NODE_WALLS } from '../sampling/wall-kernels.kernel.ts';
import type { Selection, WallMap } from '../sampling/wall-map.ts';
import { wallPass } from '../sampling/wall-passes.ts';
import { ZERO_CELSIUS } from '../units.ts';
import { countsOf, layOutPatches } from './layout.ts';

/** Addresses: the walls of each node of all patches, and the inverse of their count. The counts themselves join parts at a cut. */
interface Corners {
  readonly entries: Address;
  readonly shares: Address;
  readonly counts: Uint8Array;
}

const sizeOf = (patch: BoundaryPatch): number => countsOf(patch).reduce((product, count) => product * count);

/** The walls of a patch that meet at a node; or the one above it along both axes, whose value a cell-centred file keeps there. */
function wallsAt(map: WallMap, patch: BoundaryPatch, node: Vector, cellCentred: boolean): number[] {
  const axis = axisOf(patch.orientation);
  const [first, second] = otherAxes(axis);
  const front = moved(node, axis, patch.orientation > 0 ? 0 : -1);
  return (
    cellCentred
      ? [[0, 0]]
      : [
          [0, 0],
          [-1, 0],
          [0, -1],
          [-1, -1],
        ]
  )
    .map(([along, across]) => moved(moved(front, first, along), second, across))
    .filter((cell) => [first, second].every((each) => cell[each] >= patch.lower[each] && cell[each] < patch.upper[each]))
    .flatMap((cell) => map.find(cell, axis, patch.orientation > 0 ? -1 : 1) ?? []);
}

/** After the values of the walls come a zero, and the value that is shown where there is no wall. */
function planCorners(map: WallMap, patches: readonly BoundaryPatch[], cellCentred: boolean): Corners {
  const zero = map.list.count;
  const blank = map.list.count + 1;
  const entries: number[] = [];
  const counts: number[] = [];
  for (const patch of patches) {
    forEachCell(
      map.mesh.shape,
      patch.lower,
      vector((axis) => patch.upper[axis] + 1),
      (_, ...node) => {
        const walls = wallsAt(map, patch, node, cellCentred);
        for (let wall = 0; wall < NODE_WALLS; wall++) entries.push(walls[wall] ?? (wall === 0 ? blank : zero));
        counts.push(walls.length);
      },
    );
  }
  const shares = counts.map((count) => 1 / Math.max(count, 1));
  return { entries: map.store('i32', entries), shares: map.store('f32', shares), counts: Uint8Array.from(counts) };
}

/** The boundary files of one mesh, for the leader of its rank. */
export class BoundaryPainter {
  private readonly simulation: Simulation;
  private readonly mesh: GridMesh;
  private readonly outputs: readonly BoundaryOutput[];
  private readonly patches: readonly BoundaryPatch[];
  private readonly count: number;
  /** The address of each output's nodes. */
  private readonly nodes: readonly Address[];
  private readonly passes: readonly WallFiller[];
  private readonly walls: () => { map: WallMap; selection: Selection };
  /** For means at the nodes, and for cell-centred values. */
  private readonly corners: readonly (() => Corners)[];

  constructor({ simulation, maps }: Survey, mesh: GridMesh) {
    const {
      model,
      workspace: { arena },
    } = simulation;
    this.simulation = simulation;
    this.mesh = mesh;
    this.patches = layOutPatches(model, mesh, simulation.snapped);
    this.outputs = this.patches.length ? model.instruments.boundaries : [];
    this.count = this.patches.reduce((total, patch) => total + sizeOf(patch), 0);
    this.nodes = this.outputs.map(() => arena.allocate('f64', this.count));
    this.passes = this.outputs.map(({ quantity }) => wallPass(simulation, quantity as WallQuantity));
    this.walls = maps.planned(mesh, (map) => ({ map, selection: map.select([...Array(map.list.count).keys()]) }));
    this.corners = [false, true].map((cellCentred) => maps.planned(mesh, (map) => planCorners(map, this.patches, cellCentred)));
  }

  /** After every step. */
  integrate(step: number): void {
    this.outputs.forEach(({ timeIntegral }, boundary) => timeIntegral && this.paint(boundary, 1, step));
  }

  *state(): Iterable<StateItem> {
    const { arena } = this.simulation.workspace;
    for (const [boundary, { timeIntegral }] of this.outputs.entries()) {
      if (timeIntegral)
        yield arrayItem(`boundaries.integral.${boundary}`, this.mesh.index, arena.view('f64', this.nodes[boundary], this.count));
    }
  }

  frames(): BoundaryFrame[] {
    const {
      simulation: { time, gas },
      patches,
    } = this;
    return this.outputs.map(({ timeIntegral, cellCentred }, boundary) => {
      if (!timeIntegral) this.paint(boundary, 0, 1);
      const nodes = gas.workspace.arena.view('f64', this.nodes[boundary], this.count);
      const byPatch = <T>(take: (first: number, end: number) => T): T[] => {
        let end = 0;
        return patches.map((patch) => take(end, (end += sizeOf(patch))));
      };
      const values = byPatch((first, end) => mapSeries(nodes.subarray(first, end), (piece) => new Float32Array(piece)));
      const frame: BoundaryFrame = { kind: 'boundary', time, boundary, mesh: this.mesh.index, patches, values };
      if (!this.mesh.cutFrom) return frame;
      const { counts } = this.corners[Number(cellCentred)]();
      return { ...frame, weights: byPatch((first, end) => counts.subarray(first, end)) };
    });
  }

  private paint(boundary: number, kept: number, scale: number): void {
    const {
      model,
      workspace: { arena },
    } = this.simulation;
    const { quantity, cellCentred } = this.outputs[boundary];
    const { map, selection } = this.walls();
    const { entries, shares } = this.corners[Number(cellCentred)]();
    map.evaluate(this.passes[boundary], selection);
    arena.views.f64[selection.values / 8 + selection.count + 1] = quantity.unit === 'C' ? model.atmosphere.temperature - ZERO_CELSIUS : 0;
    cornerKernel(this.simulation)({
      values: selection.values,
      entries,
      shares,
      count: this.count,
      nodes: this.nodes[boundary],
      kept,
      scale,
    });
  }
}
