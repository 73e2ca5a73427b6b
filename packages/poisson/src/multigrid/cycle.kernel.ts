// The kernels of a multigrid cycle for A x = b, where x is `values` and b is `rhs`. All take their layout as parameters, so one set
// serves every mesh and level.
import {
  accumulator,
  ADDRESS,
  type Address,
  type Arguments,
  type Compiler,
  INTEGER,
  integers,
  lanes,
  listOf,
  loop,
  memoiseKernels,
  named,
  REAL,
  sum,
} from '@firemesh/kernel';
import { RANGE, singleKernel, singles } from '../kernels.ts';

const NODES = named(['values', 'rhs', 'inverseDiagonal'], ADDRESS);
const CHILDREN = { ...NODES, parents: ADDRESS };
const TERMS = named(['targets', 'sources', 'weights'], ADDRESS);

/** The steps from a node to its lower neighbours along x, y and z, and the strides of the sites. */
const NEIGHBOURHOOD = named(['west', 'south', 'below', 'row', 'plane'], INTEGER);
export type Neighbourhood = Arguments<typeof NEIGHBOURHOOD>;

/** By axis: the one conductance of a uniform mesh, or the array of any other. */
export const stencilOf = (uniform: boolean) => listOf(3, uniform ? REAL : ADDRESS);

/** What to add to a node to reach its lower and its upper neighbour, by axis. */
export function neighbourSteps({ west, south, below, row, plane }: Neighbourhood): number[][] {
  return [
    [west, west + 1],
    [south, south + row],
    [below, below + plane],
  ];
}

/** The sum of conductance * value over the six neighbours. */
function inflow(uniform: boolean, mesh: { values: Address; stencil: readonly number[] }, node: number, steps: number[][]): number {
  const values = singles(mesh.values);
  return sum(
    steps.map(([down, up], axis) => {
      if (uniform) return mesh.stencil[axis] * (values.get(node + down) + values.get(node + up));
      const faces = singles(mesh.stencil[axis] as Address);
      return faces.get(node + down) * values.get(node + down) + faces.get(node) * values.get(node + up);
    }),
  );
}

/** x = omega supply / diagonal + (1 - omega) x, where `supply` is the node's right-hand side and inflow. */
function relaxNode({ values, inverseDiagonal }: Arguments<typeof NODES>, node: number, supply: number, omega: number): void {
  singles(values).set(node, omega * supply * singles(inverseDiagonal).get(node) + (1 - omega) * singles(values).get(node));
}

/** Adds a node's residual, supply - diagonal x, to its parent's right-hand side. */
function restrictNode(mesh: Arguments<typeof CHILDREN>, coarseRhs: Address, node: number, supply: number): void {
  const inverseDiagonal = singles(mesh.inverseDiagonal).get(node);
  const parent = integers(mesh.parents).get(node);
  singles(coarseRhs).add(parent, inverseDiagonal > 0 ? supply - singles(mesh.values).get(node) / inverseDiagonal : 0);
}

/** Gauss-Seidel on one colour, whose change is multiplied by the relaxation factor omega. */
export const relaxKernel = memoiseKernels((compiler: Compiler, uniform: boolean, omega: number) => {
  const parameters = { range: RANGE, mesh: { ...NODES, stencil: stencilOf(uniform) }, neighbourhood: NEIGHBOURHOOD };
  return singleKernel(compiler, 'relax', parameters, ({ range, mesh, neighbourhood }) => {
    const steps = neighbourSteps(neighbourhood);
    lanes(range.first, range.end, (node) => relaxNode(mesh, node, singles(mesh.rhs).get(node) + inflow(uniform, mesh, node, steps), omega));
  });
});

/** The same for nodes that have no stencil, or whose neighbours are still 0. */
export const relaxAloneKernel = memoiseKernels((compiler: Compiler, omega: number) =>
  singleKernel(compiler, 'relax alone', { range: RANGE, mesh: NODES }, ({ range, mesh }) =>
    lanes(range.first, range.end, (node) => relaxNode(mesh, node, singles(mesh.rhs).get(node), omega)),
  ),
);

export const restrictKernel = memoiseKernels((compiler: Compiler, uniform: boolean) => {
  const parameters = { range: RANGE, mesh: { ...CHILDREN, stencil: stencilOf(uniform) }, neighbourhood: NEIGHBOURHOOD, coarseRhs: ADDRESS };
  return singleKernel(compiler, 'restrict', parameters, ({ range, mesh, neighbourhood, coarseRhs }) => {
    const steps = neighbourSteps(neighbourhood);
    lanes(range.first, range.end, (node) => {
      const supply = singles(mesh.rhs).get(node) + inflow(uniform, mesh, node, steps);
      restrictNode(mesh, coarseRhs, node, supply);
    });
  });
});

const termAt = ({ sources, weights }: { sources: Address; weights: Address }, values: Address, item: number): number =>
  singles(weights).get(item) * singles(values).get(integers(sources).get(item));

/** The kernels that have no stencil. */
export const cycleKernels = memoiseKernels((compiler: Compiler) => ({
  clear: singleKernel(compiler, 'clear', { range: RANGE, array: ADDRESS }, ({ range, array }) =>
    lanes(range.first, range.end, (node) => singles(array).set(node, 0)),
  ),

  /** Sets the solids back to 0. */
  mask: singleKernel(compiler, 'mask', { range: RANGE, mesh: NODES }, ({ range, mesh: { values, inverseDiagonal } }) =>
    lanes(range.first, range.end, (node) =>
      singles(values).set(node, singles(inverseDiagonal).get(node) > 0 ? singles(values).get(node) : 0),
    ),
  ),

  relaxTerms: singleKernel(
    compiler,
    'relax terms',
    { range: RANGE, mesh: NODES, terms: TERMS, omega: REAL },
    ({ range, mesh, terms, omega }) =>
      loop(range.first, range.end, (item) => {
        const node = integers(terms.targets).get(item);
        const values = singles(mesh.values);
        values.set(node, values.get(node) + omega * termAt(terms, mesh.values, item) * singles(mesh.inverseDiagonal).get(node));
      }),
  ),

  restrictAlone: singleKernel(
    compiler,
    'restrict alone',
    { range: RANGE, mesh: CHILDREN, coarseRhs: ADDRESS },
    ({ range, mesh, coarseRhs }) =>
      loop(range.first, range.end, (node) => restrictNode(mesh, coarseRhs, node, singles(mesh.rhs).get(node))),
  ),

  restrictTerms: singleKernel(
    compiler,
    'restrict terms',
    { range: RANGE, terms: named(['parents', 'sources', 'weights'], ADDRESS), values: ADDRESS, coarseRhs: ADDRESS, sign: REAL },
    ({ range, terms, values, coarseRhs, sign }) =>
      lanes(range.first, range.end, (item) =>
        singles(coarseRhs).add(integers(terms.parents).get(item), sign * termAt(terms, values, item)),
      ),
  ),

  prolong: singleKernel(compiler, 'prolong', { range: RANGE, mesh: CHILDREN, coarseValues: ADDRESS }, ({ range, mesh, coarseValues }) =>
    lanes(range.first, range.end, (node) => {
      const correction = singles(coarseValues).get(integers(mesh.parents).get(node));
      singles(mesh.values).add(node, singles(mesh.inverseDiagonal).get(node) > 0 ? correction : 0);
    }),
  ),

  inherit: singleKernel(compiler, 'inherit', { range: RANGE, mesh: CHILDREN, coarseValues: ADDRESS }, ({ range, mesh, coarseValues }) =>
    lanes(range.first, range.end, (node) => singles(mesh.values).set(node, singles(coarseValues).get(integers(mesh.parents).get(node)))),
  ),

  sumRhs: singleKernel(
    compiler,
    'sum right-hand sides',
    { range: RANGE, mesh: CHILDREN, coarseRhs: ADDRESS },
    ({ range, mesh, coarseRhs }) =>
      lanes(range.first, range.end, (node) => singles(coarseRhs).add(integers(mesh.parents).get(node), singles(mesh.rhs).get(node))),
  ),
}));

const FACTORS = { rows: INTEGER, ...named(['work', 'lower', 'rowOrigins', 'firstColumns', 'inversePivots'], ADDRESS) };

/** Solves L D L' x = b in place. */
export const substituteKernel = memoiseKernels((compiler: Compiler) =>
  singleKernel(compiler, 'substitute', FACTORS, ({ rows, work, lower, rowOrigins, firstColumns, inversePivots }) => {
    const unknowns = singles(work);
    const alongRow = (row: number, visit: (column: number, entry: number) => void): void => {
      const origin = integers(rowOrigins).get(row);
      lanes(integers(firstColumns).get(row), (row + 3) & -4, (column) => visit(column, singles(lower).get(origin + column)));
    };
    const forward = (row: number): void => {
      const known = accumulator('sum');
      alongRow(row, (column, entry) => known.add(entry * unknowns.get(column)));
      unknowns.set(row, unknowns.get(row) - known.result());
    };
    const backward = (row: number): void => {
      const value = unknowns.get(row);
      alongRow(row, (column, entry) => unknowns.set(column, unknowns.get(column) - entry * value));
    };
    loop(0, rows, forward);
    lanes(0, rows, (row) => unknowns.set(row, unknowns.get(row) * singles(inversePivots).get(row)));
    loop(rows - 1, 0, backward, -1);
  }),
);

const REORDERING = {
  planes: RANGE,
  cells: { address: ADDRESS, strides: listOf(3, INTEGER) },
  nodes: ADDRESS,
  lattice: { cells: listOf(2, INTEGER), row: INTEGER, plane: INTEGER, half: INTEGER },
  scale: REAL,
};

/** Copies and scales planes between an array whose cells lie in their order and one on the finest lattice. */
export const reorderKernel = memoiseKernels((compiler: Compiler, towards: 'lattice' | 'cells') =>
  singleKernel(compiler, `reorder to ${towards}`, REORDERING, ({ planes, cells, nodes, lattice, scale }) => {
    const [columns, rows] = lattice.cells;
    loop(planes.first, planes.end, (k) =>
      loop(0, rows, (j) =>
        loop(0, 2, (i) => {
          const site = i + j * lattice.row + (k + 1) * lattice.plane;
          const cell = i + j * cells.strides[1] + k * cells.strides[2];
          const node = (site & 1) * lattice.half + (site >> 1);
          lanes(0, (columns + 1 - i) >> 1, (pair) => {
            if (towards === 'lattice') singles(nodes).set(node + pair, scale * singles(cells.address).get(cell + 2 * pair));
            else singles(cells.address).set(cell + 2 * pair, scale * singles(nodes).get(node + pair));
          });
        }),
      ),
    );
  }),
);
