import {
  awaitResults,
  hostPass,
  kernelPass,
  type Passes,
  type PieceKernel,
  type PlaneList,
  Reduction,
  type Schedule,
  ThreadMaxima,
} from '@firemesh/engine';
import { heatingRateKernel } from '../core/flow/near-wall.kernel.ts';
import type { Assembly } from './assembly.ts';

const OFFERED = { signal: 0, crossingRate: 1 } as const;

/** What limits the step whatever the velocity, as rates (1/s): the von Neumann and Courant numbers of a step of one second. */
export interface Rates {
  readonly diffusionRate: number;
  readonly crossingRate: number;
  /** The largest that any leader has given. */
  readonly signal: number;
}

/** Finds the `Rates`. They travel with the next reduction, and so cost no round of their own. */
export class StepLimits {
  /** This thread's. */
  signal = 0;
  private readonly parts: Assembly;
  private readonly offers: ThreadMaxima;
  private readonly heating?: { readonly rate: Reduction; readonly kernel: PieceKernel<{ list: PlaneList }> };
  private readonly awaiting: Schedule;

  constructor(parts: Assembly) {
    const { gas, walls, turbulence } = parts;
    this.parts = parts;
    this.offers = new ThreadMaxima(gas.workspace, 'step limits', Object.keys(OFFERED).length);
    if (gas.model.flow.checksHeatTransfer) {
      const rate = new Reduction(gas.workspace, 'heating rate', ['maximum']);
      this.heating = { rate, kernel: heatingRateKernel(gas, walls.columns, rate) };
    }
    this.awaiting = gas.scheduler.schedule(
      'step limits',
      awaitResults(this.offers, turbulence.diffusionRate, ...(this.heating ? [this.heating.rate] : [])),
    );
  }

  /** While the gas still has the density of the step's start. */
  offer(): Passes {
    const { offers, heating } = this;
    const { walls, models, gas } = this.parts;
    const run = (): void => {
      offers.offered[OFFERED.signal] = gas.workspace.team.thread === 0 ? this.signal : 0;
      offers.offered[OFFERED.crossingRate] = models.reduce((rate, model) => Math.max(rate, model.stepLimit?.() ?? 0), 0);
      heating?.rate.clear();
    };
    const reads = models.flatMap(({ stepLimitReads = [] }) => stepLimitReads);
    return [
      hostPass({ name: 'step limits', division: 'planes', reads, writes: heating ? [offers, heating.rate] : [offers], run }),
      heating && kernelPass({ over: walls.solidWhere(), kernel: heating.kernel, with: ({ list }) => ({ list }) }),
    ];
  }

  read(): Rates {
    const { result } = this.offers;
    this.awaiting.run();
    return {
      diffusionRate: this.parts.turbulence.diffusionRate.result[0],
      crossingRate: Math.max(this.heating?.rate.result[0] ?? 0, result[OFFERED.crossingRate]),
      signal: result[OFFERED.signal],
    };
  }
}
