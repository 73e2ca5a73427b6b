import { Exchange } from '@firemesh/engine';
import type { GridMesh, Piece, Workspace } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { CellArrays } from '../fields.ts';
import type { LevelPlan } from '../levels/hierarchy.ts';
import { BLACK, type Colour, COLOURS, type Lattice, planeStart, RED, stepFrom, stridesOf } from '../levels/lattice.ts';
import type { StoredMesh, Terms } from '../levels/storage.ts';
import { alone, broadcast, cutLayers, type Layers, type Step } from '../sharing.ts';
import { cycleKernels, reorderKernel, stencilKernels } from './cycle.kernel.ts';
import { pipeline, type Slab, type Sweep } from './pipeline.ts';

export type Scaled = (scale?: number) => void;
type Range = readonly [first: number, end: number];

export const sitesIn = ({ stored, first, end }: Slab, colour: Colour): Range => [
  planeStart(stored.lattice, colour, first),
  planeStart(stored.lattice, colour, end),
];
const extrasIn = ({ stored, first, end }: Slab, colour: Colour): Range => [
  stored.extraStarts[colour][first],
  stored.extraStarts[colour][end],
];
const nodesIn = (slab: Slab, colours = COLOURS): Range[] => colours.flatMap((colour) => [sitesIn(slab, colour), extrasIn(slab, colour)]);

/** The parameters from which a kernel finds the neighbours of the nodes of one colour. */
export const neighbourhood = (lattice: Lattice, colour: Colour): number[] => [
  ...stridesOf(lattice).map((stride) => stepFrom(lattice, colour, -stride)),
  lattice.row,
  lattice.plane,
];

/** The call of a kernel on a range, unless that is empty. */
export function over(kernel: Kernel, [first, end]: Range, ...parameters: number[]): Step[] {
  return first < end ? [kernel.bind(undefined, first, end, ...parameters)] : [];
}

function overTerms(kernel: Kernel, { first, end }: Slab, { starts, targets, sources, weights }: Terms, ...parameters: number[]): Step[] {
  return over(kernel, [starts[first], starts[end]], targets, sources, weights, ...parameters);
}

/** One thread's part in the operations on a level. Steps wait for other threads only where that is said. */
export class Level {
  /** The ranks that share this level's work. */
  readonly workspace: Workspace;
  readonly meshes: readonly StoredMesh[];
  /** This thread's. They make up whole planes of the next level, so no two threads add to one coarse node. */
  readonly slabs: readonly Slab[];
  readonly hasHalo: boolean;
  readonly seamsDominate: boolean;
  readonly barrier: Step;
  /** Fills the halos, between barriers. */
  readonly swap: Step;
  /** After the loads are written on the ranks that own the meshes: waits until all that hold this level have them. */
  readonly publish: Step;
  private readonly everyonesSlabs: readonly Slab[];
  private readonly replicated: boolean;
  private readonly kernels: ReturnType<typeof cycleKernels>;

  /** All threads of all ranks construct it together. */
  constructor(whole: Workspace, { replicated, seamsDominate, meshes, route }: LevelPlan) {
    const workspace = replicated ? alone(whole) : whole;
    this.workspace = workspace;
    this.replicated = replicated;
    this.seamsDominate = seamsDominate;
    this.meshes = meshes;
    this.kernels = cycleKernels(whole.compiler);
    const layersOf = ({ index }: GridMesh): Layers => ({
      count: meshes[index].lattice.cells[2],
      cost: meshes[index].lattice.plane,
      grain: meshes[index].planesToBlock,
    });
    const byThread = Array.from({ length: whole.team.threads }, (_, thread) =>
      cutLayers(workspace, layersOf, thread).map((piece) => ({ ...piece, stored: meshes[piece.mesh.index] })),
    );
    this.slabs = byThread[whole.team.thread];
    this.everyonesSlabs = byThread.flat();
    this.hasHalo = route.length > 0;
    this.barrier = () => whole.team.barrier();
    const exchange = new Exchange(workspace, [{ route, element: 'f32', source: (mesh) => meshes[mesh].values }]);
    this.swap = this.hasHalo ? () => exchange.run() : this.barrier;
    const loadOf = (mesh: number) => ({ address: meshes[mesh].load, bytes: 8 * meshes[mesh].lattice.half });
    this.publish = replicated ? broadcast(whole, loadOf) : this.barrier;
  }

  /** The steps of the sweeps, to be called after a barrier. */
  run(sweeps: readonly Sweep[]): Step[] {
    return pipeline(this.slabs, this.everyonesSlabs, sweeps, this.barrier);
  }

  /** The first half sweep, which takes all other values to be 0. */
  start(): Sweep {
    return (slab) =>
      nodesIn(slab, [RED]).flatMap((range) =>
        over(this.kernels.relaxAlone(1), range, slab.stored.values, slab.stored.load, slab.stored.inverseDiagonal),
      );
  }

  /** Sets the values of solids back to 0. */
  mask(): Sweep {
    return (slab) => nodesIn(slab).flatMap((range) => over(this.kernels.mask, range, slab.stored.values, slab.stored.inverseDiagonal));
  }

  /** Copies between cells and one of the finest level's arrays, in this thread's slabs unless other pieces are given. */
  reorder(towards: 'lattice' | 'cells', cells: CellArrays, nodes: (mesh: number) => number, pieces: readonly Piece[] = this.slabs): Scaled {
    const kernel = reorderKernel(this.workspace.compiler, towards);
    const calls = pieces.map(({ mesh, first, end }) => {
      const [
        { address, strides },
        {
          row,
          plane,
          half,
          cells: [columns, rows],
        },
      ] = [cells(mesh), this.meshes[mesh.index].lattice];
      return kernel.bind(undefined, first, end, address, strides[1], strides[2], nodes(mesh.index), row, plane, half, columns, rows);
    });
    return (scale = 1) => calls.forEach((call) => call(scale));
  }

  /** Without `halo`, the values beyond the seams count as 0. */
  relax(colour: Colour, factor: number, halo: boolean): Sweep {
    const { relaxAlone, relaxTerms } = this.kernels;
    return (slab) => {
      const { relax } = stencilKernels(this.workspace.compiler, slab.stored.uniform);
      const { lattice, values, load, inverseDiagonal, stencil, links, crossings } = slab.stored;
      return [
        ...over(relax(factor), sitesIn(slab, colour), values, load, inverseDiagonal, ...neighbourhood(lattice, colour), ...stencil),
        ...over(relaxAlone(factor), extrasIn(slab, colour), values, load, inverseDiagonal),
        ...(halo ? [links, crossings] : [links]).flatMap((terms) =>
          overTerms(relaxTerms, slab, terms[colour], values, inverseDiagonal, factor),
        ),
      ];
    };
  }

  /**
   * Makes the residual the load of the next level, all but what the halo gives. It follows a sweep over the black nodes, whose only
   * residual is then the change in the halo. `halo` is as in that sweep.
   */
  restrict(coarse: Level, halo: boolean): Sweep {
    const { restrictAlone } = this.kernels;
    return Object.assign(
      (slab: Slab) => {
        const { restrict } = stencilKernels(this.workspace.compiler, slab.stored.uniform);
        const { lattice, values, load, inverseDiagonal, stencil, links, crossings, parents } = slab.stored;
        const arrays = [coarse.meshes[slab.mesh.index].load, parents, values, load, inverseDiagonal];
        return [
          ...this.clearLoads(coarse, slab),
          ...over(restrict, sitesIn(slab, RED), ...arrays, ...neighbourhood(lattice, RED), ...stencil),
          ...over(restrictAlone, extrasIn(slab, RED), ...arrays),
          ...this.restrictTerms(coarse, slab, links[RED], 1),
          ...(halo ? this.restrictTerms(coarse, slab, crossings[BLACK], -1) : []),
        ];
      },
      { paired: true },
    );
  }

  /** Swaps the halo and completes the load of the next level. It ends with a barrier. */
  restrictHalo(coarse: Level): Step[] {
    const terms = this.slabs.flatMap((slab) => slab.stored.crossings.flatMap((list) => this.restrictTerms(coarse, slab, list, 1)));
    return [...(this.hasHalo ? [this.swap, ...terms] : []), this.handOver(coarse)];
  }

  /** Adds the next level's values to the red nodes. The black ones are relaxed next, which overwrites them. */
  prolong(coarse: Level): Sweep {
    return (slab) => {
      const { values, parents, inverseDiagonal } = slab.stored;
      const correction = coarse.meshes[slab.mesh.index].values;
      return nodesIn(slab, [RED]).flatMap((range) => over(this.kernels.prolong, range, values, correction, parents, inverseDiagonal));
    };
  }

  /** Adds the next level's halo to this one's, which saves a swap, and waits until that is done. */
  prolongHalo(coarse: Level): Step[] {
    const steps = this.workspace.meshes.flatMap(({ index }) => {
      const { lattice, values, parents, haloSize } = this.meshes[index];
      const [first, end] = this.workspace.share(haloSize).map((position) => 2 * lattice.half + position);
      return over(this.kernels.inherit, [first, end], values, coarse.meshes[index].values, parents, 1);
    });
    return this.hasHalo ? [...steps, this.barrier] : [];
  }

  /** Sums the loads over the aggregates. It ends with a barrier. */
  sumLoads(coarse: Level): Step[] {
    const sums = this.slabs.flatMap((slab) =>
      nodesIn(slab).flatMap((range) =>
        over(this.kernels.sumLoads, range, coarse.meshes[slab.mesh.index].load, slab.stored.parents, slab.stored.load),
      ),
    );
    return [...this.slabs.flatMap((slab) => this.clearLoads(coarse, slab)), ...sums, this.handOver(coarse)];
  }

  /** Gives every node the value of its parent. Not for the finest level, whose solids must hold 0. */
  inherit(coarse: Level): Step[] {
    return this.slabs.flatMap((slab) =>
      nodesIn(slab).flatMap((range) =>
        over(this.kernels.inherit, range, slab.stored.values, coarse.meshes[slab.mesh.index].values, slab.stored.parents, 0),
      ),
    );
  }

  private clearLoads(coarse: Level, { mesh, first, end, stored: { planesToBlock } }: Slab): Step[] {
    const stored = coarse.meshes[mesh.index];
    const blocks = { mesh, stored, first: first / planesToBlock, end: Math.ceil(end / planesToBlock) };
    return nodesIn(blocks).flatMap((range) => over(this.kernels.clear, range, stored.load));
  }

  private restrictTerms(coarse: Level, slab: Slab, terms: Terms, sign: number): Step[] {
    const { load } = coarse.meshes[slab.mesh.index];
    return overTerms(this.kernels.restrictTerms, slab, { ...terms, targets: terms.parents }, slab.stored.values, load, sign);
  }

  private handOver(coarse: Level): Step {
    return this.replicated ? this.barrier : coarse.publish;
  }
}
