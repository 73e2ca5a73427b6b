// Aerosols leave the gas for the walls, at the sum of the speeds of settling, thermophoresis and turbulence.
import type { Aerosols } from '@firemesh/case';
import { CURRENT, LIST, type PieceKernel } from '@firemesh/engine';
import { type Arguments, BOOLEAN, clamp, REAL } from '@firemesh/kernel';
import { BUDGET, type Budget } from '../../core/budget/budget.ts';
import type { Crossings } from '../../core/budget/crossings.ts';
import type { Gas } from '../../core/gas/gas.ts';
import { gravityAt } from '../../core/gas/gravity.kernel.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { LEVEL_PAIR, STAGE, statesOf } from '../../core/gas/stage.kernel.ts';
import { expansion } from '../../core/gas/thermodynamics.kernel.ts';
import { type Boundary, budgetWeight, forSummedWalls } from '../../core/walls/boundary.kernel.ts';
import { byAxis, type WallColumns } from '../../core/walls/columns.kernel.ts';
import { slipSpeed } from '../../core/walls/exchange.kernel.ts';
import { amongSpecies, MOST_DRIFT } from './drift.kernel.ts';
import type { AerosolFields } from './fields.ts';
import { Carrier } from './mobility.kernel.ts';

/** kg/(m2 s) of each aerosol. `slip` is the speed (m/s) along the wall at which the wall's drag was found. */
function ratesOf({ gas, columns, state, item, site }: Boundary, { kinds, deposition }: Aerosols, slip: number, step: number): number[] {
  const carrier = new Carrier(gas, state, site);
  const perVolume = columns.areaPerVolume.get(item);
  const pull = columns.outward.get(item) * byAxis(columns, item, gravityAt(gas, site));
  const gradient =
    (columns.heatTransferCoefficient.get(item) * (carrier.temperature - columns.temperature.get(item))) / carrier.conductivity;
  const friction = Math.sqrt(slip * Math.max(columns.drag.get(item) / perVolume - Math.max(columns.inflowVelocity.get(item), 0), 0));
  return kinds.map((kind) => {
    const speed =
      (deposition.gravity ? pull * carrier.relaxationTime(kind) : 0) +
      (deposition.heat ? gradient * carrier.thermalMobility(kind) : 0) +
      (deposition.turbulence ? carrier.turbulentDeposition(kind, friction) : 0);
    return carrier.partialDensities[kind.species] * clamp(speed, 0, MOST_DRIFT / (step * perVolume));
  });
}

const DEPOSITION = { list: LIST, levels: LEVEL_PAIR, step: REAL };
const COATING = { list: LIST, stage: STAGE, isCorrector: BOOLEAN };

/** Finds the rates of a state, and takes their volume from the divergence. */
export const depositionKernel = (
  gas: Gas,
  columns: WallColumns,
  { aerosols, deposits }: AerosolFields,
  budget: Budget,
): PieceKernel<Arguments<typeof DEPOSITION>> =>
  gas.kernel({ name: 'deposition', parameters: DEPOSITION }, (slab, { list, levels, step }) =>
    forSummedWalls(slab, list, columns, budget.rates, (item, site, accumulate) => {
      const state = gas.at(levels.state);
      const slip = slipSpeed(columns, gas.at(levels.moving), item, site);
      const rates = ratesOf({ gas, columns, state, item, site }, aerosols, slip, step);
      deposits.forEach(({ rate }, kind) => rate.at(levels.state).set(item, rates[kind]));
      const gains = amongSpecies(
        gas,
        aerosols,
        rates.map((rate) => -rate),
      );
      const enthalpy = dot(gains, gas.mixture.enthalpies(gas.temperature.get(site)));
      accumulate(BUDGET.convection, enthalpy * budgetWeight(columns, item, site));
      gas.divergence.add(site, columns.areaPerVolume.get(item) * expansion(gas, state, site, gains, enthalpy, gas.expansivity.get(site)));
    }),
  );

/** Takes the deposits of a stage from the gas. The walls get both stages' with the corrector, which is never taken back. */
export const coatingKernel = (
  gas: Gas,
  columns: WallColumns,
  { aerosols, deposits }: AerosolFields,
  crossings: Crossings,
): PieceKernel<Arguments<typeof COATING>> =>
  gas.kernel({ name: 'coating', parameters: COATING }, (slab, { list, stage, isCorrector }) => {
    const { to, span } = statesOf(gas, stage);
    forSummedWalls(slab, list, columns, crossings.rates, (item, site, accumulate) =>
      deposits.forEach(({ mass, rate }, kind) => {
        const { species } = aerosols.kinds[kind];
        const flux = rate.at(stage.from).get(item);
        to.partialDensities[species].add(site, -span * columns.areaPerVolume.get(item) * flux);
        accumulate(species, -flux * budgetWeight(columns, item, site));
        mass.add(item, isCorrector ? span * (rate.at(CURRENT).get(item) + flux) : 0);
      }),
    );
  });
