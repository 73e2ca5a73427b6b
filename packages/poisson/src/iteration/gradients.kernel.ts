// The kernels of the conjugate-gradient loop, on the finest lattice. Sums are taken plane by plane, so that no cut between threads shows.
import { type Compiler, flags, integers, lanes, loop, reals, reduction, sum } from '@firemesh/kernel';
import { singleKernel } from '../kernels.ts';
import { neighbourSteps, singles } from '../multigrid/cycle.kernel.ts';

/** Runs over the nodes of one colour in plane k, as `planeStart` finds them. */
function acrossPlane(k: number, colour: number, plane: number, half: number, body: (node: number) => void): void {
  const start = (index: number): number => colour * half + (((index + 1) * plane + 1 - colour) >> 1);
  lanes(start(k), start(k + 1), body);
}

/** Each takes a run of planes and a row of totals for each plane. */
export function gradientKernels(compiler: Compiler) {
  const advance = (first: boolean) => singleKernel(compiler, `advance ${first}`, 3,
    (firstPlane, endPlane, totals, plane, half, guess, guessImage, direction, image, solution, residual, turn, length, inverseVolume) => {
      loop(firstPlane, endPlane, (k) => {
        const largest = reduction('maximum');
        loop(0, 2, (colour) => acrossPlane(k, colour, plane, half, (node) => {
          const old = (array: number): number => (first ? 0 : singles(array).get(node));
          const along = singles(guess).get(node) + turn * old(direction);
          const change = singles(guessImage).get(node) + turn * old(image);
          const left = singles(residual).get(node) - length * change;
          singles(solution).set(node, old(solution) + length * along);
          singles(direction).set(node, along);
          singles(image).set(node, change);
          singles(residual).set(node, left);
          largest.add(Math.abs(left));
        }));
        reals('f64', totals).set(k, largest.result() * inverseVolume);
      });
    });

  return {
    /** Turns the direction, steps along it, and finds the largest residual over the cell's volume. */
    advance: advance(false),
    advanceFirst: advance(true),

    /** The largest residual, and the sum of all, which shows a NaN. It scales the residual first. */
    measure: singleKernel(compiler, 'measure', 1, (firstPlane, endPlane, totals, plane, half, residual, scale) => {
      loop(firstPlane, endPlane, (k) => {
        const [largest, total] = [reduction('maximum'), reduction('sum')];
        loop(0, 2, (colour) => acrossPlane(k, colour, plane, half, (node) => {
          const value = scale * singles(residual).get(node);
          singles(residual).set(node, value);
          largest.add(Math.abs(value));
          total.add(value);
        }));
        reals('f64', totals).set(2 * k, largest.result());
        reals('f64', totals).set(2 * k + 1, total.result());
      });
    }),

    /**
     * Applies the operator to the guess, and takes the guess's products with the residual, its own image and the last direction's image.
     * Differences come first: they are exact where a long duct makes the potential large and smooth.
     */
    apply: singleKernel(compiler, 'apply', 3,
      (firstPlane, endPlane, totals, plane, half, row, guess, guessImage, residual, image, masks, starts, targets, sources, weights, x, y, z) => {
        const values = singles(guess);
        loop(firstPlane, endPlane, (k) => {
          const products = [reduction('sum'), reduction('sum'), reduction('sum')];
          loop(0, 2, (colour) => {
            const [west, south, below] = [1, row, plane].map((stride) => (1 - 2 * colour) * half + ((colour - stride) >> 1));
            const steps = neighbourSteps(west, south, below, row, plane);
            acrossPlane(k, colour, plane, half, (node) => {
              const own = values.get(node);
              const drop = (step: number, side: number): number => (flags(masks).has(node, 1 << side) ? own - values.get(node + step) : 0);
              const outflow = sum(steps.map(([down, up], axis) => [x, y, z][axis] * (drop(down, 2 * axis) + drop(up, 2 * axis + 1))));
              singles(guessImage).set(node, outflow);
              [singles(residual).get(node), outflow, singles(image).get(node)].forEach((other, index) => products[index].add(own * other));
            });
          });
          loop(integers(starts).get(k), integers(starts).get(k + 1), (item) => {
            const node = integers(targets).get(item);
            const outflow = singles(weights).get(item) * (values.get(node) - values.get(integers(sources).get(item)));
            singles(guessImage).set(node, singles(guessImage).get(node) + outflow);
            products[1].add(values.get(node) * outflow);
          });
          products.forEach((product, index) => reals('f64', totals).set(3 * k + index, product.result()));
        });
      }),

    /** Takes nodes, not planes. A cell with no open face is a sealed volume of its own, so nothing is left of its source. */
    dropMeans: singleKernel(compiler, 'drop means', 1, (first, end, residual, means, parents, inverse, volume) => {
      lanes(first, end, (node) => {
        const left = singles(residual).get(node) - volume * singles(means).get(integers(parents).get(node));
        singles(residual).set(node, singles(inverse).get(node) > 0 ? left : 0);
      });
    }),
  };
}
