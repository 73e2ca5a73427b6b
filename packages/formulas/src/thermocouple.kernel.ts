// The bead of a thermocouple (FDS User's Guide, "Thermocouples").

/** The gas round a bead: kg/m3, kg/(m s) and W/(m K). */
export interface FilmGas {
  readonly density: number;
  readonly viscosity: number;
  readonly conductivity: number;
}

const CUBE_ROOT_OF_PRANDTL = Math.cbrt(0.7);

/** Ranz and Marshall's heat transfer coefficient of a sphere, W/(m2 K). */
export function beadCoefficient({ density, viscosity, conductivity }: FilmGas, diameter: number, speed: number): number {
  return (conductivity / diameter) * (2 + 0.6 * Math.sqrt((density * speed * diameter) / viscosity) * CUBE_ROOT_OF_PRANDTL);
}

export interface RatedBead {
  /** s */
  readonly timeConstant: number;
  /** Density times specific heat, J/(m3 K). */
  readonly heatCapacity: number;
}

/** m/s: makers state the time constant of a thermocouple in air at this speed. */
const RATING_SPEED = 20;

/** The diameter (m) at which rho c D/(6 h) is the bead's rated time constant. */
export function beadDiameter({ timeConstant, heatCapacity }: RatedBead, air: FilmGas): number {
  // h D grows no faster than the root of D, so each pass cuts the error in log D at least fourfold.
  let diameter = 1e-3;
  for (let pass = 0; pass < 30; pass++) {
    diameter = Math.sqrt((6 * timeConstant * beadCoefficient(air, diameter, RATING_SPEED) * diameter) / heatCapacity);
  }
  return diameter;
}
