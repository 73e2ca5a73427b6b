import type { Site } from '@firemesh/engine';
import type { GasState } from './fields.ts';

/** Two cells of different sizes that meet. */
export interface SeamFace {
  readonly cells: readonly [Site, Site];
  /** Between their centres (1/m). */
  readonly inverseDistance: number;
  /** A vector's component from the first cell to the second. */
  along(vector: readonly number[]): number;
}

/** A cell's face on an open boundary. */
export interface OpenFace {
  readonly site: Site;
  /** 1/m */
  readonly areaPerVolume: number;
  /** A vector's component into the cell. */
  inward(vector: readonly number[]): number;
}

/**
 * What a model adds to the equations of the gas. All but `radiativeFraction` are kernel code, and are inlined into the core's kernels.
 * The rates hold throughout a step.
 */
export interface SourceTerms {
  /** kg/(m3 s) of each tracked species that reactions in the gas make, and of the fuel that each reaction burns. */
  production?(site: Site): number[];
  burning?(site: Site): number[];
  /** kg/(m3 s) of each tracked species that come from outside the gas, and the W/m3 that come from there with them or alone. */
  release?(site: Site): number[];
  energy?(site: Site): number;
  /** W/m3 of heat release, and the part of it that should be radiated. */
  heatRelease?(site: Site): number;
  nominalRadiation?(site: Site, radiativeFraction: number): number;
  /** The argument of `nominalRadiation` at a time. */
  radiativeFraction?(time: number): number;
  /** W/m3: the net gain by radiation, where that is solved. */
  radiativeGain?(site: Site): number;
  /** kg/(m2 s) of each tracked species that cross a seam beside the flow and diffusion. Without a step (s), their speed has no limit. */
  seamFluxes?(state: GasState, face: SeamFace, step?: number): number[];
  /** m/s of each tracked species through the gas and into a cell, at an open boundary. */
  openingDrift?(state: GasState, face: OpenFace, step: number): number[];
}
