import type { SmokeOutput } from '@firemesh/case';
import { concatenate, type GridMesh, type Piece, wholeOf, widthOf } from '@firemesh/grid';
import { type Address, offsetAddress } from '@firemesh/kernel';
import type { SmokeFrame } from '../samples.ts';
import type { Survey } from '../sampling/survey.ts';
import { encodeRun, encodeRuns, FULL_SCALE } from './runs.ts';
import { type CellPlane, marginOf, smokeCellKernel, smokeNodeKernel } from './smoke.kernel.ts';

/** Addresses, for one output on one mesh: room for the code of each plane of nodes, and each plane's f64 length and highest level. */
interface Shelf {
  readonly code: Address;
  readonly notes: Address;
}

const nodesInPlane = ({ shape: { cells } }: GridMesh): number => (cells[0] + 1) * (cells[1] + 1);
const cellsInPlane = ({ shape: { cells } }: GridMesh): number => (cells[0] + 2) * (cells[1] + 2);

/** Smokeview takes opacity to be that of a path as long as the mesh's first cell along x. */
const factorOf = ({ scale }: SmokeOutput, mesh: GridMesh): number =>
  'range' in scale ? 1 / (scale.range[1] - scale.range[0]) : scale.extinction * widthOf(wholeOf(mesh).whole.shape, 0, 0);

/** 3-D smoke is written for every fire, so all threads share the work. Each plane has its own code, whichever thread takes it. */
export class SmokeSampler {
  private readonly survey: Survey;
  private readonly outputs: readonly SmokeOutput[];
  private readonly shelves: ReadonlyMap<GridMesh, readonly Shelf[]>;
  /** This thread's two planes of cells, and the f32 levels of one of nodes. */
  private readonly scratch: { readonly cells: readonly CellPlane[]; readonly levels: Address };

  constructor(survey: Survey) {
    const { model, workspace } = survey.simulation;
    const { arena, meshes, team } = workspace;
    this.survey = survey;
    this.outputs = model.instruments.volumes.smoke;
    const largest = meshes.reduce((most, mesh) => Math.max(most, cellsInPlane(mesh)), 0);
    const plane = (): Address => arena.allocate('f32', largest);
    const { shelves, scratch } = workspace.prepare(() => ({
      shelves: meshes.map((mesh) => {
        const planes = mesh.shape.cells[2] + 1;
        return this.outputs.map(() => ({
          code: arena.allocate('u8', planes * nodesInPlane(mesh)),
          notes: arena.allocate('f64', 2 * planes),
        }));
      }),
      scratch: Array.from({ length: team.threads }, () => ({
        cells: [0, 1].map(() => ({ excesses: plane(), weights: plane() })),
        levels: plane(),
      })),
    }));
    this.shelves = new Map(meshes.map((mesh, place) => [mesh, shelves[place]]));
    this.scratch = scratch[team.thread];
  }

  /** On every thread, while the fields are at rest. The leader gets the frames. */
  take(): SmokeFrame[] {
    const { pieces, meshes, team } = this.survey.simulation.workspace;
    for (const piece of pieces) this.outputs.forEach((_, smoke) => this.encode(piece, smoke));
    team.barrier();
    return team.thread === 0 ? meshes.flatMap((mesh) => this.outputs.map((_, smoke) => this.collect(mesh, smoke))) : [];
  }

  /** The planes of nodes below the piece's cells, and the top one of the mesh. */
  private encode({ mesh, first, end }: Piece, smoke: number): void {
    const { simulation, gas: survey } = this.survey;
    const { arena } = simulation.workspace;
    const output = this.outputs[smoke];
    const [width, depth, height] = mesh.shape.cells;
    const count = nodesInPlane(mesh);
    const factor = factorOf(output, mesh);
    const margin = marginOf(output);
    const shelf = this.shelves.get(mesh)![smoke];
    const code = arena.view('u8', shelf.code, (height + 1) * count);
    const notes = arena.view('f64', shelf.notes, 2 * (height + 1));
    const cellKernel = smokeCellKernel(simulation, output);
    const nodeKernel = smokeNodeKernel(simulation, 'extinction' in output.scale);
    const levels = arena.view('f32', this.scratch.levels, count);
    const { radiativeFraction } = simulation;
    const { whole, offset } = wholeOf(mesh);
    const sides = offset.map((line, axis) => [line === 0, line + mesh.shape.cells[axis] === whole.shape.cells[axis]]);
    const description = survey.descriptionOf(mesh.index);

    const clear = ({ excesses, weights }: CellPlane): void => {
      for (const address of [excesses, weights]) arena.view('f32', address, cellsInPlane(mesh)).fill(0);
    };
    const fill = (k: number, into: CellPlane): number => {
      if (k >= -margin && k < height + margin) return cellKernel({ description, k, into, radiativeFraction, sides });
      clear(into);
      return 0;
    };
    let [lower, upper] = this.scratch.cells;
    if (margin === 0) this.scratch.cells.forEach(clear);
    let largestBelow = fill(first - 1, lower);
    for (let k = first; k < (end === height ? end + 1 : end); k++) {
      const largestAbove = fill(k, upper);
      // Most planes of most frames are clear air.
      const isClear = Math.max(largestBelow, largestAbove) * factor * FULL_SCALE < 0.4;
      notes[2 * k + 1] = isClear
        ? 0
        : nodeKernel({ lower, upper, width: width + 1, depth: depth + 1, levels: this.scratch.levels, factor });
      notes[2 * k] = (isClear ? encodeRun(0, count, code, k * count) : encodeRuns(levels, code, k * count)) - k * count;
      [lower, upper] = [upper, lower];
      largestBelow = largestAbove;
    }
  }

  private collect(mesh: GridMesh, smoke: number): SmokeFrame {
    const { time, workspace } = this.survey.simulation;
    const shelf = this.shelves.get(mesh)![smoke];
    const planes = mesh.shape.cells[2] + 1;
    const count = nodesInPlane(mesh);
    const notes = workspace.arena.view('f64', shelf.notes, 2 * planes);
    const codes: Uint8Array[] = [];
    let highest = 0;
    for (let k = 0; k < planes; k++) {
      codes.push(workspace.arena.view('u8', offsetAddress(shelf.code, 'u8', k * count), notes[2 * k]));
      highest = Math.max(highest, notes[2 * k + 1]);
    }
    return { kind: 'smoke', time, smoke, mesh: mesh.index, code: concatenate(Uint8Array, codes), highest };
  }
}
