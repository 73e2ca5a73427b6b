// A vapour with a liquid that is given as an AEROSOL condenses into a second species (FDS User's Guide, "Vapor Condensation").
import { liquidData } from './liquids.ts';
import { mix, type Mixture } from './mixture.ts';
import { FORMATION_TEMPERATURE } from './properties.ts';
import type { SpeciesBook } from './species.ts';

export const mistId = (vapour: string): string => `${vapour}_COND`;

/** As in FDS, a mist counts in the pressure as its vapour would. */
export function mistMixtures(book: SpeciesBook, tracked: readonly Mixture[]): Mixture[] {
  return tracked.flatMap(({ id, parts }) => {
    const entry = book.entries.get(id);
    const [{ substance: vapour }] = parts;
    const liquid = entry?.values.AEROSOL && parts.length === 1 ? liquidData(vapour, entry, book.settings.ramps) : undefined;
    if (!liquid) return [];
    const formation = vapour.formationEnthalpy ?? vapour.specificHeat(FORMATION_TEMPERATURE) * FORMATION_TEMPERATURE;
    const species = { ...vapour.species, id: mistId(id), formula: mistId(vapour.species.formula), absorbsAs: undefined };
    const mist = {
      ...vapour,
      like: mistId(id),
      species: { ...species, solidDensity: liquid.density },
      specificHeat: liquid.specificHeat,
      formationEnthalpy: formation - liquid.heatOfVaporization(FORMATION_TEMPERATURE),
    };
    book.substances.push(mist);
    return mix(mistId(id), [[mist, 1]]);
  });
}
