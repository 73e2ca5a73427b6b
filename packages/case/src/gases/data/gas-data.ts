/** The published data of a predefined species. */
export interface GasData {
  readonly id: string;
  readonly formula: string;
  /** kJ/mol at 25 C */
  readonly formationEnthalpy: number;
  /** The collision diameter (angstrom) and the well depth over Boltzmann's constant (K). */
  readonly lennardJones: readonly [number, number];
  readonly prandtl: number;
  /** K: where the first fit begins. */
  readonly lowestTemperature: number;
  /** Each is the top of its range (K), then a1 to a7 of cp/R = a1/T^2 + a2/T + a3 + a4 T + a5 T^2 + a6 T^3 + a7 T^4. */
  readonly fits: readonly (readonly number[])[];
  /** The RADCAL species that stands for it in radiation. */
  readonly absorbsAs?: string;
}

/**
 * One row of the tables, with the values that FDS 6.9.1 uses (User's Guide, table of predefined species). Specific heats and
 * enthalpies are those of NASA/TP-2002-211556 and NASA TM-4513; Lennard-Jones data are from NASA TR R-132 and GRI-Mech 3.0.
 */
export function gas(
  id: string,
  formula: string,
  formationEnthalpy: number,
  lennardJones: GasData['lennardJones'],
  prandtl: number,
  lowestTemperature: number,
  fits: GasData['fits'],
  absorbsAs?: string,
): GasData {
  return { id, formula, formationEnthalpy, lennardJones, prandtl, lowestTemperature, fits, absorbsAs };
}
