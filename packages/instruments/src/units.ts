export const ZERO_CELSIUS = 273.15;
/** FDS prints energy in kJ and power in kW. */
export const MICRON = 1e-6;
export const KILO = 1000;
