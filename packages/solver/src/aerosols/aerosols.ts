import type { Aerosols } from '@firemesh/case';
import type { Crossings } from '../audit/crossings.ts';
import type { Budget } from '../budget.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { runOnList } from '../lists.ts';
import type { Walls } from '../walls/walls.ts';
import { agglomerationKernel } from './agglomeration.kernel.ts';
import { coatingKernel, depositionKernel } from './deposition.kernel.ts';
import { driftKernel } from './drift.kernel.ts';

/** What aerosols do beside going with the flow. Each thread works on its own planes. */
export class AerosolMotion {
  private readonly gas: Gas;
  private readonly walls: Walls;
  private readonly drift?: Readonly<Record<'transport' | 'divergence', PieceKernel>>;
  private readonly deposit?: Readonly<Record<'rates' | 'coat', PieceKernel>>;
  private readonly agglomerations: readonly PieceKernel[];

  constructor(gas: Gas, aerosols: Aerosols, walls: Walls) {
    this.gas = gas;
    this.walls = walls;
    if (Object.values(aerosols.settling).includes(true)) {
      this.drift = { transport: driftKernel(gas, aerosols, 'transport'), divergence: driftKernel(gas, aerosols, 'divergence') };
    }
    if (Object.values(aerosols.deposition).includes(true)) {
      this.deposit = { rates: depositionKernel(gas, walls.columns, aerosols), coat: coatingKernel(gas, walls.columns, aerosols) };
    }
    this.agglomerations = aerosols.families.map((bins) => agglomerationKernel(gas, bins));
  }

  /** Adds to a stage, while the temperature is still that of its start. */
  transport(stage: number, step: number, crossings: Crossings): void {
    for (const piece of this.gas.workspace.pieces) {
      this.drift?.transport(piece, stage, step, this.gas.scratch);
      for (const kernel of this.agglomerations) kernel(piece, stage, step);
    }
    if (this.deposit)
      for (const { piece, list } of this.coated())
        runOnList(this.deposit.coat, piece, list, stage, step, crossings.rates.address(piece.mesh));
  }

  /** Adds to the divergence of the state at a level. Between steps the walls are about to set its velocity, so it goes before them. */
  constrain(level: number, moving: number, step: number, budget: Budget): void {
    for (const piece of this.gas.workspace.pieces) this.drift?.divergence(piece, level, step, this.gas.scratch);
    if (!this.deposit) return;
    for (const { piece, list } of this.coated())
      runOnList(this.deposit.rates, piece, list, level, moving, step, budget.rates.address(piece.mesh));
    if (level === moving) this.gas.workspace.team.barrier();
  }

  /** Nothing stays on the mouth of a fan or a duct. */
  private coated(): Walls['solid'] {
    return this.walls.solid.filter(({ surface }) => !surface.isDucted && !('rate' in surface.flow));
  }
}
