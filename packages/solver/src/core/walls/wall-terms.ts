import type { Surface } from '@firemesh/case';
import type { Place } from '@firemesh/engine';

/** kg/(m2 s) of each tracked species into the gas, and their temperature (K). */
export interface WallRelease {
  readonly fluxes: readonly number[];
  readonly temperature: number;
}

/** Vegetation that the gas blows through: the area of its blades over the ground's, and the factor of their drag. */
export interface Canopy {
  readonly area: number;
  readonly dragFactor: number;
}

/** What a wall meets, as its coefficients are renewed: W/(m2 K), K, and the W/m2 of all radiation that falls on it. */
export type WallExchange = Readonly<Record<'coefficient' | 'gasTemperature' | 'wallTemperature' | 'irradiation' | 'emissivity', number>>;

/** What a model changes in the fluxes of walls. All are kernel code, and are inlined into the core's kernels. */
export interface WallTerms {
  /** What a wall at a temperature (K) gives off in the place of its surface's given fluxes. */
  release?(surface: Surface, item: Place, temperature: number): WallRelease | undefined;
  /** Factors on the given fluxes. */
  releaseFactors?(surface: Surface, item: Place): number[];
  /** Factors on the heat transfer coefficient. */
  convectionFactors?(surface: Surface, item: Place): number[];
  canopy?(surface: Surface, item: Place): Canopy | undefined;
  /** What is added to the surface's emissivity, and to the temperature (K) with which it radiates. */
  emissivityShift?(item: Place): number;
  radiantShift?(item: Place): number;
  noteExchange?(item: Place, exchange: WallExchange): void;
}
