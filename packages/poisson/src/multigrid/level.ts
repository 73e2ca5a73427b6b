import { Exchange, type Piece, type Workspace } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { CellArrays } from '../fields.ts';
import type { LevelPlan } from '../levels/hierarchy.ts';
import { BLACK, type Colour, COLOURS, type Lattice, planeStart, RED, stepFrom } from '../levels/lattice.ts';
import type { StoredMesh, Terms } from '../levels/storage.ts';
import { alone, broadcast, cutLayers, type Step } from '../sharing.ts';
import { cycleKernels, reorderKernel, stencilKernels } from './cycle.kernel.ts';

export type Scaled = (scale?: number) => void;
type Range = readonly [first: number, end: number];

/** Planes of one mesh that one thread works on. They make up whole planes of the next level, so no two threads add to one coarse node. */
export interface Slab extends Piece {
  readonly stored: StoredMesh;
}

export const sitesIn = ({ stored, first, end }: Slab, colour: Colour): Range =>
  [planeStart(stored.lattice, colour, first), planeStart(stored.lattice, colour, end)];
const extrasIn = ({ stored, first, end }: Slab, colour: Colour): Range => [stored.extraStarts[colour][first], stored.extraStarts[colour][end]];
const nodesIn = (slab: Slab, colours = COLOURS): Range[] => colours.flatMap((colour) => [sitesIn(slab, colour), extrasIn(slab, colour)]);

/** The parameters from which a kernel finds the neighbours of the nodes of one colour. */
export const neighbourhood = (lattice: Lattice, colour: Colour): number[] =>
  [stepFrom(lattice, colour, -1), stepFrom(lattice, colour, -lattice.row), stepFrom(lattice, colour, -lattice.plane), lattice.row, lattice.plane];

/** The call of a kernel on a range, unless that is empty. */
export function over(kernel: Kernel, [first, end]: Range, ...parameters: number[]): Step[] {
  return first < end ? [kernel.bind(undefined, first, end, ...parameters)] : [];
}

function overTerms(kernel: Kernel, { first, end }: Slab, { starts, targets, sources, weights }: Terms, ...parameters: number[]): Step[] {
  return over(kernel, [starts[first], starts[end]], targets, sources, weights, ...parameters);
}

/** Lists one thread's steps for each operation on a level. None of them waits for other threads, unless it says so. */
export class Level {
  /** The ranks that share this level's work. */
  readonly workspace: Workspace;
  readonly meshes: readonly StoredMesh[];
  readonly slabs: readonly Slab[];
  readonly barrier: Step;
  /** Fills the halos, between barriers. */
  readonly swap: Step;
  /** After the loads are written on the ranks that own the meshes: waits until all that hold this level have them. */
  readonly publish: Step;
  private readonly replicated: boolean;
  private readonly kernels: ReturnType<typeof cycleKernels> & ReturnType<typeof stencilKernels>;

  /** All threads of all ranks construct it together. */
  constructor(whole: Workspace, { replicated, meshes, route }: LevelPlan, finest: boolean) {
    const workspace = replicated ? alone(whole) : whole;
    this.workspace = workspace;
    this.replicated = replicated;
    this.meshes = meshes;
    this.kernels = { ...cycleKernels(whole.compiler), ...stencilKernels(whole.compiler, finest) };
    this.slabs = cutLayers(workspace, ({ index }) => {
      const { lattice, planesToBlock } = meshes[index];
      return { count: lattice.cells[2], cost: lattice.plane, grain: planesToBlock };
    }).map((piece) => ({ ...piece, stored: meshes[piece.mesh.index] }));
    this.barrier = () => whole.team.barrier();
    const exchange = new Exchange(workspace, [{ route, element: 'f32', source: (mesh) => meshes[mesh].values }]);
    this.swap = route.length ? () => exchange.run() : this.barrier;
    let share: Step | undefined;
    this.publish = !replicated ? this.barrier
      : () => (share ??= broadcast(whole, (mesh) => ({ address: meshes[mesh].load, bytes: 8 * meshes[mesh].lattice.half })))();
  }

  /** The first half sweep, which takes all other values to be 0. */
  start(): Step[] {
    return this.slabs.flatMap((slab) => nodesIn(slab, [RED]).flatMap((range) =>
      over(this.kernels.relaxAlone, range, slab.stored.values, slab.stored.load, slab.stored.inverseDiagonal)));
  }

  /** Sets the values of solids back to 0. */
  mask(): Step[] {
    return this.slabs.flatMap((slab) => nodesIn(slab).flatMap((range) => over(this.kernels.mask, range, slab.stored.values, slab.stored.inverseDiagonal)));
  }

  /** Copies between cells and one of the finest level's arrays, in this thread's slabs unless other pieces are given. */
  reorder(towards: 'lattice' | 'cells', cells: CellArrays, nodes: (mesh: number) => number, pieces: readonly Piece[] = this.slabs): Scaled {
    const kernel = reorderKernel(this.workspace.compiler, towards);
    const calls = pieces.map(({ mesh, first, end }) => {
      const [{ address, strides }, { row, plane, half, cells: [columns, rows] }] = [cells(mesh), this.meshes[mesh.index].lattice];
      return kernel.bind(undefined, first, end, address, strides[1], strides[2], nodes(mesh.index), row, plane, half, columns, rows);
    });
    return (scale = 1) => calls.forEach((call) => call(scale));
  }

  /** Without `halo`, the values beyond the seams count as 0. */
  relax(colour: Colour, halo: boolean): Step[] {
    const { relax, relaxAlone, relaxTerms } = this.kernels;
    return this.slabs.flatMap((slab) => {
      const { lattice, values, load, inverseDiagonal, stencil, links, crossings } = slab.stored;
      return [
        ...over(relax, sitesIn(slab, colour), values, load, inverseDiagonal, ...neighbourhood(lattice, colour), ...stencil),
        ...over(relaxAlone, extrasIn(slab, colour), values, load, inverseDiagonal),
        ...(halo ? [links, crossings] : [links]).flatMap((terms) => overTerms(relaxTerms, slab, terms[colour], values, inverseDiagonal)),
      ];
    });
  }

  /**
   * Makes the residual the load of the next level, after a sweep over the black nodes, whose only residual is then the change in the halo.
   * It swaps the halo, and begins and ends with a barrier. `halo` is as in that sweep.
   */
  restrict(coarse: Level, halo: boolean): Step[] {
    const { restrict, restrictAlone, restrictTerms } = this.kernels;
    const terms = (slab: Slab, list: Terms, sign: number): Step[] =>
      overTerms(restrictTerms, slab, list, slab.stored.values, coarse.meshes[slab.mesh.index].load, slab.stored.parents, sign);
    const before = halo ? this.slabs.flatMap((slab) => terms(slab, slab.stored.crossings[BLACK], -1)) : [];
    const after = this.slabs.flatMap((slab) => {
      const { lattice, values, load, inverseDiagonal, stencil, links, crossings, parents } = slab.stored;
      const arrays = [coarse.meshes[slab.mesh.index].load, parents, values, load, inverseDiagonal];
      return [
        ...over(restrict, sitesIn(slab, RED), ...arrays, ...neighbourhood(lattice, RED), ...stencil),
        ...over(restrictAlone, extrasIn(slab, RED), ...arrays),
        ...[links[RED], ...crossings].flatMap((list) => terms(slab, list, 1)),
      ];
    });
    return [...this.clearLoads(coarse), ...before, this.swap, ...after, this.handOver(coarse)];
  }

  /** Adds the next level's values to the red nodes and the halo. The black nodes are relaxed next, which overwrites them. */
  prolong(coarse: Level): Step[] {
    const { prolong, inherit } = this.kernels;
    const nodes = this.slabs.flatMap((slab) => {
      const { values, parents, inverseDiagonal } = slab.stored;
      return nodesIn(slab, [RED]).flatMap((range) => over(prolong, range, values, coarse.meshes[slab.mesh.index].values, parents, inverseDiagonal));
    });
    return nodes.concat(this.workspace.meshes.flatMap(({ index }) => {
      const { lattice, values, parents, haloSize } = this.meshes[index];
      const [first, end] = this.workspace.share(haloSize).map((position) => 2 * lattice.half + position);
      return over(inherit, [first, end], values, coarse.meshes[index].values, parents, 1);
    }));
  }

  /** Sums the loads over the aggregates. It ends with a barrier. */
  sumLoads(coarse: Level): Step[] {
    const sums = this.slabs.flatMap((slab) => nodesIn(slab).flatMap((range) =>
      over(this.kernels.sumLoads, range, coarse.meshes[slab.mesh.index].load, slab.stored.parents, slab.stored.load)));
    return [...this.clearLoads(coarse), ...sums, this.handOver(coarse)];
  }

  /** Gives every node the value of its parent. Not for the finest level, whose solids must hold 0. */
  inherit(coarse: Level): Step[] {
    return this.slabs.flatMap((slab) => nodesIn(slab).flatMap((range) =>
      over(this.kernels.inherit, range, slab.stored.values, coarse.meshes[slab.mesh.index].values, slab.stored.parents, 0)));
  }

  private clearLoads(coarse: Level): Step[] {
    return this.slabs.flatMap(({ mesh, first, end, stored: { planesToBlock } }) => {
      const stored = coarse.meshes[mesh.index];
      const blocks = { mesh, stored, first: first / planesToBlock, end: Math.ceil(end / planesToBlock) };
      return nodesIn(blocks).flatMap((range) => over(this.kernels.clear, range, stored.load));
    });
  }

  private handOver(coarse: Level): Step {
    return this.replicated ? this.barrier : coarse.publish;
  }
}
