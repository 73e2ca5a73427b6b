import { kernelPass, onlyIf } from '@firemesh/engine';
import type { Core, Phases } from '../../core/model.ts';
import { TRANSFERS } from '../transfers/index.ts';
import { LiquidTables } from '../transfers/liquid.kernel.ts';
import { holdsHeat } from '../transfers/transfers.ts';
import type { AerosolFields } from './fields.ts';
import { dewKernel, mistKernel, oxidationKernel } from './mist.kernel.ts';
import { depositReaction } from './transfers.ts';

/** Mist and dew that condense and evaporate, and soot that burns on walls. They give to the accounts of the transfers. */
export function phaseChangesOf(fields: AerosolFields, { gas, walls, modelOf }: Core): Pick<Phases, 'transfer'> {
  const { model, workspace, scheduler, clock } = gas;
  const condensates = fields.aerosols.condensates.map((condensate) => {
    const tables = new LiquidTables(workspace, model, condensate.liquid);
    return { mist: mistKernel(gas, condensate, tables), dew: dewKernel(gas, walls.columns, fields, condensate, tables) };
  });
  const oxidation = depositReaction(model) && oxidationKernel(gas, walls.columns, fields);
  if (condensates.length > 0 || oxidation) modelOf(TRANSFERS)!.addGiver(() => true);
  const dewy = walls.solidWhere(({ surface }) => holdsHeat(surface) && !('rate' in surface.flow));
  const hasLength = (): boolean => clock.step > 0;
  return {
    transfer: (moving) => [
      condensates.map(({ mist }) => scheduler.overOwnCells(mist, () => ({ step: clock.step }))),
      onlyIf(
        hasLength,
        condensates.map(({ dew }) => kernelPass({ over: dewy, kernel: dew, with: ({ list }) => ({ list, moving, step: clock.step }) })),
        oxidation && kernelPass({ over: walls.solidWhere(), kernel: oxidation, with: ({ list }) => ({ list, step: clock.step }) }),
      ),
    ],
  };
}
