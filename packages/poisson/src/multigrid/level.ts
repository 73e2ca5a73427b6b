import { Exchange } from '@firemesh/engine';
import type { GridMesh, Piece, Workspace } from '@firemesh/grid';
import type { Address, Compiled } from '@firemesh/kernel';
import type { CellArrays } from '../fields.ts';
import type { Range } from '../kernels.ts';
import type { LevelPlan } from '../levels/hierarchy.ts';
import { BLACK, type Colour, COLOURS, type Lattice, planeStart, RED, stepFrom, stridesOf } from '../levels/lattice.ts';
import type { StoredMesh, Terms } from '../levels/storage.ts';
import { alone, broadcast, cutLayers, type Layers, type Step, stepOf } from '../sharing.ts';
import { cycleKernels, type Neighbourhood, relaxAloneKernel, relaxKernel, reorderKernel, restrictKernel } from './cycle.kernel.ts';
import { type LevelPiece, pipeline, type Sweep } from './pipeline.ts';

export type Scaled = (scale?: number) => void;

export const sitesIn = ({ stored, first, end }: LevelPiece, colour: Colour): Range => ({
  first: planeStart(stored.lattice, colour, first),
  end: planeStart(stored.lattice, colour, end),
});

/** For items that are sorted by plane, from the first of each plane. */
const itemsIn = ({ first, end }: LevelPiece, starts: readonly number[]): Range => ({ first: starts[first], end: starts[end] });
const extrasIn = (piece: LevelPiece, colour: Colour): Range => itemsIn(piece, piece.stored.extraStarts[colour]);
const nodesIn = (piece: LevelPiece, colours = COLOURS): Range[] =>
  colours.flatMap((colour) => [sitesIn(piece, colour), extrasIn(piece, colour)]);

function neighbourhoodOf(lattice: Lattice, colour: Colour): Neighbourhood {
  const [west, south, below] = stridesOf(lattice).map((stride) => stepFrom(lattice, colour, -stride));
  return { west, south, below, row: lattice.row, plane: lattice.plane };
}

/** The call of a kernel on a range, unless that is empty. */
export function over<Given extends { readonly range: Range }>(kernel: Compiled<Given>, given: NoInfer<Given>): Step[] {
  return given.range.first < given.range.end ? [stepOf(kernel, given)] : [];
}

/** One thread's part in the operations on a level. Steps wait for other threads only where that is said. */
export class Level {
  /** The ranks that share this level's work. */
  readonly workspace: Workspace;
  readonly meshes: readonly StoredMesh[];
  /** This thread's. They make up whole planes of the next level, so no two threads add to one coarse node. */
  readonly pieces: readonly LevelPiece[];
  readonly hasHalo: boolean;
  readonly seamsDominate: boolean;
  readonly barrier: Step;
  /** Fills the halos, between barriers. */
  readonly exchangeHalo: Step;
  /** After the right-hand sides are written on the ranks that own the meshes: waits until all that hold this level have them. */
  readonly publish: Step;
  private readonly everyonesPieces: readonly LevelPiece[];
  private readonly replicated: boolean;
  private readonly kernels: ReturnType<typeof cycleKernels>;

  /** All threads of all ranks construct it together. */
  constructor(whole: Workspace, { replicated, seamsDominate, meshes, communication }: LevelPlan) {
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
    this.pieces = byThread[whole.team.thread];
    this.everyonesPieces = byThread.flat();
    this.hasHalo = communication.length > 0;
    this.barrier = () => whole.team.barrier();
    const exchange = new Exchange(workspace, [{ communication, element: 'f32', source: (mesh) => meshes[mesh].values }]);
    this.exchangeHalo = this.hasHalo ? () => exchange.run() : this.barrier;
    const rhsOf = (mesh: number) => ({ address: meshes[mesh].rhs, bytes: 8 * meshes[mesh].lattice.half });
    this.publish = replicated ? broadcast(whole, rhsOf) : this.barrier;
  }

  /** The steps of the sweeps, to be called after a barrier. */
  run(sweeps: readonly Sweep[]): Step[] {
    return pipeline(this.pieces, this.everyonesPieces, sweeps, this.barrier);
  }

  /** The first half sweep, which takes all other values to be 0. */
  start(): Sweep {
    const kernel = relaxAloneKernel(this.workspace.compiler, 1);
    return (piece) => nodesIn(piece, [RED]).flatMap((range) => over(kernel, { range, mesh: piece.stored }));
  }

  /** Sets the values of solids back to 0. */
  mask(): Sweep {
    return (piece) => nodesIn(piece).flatMap((range) => over(this.kernels.mask, { range, mesh: piece.stored }));
  }

  /** Copies between cells and one of the finest level's arrays, in this thread's pieces of the level unless others are given. */
  reorder(
    towards: 'lattice' | 'cells',
    cells: CellArrays,
    nodes: (mesh: number) => Address,
    pieces: readonly Piece[] = this.pieces,
  ): Scaled {
    const kernel = reorderKernel(this.workspace.compiler, towards);
    const calls = pieces.map(({ mesh, first, end }) => ({
      planes: { first, end },
      cells: cells(mesh),
      nodes: nodes(mesh.index),
      lattice: this.meshes[mesh.index].lattice,
      scale: 1,
    }));
    return (scale = 1) => {
      for (const call of calls) {
        call.scale = scale;
        kernel(call);
      }
    };
  }

  /** `omega` is the relaxation factor. Without `halo`, the values beyond the seams count as 0. */
  relax(colour: Colour, omega: number, halo: boolean): Sweep {
    const { compiler } = this.workspace;
    const relaxAlone = relaxAloneKernel(compiler, omega);
    return (piece) => {
      const mesh = piece.stored;
      const neighbourhood = neighbourhoodOf(mesh.lattice, colour);
      const lists = halo ? [mesh.links[colour], mesh.crossings[colour]] : [mesh.links[colour]];
      return [
        ...over(relaxKernel(compiler, mesh.uniform, omega), { range: sitesIn(piece, colour), mesh, neighbourhood }),
        ...over(relaxAlone, { range: extrasIn(piece, colour), mesh }),
        ...lists.flatMap((terms) => over(this.kernels.relaxTerms, { range: itemsIn(piece, terms.starts), mesh, terms, omega })),
      ];
    };
  }

  /**
   * Makes the residual the right-hand side of the next level, all but what the halo gives. It follows a sweep over the black nodes,
   * whose only residual is then the change in the halo. `halo` is as in that sweep.
   */
  restrict(coarse: Level, halo: boolean): Sweep {
    const sweep = (piece: LevelPiece): Step[] => {
      const mesh = piece.stored;
      const coarseRhs = coarse.meshes[piece.mesh.index].rhs;
      const restrict = restrictKernel(this.workspace.compiler, mesh.uniform);
      return [
        ...this.clearRhs(coarse, piece),
        ...over(restrict, { range: sitesIn(piece, RED), mesh, neighbourhood: neighbourhoodOf(mesh.lattice, RED), coarseRhs }),
        ...over(this.kernels.restrictAlone, { range: extrasIn(piece, RED), mesh, coarseRhs }),
        ...this.restrictTerms(coarse, piece, mesh.links[RED], 1),
        ...(halo ? this.restrictTerms(coarse, piece, mesh.crossings[BLACK], -1) : []),
      ];
    };
    return Object.assign(sweep, { paired: true });
  }

  /** Exchanges the halo and completes the right-hand side of the next level. It ends with a barrier. */
  restrictHalo(coarse: Level): Step[] {
    const terms = this.pieces.flatMap((piece) => piece.stored.crossings.flatMap((list) => this.restrictTerms(coarse, piece, list, 1)));
    return [...(this.hasHalo ? [this.exchangeHalo, ...terms] : []), this.handOver(coarse)];
  }

  /** Adds the next level's values to the red nodes. The black ones are relaxed next, which overwrites them. */
  prolong(coarse: Level): Sweep {
    return (piece) => {
      const coarseValues = coarse.meshes[piece.mesh.index].values;
      return nodesIn(piece, [RED]).flatMap((range) => over(this.kernels.prolong, { range, mesh: piece.stored, coarseValues }));
    };
  }

  /** Adds the next level's halo to this one's, which saves an exchange, and waits until that is done. */
  prolongHalo(coarse: Level): Step[] {
    const steps = this.workspace.meshes.flatMap(({ index }) => {
      const mesh = this.meshes[index];
      const [first, end] = this.workspace.share(mesh.haloSize).map((position) => 2 * mesh.lattice.half + position);
      return over(this.kernels.inherit, { range: { first, end }, mesh, coarseValues: coarse.meshes[index].values, kept: 1 });
    });
    return this.hasHalo ? [...steps, this.barrier] : [];
  }

  /** Sums the right-hand sides over the aggregates. It ends with a barrier. */
  sumRhs(coarse: Level): Step[] {
    const sums = this.pieces.flatMap((piece) => {
      const coarseRhs = coarse.meshes[piece.mesh.index].rhs;
      return nodesIn(piece).flatMap((range) => over(this.kernels.sumRhs, { range, mesh: piece.stored, coarseRhs }));
    });
    return [...this.pieces.flatMap((piece) => this.clearRhs(coarse, piece)), ...sums, this.handOver(coarse)];
  }

  /** Gives every node the value of its parent. Not for the finest level, whose solids must hold 0. */
  inherit(coarse: Level): Step[] {
    return this.pieces.flatMap((piece) => {
      const coarseValues = coarse.meshes[piece.mesh.index].values;
      return nodesIn(piece).flatMap((range) => over(this.kernels.inherit, { range, mesh: piece.stored, coarseValues, kept: 0 }));
    });
  }

  private clearRhs(coarse: Level, { mesh, first, end, stored: { planesToBlock } }: LevelPiece): Step[] {
    const stored = coarse.meshes[mesh.index];
    const blocks = { mesh, stored, first: first / planesToBlock, end: Math.ceil(end / planesToBlock) };
    return nodesIn(blocks).flatMap((range) => over(this.kernels.clear, { range, array: stored.rhs }));
  }

  private restrictTerms(coarse: Level, piece: LevelPiece, terms: Terms, sign: number): Step[] {
    const coarseRhs = coarse.meshes[piece.mesh.index].rhs;
    return over(this.kernels.restrictTerms, { range: itemsIn(piece, terms.starts), terms, values: piece.stored.values, coarseRhs, sign });
  }

  private handOver(coarse: Level): Step {
    return this.replicated ? this.barrier : coarse.publish;
  }
}
