import type { Axis, Box, Region, SpatialStatistic } from '@firemesh/case';
import { AXES, coordinateOf, type GridMesh, isUniform, meanVolume, type Shape } from '@firemesh/grid';
import { type Address, offsetAddress } from '@firemesh/kernel';
import type { Simulation } from '@firemesh/solver';
import { type Cell, type CellBox, cellsOfRegion, ON_LINE } from '../placing/locate.ts';
import type { GasQuantity } from '../quantities/gas.kernel.ts';
import { storeZoneMaps } from '../zones.ts';
import type { Board, Reading } from './board.ts';
import { describeMesh, type Gathering, pointKernel, regionKernel, type Size } from './cell-kernels.kernel.ts';
import { renewNotes, storeNotes } from './notes.kernel.ts';
import { axisOfStatistic, combine, isExtreme, isLimited, PARTIAL_WIDTH, signOf } from './statistics.ts';

/** The points of this rank that read one quantity. */
interface Batch {
  readonly kernel: ReturnType<typeof pointKernel>;
  readonly points: (Cell & { readonly slot: number })[];
}

/** The cells of a region on one mesh of this rank. */
interface Part extends CellBox {
  readonly kernel: ReturnType<typeof regionKernel>;
  readonly region: Region;
  readonly gathering: Gathering;
  readonly sign: number;
  /** The volume or area of a cell, or 1 where cells count alike or the kernel weighs them. */
  readonly measure: number;
  readonly slot: number;
}

interface Addresses {
  /** By mesh, batch and part. */
  readonly meshes: Address[];
  readonly tables: Address[];
  readonly pairs: Address[];
  readonly results: Address;
  readonly spare: Address;
  readonly notes: Address[];
}

function gatheringOf({ statistic, range }: Region, size?: Size): Gathering {
  const axis = axisOfStatistic(statistic);
  if (isExtreme(statistic)) return { kind: 'largest', located: axis !== undefined };
  if (axis !== undefined) return { kind: 'moment', axis, size };
  const limited = isLimited(statistic) && range.some((bound) => Math.abs(bound) < 1e50);
  return { kind: 'sum', weight: statistic.startsWith('MASS') ? 'density' : 'one', limited, size };
}

/** The axis along which a box is flat or thinnest; of several flat ones, that of the quantity's faces. */
function normalOf({ lower, upper }: Box, shape: Shape, faceAxis?: Axis): Axis {
  const widths = AXES.map((axis) => (upper[axis] - lower[axis]) / shape.spacing[axis]);
  const flat = shape.axes.filter((axis) => widths[axis] <= ON_LINE);
  if (faceAxis !== undefined && (flat.length === 0 || flat.includes(faceAxis))) return faceAxis;
  return flat[0] ?? (widths.indexOf(Math.min(...widths)) as Axis);
}

/** Undefined where cells count alike. */
function sizeOf(statistic: SpatialStatistic, box: Box, { shape }: GridMesh, faceAxis?: Axis): Size | undefined {
  if (statistic === 'MEAN' || statistic === 'SUM') return undefined;
  return statistic.startsWith('AREA') ? normalOf(box, shape, faceAxis) : 'volume';
}

/** On a uniform mesh. */
const measureOf = ({ shape }: GridMesh, size?: Size): number =>
  size === undefined ? 1 : meanVolume(shape) / (size === 'volume' ? 1 : shape.spacing[size]);

/** Reads the gas at points and over regions. All threads make the same requests, then `open` it together. */
export class GasSurvey {
  private readonly simulation: Simulation;
  private readonly board: Board;
  private readonly slots = new Map<string, number>();
  private readonly batchOf = new Map<string, number>();
  private readonly batches: Batch[] = [];
  private readonly parts: Part[] = [];
  private addresses!: Addresses;

  constructor(simulation: Simulation, board: Board) {
    this.simulation = simulation;
    this.board = board;
  }

  /** Whether the threads of this rank have work in `scan`. */
  get hasRegions(): boolean {
    return this.parts.length > 0;
  }

  point({ name, options, faceAxis }: GasQuantity, { mesh, cell }: Cell): Reading {
    const { simulation, board } = this;
    const quantity = { name, options, faceAxis };
    const kind = JSON.stringify(quantity);
    const key = `${kind} ${mesh.index} ${cell}`;
    const slot = this.slots.get(key) ?? board.reserve(mesh.rank);
    if (!this.slots.has(key) && mesh.rank === simulation.workspace.team.rank) {
      if (!this.batchOf.has(kind)) this.batchOf.set(kind, this.batches.push({ kernel: pointKernel(simulation, quantity), points: [] }) - 1);
      this.batches[this.batchOf.get(kind)!].points.push({ mesh, cell, slot });
    }
    this.slots.set(key, slot);
    return () => board.values[slot];
  }

  /** For the leader, after `post`: reads any cell of this rank. */
  anywhere({ name, options, faceAxis }: GasQuantity): (cell: Cell) => number {
    const { simulation } = this;
    const kernel = pointKernel(simulation, { name, options, faceAxis });
    return ({ mesh, cell }) => {
      const { arena } = simulation.workspace;
      const { meshes, spare, results } = this.addresses;
      arena.view('i32', spare, 4).set([meshes[mesh.index], ...cell]);
      kernel({ table: spare, count: 1, results, radiativeFraction: simulation.radiativeFraction });
      return arena.view('f64', results, 1)[0];
    };
  }

  region({ name, options, faceAxis }: GasQuantity, region: Region): Reading {
    const { domain, team } = this.simulation.workspace;
    const { box, statistic } = region;
    const quantity = { name, options, faceAxis };
    const slots = cellsOfRegion(domain, box, faceAxis).map((cells) => {
      const slot = this.board.reserve(cells.mesh.rank, PARTIAL_WIDTH);
      const size = sizeOf(statistic, box, cells.mesh, faceAxis);
      const [weighed, measure] = isUniform(cells.mesh.shape) ? [undefined, measureOf(cells.mesh, size)] : [size, 1];
      const gathering = gatheringOf(region, weighed);
      const kernel = regionKernel(this.simulation, quantity, gathering);
      if (cells.mesh.rank === team.rank) this.parts.push({ ...cells, kernel, region, gathering, sign: signOf(statistic), measure, slot });
      return slot;
    });
    return combine(this.board, statistic, slots);
  }

  open(): void {
    const { gas } = this.simulation;
    const { arena } = gas.workspace;
    this.addresses = gas.workspace.prepare(() => {
      const meshes: Address[] = [];
      const zoneMaps = storeZoneMaps(this.simulation);
      const notes = gas.workspace.meshes.map((mesh, own) => storeNotes(arena, mesh, zoneMaps[own]));
      gas.workspace.meshes.forEach((mesh, own) => void (meshes[mesh.index] = describeMesh(gas, mesh, notes[own])));
      return {
        meshes,
        notes,
        tables: this.batches.map(({ points }) =>
          arena.store(
            'i32',
            points.flatMap(({ mesh, cell }) => [meshes[mesh.index], ...cell]),
          ),
        ),
        // The first pair is for the faces on the mesh's floor.
        pairs: this.parts.map(({ mesh }) => offsetAddress(arena.allocate('f64', 2 * (mesh.shape.cells[2] + 1)), 'f64', 2)),
        spare: arena.allocate('i32', 4),
        results: arena.allocate('f64', Math.max(1, ...this.batches.map(({ points }) => points.length))),
      };
    });
  }

  /** The address by which kernels know a mesh of this rank. */
  descriptionOf(mesh: number): Address {
    return this.addresses.meshes[mesh];
  }

  /** For the leader, before any thread reads the gas. `step` is in seconds of flow time. */
  note(step: number): void {
    for (const notes of this.addresses.notes) renewNotes(this.simulation, notes, step);
  }

  /** Each thread gathers the regions on its own planes. */
  scan(radiativeFraction: number): void {
    const { meshes, pairs } = this.addresses;
    for (const piece of this.simulation.workspace.pieces) {
      this.parts.forEach(({ mesh, lower, upper, kernel, sign, region: { range } }, part) => {
        if (mesh !== piece.mesh) return;
        const bottom = Math.max(lower[2], piece.first || -1);
        const top = Math.min(upper[2], piece.end);
        if (bottom >= top) return;
        kernel({
          description: meshes[mesh.index],
          lower: [lower[0], lower[1], bottom],
          upper: [upper[0], upper[1], top],
          pairs: pairs[part],
          radiativeFraction,
          sign,
          range,
        });
      });
    }
  }

  /** Once all threads have scanned, the leader puts this rank's readings on the board. */
  post(radiativeFraction: number): void {
    const { tables, results, pairs } = this.addresses;
    const { f64 } = this.simulation.workspace.arena.views;
    const { values } = this.board;
    this.batches.forEach(({ kernel, points }, batch) => {
      kernel({ table: tables[batch], count: points.length, results, radiativeFraction });
      for (let point = 0; point < points.length; point++) values[points[point].slot] = f64[results / 8 + point];
    });
    this.parts.forEach((part, index) => values.set(foldPlanes(part, f64, pairs[index] / 8), part.slot));
  }
}

/** The partial result of a part, from the pairs of its planes. */
function foldPlanes({ mesh, lower, upper, gathering, region, measure }: Part, memory: Float64Array, first: number): number[] {
  const coordinate = (axis: Axis, cell: number): number => coordinateOf(mesh, axis, cell + 0.5);
  if (gathering.kind === 'largest') {
    let best = lower[2];
    for (let k = lower[2]; k < upper[2]; k++) if (memory[first + 2 * k] > memory[first + 2 * best]) best = k;
    if (!gathering.located) return [memory[first + 2 * best], 0];
    const place = -memory[first + 2 * best + 1];
    const width = upper[0] - lower[0];
    const axis = axisOfStatistic(region.statistic)!;
    return [memory[first + 2 * best], coordinate(axis, [lower[0] + (place % width), lower[1] + Math.floor(place / width), best][axis])];
  }
  let total = 0;
  let weight = 0;
  for (let k = lower[2]; k < upper[2]; k++) {
    total += memory[first + 2 * k];
    weight += memory[first + 2 * k + 1];
  }
  if (gathering.kind === 'moment') {
    const { axis, size } = gathering;
    total = size ? total + weight * mesh.lower[axis] : total * mesh.shape.spacing[axis] + weight * coordinate(axis, 0);
  }
  return [total * measure, weight * measure];
}
