// The loops that run a quantity of the gas. Strides and cell sizes are read at run time, so one kernel serves every mesh.
import type { Axis } from '@firemesh/case';
import { areaAt, type KernelOptions, offsetAt, type Site, volumeAt } from '@firemesh/engine';
import { AXES, type GridMesh, type Shape, vector } from '@firemesh/grid';
import {
  accumulator,
  ADDRESS,
  type Address,
  addresses,
  type Arguments,
  INTEGER,
  integers,
  lanes,
  listOf,
  loop,
  REAL,
  reals,
  type Signature,
} from '@firemesh/kernel';
import type { Gas } from '@firemesh/solver';
import { type GasQuantity, hasValue, readCell, spansSeams } from '../quantities/gas.kernel.ts';
import type { Spot } from './notes.kernel.ts';
import { sharedByInputs } from './sharing.ts';

/** How the values in a region are gathered. Each plane gives two numbers. */
export type Gathering =
  /** The largest of sign times value, and if `located`, minus the place in the plane of the first cell that has it. */
  | { readonly kind: 'largest'; readonly located: boolean }
  /** The sums of weight times value and of weight, over the values within the range if `limited`. */
  | { readonly kind: 'sum'; readonly weight: 'one' | 'density'; readonly limited: boolean; readonly size?: Size }
  /**
   * The sums of value times index along an axis, and of value. With a size, the distance from the mesh's side takes the place of the index.
   */
  | { readonly kind: 'moment'; readonly axis: Axis; readonly size?: Size };

/** Where cells differ, what the terms of each are multiplied by: its volume, or the area of its upper face along an axis. */
export type Size = 'volume' | Axis;

const sizeAt = (site: Site, size?: Size): number => (size === undefined ? 1 : size === 'volume' ? volumeAt(site) : areaAt(site, size));

/** What a cell adds to each total of its plane. */
type Terms = (value: number, site: Site, cell: readonly number[]) => number[];

/** The weight of a solid cell in a slice: it shows only where no gas is near. */
const SOLID_WEIGHT = 1e-12;

/** The i32 entry of a description that holds the address of the mesh's notes. */
const NOTES = 14;

/**
 * A mesh's description: i32 base, pitch, origin, two strides and three counts of cells; from byte 32, three f64 cell sizes; then its notes.
 */
export function describeMesh(gas: Gas, { index, shape }: GridMesh, notes: Address): Address {
  const { arena } = gas.workspace;
  const { base, pitch } = gas.block(index);
  const address = arena.store('f64', [0, 0, 0, 0, ...shape.spacing, 0]);
  arena.view('i32', address, NOTES + 1)[NOTES] = notes;
  arena.view('i32', address, 8).set([base, pitch, shape.origin, shape.strides[1], shape.strides[2], ...shape.cells]);
  return address;
}

interface Mesh {
  readonly shape: Shape;
  siteAt(i: number, j: number, k: number): Spot;
}

export function meshAt(gas: Gas, address: Address): Mesh {
  const base = addresses(address).get(0);
  const [pitch, origin, row, plane, ...cells] = Array.from({ length: 7 }, (_, entry) => integers(address).get(1 + entry));
  const shape: Shape = {
    ...gas.workspace.meshes[0].shape,
    origin,
    cells: vector((axis) => cells[axis]),
    strides: [1, row, plane],
    lines: AXES.map((axis) => gas.workspace.domain.meshes.find((mesh) => mesh.shape.lines[axis])?.shape.lines[axis]),
    spacing: vector((axis) => reals('f64', address).get(4 + axis)),
  };
  const notes = addresses(address).get(NOTES);
  return {
    shape,
    siteAt: (i, j, k) => ({ shape, base, pitch, index: origin + i + j * row + k * plane, plane: k, cell: [i, j, k], notes }),
  };
}

const TRIPLE = listOf(3, INTEGER);

/** A kernel that reads the gas. It is traced when it is first called, and again once a volume is sealed. */
export function readingKernel<const Parameters extends Signature>(
  { store }: Gas,
  options: KernelOptions<Parameters>,
  body: (given: Arguments<Parameters>) => number | void,
): (given: Arguments<Parameters>) => number {
  const kernel = store.freeKernel({ precision: 'double', ...options }, body);
  return (given) => kernel.run(undefined, given);
}

/** The i32 table has a mesh's description, i, j and k for each point. The results are f64. */
const POINTS = { table: ADDRESS, count: INTEGER, results: ADDRESS, radiativeFraction: REAL };

export const pointKernel = sharedByInputs((simulation, quantity: GasQuantity) =>
  readingKernel(
    simulation.gas,
    { name: `${quantity.name} at points`, parameters: POINTS },
    ({ table, count, results, radiativeFraction }) => {
      loop(0, count, (point) => {
        const description = addresses(table).get(4 * point);
        const [i, j, k] = [1, 2, 3].map((column) => integers(table).get(4 * point + column));
        const site = meshAt(simulation.gas, description).siteAt(i, j, k);
        reals('f64', results).set(point, readCell(simulation, quantity, site, radiativeFraction));
      });
    },
  ),
);

/** The cells from `lower` up to but not including `upper`. Each plane k has a pair of f64 results. */
const REGION = {
  description: ADDRESS,
  lower: TRIPLE,
  upper: TRIPLE,
  pairs: ADDRESS,
  radiativeFraction: REAL,
  sign: REAL,
  range: listOf(2, REAL),
};

export const regionKernel = sharedByInputs((simulation, quantity: GasQuantity, gathering: Gathering) => {
  const { gas } = simulation;
  return readingKernel(gas, { name: `${quantity.name} over a region`, parameters: REGION }, (given) => {
    const { description, pairs, radiativeFraction, sign } = given;
    const [left, front, bottom] = given.lower;
    const [right, back, top] = given.upper;
    const [lowest, highest] = given.range;
    const mesh = meshAt(gas, description);
    loop(bottom, top, (k) => {
      /** Gathers the terms of the plane's cells into its pair, from `column` on. */
      function gather(kind: 'sum' | 'maximum', column: number, count: number, terms: Terms): number[] {
        const totals = Array.from({ length: count }, () => accumulator(kind));
        loop(front, back, (j) =>
          lanes(left, right, (i) => {
            const site = mesh.siteAt(i, j, k);
            const value = readCell(simulation, quantity, site, radiativeFraction);
            const limited = gathering.kind === 'sum' && gathering.limited;
            const counts = hasValue(gas, quantity, site) && (!limited || (value >= lowest && value <= highest));
            terms(value, site, [i, j, k]).forEach((term, index) => totals[index].add(counts ? term : kind === 'sum' ? 0 : -Infinity));
          }),
        );
        const results = totals.map((total) => total.result());
        results.forEach((result, index) => reals('f64', pairs).set(2 * k + column + index, result));
        return results;
      }
      if (gathering.kind === 'moment') {
        const { axis, size } = gathering;
        return gather('sum', 0, 2, (value, site, cell) =>
          [value * (size ? offsetAt(site, axis) : cell[axis]), value].map((term) => term * sizeAt(site, size)),
        );
      }
      if (gathering.kind === 'sum') {
        const weightOf = (site: Site): number => (gathering.weight === 'one' ? 1 : gas.density.get(site)) * sizeAt(site, gathering.size);
        return gather('sum', 0, 2, (value, site) => [value * weightOf(site), weightOf(site)]);
      }
      const [largest] = gather('maximum', 0, 1, (value) => [sign * value]);
      if (gathering.located) {
        gather('maximum', 1, 1, (value, _, [i, j]) => [sign * value === largest ? left - i + (front - j) * (right - left) : -Infinity]);
      }
    });
  });
});

const BOX = { description: ADDRESS, corner: TRIPLE, counts: TRIPLE, values: ADDRESS, weights: ADDRESS, radiativeFraction: REAL };

/** The f64 values of a box of cells, which may reach into the ghosts, and their f64 weights in the mean at a node. */
export const fillKernel = sharedByInputs((simulation, quantity: GasQuantity) => {
  const { gas } = simulation;
  const hasGhosts = spansSeams(quantity.name);
  return readingKernel(gas, { name: `${quantity.name} in a box`, parameters: BOX }, (given) => {
    const { description, values, weights, radiativeFraction } = given;
    const [left, front, bottom] = given.corner;
    const [width, depth, height] = given.counts;
    const mesh = meshAt(gas, description);
    loop(0, height, (k) =>
      loop(0, depth, (j) =>
        lanes(0, width, (i) => {
          const cell = [left + i, front + j, bottom + k];
          const site = mesh.siteAt(cell[0], cell[1], cell[2]);
          const inside = mesh.shape.axes.reduce(
            (all: boolean, axis) => all && cell[axis] >= (axis === quantity.faceAxis ? -1 : 0) && cell[axis] < mesh.shape.cells[axis],
            true,
          );
          const value = readCell(simulation, quantity, site, radiativeFraction);
          const entry = i + width * (j + depth * k);
          // Solids and unused ghosts may hold anything.
          reals('f64', values).set(entry, Math.abs(value) < 1e30 ? value : 0);
          reals('f64', weights).set(entry, hasValue(gas, quantity, site) && (hasGhosts || inside) ? 1 : inside ? SOLID_WEIGHT : 0);
        }),
      ),
    );
  });
});

/** The cells' values and weights are f64, and the nodes' results and total weights f32. There is one more cell than nodes each way. */
const NODES = { values: ADDRESS, weights: ADDRESS, results: ADDRESS, totals: ADDRESS, counts: TRIPLE, shares: listOf(3, REAL) };

/** The weighted mean of the eight cells round each node. The upper cells along each axis count by a share: 1 for a true mean. */
export const nodeKernel = sharedByInputs(({ workspace }) =>
  workspace.compiler.define(
    { name: 'slice nodes', precision: 'double', parameters: NODES },
    ({ values, weights, results, totals, counts: [width, depth, height], shares }) => {
      const strides = [1, width + 1, (width + 1) * (depth + 1)];
      loop(0, height, (k) =>
        loop(0, depth, (j) =>
          lanes(0, width, (i) => {
            let corners = [{ entry: i + j * strides[1] + k * strides[2], share: 1 }];
            for (const axis of AXES) {
              corners = corners.flatMap(({ entry, share }) => [
                { entry, share },
                { entry: entry + strides[axis], share: share * shares[axis] },
              ]);
            }
            let total = 0;
            let weight = 0;
            for (const { entry, share } of corners) {
              total += share * reals('f64', weights).get(entry) * reals('f64', values).get(entry);
              weight += share * reals('f64', weights).get(entry);
            }
            reals('f32', results).set(i + width * (j + depth * k), weight > 0 ? total / weight : 0);
            reals('f32', totals).set(i + width * (j + depth * k), weight);
          }),
        ),
      );
    },
  ),
);
