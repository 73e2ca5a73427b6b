// The dynamic Smagorinsky model (Germano and others, 1991; Moin and others, 1991). With [ ] for the test filter,
//   L = [rho u u] - [rho u][rho u]/[rho],  M = 2 [rho |S| S] - 2 a [rho] |[S]| [S],  and (C width)^2 = [L:M]/[M:M].
import { forCells, forRow, type PieceKernel, shifted, type Site, WITH_GHOSTS } from '@firemesh/engine';
import { AXES } from '@firemesh/grid';
import { loop, reals } from '@firemesh/kernel';
import type { GasState } from '../gas/fields.ts';
import type { Gas } from '../gas/gas.ts';
import { centredVelocity } from '../gas/state.kernel.ts';
import { contracted, deviatoricStrain, magnitude, type Tensor, velocityGradient } from './closures.kernel.ts';
import { flowFields } from './fields.ts';

/** a: the square of the ratio of the filters' widths, which is 6 for the weights 1, 2, 1. */
const WIDTH_RATIO_SQUARED = 6;

/** The six entries of a symmetric tensor that are kept. */
const ENTRIES = AXES.flatMap((row) => AXES.slice(0, row + 1).map((column) => [row, column]));
const packed = (tensor: Tensor): number[] => ENTRIES.map(([row, column]) => tensor[row][column]);
const unpacked = (entries: readonly number[]): Tensor =>
  AXES.map((row) => AXES.map((column) => entries[(Math.max(row, column) * (Math.max(row, column) + 1)) / 2 + Math.min(row, column)]));

const blend = ([below, centre, above]: readonly (readonly number[])[]): number[] =>
  centre.map((value, term) => 0.25 * (below[term] + above[term]) + 0.5 * value);

/** The test filter along some axes. */
function filtered(site: Site, [axis, ...others]: Site['shape']['axes'], values: (site: Site) => number[]): number[] {
  return axis === undefined ? values(site) : blend([-1, 0, 1].map((steps) => filtered(shifted(site, axis, steps), others, values)));
}

/** rho, rho u, rho u u, S and rho |S| S. */
function moments(gas: Gas, level: GasState, site: Site): number[] {
  const density = gas.density.get(site);
  const velocity = AXES.map((axis) => centredVelocity(level, site, axis));
  const momentum = velocity.map((component) => density * component);
  const [rate, ...strain] = gas.fieldsOf(flowFields).strain.map((field) => field.get(site));
  const products = ENTRIES.map(([row, column]) => momentum[row] * velocity[column]);
  return [density, ...momentum, ...products, ...strain, ...strain.map((entry) => density * rate * entry)];
}

/** L:M and M:M from the filtered moments. M has no trace, so that of L plays no part. */
function contractions([density, ...rest]: readonly number[]): number[] {
  const momentum = rest.slice(0, 3);
  const products = rest.slice(3, 9);
  const strain = rest.slice(9, 15);
  const stress = rest.slice(15);
  const leonard = unpacked(ENTRIES.map(([row, column], entry) => products[entry] - momentum[row] * momentum[column] * (1 / density)));
  const resolved = WIDTH_RATIO_SQUARED * density * magnitude(unpacked(strain));
  const modelled = unpacked(stress.map((value, entry) => 2 * (value - resolved * strain[entry])));
  return [contracted(leonard, modelled), contracted(modelled, modelled)];
}

/** The two passes that come before the viscosity, each of which needs the ghosts of the last. Both read the current level. */
export const dynamicKernels = (gas: Gas): PieceKernel<object>[] => [
  gas.kernel({ name: 'dynamic strain', byBands: true }, (slab) =>
    forCells(slab, (site) => {
      const strain = deviatoricStrain(velocityGradient(gas, gas.current, site));
      [magnitude(strain), ...packed(strain)].forEach((value, term) =>
        gas.fieldsOf(flowFields).strain[term].set(site, gas.flags.isGas(site) ? value : 0),
      );
    }),
  ),
  gas.kernel({ name: 'dynamic contractions', byBands: true }, (slab) => {
    const { cells, axes } = slab.shape;
    const row = reals(gas.real, slab.scratch);
    const length = cells[0] + 2;
    loop(slab.first, slab.end, (k) =>
      loop(slab.rows.first, slab.rows.end, (j) => {
        let count = 0;
        forRow(slab, { j, k, from: -1, to: cells[0] + 1, reach: WITH_GHOSTS }, (site, i) => {
          const values = filtered(site, axes.slice(1), (cell) => moments(gas, gas.current, cell));
          values.forEach((value, term) => row.set(term * length + i + 1, value));
          count = values.length;
        });
        forRow(slab, { j, k }, (site, i) => {
          const neighbours = [0, 1, 2].map((steps) => Array.from({ length: count }, (_, term) => row.get(term * length + i + steps)));
          contractions(blend(neighbours)).forEach((value, term) =>
            gas.fieldsOf(flowFields).contractions[term].set(site, gas.flags.isGas(site) ? value : 0),
          );
        });
      }),
    );
  }),
];

/** m2/s. Where energy would flow from the small scales to the large, it is 0. */
export function dynamicSmagorinsky(gas: Gas, site: Site, gradients: Tensor): number {
  const [product, square] = filtered(site, site.shape.axes, (cell) =>
    gas.fieldsOf(flowFields).contractions.map((field) => field.get(cell)),
  );
  return (Math.max(product, 0) / (square + 1e-30)) * magnitude(deviatoricStrain(gradients));
}
