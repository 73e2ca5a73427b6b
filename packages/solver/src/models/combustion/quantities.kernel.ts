// The outputs of combustion (FDS Technical Reference Guide, "Turbulent Combustion"). Without a reaction, nothing burns.
import { type Combustion, KILO } from '@firemesh/case';
import { sum } from '@firemesh/kernel';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { massFractionsOf, type Quantities, type SampledCell, type SampledWall } from '../../core/quantities.kernel.ts';
import { mixingTime } from './burning.kernel.ts';
import { canReact } from './fast.kernel.ts';
import type { CombustionFields } from './fields.ts';
import { reactionHeats } from './sources.kernel.ts';

const reacting = (read: (cell: SampledCell, fields: CombustionFields) => number, otherwise = 0) => ({
  read: (cell: SampledCell, fields: CombustionFields | undefined): number => (fields ? read(cell, fields) : otherwise),
});

const hasReactants = ({ gas, site }: SampledCell, { combustion }: CombustionFields): boolean =>
  canReact(combustion.reactions, partialDensitiesAt(gas.current, site));

const burns = ({ site }: SampledCell, { burningRates }: CombustionFields): boolean =>
  Math.max(...burningRates.map((field) => field.get(site))) > 0;

const stepsToMix = ({ gas, site, step }: SampledCell, { combustion }: CombustionFields): number => mixingTime(gas, combustion, site) / step;

/** How much of each species' mass came in as fuel. */
function fuelShares(reactions: Combustion['reactions'], count: number): number[] {
  const shares: (number | undefined)[] = Array.from({ length: count });
  for (const { fuel, yields } of reactions) {
    const own = (shares[fuel] ??= 1);
    const products = [...yields.keys()].filter((species) => yields[species] > 0);
    for (const species of products) shares[species] ??= own / sum(products.map((each) => yields[each]));
  }
  return shares.map((share) => share ?? 0);
}

function heatReleasePerArea({ columns, item, solid }: SampledWall, fields: CombustionFields | undefined): number {
  const fluxes = columns.massFluxes.map((column) => column.get(item));
  return fields ? (solid * Math.max(dot(fluxes, fields.combustion.fuelHeats), 0)) / KILO : 0;
}

export const COMBUSTION_QUANTITIES: Quantities<CombustionFields> = {
  cells: {
    'MIXTURE FRACTION': reacting(({ gas, site }, { combustion }) =>
      dot(massFractionsOf(partialDensitiesAt(gas.current, site)), fuelShares(combustion.reactions, gas.mixture.count)),
    ),
    'HRRPUV REAC': reacting(
      ({ site, reaction }, fields) => sum(reactionHeats(fields, site).filter((_, index) => index === (reaction ?? index))) / KILO,
    ),
    'MIXING TIME': reacting(({ gas, site }, { combustion }) => mixingTime(gas, combustion, site)),
    'COMBUSTION EFFICIENCY': reacting((cell, fields) => (burns(cell, fields) ? Math.min(1 / stepsToMix(cell, fields), 1) : 0)),
    'UNMIXED FRACTION': reacting((cell, fields) => fields.combustion.initialUnmixedFraction * Math.exp(-1 / stepsToMix(cell, fields))),
    EXTINCTION: reacting((cell, fields) => (burns(cell, fields) ? 0 : hasReactants(cell, fields) ? 1 : -1), -1),
    // Mixing-controlled burning is solved in closed form.
    'CHEMISTRY SUBITERATIONS': reacting((cell, fields) => fields.substeps?.get(cell.site) ?? (hasReactants(cell, fields) ? 1 : 0)),
  },
  walls: { HRRPUA: { read: heatReleasePerArea } },
};
