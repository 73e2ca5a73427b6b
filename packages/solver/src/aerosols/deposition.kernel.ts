// Aerosols leave the gas for the walls, at the sum of the speeds of settling, thermophoresis and turbulence.
import type { Aerosols } from '@firemesh/case';
import { AXES } from '@firemesh/grid';
import { clamp, when } from '@firemesh/kernel';
import { gravityAt } from '../atmosphere/gravity.kernel.ts';
import { crossingKinds } from '../audit/crossings.ts';
import { BUDGET } from '../budget.ts';
import type { Place, Site } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import type { Tally } from '../loops.kernel.ts';
import { dot } from '../species/mixture.kernel.ts';
import { expansion } from '../species/thermodynamics.kernel.ts';
import { Stage } from '../stage.kernel.ts';
import { centredVelocity } from '../state.kernel.ts';
import { type Boundary, budgetWeight, forBudgetedWalls } from '../walls/boundary.kernel.ts';
import { byAxis } from '../walls/exchange.kernel.ts';
import { LIST_PARAMETERS, type WallColumns } from '../walls/wall-list.kernel.ts';
import { amongSpecies, MOST_DRIFT } from './drift.kernel.ts';
import { Carrier } from './mobility.kernel.ts';

/** kg/(m2 s) of each aerosol. `slip` is the speed (m/s) along the wall at which the wall's drag was found. */
function ratesOf({ gas, columns, state, item, site }: Boundary, { kinds, deposition }: Aerosols, slip: number, step: number): number[] {
  const [carrier, perVolume] = [new Carrier(gas, state, site), columns.areaPerVolume.get(item)];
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

/**
 * Finds the rates of the state at a level, and takes their volume from the divergence. Takes (list, level, its velocity's, step, budget).
 */
export const depositionKernel = (gas: Gas, columns: WallColumns, aerosols: Aerosols): PieceKernel =>
  gas.kernel(
    'deposition',
    [...LIST_PARAMETERS, 'integer', 'integer', 'real', 'integer'],
    (slab, base, pitch, starts, level, moving, step, budget) =>
      forBudgetedWalls({ gas, columns }, slab, [base, pitch, starts], budget, (item, site, tally) => {
        const state = gas.level(level);
        const slip = Math.hypot(
          ...AXES.map((axis) => (columns.axis.get(item) === axis ? 0 : centredVelocity(gas.level(moving), site, axis))),
        );
        const rates = ratesOf({ gas, columns, state, item, site }, aerosols, slip, step);
        for (const each of [0, 1])
          when(level === each, () => columns.deposits.forEach((own, kind) => own.rates[each].set(item, rates[kind])));
        const gains = amongSpecies(
          gas,
          aerosols,
          rates.map((rate) => -rate),
        );
        const enthalpy = dot(gains, gas.mixture.enthalpies(gas.temperature.get(site)));
        tally(BUDGET.convection, enthalpy * budgetWeight(columns, item, site));
        gas.divergence.add(site, columns.areaPerVolume.get(item) * expansion(gas, state, site, gains, enthalpy, gas.expansivity.get(site)));
      }),
  );

/**
 * Takes the deposits of a stage from the gas. The walls get both stages' with the corrector, which is never taken back.
 * Takes (list, stage, step, crossings).
 */
export const coatingKernel = (gas: Gas, columns: WallColumns, { kinds }: Aerosols): PieceKernel =>
  gas.kernel('coating', [...LIST_PARAMETERS, 'integer', 'real', 'integer'], (slab, base, pitch, starts, number, step, crossings) => {
    const { to, span } = new Stage(gas, number, step);
    const coat = (item: Place, site: Site, tally: Tally): void =>
      columns.deposits.forEach(({ mass, rates }, kind) => {
        const [first, second] = rates.map((column) => column.get(item));
        const rate = number > 0 ? second : first;
        to.partialDensities[kinds[kind].species].add(site, -span * columns.areaPerVolume.get(item) * rate);
        tally(kinds[kind].species, -rate * budgetWeight(columns, item, site));
        mass.add(item, number > 0 ? span * (first + second) : 0);
      });
    forBudgetedWalls({ gas, columns }, slab, [base, pitch, starts], crossings, coat, crossingKinds(gas));
  });
