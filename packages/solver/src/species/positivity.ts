import { Totals } from '@firemesh/grid';
import type { Gas, PieceKernel } from '../gas.ts';
import type { Seams } from '../seams.ts';
import { claimingKernel, deficitKernel, repayingKernel } from './positivity.kernel.ts';

/** Each pass reaches one cell further. What is left after these is conserved, and the audit tells of it. */
const MOST_PASSES = 12;

/**
 * Keeps every partial density from falling below zero. The limits on the step make transport stable, but a steep front or a flame can
 * still overdraw a cell. Most steps of most runs find nothing to repay.
 */
export class Positivity {
  private readonly gas: Gas;
  private readonly seams: Seams;
  private readonly deficits: Totals;
  private readonly measure: PieceKernel;
  private readonly claim: PieceKernel;
  private readonly repay: PieceKernel;

  constructor(gas: Gas, seams: Seams) {
    this.gas = gas;
    this.seams = seams;
    this.deficits = new Totals(gas.workspace, ['sum']);
    this.measure = deficitKernel(gas);
    this.claim = claimingKernel(gas);
    this.repay = repayingKernel(gas);
  }

  /** For the end of the corrector's transport. It spoils the species at level 1, and leaves the ghosts at level 0 behind. */
  restore(): void {
    const { gas, seams } = this;
    for (let pass = 0; pass < MOST_PASSES && this.deficit() > 0; pass++) {
      seams.shareCells(0);
      gas.rota.run((turn) => this.claim(turn));
      seams.shareCells(1);
      gas.rota.run((turn) => this.repay(turn));
    }
  }

  /** kg */
  private deficit(): number {
    for (const piece of this.gas.workspace.pieces) this.measure(piece, this.deficits.address(piece.mesh));
    return this.deficits.combine()[0];
  }
}
