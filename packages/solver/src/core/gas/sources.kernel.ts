// The source terms of all models together.
import type { Site } from '@firemesh/engine';
import { sum } from '@firemesh/kernel';
import type { GasState } from './fields.ts';
import type { Gas } from './gas.ts';
import type { SeamFace } from './source-terms.ts';

/** The terms of the models that have one, in their order. */
const present = <Term>(terms: readonly (Term | undefined)[]): Term[] => terms.filter((term) => term !== undefined);

const bySpecies = ({ mixture }: Gas, lists: readonly (readonly number[] | undefined)[]): number[] =>
  Array.from({ length: mixture.count }, (_, species) => sum(present(lists).map((list) => list[species])));

/** kg/(m3 s) of each tracked species from reactions. */
export const productionRates = (gas: Gas, site: Site): number[] =>
  bySpecies(
    gas,
    gas.sources.map((terms) => terms.production?.(site)),
  );

/** kg/(m3 s) of each reaction's fuel. */
export const burningRates = ({ sources }: Gas, site: Site): number[] => sources.flatMap((terms) => terms.burning?.(site) ?? []);

/** kg/(m3 s) of each tracked species from outside the gas, and W/m3. */
export const releaseRates = (gas: Gas, site: Site): number[] =>
  bySpecies(
    gas,
    gas.sources.map((terms) => terms.release?.(site)),
  );
export const energyGain = ({ sources }: Gas, site: Site): number => sum(present(sources.map((terms) => terms.energy?.(site))));

/** Whether anything but walls gives the gas mass or energy from outside. */
export const hasReleases = ({ sources }: Gas): boolean => sources.some((terms) => terms.energy !== undefined);

/** W/m3 */
export const heatRelease = ({ sources }: Gas, site: Site): number => sum(present(sources.map((terms) => terms.heatRelease?.(site))));

/** Not kernel code: what the kernels below take at a time. */
export const radiativeFractionAt = ({ sources }: Gas, time: number): number =>
  sum(present(sources.map((terms) => terms.radiativeFraction?.(time))));

/** The part of the heat release (W/m3) that should be radiated. */
export const nominalRadiation = ({ sources }: Gas, site: Site, radiativeFraction: number): number =>
  sum(present(sources.map((terms) => terms.nominalRadiation?.(site, radiativeFraction))));

/** The net gain by radiation (W/m3). Where radiation is not solved, the nominal part is lost. */
export function radiativeGain(gas: Gas, site: Site, radiativeFraction: number): number {
  const solved = present(gas.sources.map((terms) => terms.radiativeGain?.(site)));
  return solved.length > 0 ? sum(solved) : -nominalRadiation(gas, site, radiativeFraction);
}

/** kg/(m2 s) of each tracked species. */
export const seamFluxes = (gas: Gas, state: GasState, face: SeamFace, step?: number): number[] =>
  bySpecies(
    gas,
    gas.sources.map((terms) => terms.seamFluxes?.(state, face, step)),
  );
