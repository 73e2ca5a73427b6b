// The gas in the ducts, in plain numbers.
import { ambientTemperature, type Case, HIGHEST_TABLE_TEMPERATURE, hydrostaticPressure } from '@firemesh/case';
import { GAS_CONSTANT } from '@firemesh/formulas';

/** The mass fraction of each tracked species, and last the sensible enthalpy (J/kg). */
export type Amounts = readonly number[];

export interface Parcel {
  readonly amounts: Amounts;
  /** K, J/(kg K) and J/(kg K). */
  readonly temperature: number;
  readonly specificHeat: number;
  readonly gasConstant: number;
}

/** K: no coil cools the gas further. */
const COLDEST = 100;

export class Air {
  readonly ambientFractions: readonly number[];
  private readonly model: Case;
  private readonly ambientGasConstant: number;

  constructor(model: Case) {
    this.model = model;
    this.ambientFractions = model.gases.tracked.map(({ ambientFraction }) => ambientFraction);
    this.ambientGasConstant = this.at(model.atmosphere.temperature, this.ambientFractions).gasConstant;
  }

  /** Pa of the undisturbed air at a height. */
  pressureAt(height: number): number {
    return hydrostaticPressure(this.model.atmosphere, this.ambientGasConstant, height);
  }

  ambientAt(height: number): Parcel {
    return this.at(ambientTemperature(this.model.atmosphere, height), this.ambientFractions);
  }

  at(temperature: number, fractions: readonly number[]): Parcel {
    const { tracked } = this.model.gases;
    const row = Math.floor(temperature);
    let enthalpy = 0;
    let specificHeat = 0;
    let moles = 0;
    for (let species = 0; species < tracked.length; species++) {
      const { enthalpy: table, molarMass } = tracked[species];
      enthalpy += fractions[species] * table[row];
      specificHeat += fractions[species] * (table[row + 1] - table[row]);
      moles += fractions[species] / molarMass;
    }
    const amounts = [...fractions.slice(0, tracked.length), enthalpy + (temperature - row) * specificHeat];
    return { amounts, temperature, specificHeat, gasConstant: GAS_CONSTANT * moles };
  }

  /** Finds the temperature by Newton's method. */
  holding(amounts: Amounts): Parcel {
    let parcel = this.at(this.model.atmosphere.temperature, amounts);
    for (let pass = 0; pass < 8; pass++) {
      const change = (amounts.at(-1)! - parcel.amounts.at(-1)!) / parcel.specificHeat;
      if (!(Math.abs(change) > 1e-7)) break;
      parcel = this.at(Math.min(Math.max(parcel.temperature + change, COLDEST), HIGHEST_TABLE_TEMPERATURE - 1), amounts);
    }
    return parcel;
  }

  /** Of some masses of gas. */
  mixed(parts: readonly { readonly mass: number; readonly parcel: Parcel }[]): Parcel {
    if (parts.length === 1) return parts[0].parcel;
    const total = parts.reduce((sum, { mass }) => sum + mass, 0);
    return this.holding(
      parts[0].parcel.amounts.map((_, place) => parts.reduce((sum, { mass, parcel }) => sum + mass * parcel.amounts[place], 0) / total),
    );
  }

  /** kg/(m s) */
  viscosity({ amounts, temperature }: Parcel): number {
    return this.model.gases.tracked.reduce(
      (total, { viscosity }, species) => total + amounts[species] * viscosity[Math.round(temperature)],
      0,
    );
  }
}

export const densityOf = ({ gasConstant, temperature }: Parcel, pressure: number): number => pressure / (gasConstant * temperature);
