// The flame, whose temperature the grid does not resolve (FDS Technical Reference Guide, "Correction of the Emission Source Term").
import { hostPass, type Passes, Reduction, type Site, type Slab, volumeWeight } from '@firemesh/engine';
import { meanVolume } from '@firemesh/grid';
import { accumulator } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';

/** The share of its distance from its target that the correction keeps in each step, as in FDS. */
const MEMORY = 0.5;

/** Counts a cell of the flame: what it should emit, and what it would without the correction (W/m3). */
export type CountFlame = (site: Site, wanted: number, uncorrected: number) => void;

/** Each thread has its own, and all agree. */
export class Flame {
  /** C: the factor on the emission of the flame that makes it lose the radiative fraction of its heat. */
  correction = 1;
  /** Whether its emission has been integrated since the correction last moved. */
  isCorrectionDue = false;
  private readonly gas: Gas;
  /** W that it should emit, and that it would without the correction. */
  private readonly emission?: Reduction;

  constructor(gas: Gas, isCorrected: boolean) {
    const { radiation, combustion } = gas.model;
    const mayBurn = combustion !== undefined || radiation.flameThreshold < 0;
    this.gas = gas;
    if (isCorrected && mayBurn && radiation.absorption !== 0) this.emission = new Reduction(gas.workspace, 'flame', ['sum', 'sum']);
  }

  /** Kernel code: whether a cell that should radiate this much (W/m3) is flame. */
  holds(site: Site, nominal: number): boolean {
    return this.emission !== undefined && this.gas.flags.isGas(site) && nominal > this.gas.model.radiation.flameThreshold;
  }

  /** Kernel code: runs the work on one plane, and integrates what it counts over the volume. */
  integrate(slab: Slab, plane: number, work: (count: CountFlame, strip: Slab) => void): void {
    if (!this.emission) return work(() => {}, slab);
    this.emission.accumulate(slab, plane, 'replace', (accumulate, strip) => {
      const sums = [accumulator('sum'), accumulator('sum')];
      work((site, ...values) => values.forEach((value, column) => sums[column].add(value * volumeWeight(site))), strip);
      sums.forEach((total, column) => accumulate(column, total.result() * meanVolume(slab.shape)));
    });
  }

  /** Moves the correction, if it is due, as far towards its target as the steps between two sweeps would. */
  correct(): Passes {
    const { emission } = this;
    const { correctionRange, stepIncrement } = this.gas.model.radiation;
    const [lowest, highest] = correctionRange;
    if (!emission) return [];
    const run = (): void => {
      const wanted = emission.result[0];
      const uncorrected = emission.result[1];
      if (this.isCorrectionDue && uncorrected > 0) {
        const target = Math.min(highest, Math.max(lowest, wanted / uncorrected));
        this.correction = target + (this.correction - target) * MEMORY ** stepIncrement;
      }
      this.isCorrectionDue = false;
    };
    return hostPass({ name: 'correct the flame', division: 'planes', needs: [emission], run });
  }
}
