// The make-up of the gas in a cell.
import type { Gases, SpeciesChoice } from '@firemesh/case';
import { type Activity, doseRate } from '@firemesh/formulas';
import { sum } from '@firemesh/kernel';
import { dot, massFractionsOf, sharesOf } from '@firemesh/solver';

const PPM = 1e6;

/** m2/kg of each tracked species, counting only the chosen smoke. */
export function extinctionOf(gases: Gases, species: SpeciesChoice): number[] {
  const coefficients = gases.primitive.map(({ massExtinctionCoefficient }) => massExtinctionCoefficient);
  const own = species.kind === 'primitive' ? coefficients[species.index] : dot(gases.tracked[species.index].composition, coefficients);
  return sharesOf(gases, species).map((share) => share * own);
}

export class Composition {
  /** Of the tracked species; they sum to 1. */
  readonly fractions: readonly number[];
  private readonly gases: Gases;

  constructor(gases: Gases, partialDensities: readonly number[]) {
    this.fractions = massFractionsOf(partialDensities);
    this.gases = gases;
  }

  /** kmol/kg */
  get moles(): number {
    return dot(
      this.fractions,
      this.gases.tracked.map(({ molarMass }) => 1 / molarMass),
    );
  }

  massFraction(species?: SpeciesChoice): number {
    return species ? dot(this.fractions, sharesOf(this.gases, species)) : 1;
  }

  volumeFraction(species: SpeciesChoice): number {
    return this.massFraction(species) / (this.gases[species.kind][species.index].molarMass * this.moles);
  }

  /** The fraction of a chemical species by its ID; 0 if the case has none. */
  fractionOf(id: string, measure: 'massFraction' | 'volumeFraction' = 'volumeFraction'): number {
    const index = this.gases.primitive.findIndex((species) => species.id === id);
    return index < 0 ? 0 : this[measure]({ kind: 'primitive', index });
  }

  /** The sum over irritants of their concentration (ppm) over a limit. */
  irritation(limit: 'irritantConcentration' | 'irritantDose'): number {
    return sum(
      this.gases.primitive.map((species, index) =>
        species[limit] ? this.volumeFraction({ kind: 'primitive', index }) * (PPM / species[limit]) : 0,
      ),
    );
  }

  /** Of the fractional effective dose (1/s). */
  doseRate(activity?: Activity): number {
    const hasOxygen = this.gases.primitive.some(({ id }) => id === 'OXYGEN');
    // The dose takes a power of the concentration, and no round-off below zero may undo a dose that has been taken.
    const poison = (id: string): number => Math.max(this.fractionOf(id), 0);
    return doseRate(
      {
        // A case that does not track oxygen says nothing of its lack.
        oxygen: hasOxygen ? this.fractionOf('OXYGEN') : 1,
        carbonDioxide: this.fractionOf('CARBON DIOXIDE'),
        carbonMonoxide: poison('CARBON MONOXIDE'),
        hydrogenCyanide: poison('HYDROGEN CYANIDE'),
        nitrogenOxides: poison('NITRIC OXIDE') + poison('NITROGEN DIOXIDE'),
        irritantRate: Math.max(this.irritation('irritantDose'), 0),
      },
      activity,
    );
  }
}
