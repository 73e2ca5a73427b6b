// What the reactions give the gas throughout a step.
import { type Combustion, evaluateRamp } from '@firemesh/case';
import type { Site } from '@firemesh/engine';
import { sum } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { SourceTerms } from '../../core/gas/source-terms.ts';
import { madeBy } from './fast.kernel.ts';
import type { CombustionFields } from './fields.ts';

/** W/m3 of each reaction. */
export const reactionHeats = ({ combustion, burningRates }: CombustionFields, site: Site): number[] =>
  burningRates.map((field, reaction) => field.get(site) * combustion.reactions[reaction].heatOfCombustion);

/** Of each reaction, at a time. */
export const radiativeFractions = ({ reactions }: Combustion, { drives }: Gas, time: number): number[] =>
  reactions.map(({ radiativeFraction, radiativeFractionRamp }) => radiativeFraction * evaluateRamp(radiativeFractionRamp, time, drives));

export function combustionSources(fields: CombustionFields, gas: Gas): SourceTerms {
  const { combustion, flameRadiation } = fields;
  const burning = (site: Site): number[] => fields.burningRates.map((field) => field.get(site));
  const heatRelease = (site: Site): number => sum(reactionHeats(fields, site));
  return {
    burning,
    heatRelease,
    production: (site) => madeBy(combustion.reactions, burning(site), gas.mixture.count),
    nominalRadiation: (site, radiativeFraction) => radiativeFraction * (flameRadiation?.get(site) ?? heatRelease(site)),
    // Several reactions have their fractions in the field of their radiation already.
    radiativeFraction: (time) => (flameRadiation ? 1 : radiativeFractions(combustion, gas, time)[0]),
  };
}
