import { type Passes, phase, Reduction, type Schedule } from '@firemesh/engine';
import type { Gas } from '../gas/gas.ts';
import { claimingKernel, deficitKernel, repayingKernel } from './positivity.kernel.ts';

/** Each repayment reaches one cell further. What is left after these is conserved, and the audit tells of it. */
const MOST_REPAYMENTS = 12;

/**
 * Keeps every partial density from falling below zero. The limits on the step make transport stable, but a steep front or a flame can
 * still overdraw a cell. Most steps of most runs find nothing to repay.
 */
export class Positivity {
  /** For the end of the corrector's transport, before `restore`. */
  readonly measure: Passes;
  private readonly deficits: Reduction;
  private readonly repayment: Schedule;

  constructor(gas: Gas) {
    const { scheduler } = gas;
    const nothing = (): object => ({});
    this.deficits = new Reduction(gas.workspace, 'species deficit', ['sum']);
    // A repayment reads the ghosts of the species, and so does the rest of the corrector if there is none.
    this.measure = [scheduler.overOwnCells(deficitKernel(gas, this.deficits), nothing), scheduler.awaitResultsAndGhosts(this.deficits)];
    const trade = [claimingKernel(gas), repayingKernel(gas)].map((kernel) => scheduler.overCells(kernel, nothing));
    this.repayment = scheduler.schedule('repayment', phase('species', trade, this.measure));
  }

  /** It spoils the species at the predicted level. */
  restore(): void {
    for (let count = 0; count < MOST_REPAYMENTS && this.deficits.result[0] > 0; count++) this.repayment.run();
  }
}
