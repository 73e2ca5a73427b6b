import { saturationFraction } from '@firemesh/formulas';
import type { Fuel } from '../scenario.ts';

/** Places in a list of species. Oxygen is not among them: it limits the fires, so it is solved for with the flow. */
export const NITROGEN = 0;
export const CARBON_DIOXIDE = 1;
export const CARBON_MONOXIDE = 2;
export const CYANIDE = 3;
export const CHLORIDE = 4;
export const WATER = 5;
export const FLAMING_SOOT = 6;
export const SMOULDERING_SOOT = 7;
/** The species above are products. Unburnt fuel carries what it would make of each, at LATENT + the product's place. */
export const PRODUCTS = 8;
export const TRACE = 8;
export const LATENT = 9;
export const FUEL = LATENT + PRODUCTS;
export const FUEL_KILOMOLES = FUEL + 1;
export const OXYGEN_DEMAND = FUEL + 2;
export const SPECIES = FUEL + 3;

export const ATOMIC_MASSES = { carbon: 12.0107, hydrogen: 1.00794, oxygen: 15.9994, nitrogen: 14.0067, chlorine: 35.453 } as const;
const { carbon: C, hydrogen: H, oxygen: O, nitrogen: N, chlorine: CL } = ATOMIC_MASSES;
export const OXYGEN_MOLAR_MASS = 2 * O;
/** kg/kmol of the gases, by place. */
export const MOLAR_MASSES = [2 * N, C + 2 * O, C + O, H + C + N, H + CL, 2 * H + O];

export const molarMass = ({ atoms }: Pick<Fuel, 'atoms'>): number =>
  C * atoms.carbon + H * atoms.hydrogen + O * atoms.oxygen + N * atoms.nitrogen + CL * atoms.chlorine;

/**
 * Writes the mass of each product, of the oxygen that is needed, and the kilomoles, for each kilogram of fuel. All chlorine becomes HCl,
 * and the fuel's nitrogen limits the HCN. All soot is put down as that of flaming.
 */
export function balanceReaction(fuel: Pick<Fuel, 'atoms'>, monoxide: number, soot: number, cyanide: number, yields: Float64Array): void {
  const { atoms } = fuel;
  const molecules = 1 / molarMass(fuel);
  const chlorides = atoms.chlorine * molecules;
  const cyanides = Math.min(atoms.nitrogen * molecules, cyanide / MOLAR_MASSES[CYANIDE]);
  const monoxides = monoxide / MOLAR_MASSES[CARBON_MONOXIDE];
  const dioxides = atoms.carbon * molecules - monoxides - cyanides - soot / C;
  const waters = (atoms.hydrogen * molecules - chlorides - cyanides) / 2;
  yields[NITROGEN] = N * (atoms.nitrogen * molecules - cyanides);
  yields[CARBON_DIOXIDE] = MOLAR_MASSES[CARBON_DIOXIDE] * dioxides;
  yields[CARBON_MONOXIDE] = monoxide;
  yields[CYANIDE] = MOLAR_MASSES[CYANIDE] * cyanides;
  yields[CHLORIDE] = MOLAR_MASSES[CHLORIDE] * chlorides;
  yields[WATER] = MOLAR_MASSES[WATER] * waters;
  yields[FLAMING_SOOT] = soot;
  yields[SMOULDERING_SOOT] = 0;
  yields[FUEL_KILOMOLES] = molecules;
  yields[OXYGEN_DEMAND] = O * (2 * dioxides + waters + monoxides - atoms.oxygen * molecules);
}

const AIR_MOLAR_MASS = 28.85;

/** The mass fraction of water in air, at a share of saturation. */
export function waterFraction(humidity: number, temperature: number, pressure: number): number {
  const byVolume = humidity * saturationFraction(temperature, pressure);
  return (byVolume * MOLAR_MASSES[WATER]) / (byVolume * MOLAR_MASSES[WATER] + (1 - byVolume) * AIR_MOLAR_MASS);
}
