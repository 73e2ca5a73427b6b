// How another model has droplets take its species from the gas.
import { Hook } from '../../core/gas/hooks.ts';

/** A droplet on its way through its share of a cell's gas. */
export interface Sweep {
  /** Of the gas: kg/m3 of each tracked species and of all, kg/(m s), and the m3 that the droplet has to itself. */
  readonly partialDensities: readonly number[];
  readonly density: number;
  readonly viscosity: number;
  readonly gasVolume: number;
  /** m, and m/s through the gas. */
  readonly radius: number;
  readonly slip: number;
  /** s */
  readonly step: number;
}

export interface Scrubbing {
  /** The tracked species that droplets take. */
  readonly species: readonly number[];
  /** Kernel code: the kg of each that one droplet gives the gas, which is not above 0. */
  massSources(sweep: Sweep): number[];
}

export const SCRUBBING = new Hook<Scrubbing>();
