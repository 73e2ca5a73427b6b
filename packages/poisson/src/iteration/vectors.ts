import { Reduction } from '@firemesh/engine';
import { type GridMesh, meanVolume } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { COLOURS } from '../levels/lattice.ts';
import type { StoredMesh, Terms } from '../levels/storage.ts';
import { type Level, over, sitesIn } from '../multigrid/level.ts';
import type { Step } from '../sharing.ts';
import {
  advanceKernel,
  dropMeansKernel,
  type GradientPiece,
  measureKernel,
  operatorKernel,
  type PlaneTerms,
  type VectorArrays,
} from './gradients.kernel.ts';

/** One piece of the finest level, with its kernels. */
interface Share {
  readonly mesh: GridMesh;
  readonly stored: StoredMesh;
  readonly piece: GradientPiece;
  readonly openings: PlaneTerms;
  readonly crossings: PlaneTerms;
  readonly applyOperator: ReturnType<typeof operatorKernel>;
  readonly advanceFirst: ReturnType<typeof advanceKernel>;
  readonly advance: ReturnType<typeof advanceKernel>;
  readonly measure: ReturnType<typeof measureKernel>;
}

/**
 * The vectors of the conjugate-gradient loop. The residual r is the finest level's right-hand side, and the preconditioned residual z
 * is its values. All threads of all ranks construct it and call each method together. The methods wait for no one:
 * they leave their shares in the two reductions.
 */
export class Vectors {
  /** By mesh. */
  readonly arrays: readonly VectorArrays[];
  /** The largest residual over its cell's volume. After `advance`, p . r and p . A p follow. */
  readonly sizes: Reduction;
  /** z . r, z . A z and z . A p, where p is the last direction. */
  readonly products: Reduction;
  private readonly level: Level;
  private readonly shares: readonly Share[];

  constructor(level: Level) {
    const { workspace } = level;
    const { arena, compiler } = workspace;
    const planned = workspace.prepare(() =>
      level.meshes.map(({ firstSlot, haloSize, boundary, rhs, values }) => {
        const allocate = (): Address => arena.allocate('f32', firstSlot + haloSize);
        const byPlane = (terms: Terms): PlaneTerms => ({ ...terms, starts: arena.store('i32', terms.starts) });
        const vectors: VectorArrays = {
          residual: rhs,
          preconditioned: values,
          operatorOnPreconditioned: allocate(),
          direction: allocate(),
          operatorOnDirection: allocate(),
          solution: allocate(),
        };
        return { vectors, openings: byPlane(boundary!.openings), crossings: byPlane(boundary!.crossings) };
      }),
    );
    this.level = level;
    this.arrays = planned.map(({ vectors }) => vectors);
    this.shares = level.pieces.map(({ mesh, first, end, stored }) => {
      const { lattice, uniform, inverseVolumes } = stored;
      const { vectors, openings, crossings } = planned[mesh.index];
      return {
        mesh,
        stored,
        openings,
        crossings,
        piece: { planes: { first, end }, lattice, vectors, inverseVolume: 1 / meanVolume(mesh.shape), inverseVolumes },
        applyOperator: operatorKernel(compiler, uniform),
        advanceFirst: advanceKernel(compiler, uniform, true),
        advance: advanceKernel(compiler, uniform, false),
        measure: measureKernel(compiler, uniform),
      };
    });
    this.sizes = new Reduction(workspace, 'pressure.sizes', ['maximum', 'sum', 'sum']);
    this.products = new Reduction(workspace, 'pressure.products', ['sum', 'sum', 'sum']);
  }

  /** Of the residual, when `sizes` was last reduced. It is not a finite number if any cell's is not. */
  get largest(): number {
    const { result } = this.sizes;
    return result[0] + 0 * result[1];
  }

  /** Scales the residual, and measures it. */
  measure(scale: number): void {
    for (const { mesh, piece, measure } of this.shares) measure({ piece, rows: this.sizes.address(mesh), scale });
  }

  /** Subtracts from each cell's residual its volume times the value of its parent. */
  dropMeans(coarse: Level): Step[] {
    return this.level.pieces.flatMap((piece) => {
      const kernel = dropMeansKernel(this.level.workspace.compiler, piece.stored.uniform);
      const means = coarse.meshes[piece.mesh.index].values;
      const cellVolume = meanVolume(piece.mesh.shape);
      return COLOURS.flatMap((colour) => over(kernel, { range: sitesIn(piece, colour), mesh: piece.stored, means, cellVolume }));
    });
  }

  /** Finds A z and the products. The halo of z is either filled, or as the cycle expected it. */
  applyOperator(halo: 'filled' | 'expected'): void {
    const isExpected = Number(halo === 'expected');
    for (const { mesh, stored, piece, openings, crossings, applyOperator } of this.shares) {
      applyOperator({ piece, rows: this.products.address(mesh), mesh: stored, openings, crossings, isExpected });
    }
  }

  /** With the halo of z filled: p = alpha z + beta p, x += p and r -= A p. It measures the new residual. */
  advance(isFirst: boolean, alpha: number, beta: number): void {
    for (const { mesh, piece, crossings, advance, advanceFirst } of this.shares) {
      (isFirst ? advanceFirst : advance)({ piece, crossings, rows: this.sizes.address(mesh), alpha, beta });
    }
  }
}
