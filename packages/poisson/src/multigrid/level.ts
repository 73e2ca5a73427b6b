import { type HaloArray, type Reducer, SharedArrays } from '@firemesh/engine';
import type { GridMesh, Piece, Workspace } from '@firemesh/grid';
import type { Address, Compiled } from '@firemesh/kernel';
import type { CellArrays } from '../fields.ts';
import type { Range } from '../kernels.ts';
import type { LevelPlan } from '../levels/hierarchy.ts';
import { BLACK, type Colour, COLOURS, type Lattice, planeStart, RED, stepFrom, stridesOf } from '../levels/lattice.ts';
import type { StoredMesh, Terms } from '../levels/storage.ts';
import { alone, cutLayers, type Layers, roundOf, type Step, stepOf } from '../sharing.ts';
import { crossingKernels } from './crossings.kernel.ts';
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

const crossingsIn = (piece: LevelPiece): { range: Range; terms: Terms; mesh: StoredMesh }[] =>
  piece.stored.crossings.map((terms) => ({ range: itemsIn(piece, terms.starts), terms, mesh: piece.stored }));

/** The planes of the next level that a piece makes up. */
const blocksOf = (coarse: Level, { mesh, first, end, stored: { planesToBlock } }: LevelPiece): LevelPiece => ({
  mesh,
  stored: coarse.meshes[mesh.index],
  first: first / planesToBlock,
  end: Math.ceil(end / planesToBlock),
});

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
  /** The same, but of this rank's own meshes where the level is replicated. */
  readonly ownPieces: readonly Piece[];
  readonly hasHalo: boolean;
  readonly seamsDominate: boolean;
  readonly barrier: Step;
  /** Fills the halos, between barriers. */
  readonly exchangeHalo: Step;
  /** For a round that does more: the values beyond the crossings, and the flows that are sent across them. */
  readonly halo: HaloArray;
  readonly flows: HaloArray;
  readonly replicated: boolean;
  private readonly whole: Workspace;
  private readonly everyonesPieces: readonly LevelPiece[];
  private readonly kernels: ReturnType<typeof cycleKernels>;
  private readonly crossingKernels: ReturnType<typeof crossingKernels>;

  /** All threads of all ranks construct it together. */
  constructor(whole: Workspace, { replicated, seamsDominate, meshes, halos, flows }: LevelPlan) {
    const workspace = replicated ? alone(whole) : whole;
    this.workspace = workspace;
    this.whole = whole;
    this.replicated = replicated;
    this.seamsDominate = seamsDominate;
    this.meshes = meshes;
    this.kernels = cycleKernels(whole.compiler);
    this.crossingKernels = crossingKernels(whole.compiler);
    const layersOf = ({ index }: GridMesh): Layers => ({
      count: meshes[index].lattice.cells[2],
      cost: meshes[index].lattice.plane,
      grain: meshes[index].planesToBlock,
    });
    const byThread = Array.from({ length: whole.team.threads }, (_, thread) =>
      cutLayers(workspace, layersOf, thread).map((piece) => ({ ...piece, stored: meshes[piece.mesh.index] })),
    );
    this.pieces = byThread[whole.team.thread];
    this.ownPieces = cutLayers(whole, layersOf);
    this.everyonesPieces = byThread.flat();
    this.hasHalo = halos.length > 0;
    this.barrier = () => whole.team.barrier();
    this.halo = { communication: halos, element: 'f32', source: (mesh) => meshes[mesh].values };
    this.flows = { communication: flows, element: 'f32', source: (mesh) => meshes[mesh].sent, target: (mesh) => meshes[mesh].received };
    this.exchangeHalo = roundOf(workspace, [this.halo]);
  }

  /** For a round of all ranks: copies an array of a replicated level from the ranks that own the meshes. */
  shared(array: 'rhs' | 'sent'): Reducer {
    return new SharedArrays(this.whole, `pressure.${array}`, (mesh) => {
      const stored = this.meshes[mesh];
      return { address: stored[array], bytes: 4 * (array === 'rhs' ? stored.firstSlot : stored.haloSize) };
    });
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

  /** Completes the right-hand side of the next level with the halo, once that is filled. */
  restrictHalo(coarse: Level): Step[] {
    return this.pieces.flatMap((piece) => piece.stored.crossings.flatMap((list) => this.restrictTerms(coarse, piece, list, 1)));
  }

  /** `restrict` for a level whose halo is not known. `carries` tells whether its own right-hand side waits for flows as well. */
  restrictAndSend(coarse: Level, carries: boolean): Sweep {
    const restrict = this.restrict(coarse, false);
    const { clearSent, send } = this.crossingKernels;
    const sweep = (piece: LevelPiece): Step[] => {
      const blocks = blocksOf(coarse, piece);
      return [
        ...restrict(piece),
        ...crossingsIn(blocks).flatMap((given) => over(clearSent, given)),
        ...crossingsIn(piece).flatMap((given) => over(send, { ...given, coarse: blocks.stored, carried: Number(carries) })),
      ];
    };
    return Object.assign(sweep, { paired: true });
  }

  /** Completes the right-hand side with the flows that have been received. */
  receive(): Step[] {
    return this.pieces.flatMap(crossingsIn).flatMap((given) => over(this.crossingKernels.receive, given));
  }

  /** Adds the next level's values to the halo and the red nodes. The black ones are relaxed next, which overwrites them. */
  prolong(coarse: Level): Sweep {
    const smoothing = Number(!this.seamsDominate);
    return (piece) => {
      const coarseValues = coarse.meshes[piece.mesh.index].values;
      return [
        ...crossingsIn(piece).flatMap((given) => over(this.crossingKernels.prolong, { ...given, coarseValues, smoothing })),
        ...nodesIn(piece, [RED]).flatMap((range) => over(this.kernels.prolong, { range, mesh: piece.stored, coarseValues })),
      ];
    };
  }

  /** Sums the right-hand sides over the aggregates. */
  sumRhs(coarse: Level): Step[] {
    const sums = this.pieces.flatMap((piece) => {
      const coarseRhs = coarse.meshes[piece.mesh.index].rhs;
      return nodesIn(piece).flatMap((range) => over(this.kernels.sumRhs, { range, mesh: piece.stored, coarseRhs }));
    });
    return [...this.pieces.flatMap((piece) => this.clearRhs(coarse, piece)), ...sums];
  }

  /** Gives every node the value of its parent. Not for the finest level, whose solids must hold 0. */
  inherit(coarse: Level): Step[] {
    return this.pieces.flatMap((piece) => {
      const coarseValues = coarse.meshes[piece.mesh.index].values;
      return nodesIn(piece).flatMap((range) => over(this.kernels.inherit, { range, mesh: piece.stored, coarseValues }));
    });
  }

  private clearRhs(coarse: Level, piece: LevelPiece): Step[] {
    const blocks = blocksOf(coarse, piece);
    return nodesIn(blocks).flatMap((range) => over(this.kernels.clear, { range, array: blocks.stored.rhs }));
  }

  private restrictTerms(coarse: Level, piece: LevelPiece, terms: Terms, sign: number): Step[] {
    const coarseRhs = coarse.meshes[piece.mesh.index].rhs;
    return over(this.kernels.restrictTerms, { range: itemsIn(piece, terms.starts), terms, values: piece.stored.values, coarseRhs, sign });
  }
}
