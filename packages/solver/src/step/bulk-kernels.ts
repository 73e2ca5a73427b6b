import { interpolationKernel } from '@firemesh/engine';
import type { Budget } from '../core/budget/budget.ts';
import { frozenKernel } from '../core/flow/frozen.kernel.ts';
import { momentumKernel } from '../core/flow/momentum.kernel.ts';
import { thirdOrderAddingKernel, thirdOrderKernel } from '../core/flow/third-order.kernel.ts';
import type { Gas } from '../core/gas/gas.ts';
import { stateKernel } from '../core/gas/thermodynamics.kernel.ts';
import { headRestoringKernel } from '../core/pressure/projection.kernel.ts';
import { divergenceKernel } from '../core/species/divergence.kernel.ts';
import { transportKernel } from '../core/species/transport.kernel.ts';

/** The core's kernels over all cells. Each is built when a schedule first needs it. */
export const bulkKernels = (gas: Gas, budget: Budget) => ({
  transport: transportKernel(gas),
  momentum: momentumKernel(gas),
  state: stateKernel(gas),
  divergence: divergenceKernel(gas, budget),
  frozen: frozenKernel(gas),
  thirdOrder: thirdOrderKernel(gas),
  addThirdOrder: thirdOrderAddingKernel(gas),
  shorten: interpolationKernel(gas.store),
  restoreHead: headRestoringKernel(gas),
});

export type BulkKernels = ReturnType<typeof bulkKernels>;
