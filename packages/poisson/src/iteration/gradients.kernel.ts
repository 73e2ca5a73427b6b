// The kernels of the conjugate-gradient loop, on the finest lattice. Sums are taken plane by plane, so that no cut between threads shows.
import {
  type Accumulator,
  accumulator,
  ADDRESS,
  type Address,
  type Arguments,
  type Compiler,
  flags,
  INTEGER,
  integers,
  lanes,
  loop,
  memoiseKernels,
  named,
  REAL,
  reals,
  sum,
  variable,
} from '@firemesh/kernel';
import { RANGE, type Range, singleKernel, singles } from '../kernels.ts';
import { neighbourSteps, stencilOf } from '../multigrid/cycle.kernel.ts';

/** Terms of a sum are added in single precision in runs of this many nodes, and the runs in double. */
const RUN = 256;

const LATTICE = named(['row', 'plane', 'half'], INTEGER);
type LatticeValues = Arguments<typeof LATTICE>;

/** With A for the operator: r = b - A x, z = M^-1 r, A z, the search direction p, A p, and the solution x. */
const VECTORS = named(['residual', 'preconditioned', 'operatorOnPreconditioned', 'direction', 'operatorOnDirection', 'solution'], ADDRESS);
export type VectorArrays = Arguments<typeof VECTORS>;

/** A run of planes of one mesh. A uniform mesh has one `inverseVolume` (1/m3), and any other an array of them. */
const PIECE = { planes: RANGE, lattice: LATTICE, vectors: VECTORS, inverseVolume: REAL, inverseVolumes: ADDRESS };
export type GradientPiece = Arguments<typeof PIECE>;

/** The nodes of one colour in plane k, as `planeStart` finds them. */
function rangeOf({ plane, half }: LatticeValues, k: number, colour: number): Range {
  const startOf = (index: number): number => colour * half + (((index + 1) * plane + 1 - colour) >> 1);
  return { first: startOf(k), end: startOf(k + 1) };
}

function acrossPlane(lattice: LatticeValues, k: number, body: (node: number) => void): void {
  loop(0, 2, (colour) => {
    const { first, end } = rangeOf(lattice, k, colour);
    lanes(first, end, body);
  });
}

/** Adds what `terms` gives for each node to the totals. */
function sumOver({ first, end }: Range, totals: readonly Accumulator[], terms: (node: number) => number[]): void {
  const rest = first + ((end - first) & -4);
  const addRun = (run: number): void =>
    lanes(0, 4, (lane) => {
      const partial = totals.map(() => variable(0));
      const addNode = (node: number): void => terms(node + lane).forEach((term, index) => partial[index].set(partial[index].get() + term));
      loop(run, Math.min(run + RUN, rest), addNode, 4);
      totals.forEach((total, index) => total.add(partial[index].get()));
    });
  loop(first, rest, addRun, RUN);
  loop(rest, end, (node) => terms(node).forEach((term, index) => totals[index].add(term)));
}

/** The largest magnitude in a plane over its cell's volume. On a uniform mesh, the caller divides the result. */
function addMagnitude(largest: Accumulator, uniform: boolean, { inverseVolumes }: GradientPiece, node: number, value: number): void {
  largest.add(uniform ? Math.abs(value) : Math.abs(value) * singles(inverseVolumes).get(node));
}

/** p = z + beta p, x += alpha p and r -= alpha A p. The row of each plane gets its largest residual over the cell's volume. */
export const advanceKernel = memoiseKernels((compiler: Compiler, uniform: boolean, isFirst: boolean) =>
  singleKernel(compiler, 'advance', { piece: PIECE, rows: ADDRESS, alpha: REAL, beta: REAL }, ({ piece, rows, alpha, beta }) => {
    const { planes, lattice, vectors } = piece;
    loop(planes.first, planes.end, (k) => {
      const largest = accumulator('maximum');
      acrossPlane(lattice, k, (node) => {
        const previous = (array: Address): number => (isFirst ? 0 : singles(array).get(node));
        const direction = singles(vectors.preconditioned).get(node) + beta * previous(vectors.direction);
        const operatorOnDirection = singles(vectors.operatorOnPreconditioned).get(node) + beta * previous(vectors.operatorOnDirection);
        const residual = singles(vectors.residual).get(node) - alpha * operatorOnDirection;
        singles(vectors.solution).set(node, previous(vectors.solution) + alpha * direction);
        singles(vectors.direction).set(node, direction);
        singles(vectors.operatorOnDirection).set(node, operatorOnDirection);
        singles(vectors.residual).set(node, residual);
        addMagnitude(largest, uniform, piece, node, residual);
      });
      reals('f64', rows).set(k, largest.result() * (uniform ? piece.inverseVolume : 1));
    });
  }),
);

/** Scales the residual. The row of each plane gets the largest, and the sum of all, which shows a NaN. */
export const measureKernel = memoiseKernels((compiler: Compiler, uniform: boolean) =>
  singleKernel(compiler, 'measure', { piece: PIECE, rows: ADDRESS, scale: REAL }, ({ piece, rows, scale }) => {
    const residuals = singles(piece.vectors.residual);
    loop(piece.planes.first, piece.planes.end, (k) => {
      const largest = accumulator('maximum');
      const total = accumulator('sum');
      acrossPlane(piece.lattice, k, (node) => {
        const residual = scale * residuals.get(node);
        residuals.set(node, residual);
        addMagnitude(largest, uniform, piece, node, residual);
        total.add(residual);
      });
      reals('f64', rows).set(2 * k, largest.result());
      reals('f64', rows).set(2 * k + 1, total.result());
    });
  }),
);

/**
 * Finds A z. The row of each plane gets z . r, z . A z and z . A p. Differences come first: they are exact where a long duct makes the
 * potential large and smooth. `starts` says where each plane's boundary terms begin.
 */
export const operatorKernel = memoiseKernels((compiler: Compiler, uniform: boolean) => {
  const parameters = {
    piece: PIECE,
    rows: ADDRESS,
    mesh: { masks: ADDRESS, stencil: stencilOf(uniform) },
    boundary: named(['targets', 'sources', 'weights'], ADDRESS),
    starts: ADDRESS,
  };
  return singleKernel(compiler, 'apply operator', parameters, ({ piece: { planes, lattice, vectors }, rows, mesh, boundary, starts }) => {
    const { row, plane, half } = lattice;
    const values = singles(vectors.preconditioned);
    const results = singles(vectors.operatorOnPreconditioned);
    const outflowOf = (node: number, steps: number[][]): number => {
      const own = values.get(node);
      const drop = (step: number, side: number): number => (flags(mesh.masks).has(node, 1 << side) ? own - values.get(node + step) : 0);
      return sum(
        steps.map(([down, up], axis) => {
          const lower = drop(down, 2 * axis);
          const upper = drop(up, 2 * axis + 1);
          if (uniform) return mesh.stencil[axis] * (lower + upper);
          const conductances = singles(mesh.stencil[axis] as Address);
          return conductances.get(node + down) * lower + conductances.get(node) * upper;
        }),
      );
    };
    loop(planes.first, planes.end, (k) => {
      const products = [accumulator('sum'), accumulator('sum'), accumulator('sum')];
      loop(0, 2, (colour) => {
        const [west, south, below] = [1, row, plane].map((stride) => (1 - 2 * colour) * half + ((colour - stride) >> 1));
        const steps = neighbourSteps({ west, south, below, row, plane });
        sumOver(rangeOf(lattice, k, colour), products, (node) => {
          const own = values.get(node);
          const outflow = outflowOf(node, steps);
          results.set(node, outflow);
          return [own * singles(vectors.residual).get(node), own * outflow, own * singles(vectors.operatorOnDirection).get(node)];
        });
      });
      loop(integers(starts).get(k), integers(starts).get(k + 1), (item) => {
        const node = integers(boundary.targets).get(item);
        const outflow = singles(boundary.weights).get(item) * (values.get(node) - values.get(integers(boundary.sources).get(item)));
        results.set(node, results.get(node) + outflow);
        products[1].add(values.get(node) * outflow);
      });
      products.forEach((product, index) => reals('f64', rows).set(3 * k + index, product.result()));
    });
  });
});

const DROPPING = {
  range: RANGE,
  mesh: named(['rhs', 'parents', 'inverseDiagonal', 'inverseVolumes'], ADDRESS),
  /** By parent (1/s). */
  means: ADDRESS,
  /** m3, on a uniform mesh. */
  cellVolume: REAL,
};

/** A cell with no open face is a sealed volume of its own, so nothing is left of its source. */
export const dropMeansKernel = memoiseKernels((compiler: Compiler, uniform: boolean) =>
  singleKernel(compiler, 'drop means', DROPPING, ({ range, mesh, means, cellVolume }) =>
    lanes(range.first, range.end, (node) => {
      const volume = uniform ? cellVolume : 1 / singles(mesh.inverseVolumes).get(node);
      const residual = singles(mesh.rhs).get(node) - volume * singles(means).get(integers(mesh.parents).get(node));
      singles(mesh.rhs).set(node, singles(mesh.inverseDiagonal).get(node) > 0 ? residual : 0);
    }),
  ),
);
