// The loops that run a quantity of the gas. Strides and cell sizes are read at run time, so one kernel serves every mesh.
import type { Axis } from '@firemesh/case';
import { areaAt, offsetAt, type Site, volumeAt } from '@firemesh/engine';
import { AXES, type GridMesh, type Shape, vector } from '@firemesh/grid';
import { integers, type Kernel, type KernelBody, lanes, loop, type ParameterType, reals, reduction } from '@firemesh/kernel';
import type { Gas, Simulation } from '@firemesh/solver';
import { type GasQuantity, hasValue, readCell, spansSeams } from '../quantities/gas.kernel.ts';
import type { Spot } from './notes.kernel.ts';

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
export function describeMesh(gas: Gas, { index, shape }: GridMesh, notes: number): number {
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

export function meshAt(gas: Gas, address: number): Mesh {
  const [base, pitch, origin, row, plane, ...cells] = [0, 1, 2, 3, 4, 5, 6, 7].map((entry) => integers(address).get(entry));
  const shape: Shape = {
    ...gas.workspace.meshes[0].shape,
    origin,
    cells: vector((axis) => cells[axis]),
    strides: [1, row, plane],
    lines: AXES.map((axis) => gas.workspace.domain.meshes.find((mesh) => mesh.shape.lines[axis])?.shape.lines[axis]),
    spacing: vector((axis) => reals('f64', address).get(4 + axis)),
  };
  const notes = integers(address).get(NOTES);
  return {
    shape,
    siteAt: (i, j, k) => ({ shape, base, pitch, index: origin + i + j * row + k * plane, plane: k, cell: [i, j, k], notes }),
  };
}

const integerParameters = (count: number): ParameterType[] => Array(count).fill('integer');

/** Built when first called, and again once a volume is sealed. */
function build({ gas }: Simulation, purpose: unknown, parameters: readonly ParameterType[], body: KernelBody): () => Kernel {
  const built: Kernel[] = [];
  return () =>
    (built[Number(gas.pressurised)] ??= gas.workspace.compiler.kernel(
      { name: `instrument ${JSON.stringify(purpose)} ${gas.pressurised}`, precision: 'double', parameters },
      body,
    ));
}

/** Takes (table of i32 mesh description, i, j and k for each point; their count; f64 results; radiative fraction). */
export const pointKernel = (simulation: Simulation, quantity: GasQuantity): (() => Kernel) =>
  build(simulation, ['points', quantity], [...integerParameters(3), 'real'], (table, count, results, radiativeFraction) => {
    loop(0, count, (point) => {
      const [description, i, j, k] = [0, 1, 2, 3].map((column) => integers(table).get(4 * point + column));
      const site = meshAt(simulation.gas, description).siteAt(i, j, k);
      reals('f64', results).set(point, readCell(simulation, quantity, site, radiativeFraction));
    });
  });

/** Takes (mesh description, first and end along x, y and z, f64 pairs by k, radiative fraction, sign, lowest, highest). */
export function regionKernel(simulation: Simulation, quantity: GasQuantity, gathering: Gathering): () => Kernel {
  const { gas } = simulation;
  const parameters: ParameterType[] = [...integerParameters(8), 'real', 'real', 'real', 'real'];
  return build(simulation, [gathering, quantity], parameters, (description, left, right, front, back, bottom, top, pairs, ...given) => {
    const [radiativeFraction, sign, lowest, highest] = given;
    const mesh = meshAt(gas, description);
    loop(bottom, top, (k) => {
      /** Gathers the terms of the plane's cells into its pair, from `column` on. */
      function gather(kind: 'sum' | 'maximum', column: number, count: number, terms: Terms): number[] {
        const totals = Array.from({ length: count }, () => reduction(kind));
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
}

/**
 * The values of a box of cells, which may reach into the ghosts, and their weights in the mean at a node.
 * Takes (mesh description, first cell and count of cells along x, y and z, f64 values, f64 weights, radiative fraction).
 */
export function fillKernel(simulation: Simulation, quantity: GasQuantity): () => Kernel {
  const { gas } = simulation;
  const hasGhosts = spansSeams(quantity.name);
  return build(simulation, ['fill', quantity], [...integerParameters(9), 'real'], (description, ...given) => {
    const [left, width, front, depth, bottom, height, values, weights, radiativeFraction] = given;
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
}

/**
 * The weighted mean of the eight cells round each node. The upper cells along each axis count by a share: 1 for a true mean.
 * Takes (f64 values, f64 weights, f32 results and their weights, nodes along x, y and z, the three shares).
 * There is one more cell than nodes each way.
 */
export const nodeKernel = ({ gas }: Simulation): Kernel =>
  gas.workspace.compiler.kernel(
    { name: 'slice nodes', precision: 'double', parameters: [...integerParameters(7), 'real', 'real', 'real'] },
    (values, weights, results, totals, width, depth, height, ...shares) => {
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
            let [total, weight] = [0, 0];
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
  );
