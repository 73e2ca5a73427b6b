import { kernelPass } from '@firemesh/engine';
import type { Core, Phases } from '../../core/model.ts';
import { agglomerationKernel } from './agglomeration.kernel.ts';
import { coatingKernel, depositionKernel } from './deposition.kernel.ts';
import { driftExpansionKernel, driftKernel } from './drift.kernel.ts';
import type { AerosolFields } from './fields.ts';

/** What aerosols do beside going with the flow: they drift, stick together, and stay on walls. */
export function motionOf(fields: AerosolFields, { gas, walls, budget, crossings }: Core): Pick<Phases, 'transport' | 'expand'> {
  const { scheduler, clock } = gas;
  const { aerosols } = fields;
  const drifts = Object.values(aerosols.settling).includes(true);
  const deposits = Object.values(aerosols.deposition).includes(true);
  const drift = driftKernel(gas, aerosols);
  const driftExpansion = driftExpansionKernel(gas, aerosols);
  const agglomerations = aerosols.families.map((bins) => agglomerationKernel(gas, bins));
  const deposition = depositionKernel(gas, walls.columns, fields, budget);
  const coating = coatingKernel(gas, walls.columns, fields, crossings);
  // Nothing stays on the mouth of a fan or a duct.
  const over = walls.solidWhere(({ surface }) => !surface.isDucted && !('rate' in surface.flow));
  return {
    // The temperature is still that of the stage's start.
    transport: (stage) => [
      drifts && scheduler.overOwnCells(drift, () => ({ stage })),
      agglomerations.map((kernel) => scheduler.overOwnCells(kernel, () => ({ stage }))),
      deposits && kernelPass({ over, kernel: coating, with: ({ list }) => ({ list, stage, isCorrector: stage.isCorrector }) }),
    ],
    expand: (levels) => [
      drifts && scheduler.overOwnCells(driftExpansion, () => ({ level: levels.state, step: clock.step })),
      deposits && kernelPass({ over, kernel: deposition, with: ({ list }) => ({ list, levels, step: clock.step }) }),
    ],
  };
}
