// Physical constants. The gas constant and Stefan-Boltzmann's have the digits that FDS gives them.

/** J/(kmol K) */
export const GAS_CONSTANT = 8314.472;

/** W/(m2 K4) */
export const STEFAN_BOLTZMANN = 5.670373e-8;

/** J/K */
export const BOLTZMANN = 1.380649e-23;

/** K */
export const ZERO_CELSIUS = 273.15;

/** Pa: one atmosphere. */
export const STANDARD_PRESSURE = 101325;

/** m/s2 */
export const STANDARD_GRAVITY = 9.80665;
