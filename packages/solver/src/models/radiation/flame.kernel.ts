// The flame, whose temperature the grid does not resolve (FDS Technical Reference Guide, "Correction of the Emission Source Term").
import { Reduction, type Site, type Slab, volumeWeight } from '@firemesh/engine';
import { type GridMesh, meanVolume } from '@firemesh/grid';
import { reals, reduction } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';

/** The share of its distance from its target that the correction keeps in each step, as in FDS. */
const MEMORY = 0.5;

/** Counts a cell of the flame: what it should emit, and what it would without the correction (W/m3). */
export type FlameTally = (site: Site, wanted: number, uncorrected: number) => void;

export class Flame {
  /** C: the factor on the emission of the flame that makes it lose the radiative fraction of its heat. */
  correction = 1;
  private readonly gas: Gas;
  private readonly totals?: Reduction;

  constructor(gas: Gas, corrected: boolean) {
    const { radiation, combustion } = gas.model;
    const mayBurn = combustion !== undefined || radiation.flameThreshold < 0;
    this.gas = gas;
    this.totals = corrected && mayBurn && radiation.absorption !== 0 ? new Reduction(gas.workspace, 'flame', ['sum', 'sum']) : undefined;
  }

  rowsOf(mesh: GridMesh): number {
    return this.totals?.address(mesh) ?? 0;
  }

  /** Kernel code: whether a cell that should radiate this much (W/m3) is flame. */
  holds(site: Site, nominal: number): boolean {
    return this.totals !== undefined && this.gas.flags.isGas(site) && nominal > this.gas.model.radiation.flameThreshold;
  }

  /** Kernel code: runs the work on one plane, and keeps what it counts in the mesh's rows. */
  tallied({ shape }: Slab, rows: number, plane: number, work: (tally: FlameTally) => void): void {
    const sums = [reduction('sum'), reduction('sum')];
    work((site, ...values) => values.forEach((value, column) => sums[column].add(value * volumeWeight(site))));
    if (this.totals) sums.forEach((total, column) => reals('f64', rows).set(2 * plane + column, total.result() * meanVolume(shape)));
  }

  /** Waits for all threads to emit, and moves the correction as far towards its target as so many steps would. */
  correct(steps: number): void {
    const { workspace, model } = this.gas;
    if (!this.totals) return workspace.team.barrier();
    const [wanted, uncorrected] = this.totals.allReduce();
    if (!(uncorrected > 0)) return;
    const [lowest, highest] = model.radiation.correctionRange;
    const target = Math.min(highest, Math.max(lowest, wanted / uncorrected));
    this.correction = target + (this.correction - target) * MEMORY ** steps;
  }
}
