import { Reduction } from '@firemesh/engine';
import { meanVolume } from '@firemesh/grid';
import { COLOURS } from '../levels/lattice.ts';
import { type Level, over, sitesIn } from '../multigrid/level.ts';
import type { Step } from '../sharing.ts';
import { gradientKernels } from './gradients.kernel.ts';

/** An image is the operator applied to a vector. */
interface Arrays {
  readonly guessImage: number;
  readonly direction: number;
  readonly image: number;
  readonly solution: number;
  /** Where each plane's boundary terms begin. */
  readonly starts: number;
}

/**
 * The vectors of the conjugate-gradient loop. The residual is the finest level's load, and the preconditioner's guess is its values.
 * All threads of all ranks construct it and call each method together, and all get the same results.
 */
export class Vectors {
  /** By mesh. */
  readonly arrays: readonly Arrays[];
  private readonly level: Level;
  /** For meshes that are not uniform, and for those that are. */
  private readonly kernels: readonly ReturnType<typeof gradientKernels>[];
  private readonly sizes: Reduction;
  private readonly products: Reduction;
  private readonly largest: Reduction;

  constructor(level: Level) {
    const { workspace } = level;
    const { arena } = workspace;
    this.level = level;
    this.kernels = [false, true].map((uniform) => gradientKernels(workspace.compiler, uniform));
    this.arrays = workspace.prepare(() =>
      level.meshes.map(({ lattice, boundary }) => {
        const [guessImage, direction, image, solution] = [0, 1, 2, 3].map(() => arena.allocate('f32', 2 * lattice.half));
        return { guessImage, direction, image, solution, starts: arena.store('i32', boundary!.starts) };
      }),
    );
    this.sizes = new Reduction(workspace, 'pressure.sizes', ['maximum', 'sum']);
    this.products = new Reduction(workspace, 'pressure.products', ['sum', 'sum', 'sum']);
    this.largest = new Reduction(workspace, 'pressure.largest', ['maximum']);
  }

  /** Scales the residual, and returns the largest of any cell over its volume; not a finite number if any is not. */
  rescale(scale: number): number {
    for (const {
      mesh,
      first,
      end,
      stored: { lattice, load, uniform, inverseVolumes = 0 },
    } of this.level.slabs) {
      this.kernels[Number(uniform)].measure(first, end, this.sizes.address(mesh), lattice.plane, lattice.half, load, inverseVolumes, scale);
      const rows = this.sizes.rows(mesh);
      for (let k = first; uniform && k < end; k++) rows[2 * k] /= meanVolume(mesh.shape);
    }
    const totals = this.sizes.allReduce();
    return totals[0] + 0 * totals[1];
  }

  /** Subtracts from each cell's residual its volume times the value of its parent. */
  dropMeans(coarse: Level): Step[] {
    return this.level.slabs.flatMap((slab) =>
      COLOURS.flatMap((colour) => {
        const {
          mesh,
          stored: { load, parents, inverseDiagonal, uniform, inverseVolumes },
        } = slab;
        const means = coarse.meshes[mesh.index].values;
        return over(
          this.kernels[Number(uniform)].dropMeans,
          sitesIn(slab, colour),
          load,
          means,
          parents,
          inverseDiagonal,
          inverseVolumes ?? meanVolume(mesh.shape),
        );
      }),
    );
  }

  /** Finds the guess's image, and returns its products with the residual, that image and the last direction's image. */
  applyOperator(): Float64Array {
    for (const {
      mesh,
      first,
      end,
      stored: { lattice, values, load, masks, boundary, stencil, uniform },
    } of this.level.slabs) {
      const { guessImage, image, starts } = this.arrays[mesh.index];
      const { targets, sources, weights } = boundary!;
      this.kernels[Number(uniform)].apply(
        first,
        end,
        this.products.address(mesh),
        lattice.plane,
        lattice.half,
        lattice.row,
        values,
        guessImage,
        load,
        image,
        masks,
        starts,
        targets,
        sources,
        weights,
        stencil[0],
        stencil[1],
        stencil[2],
      );
    }
    return this.products.allReduce();
  }

  /** direction = guess + turn * direction; solution += length * direction. Returns the largest residual over its cell's volume. */
  advance(isFirst: boolean, turn: number, length: number): number {
    for (const {
      mesh,
      first,
      end,
      stored: { lattice, values, load, uniform, inverseVolumes },
    } of this.level.slabs) {
      const { guessImage, direction, image, solution } = this.arrays[mesh.index];
      this.kernels[Number(uniform)][isFirst ? 'advanceFirst' : 'advance'](
        first,
        end,
        this.largest.address(mesh),
        lattice.plane,
        lattice.half,
        values,
        guessImage,
        direction,
        image,
        solution,
        load,
        inverseVolumes ?? 1 / meanVolume(mesh.shape),
        turn,
        length,
      );
    }
    return this.largest.allReduce()[0];
  }
}
