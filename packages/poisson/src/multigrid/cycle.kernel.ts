// The kernels of a multigrid cycle. All take their layout as parameters, so one set serves every mesh and level.
// Each works on the nodes, or the terms, from `first` up to but without `end`.
import { type Compiler, integers, lanes, loop, type Reals, reals, reduction, sum } from '@firemesh/kernel';
import { singleKernel } from '../kernels.ts';

export const singles = (address: number): Reals => reals('f32', address);

/** What to add to a node to reach its neighbours, by axis: `west` leads to the lower one along x, and strides are those of the sites. */
export function neighbourSteps(west: number, south: number, below: number, row: number, plane: number): number[][] {
  return [
    [west, west + 1],
    [south, south + row],
    [below, below + plane],
  ];
}

/** The sum of conductance * value over the six neighbours. The stencil holds conductances if it is uniform, and else their addresses. */
function inflow(uniform: boolean, values: Reals, node: number, steps: number[][], stencil: number[]): number {
  return sum(
    steps.map(([down, up], axis) => {
      if (uniform) return stencil[axis] * (values.get(node + down) + values.get(node + up));
      const faces = singles(stencil[axis]);
      return faces.get(node + down) * values.get(node + down) + faces.get(node) * values.get(node + up);
    }),
  );
}

/** Adds a node's residual to its parent's load. `supply` is its own load and inflow. */
function handDown(coarse: number, parents: number, inverse: number, values: number, node: number, supply: number): void {
  const weight = singles(inverse).get(node);
  singles(coarse).add(integers(parents).get(node), weight > 0 ? supply - singles(values).get(node) / weight : 0);
}

export function stencilKernels(compiler: Compiler, uniform: boolean) {
  const [kind, realCount] = uniform ? ['uniform', 3] : ['varying', 0];
  return {
    /** Gauss-Seidel on one colour, whose change is multiplied by `factor`. */
    relax: (factor: number) =>
      singleKernel(
        compiler,
        `relax ${kind} ${factor}`,
        realCount,
        (first, end, values, load, inverse, west, south, below, row, plane, x, y, z) => {
          const steps = neighbourSteps(west, south, below, row, plane);
          lanes(first, end, (node) => {
            const supply = singles(load).get(node) + inflow(uniform, singles(values), node, steps, [x, y, z]);
            singles(values).set(node, factor * supply * singles(inverse).get(node) + (1 - factor) * singles(values).get(node));
          });
        },
      ),
    restrict: singleKernel(
      compiler,
      `restrict ${kind}`,
      realCount,
      (first, end, coarse, parents, values, load, inverse, west, south, below, row, plane, x, y, z) => {
        const steps = neighbourSteps(west, south, below, row, plane);
        lanes(first, end, (node) => {
          const supply = singles(load).get(node) + inflow(uniform, singles(values), node, steps, [x, y, z]);
          handDown(coarse, parents, inverse, values, node, supply);
        });
      },
    ),
  };
}

export function cycleKernels(compiler: Compiler) {
  const term = (item: number, values: number, sources: number, weights: number): number =>
    singles(weights).get(item) * singles(values).get(integers(sources).get(item));
  return {
    clear: singleKernel(compiler, 'clear', 0, (first, end, array) => lanes(first, end, (node) => singles(array).set(node, 0))),
    /** For nodes that have no stencil, or whose neighbours are still 0. */
    relaxAlone: (factor: number) =>
      singleKernel(compiler, `relax alone ${factor}`, 0, (first, end, values, load, inverse) => {
        lanes(first, end, (node) => {
          singles(values).set(
            node,
            factor * singles(load).get(node) * singles(inverse).get(node) + (1 - factor) * singles(values).get(node),
          );
        });
      }),
    /** Sets the solids back to 0. */
    mask: singleKernel(compiler, 'mask', 0, (first, end, values, inverse) => {
      lanes(first, end, (node) => singles(values).set(node, singles(inverse).get(node) > 0 ? singles(values).get(node) : 0));
    }),
    relaxTerms: singleKernel(compiler, 'relax terms', 1, (first, end, targets, sources, weights, values, inverse, factor) => {
      loop(first, end, (item) => {
        const [node, array] = [integers(targets).get(item), singles(values)];
        array.set(node, array.get(node) + factor * term(item, values, sources, weights) * singles(inverse).get(node));
      });
    }),
    restrictAlone: singleKernel(compiler, 'restrict alone', 0, (first, end, coarse, parents, values, load, inverse) => {
      loop(first, end, (node) => handDown(coarse, parents, inverse, values, node, singles(load).get(node)));
    }),
    restrictTerms: singleKernel(compiler, 'restrict terms', 1, (first, end, parents, sources, weights, values, coarse, sign) => {
      lanes(first, end, (item) => singles(coarse).add(integers(parents).get(item), sign * term(item, values, sources, weights)));
    }),
    prolong: singleKernel(compiler, 'prolong', 0, (first, end, values, coarse, parents, inverse) => {
      lanes(first, end, (node) => {
        const correction = singles(coarse).get(integers(parents).get(node));
        singles(values).add(node, singles(inverse).get(node) > 0 ? correction : 0);
      });
    }),
    /** value = kept * value + the parent's value */
    inherit: singleKernel(compiler, 'inherit', 1, (first, end, values, coarse, parents, kept) => {
      lanes(first, end, (node) => {
        singles(values).set(node, kept * singles(values).get(node) + singles(coarse).get(integers(parents).get(node)));
      });
    }),
    sumLoads: singleKernel(compiler, 'sum loads', 0, (first, end, coarse, parents, load) => {
      lanes(first, end, (node) => singles(coarse).add(integers(parents).get(node), singles(load).get(node)));
    }),
    /** Solves L D L' x = b in place. */
    substitute: singleKernel(compiler, 'substitute', 0, (rows, work, lower, rowOrigins, firstColumns, inversePivots) => {
      const unknowns = singles(work);
      const alongRow = (row: number, visit: (column: number, entry: number) => void): void => {
        const origin = integers(rowOrigins).get(row);
        lanes(integers(firstColumns).get(row), (row + 3) & -4, (column) => visit(column, singles(lower).get(origin + column)));
      };
      loop(0, rows, (row) => {
        const known = reduction('sum');
        alongRow(row, (column, entry) => known.add(entry * unknowns.get(column)));
        unknowns.set(row, unknowns.get(row) - known.result());
      });
      lanes(0, rows, (row) => unknowns.set(row, unknowns.get(row) * singles(inversePivots).get(row)));
      loop(
        rows - 1,
        0,
        (row) => {
          const value = unknowns.get(row);
          alongRow(row, (column, entry) => unknowns.set(column, unknowns.get(column) - entry * value));
        },
        -1,
      );
    }),
  };
}

/** Copies and scales planes between an array whose cells lie in their order and one on the finest lattice. */
export function reorderKernel(compiler: Compiler, towards: 'lattice' | 'cells') {
  return singleKernel(
    compiler,
    `reorder to ${towards}`,
    1,
    (firstPlane, endPlane, cells, cellRow, cellPlane, nodes, row, plane, half, columns, rows, scale) => {
      loop(firstPlane, endPlane, (k) =>
        loop(0, rows, (j) =>
          loop(0, 2, (i) => {
            const site = i + j * row + (k + 1) * plane;
            const [cell, node] = [i + j * cellRow + k * cellPlane, (site & 1) * half + (site >> 1)];
            lanes(0, (columns + 1 - i) >> 1, (pair) => {
              if (towards === 'lattice') singles(nodes).set(node + pair, scale * singles(cells).get(cell + 2 * pair));
              else singles(cells).set(cell + 2 * pair, scale * singles(nodes).get(node + pair));
            });
          }),
        ),
      );
    },
  );
}
