// What solids change in the fluxes of their walls.
import { reacts } from '@firemesh/case';
import type { Place } from '@firemesh/engine';
import type { WallTerms } from '../../core/walls/wall-terms.ts';
import { foliageOf, type SolidColumns } from './fields.ts';

/** The area of the blades of a wall's vegetation over its own, given the first. It never quite vanishes. */
export const bladeArea = ({ reactive }: SolidColumns, item: Place, first: number): number =>
  Math.max(first + reactive!.foliage!.areaShift.get(item), 1e-6 * first);

export function solidTerms(columns: SolidColumns): WallTerms {
  const { reactive, scaling, blend } = columns;
  return {
    release({ thermal }, item, temperature) {
      if (!reacts(thermal)) return undefined;
      const exit = reactive!.exitTemperature.get(item);
      return { fluxes: reactive!.gases.map((column) => column.get(item)), temperature: exit > 0 ? exit : temperature };
    },
    releaseFactors: (surface, item) => [surface.scaling ? scaling!.factor.get(item) : 1, reactive ? 1 - reactive.spent.get(item) : 1],
    // As in FDS, a solid that has burnt through exchanges no heat with the gas.
    convectionFactors: ({ thermal }, item) => (reacts(thermal) ? [1 - reactive!.exhausted.get(item)] : []),
    canopy(surface, item) {
      const foliage = foliageOf(surface);
      return foliage && { area: bladeArea(columns, item, foliage.area), dragFactor: foliage.dragFactor };
    },
    emissivityShift: (item) => reactive?.emissivityShift.get(item) ?? 0,
    radiantShift: (item) => reactive?.foliage?.radiantShift.get(item) ?? 0,
    noteExchange(item, { coefficient, gasTemperature, wallTemperature, irradiation, emissivity }) {
      blend?.uptake.set(item, coefficient * (gasTemperature - wallTemperature));
      columns.irradiation.set(item, irradiation);
      columns.emissivity.set(item, emissivity);
    },
  };
}
