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
/** A run has this many partial sums, on any back end: one for each lane of the widest vector. */
const LANES = 8;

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

/** Adds what `terms` gives for each node to the totals. If there is a `largest`, that takes the last term. */
function sumOver({ first, end }: Range, sums: readonly Accumulator[], terms: (node: number) => number[], largest?: Accumulator): void {
  const totals = largest ? [...sums, largest] : sums;
  const joined = (index: number, held: number, term: number): number => (index < sums.length ? held + term : Math.max(held, term));
  const rest = first + ((end - first) & -LANES);
  const addRun = (run: number): void =>
    lanes(0, LANES, (lane) => {
      const partial = totals.map(() => variable(0));
      const addNode = (node: number): void =>
        terms(node + lane).forEach((term, index) => partial[index].set(joined(index, partial[index].get(), term)));
      loop(run, Math.min(run + RUN, rest), addNode, LANES);
      totals.forEach((total, index) => total.add(partial[index].get()));
    });
  loop(first, rest, addRun, RUN);
  loop(rest, end, (node) => terms(node).forEach((term, index) => totals[index].add(term)));
}

/** A residual over its cell's volume. On a uniform mesh, `setSizes` divides the largest instead. */
const magnitudeOf = (uniform: boolean, { inverseVolumes }: GradientPiece, node: number, value: number): number =>
  uniform ? Math.abs(value) : Math.abs(value) * singles(inverseVolumes).get(node);

/** Terms in the order of their planes, and where those of each plane begin. */
const TERMS = named(['targets', 'sources', 'weights', 'starts'], ADDRESS);
export type PlaneTerms = Arguments<typeof TERMS>;

function forTerms(terms: PlaneTerms, k: number, body: (node: number, slot: number, conductance: number) => void): void {
  loop(integers(terms.starts).get(k), integers(terms.starts).get(k + 1), (item) =>
    body(integers(terms.targets).get(item), integers(terms.sources).get(item), singles(terms.weights).get(item)),
  );
}

/** The row of a plane: its largest residual over the cell's volume, and two sums. */
function setSizes(rows: Address, k: number, uniform: boolean, piece: GradientPiece, largest: Accumulator, sums: readonly number[]): void {
  reals('f64', rows).set(3 * k, largest.result() * (uniform ? piece.inverseVolume : 1));
  sums.forEach((total, index) => reals('f64', rows).set(3 * k + 1 + index, total));
}

const ADVANCING = { piece: PIECE, crossings: TERMS, rows: ADDRESS, alpha: REAL, beta: REAL };

/**
 * Completes A z with the halo. Then p = alpha z + beta p, x += p and r -= A p, and the sums are p . r and p . A p. The halos of p and x
 * follow that of z by the arithmetic of the mesh beyond, so the solution needs no exchange of its own.
 */
export const advanceKernel = memoiseKernels((compiler: Compiler, uniform: boolean, isFirst: boolean) =>
  singleKernel(compiler, 'advance', ADVANCING, ({ piece, crossings, rows, alpha, beta }) => {
    const { planes, lattice, vectors } = piece;
    const values = singles(vectors.preconditioned);
    const previous = (array: Address, node: number): number => (isFirst ? 0 : singles(array).get(node));
    const move = (node: number): number => {
      const direction = alpha * values.get(node) + beta * previous(vectors.direction, node);
      singles(vectors.solution).set(node, previous(vectors.solution, node) + direction);
      singles(vectors.direction).set(node, direction);
      return direction;
    };
    loop(planes.first, planes.end, (k) => {
      forTerms(crossings, k, (node, slot, conductance) => {
        singles(vectors.operatorOnPreconditioned).add(node, conductance * (values.get(node) - values.get(slot)));
        move(slot);
      });
      const largest = accumulator('maximum');
      const products = [accumulator('sum'), accumulator('sum')];
      loop(0, 2, (colour) =>
        sumOver(
          rangeOf(lattice, k, colour),
          products,
          (node) => {
            const change = alpha * singles(vectors.operatorOnPreconditioned).get(node) + beta * previous(vectors.operatorOnDirection, node);
            const residual = singles(vectors.residual).get(node) - change;
            const direction = move(node);
            singles(vectors.operatorOnDirection).set(node, change);
            singles(vectors.residual).set(node, residual);
            return [direction * residual, direction * change, magnitudeOf(uniform, piece, node, residual)];
          },
          largest,
        ),
      );
      setSizes(
        rows,
        k,
        uniform,
        piece,
        largest,
        products.map((product) => product.result()),
      );
    });
  }),
);

/** Scales the residual, and measures it. Its sum shows a NaN. */
export const measureKernel = memoiseKernels((compiler: Compiler, uniform: boolean) =>
  singleKernel(compiler, 'measure', { piece: PIECE, rows: ADDRESS, scale: REAL }, ({ piece, rows, scale }) => {
    const residuals = singles(piece.vectors.residual);
    loop(piece.planes.first, piece.planes.end, (k) => {
      const largest = accumulator('maximum');
      const total = accumulator('sum');
      acrossPlane(piece.lattice, k, (node) => {
        const residual = scale * residuals.get(node);
        residuals.set(node, residual);
        largest.add(magnitudeOf(uniform, piece, node, residual));
        total.add(residual);
      });
      setSizes(rows, k, uniform, piece, largest, [total.result(), 0]);
    });
  }),
);

/**
 * Finds A z, without the crossings. The row of each plane gets z . r, z . A z and z . A p. Differences come first: they are exact where a
 * long duct makes the potential large and smooth.
 *
 * A crossing's part of z . A z is w d^2, with d the drop across it, and each end adds half. With `isExpected` 1, the halo holds only what
 * the cycle expected there, with a drop g. Each end then adds w (d^2 - g^2/2). Together they miss only the product of their two
 * departures from what was expected, so the sums need not wait for the halo.
 */
export const operatorKernel = memoiseKernels((compiler: Compiler, uniform: boolean) => {
  const parameters = {
    piece: PIECE,
    rows: ADDRESS,
    mesh: { masks: ADDRESS, stencil: stencilOf(uniform), jumps: ADDRESS, firstSlot: INTEGER },
    openings: TERMS,
    crossings: TERMS,
    isExpected: REAL,
  };
  return singleKernel(compiler, 'apply operator', parameters, ({ piece, rows, mesh, openings, crossings, isExpected }) => {
    const { planes, lattice, vectors } = piece;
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
      forTerms(openings, k, (node, _slot, conductance) => {
        const outflow = conductance * values.get(node);
        results.add(node, outflow);
        products[1].add(values.get(node) * outflow);
      });
      forTerms(crossings, k, (node, slot, conductance) => {
        const drop = values.get(node) - values.get(slot);
        const expected = singles(mesh.jumps).get(slot - mesh.firstSlot);
        products[1].add(0.5 * conductance * (drop * drop + isExpected * (drop * drop - expected * expected)));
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

const GHOSTS = { range: RANGE, ...named(['potential', 'ghosts', 'solution', 'nodes'], ADDRESS), scale: REAL };

/** Copies and scales the solution beyond the seams to the potential's ghosts and slots. */
export const ghostsKernel = memoiseKernels((compiler: Compiler) =>
  singleKernel(compiler, 'ghosts', GHOSTS, ({ range, potential, ghosts, solution, nodes, scale }) =>
    loop(range.first, range.end, (item) =>
      singles(potential).set(integers(ghosts).get(item), scale * singles(solution).get(integers(nodes).get(item))),
    ),
  ),
);
