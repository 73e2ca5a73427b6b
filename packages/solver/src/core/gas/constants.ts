/** J/(kmol K) */
export const UNIVERSAL_GAS_CONSTANT = 8314.472;

/** W/(m2 K4) */
export const STEFAN_BOLTZMANN = 5.670373e-8;
