import type { Surroundings } from '@firemesh/formulas';
import { GAS_CONSTANT, SPECIFIC_HEAT } from './air.ts';
import {
  FLAMING_SOOT,
  FUEL_KILOMOLES,
  MOLAR_MASSES,
  NITROGEN,
  OXYGEN_MOLAR_MASS,
  SMOULDERING_SOOT,
  SPECIES,
  WATER,
  waterFraction,
} from './species.ts';

/** A layer's equations, counted from its `offset`: what is conserved, in kg, J, kg, and J that its unburnt fuel could release. */
export const MASS = 0;
export const ENTHALPY = 1;
export const OXYGEN = 2;
export const FUEL_HEAT = 3;
export const LAYER_EQUATIONS = 4;

/** A well-mixed body of gas. The outside is one too, of 1 kg, that never changes. */
export class Layer implements Surroundings {
  readonly specificHeat = SPECIFIC_HEAT;
  /** Its row in the transport of species; -1 outside. */
  index = -1;
  offset = 0;
  temperature: number;
  density: number;
  volume: number;
  mass: number;
  /** kg/kg */
  oxygen: number;
  /** J/kg */
  fuelHeat = 0;
  /** kg/s that have come and gone. */
  throughput = 0;
  /** These three follow the species, and so are those of the last step's end: kg of oxygen a joule of its fuel, 1/m, and kg of each. */
  oxygenPerHeat = 0;
  absorption = 0;
  readonly species = new Float64Array(SPECIES);

  constructor(air: { temperature: number; oxygen: number }, pressure: number, humidity: number, volume?: number) {
    const water = waterFraction(humidity, air.temperature, pressure);
    this.temperature = air.temperature;
    this.density = pressure / (GAS_CONSTANT * air.temperature);
    this.volume = volume ?? 1 / this.density;
    this.mass = this.density * this.volume;
    this.oxygen = air.oxygen * (1 - water);
    this.species[WATER] = water * this.mass;
    this.species[NITROGEN] = (1 - air.oxygen) * (1 - water) * this.mass;
  }

  /** kg; rounding may leave the solution a little below zero. */
  massOf(species: number): number {
    return Math.max(0, this.species[species]);
  }

  get oxygenMass(): number {
    return Math.max(0, this.oxygen) * this.mass;
  }

  get sootMass(): number {
    return this.massOf(FLAMING_SOOT) + this.massOf(SMOULDERING_SOOT);
  }

  get kilomoles(): number {
    let sum = this.oxygenMass / OXYGEN_MOLAR_MASS + this.massOf(FUEL_KILOMOLES);
    for (let gas = 0; gas < MOLAR_MASSES.length; gas++) sum += this.massOf(gas) / MOLAR_MASSES[gas];
    return sum;
  }

  volumeFraction(gas: number): number {
    return this.massOf(gas) / (MOLAR_MASSES[gas] * this.kilomoles);
  }

  /** 1/m, to base 10, of one kind of soot with its specific extinction (m2/kg). */
  opticalDensity(soot: number, extinction: readonly number[]): number {
    return (extinction[soot - FLAMING_SOOT] * this.massOf(soot)) / (this.volume * Math.LN10);
  }

  totalOpticalDensity(extinction: readonly number[]): number {
    return this.opticalDensity(FLAMING_SOOT, extinction) + this.opticalDensity(SMOULDERING_SOOT, extinction);
  }
}
