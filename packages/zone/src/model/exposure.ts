import { STEFAN_BOLTZMANN } from '@firemesh/formulas';

/** C of natural convection's h = C |dT|^(1/3), in W/(m2 K^(4/3)) (Holman). */
export const HORIZONTAL_CONVECTION = 1.52;
export const VERTICAL_CONVECTION = 1.31;

/** sigma T^4, in plain arithmetic for speed. */
export function blackBody(temperature: number): number {
  const square = temperature * temperature;
  return STEFAN_BOLTZMANN * square * square;
}

export const convectionCoefficient = (factor: number, difference: number): number => factor * Math.cbrt(Math.abs(difference));

/** A surface under radiation and in still gas. */
export class Exposure {
  readonly emissivity: number;
  readonly convection: number;
  /** W/m2 */
  incident = 0;
  gasTemperature = 0;
  /** Set by `linearise`: near its temperature the surface gains `conductance * (equivalent - temperature)`. */
  conductance = 0;
  equivalent = 0;

  constructor(emissivity: number, convection: number) {
    this.emissivity = emissivity;
    this.convection = convection;
  }

  netFlux(temperature: number): number {
    const difference = this.gasTemperature - temperature;
    return this.emissivity * (this.incident - blackBody(temperature)) + convectionCoefficient(this.convection, difference) * difference;
  }

  linearise(temperature: number): void {
    const convective = convectionCoefficient(this.convection, this.gasTemperature - temperature);
    this.conductance = (4 / 3) * convective + (4 * this.emissivity * blackBody(temperature)) / temperature + 1e-9;
    this.equivalent = temperature + this.netFlux(temperature) / this.conductance;
  }
}
