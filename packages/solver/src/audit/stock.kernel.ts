// What the gas holds between steps.
import { type Combination, forPlane, type PieceKernel, type Reduction, volumeWeight } from '@firemesh/engine';
import { loop } from '@firemesh/kernel';
import type { Gas } from '../core/gas/gas.ts';
import { dot } from '../core/gas/mixture.kernel.ts';
import { backgroundPressure, kineticEnergy, partialDensitiesAt } from '../core/gas/state.kernel.ts';

/** That of air, for the speed of sound sqrt(gamma p/rho). */
const HEAT_CAPACITY_RATIO = 1.4;

/**
 * The columns of `stockKernel`. The first six are maxima, so each lowest value has its sign turned. The others are sums for each m3,
 * times `volumeWeight`: the sensible enthalpy, the heat capacity, the partial densities, and then their negative parts without the sign.
 */
export const STOCK = {
  leastFraction: 0,
  coldest: 1,
  hottest: 2,
  leastPressure: 3,
  mostPressure: 4,
  machNumber: 5,
  enthalpy: 6,
  heatCapacity: 7,
  masses: 8,
};

export const stockKinds = ({ mixture }: Gas): Combination[] =>
  Array.from({ length: STOCK.masses + 2 * mixture.count }, (_, column) => (column < STOCK.enthalpy ? 'maximum' : 'sum'));

export const stockKernel = (gas: Gas, stock: Reduction): PieceKernel<object> =>
  gas.kernel({ name: 'stock' }, (slab) => {
    const { mixture } = gas;
    const state = gas.current;
    loop(slab.first, slab.end, (k) =>
      stock.accumulate(slab, k, 'replace', (accumulate) =>
        forPlane(slab, k, (site) => {
          const isGas = gas.flags.isGas(site);
          const partials = partialDensitiesAt(state, site);
          const temperature = gas.temperature.get(site);
          const pressure = backgroundPressure(gas, state, site);
          const density = gas.density.get(site);
          const machNumber = Math.sqrt((2 * kineticEnergy(state, site) * density) / (HEAT_CAPACITY_RATIO * pressure));
          const extremes = [-Math.min(...partials) / density, -temperature, temperature, -pressure, pressure, machNumber];
          extremes.forEach((value, column) => accumulate(column, isGas ? value : -Infinity));
          const heats = [dot(partials, mixture.enthalpies(temperature)), dot(partials, mixture.specificHeats(temperature))];
          const amounts = [...heats, ...partials, ...partials.map((partial) => Math.max(-partial, 0))];
          amounts.forEach((value, column) =>
            accumulate(STOCK.enthalpy + column, gas.flags.volumeFraction(site).times(value * volumeWeight(site))),
          );
        }),
      ),
    );
  });
