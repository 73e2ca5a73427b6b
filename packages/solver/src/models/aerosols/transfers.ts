// What aerosols give to the gas, or take from it, through the accounts of the transfers.
import type { Case, Reaction } from '@firemesh/case';
import type { TransferNeeds } from '../transfers/fields.ts';
import { scrubbingOf } from './scrubbing.kernel.ts';

/** The reaction by which soot burns on walls. */
export const depositReaction = ({ gases: { aerosols }, combustion }: Case): Reaction | undefined =>
  combustion?.reactions.find(({ fuel }) => fuel === aerosols?.kinds[aerosols.burningDeposit ?? -1]?.species);

export function transferNeedsOf(model: Case): TransferNeeds | undefined {
  if (!model.gases.aerosols) return undefined;
  const { kinds, condensates } = model.gases.aerosols;
  const burning = depositReaction(model);
  const species = [
    ...condensates.flatMap(({ liquid, mist }) => [liquid.species, kinds[mist].species]),
    ...(burning?.yields.flatMap((made, product) => (made ? product : [])) ?? []),
    ...(scrubbingOf(model)?.species ?? []),
  ];
  return species.length > 0 ? { species, burnsOnWalls: burning !== undefined, wetsWalls: condensates.length > 0 } : undefined;
}
