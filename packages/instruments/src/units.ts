export const ZERO_CELSIUS = 273.15;
/** FDS prints energy in kJ and power in kW. */
export const KILO = 1000;
