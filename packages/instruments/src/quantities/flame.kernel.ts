// Combustion and its radiation (FDS Technical Reference Guide, "Turbulent Combustion"). Without a reaction, nothing burns.
import type { Combustion } from '@firemesh/case';
import { sum } from '@firemesh/kernel';
import {
  canReact,
  combustionFields,
  dot,
  heatRelease,
  mixingTime,
  nominalRadiation,
  partialDensitiesAt,
  productionRates,
  radiativeGain,
  reactionHeats,
} from '@firemesh/solver';
import { sourceCorrectionAt, stepAt } from '../sampling/notes.kernel.ts';
import { KILO, ZERO_CELSIUS } from '../units.ts';
import { type Cell, composition, type Reader, temperature } from './cell.kernel.ts';
import { sharesOf } from './composition.kernel.ts';

const reacting =
  (reader: (cell: Cell, combustion: Combustion) => number, otherwise = 0): Reader =>
  (cell) =>
    cell.gas.model.combustion ? reader(cell, cell.gas.model.combustion) : otherwise;

const hasReactants = ({ gas, site }: Cell, { reactions }: Combustion): boolean =>
  canReact(reactions, partialDensitiesAt(gas.current, site));

const burns = ({ gas, site }: Cell): boolean =>
  Math.max(...gas.fieldsOf(combustionFields)!.burningRates.map((field) => field.get(site))) > 0;
const stepsToMix = ({ gas, site }: Cell, combustion: Combustion): number => mixingTime(gas, combustion, site) / stepAt(site);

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

export const FLAME_READERS = {
  'MIXTURE FRACTION': reacting((cell, { reactions }) => dot(composition(cell).fractions, fuelShares(reactions, cell.gas.mixture.count))),
  'HRRPUV REAC': reacting(
    ({ gas, site, reaction }) =>
      sum(reactionHeats(gas.fieldsOf(combustionFields)!, site).filter((_, index) => index === (reaction ?? index))) / KILO,
  ),
  'MIXING TIME': reacting(({ gas, site }, combustion) => mixingTime(gas, combustion, site)),
  'COMBUSTION EFFICIENCY': reacting((cell, combustion) => (burns(cell) ? Math.min(1 / stepsToMix(cell, combustion), 1) : 0)),
  'UNMIXED FRACTION': reacting((cell, combustion) => combustion.initialUnmixedFraction * Math.exp(-1 / stepsToMix(cell, combustion))),
  EXTINCTION: reacting((cell, combustion) => (burns(cell) ? 0 : hasReactants(cell, combustion) ? 1 : -1), -1),
  // Mixing-controlled burning is solved in closed form.
  'CHEMISTRY SUBITERATIONS': reacting(
    (cell, combustion) => cell.gas.fieldsOf(combustionFields)!.substeps?.get(cell.site) ?? (hasReactants(cell, combustion) ? 1 : 0),
  ),
  'REAC SOURCE TERM': ({ gas, site, species }) => dot(productionRates(gas, site), sharesOf(gas.model.gases, species)),
  'RTE SOURCE CORRECTION FACTOR': ({ site }) => sourceCorrectionAt(site),
  'EFFECTIVE FLAME TEMPERATURE'(cell) {
    const { gas, site, radiativeFraction } = cell;
    const isFlame = nominalRadiation(gas, site, radiativeFraction) - nominalRadiation(gas, site, 0) > gas.model.radiation.flameThreshold;
    return temperature(cell) * (isFlame ? Math.sqrt(Math.sqrt(sourceCorrectionAt(site))) : 1) - ZERO_CELSIUS;
  },
  // Their devices integrate these over a level of the domain.
  HRRPUL: ({ gas, site }) => heatRelease(gas, site) / KILO,
  RHRRPUL: ({ gas, site, radiativeFraction }) => -radiativeGain(gas, site, radiativeFraction) / KILO,
} satisfies Record<string, Reader>;
