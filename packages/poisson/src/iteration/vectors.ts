import { Reduction } from '@firemesh/engine';
import { type GridMesh, meanVolume } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { COLOURS } from '../levels/lattice.ts';
import type { StoredMesh } from '../levels/storage.ts';
import { type Level, over, sitesIn } from '../multigrid/level.ts';
import type { Step } from '../sharing.ts';
import {
  advanceKernel,
  dropMeansKernel,
  type GradientPiece,
  measureKernel,
  operatorKernel,
  type VectorArrays,
} from './gradients.kernel.ts';

/** One piece of the finest level, with its kernels. */
interface Share {
  readonly mesh: GridMesh;
  readonly stored: StoredMesh;
  readonly piece: GradientPiece;
  /** Where each plane's boundary terms begin. */
  readonly starts: Address;
  readonly applyOperator: ReturnType<typeof operatorKernel>;
  readonly advanceFirst: ReturnType<typeof advanceKernel>;
  readonly advance: ReturnType<typeof advanceKernel>;
  readonly measure: ReturnType<typeof measureKernel>;
}

/**
 * The vectors of the conjugate-gradient loop. The residual r is the finest level's right-hand side, and the preconditioned residual z
 * is its values. All threads of all ranks construct it and call each method together, and all get the same results.
 */
export class Vectors {
  /** By mesh. */
  readonly arrays: readonly VectorArrays[];
  private readonly level: Level;
  private readonly shares: readonly Share[];
  private readonly sizes: Reduction;
  private readonly products: Reduction;
  private readonly largest: Reduction;

  constructor(level: Level) {
    const { workspace } = level;
    const { arena, compiler } = workspace;
    const planned = workspace.prepare(() =>
      level.meshes.map(({ lattice, boundary, rhs, values }) => {
        const allocate = (): Address => arena.allocate('f32', 2 * lattice.half);
        const vectors: VectorArrays = {
          residual: rhs,
          preconditioned: values,
          operatorOnPreconditioned: allocate(),
          direction: allocate(),
          operatorOnDirection: allocate(),
          solution: allocate(),
        };
        return { vectors, starts: arena.store('i32', boundary!.starts) };
      }),
    );
    this.level = level;
    this.arrays = planned.map(({ vectors }) => vectors);
    this.shares = level.pieces.map(({ mesh, first, end, stored }) => {
      const { lattice, uniform, inverseVolumes } = stored;
      const { vectors, starts } = planned[mesh.index];
      return {
        mesh,
        stored,
        starts,
        piece: { planes: { first, end }, lattice, vectors, inverseVolume: 1 / meanVolume(mesh.shape), inverseVolumes },
        applyOperator: operatorKernel(compiler, uniform),
        advanceFirst: advanceKernel(compiler, uniform, true),
        advance: advanceKernel(compiler, uniform, false),
        measure: measureKernel(compiler, uniform),
      };
    });
    this.sizes = new Reduction(workspace, 'pressure.sizes', ['maximum', 'sum']);
    this.products = new Reduction(workspace, 'pressure.products', ['sum', 'sum', 'sum']);
    this.largest = new Reduction(workspace, 'pressure.largest', ['maximum']);
  }

  /** Scales the residual, and returns the largest of any cell over its volume; not a finite number if any is not. */
  rescale(scale: number): number {
    for (const { mesh, stored, piece, measure } of this.shares) {
      measure({ piece, rows: this.sizes.address(mesh), scale });
      if (!stored.uniform) continue;
      const rows = this.sizes.rows(mesh);
      for (let k = piece.planes.first; k < piece.planes.end; k++) rows[2 * k] /= meanVolume(mesh.shape);
    }
    const totals = this.sizes.allReduce();
    return totals[0] + 0 * totals[1];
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

  /** Finds A z, and returns z . r, z . A z and z . A p, where p is the last direction. */
  applyOperator(): Float64Array {
    for (const { mesh, stored, piece, starts, applyOperator } of this.shares) {
      applyOperator({ piece, rows: this.products.address(mesh), mesh: stored, boundary: stored.boundary!, starts });
    }
    return this.products.allReduce();
  }

  /** p = z + beta p, x += alpha p and r -= alpha A p. Returns the largest residual over its cell's volume. */
  advance(isFirst: boolean, beta: number, alpha: number): number {
    for (const { mesh, piece, advance, advanceFirst } of this.shares) {
      (isFirst ? advanceFirst : advance)({ piece, rows: this.largest.address(mesh), alpha, beta });
    }
    return this.largest.allReduce()[0];
  }
}
