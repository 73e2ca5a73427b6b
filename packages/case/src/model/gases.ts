import type { Box, Origin, Ramp, Switch } from './basics.ts';

export { GAS_CONSTANT } from '@firemesh/formulas';

/** A chemical species. Tracked species are fixed mixtures of these. */
export interface PrimitiveSpecies {
  readonly id: string;
  /** The chemical formula, as FDS prints it in the short names of outputs. */
  readonly formula: string;
  /** kg/kmol */
  readonly molarMass: number;
  /** The mass fraction of each element, if it has a formula. */
  readonly elements?: Readonly<Record<string, number>>;
  /** m2/kg */
  readonly massExtinctionCoefficient: number;
  /** The RADCAL species that stands for it in radiation, if it absorbs. */
  readonly absorbsAs?: string;
  /** kg/m3, for soot's volume fraction. */
  readonly solidDensity?: number;
  /** The concentration (ppm) and dose (ppm min) that incapacitate, for an irritant. */
  readonly irritantConcentration?: number;
  readonly irritantDose?: number;
}

/** Property tables hold one value for each whole kelvin from 0 to this temperature. */
export const HIGHEST_TABLE_TEMPERATURE = 5000;

/** The particles of a species: m, kg/m3 and W/(m K). Heat drives them as if they had the second diameter. */
export interface Aerosol {
  readonly species: number;
  readonly diameter: number;
  readonly thermalDiameter: number;
  readonly density: number;
  readonly conductivity: number;
}

/** Tables of liquids hold one value for each whole kelvin from 0 up to this temperature. */
export const HIGHEST_LIQUID_TEMPERATURE = 1500;

/** The liquid of a tracked species. */
export interface LiquidPhase {
  readonly species: number;
  /** kg/m3, and K at standard pressure. */
  readonly density: number;
  readonly meltingTemperature: number;
  readonly boilingTemperature: number;
  /** J/kg, on the scale of the vapour's sensible enthalpy; and J/kg that it takes to evaporate. */
  readonly enthalpy: readonly number[];
  readonly heatOfVaporization: readonly number[];
  /** Pa of the vapour over the liquid. */
  readonly vapourPressure: readonly number[];
  /** kg/(m s) and W/(m K) */
  readonly viscosity: number;
  readonly conductivity: number;
}

/** A vapour that condenses, on walls and into a mist that is one of the aerosols. */
export interface Condensate {
  readonly liquid: LiquidPhase;
  /** An index into `Aerosols.kinds`. */
  readonly mist: number;
  readonly refraction: Refraction;
}

export interface Aerosols {
  readonly kinds: readonly Aerosol[];
  /** The size bins of each species that agglomerates, from the smallest. */
  readonly families: readonly (readonly Aerosol[])[];
  readonly condensates: readonly Condensate[];
  /** In each m3, where there is no mist yet. */
  readonly nucleationSites: number;
  /** SOOT_OXIDATION: the kind whose deposit burns. */
  readonly burningDeposit?: number;
  /** What moves them through the gas, and onto walls. */
  readonly settling: Readonly<Record<'gravity' | 'heat', boolean>>;
  readonly deposition: Readonly<Record<'gravity' | 'heat' | 'turbulence', boolean>>;
}

/** A species that has its own transport equation. The first is the background. */
export interface TrackedSpecies {
  readonly id: string;
  readonly formula: string;
  /** kg/kmol */
  readonly molarMass: number;
  /** The mass fraction of each primitive species in it. */
  readonly composition: readonly number[];
  /** Its mass fraction in the ambient gas. */
  readonly ambientFraction: number;
  /** J/(kg K) */
  readonly specificHeat: readonly number[];
  /** Sensible enthalpy (J/kg): the integral of `specificHeat`, zero where FDS has it zero. */
  readonly enthalpy: readonly number[];
  /** J/kg: added to `enthalpy`, it gives the chemical plus sensible enthalpy. */
  readonly formationEnthalpy: number;
  /** kg/(m s) */
  readonly viscosity: readonly number[];
  /** W/(m K) */
  readonly conductivity: readonly number[];
  /** m2/s, into the background species. */
  readonly diffusivity: readonly number[];
  /** Its own turbulent Schmidt number, which only LES mode heeds. */
  readonly schmidt?: number;
}

/** A concentration (kmol/m3) as the sum of the tracked species' partial densities with these weights, and its exponent in a rate. */
export interface Order {
  readonly weights: readonly number[];
  readonly exponent: number;
}

/** K between the entries of `Kinetics.equilibrium`. */
export const EQUILIBRIUM_STEP = 10;

/** kg of fuel per m3 and s: exp(logFactor - activationTemperature/T) T^temperatureExponent, times the concentrations to their orders. */
export interface Kinetics {
  readonly logFactor: number;
  readonly activationTemperature: number;
  readonly temperatureExponent: number;
  readonly orders: readonly Order[];
  /** For the reverse of a reaction: T ln K from 0 K up, where K is the equilibrium constant that divides the rate. */
  readonly equilibrium?: readonly number[];
}

/** Fuel + air -> products. Air is the other reactant, or the one with most oxygen if there are more; with none, it is the fuel. */
export interface Reaction {
  readonly id: string;
  readonly origin: Origin;
  /** Indices of tracked species. */
  readonly fuel: number;
  readonly air: number;
  /** kg of air for each kg of fuel. */
  readonly airPerFuel: number;
  /** kg of each tracked species that is made for each kg of fuel, negative for reactants. Those beyond its end take no part. */
  readonly yields: readonly number[];
  /** J/kg of fuel, after the IDEAL correction. */
  readonly heatOfCombustion: number;
  /** J/kg of fuel, over all the steps that follow too. */
  readonly completeHeat: number;
  /** Without it, the reaction is as fast as the mixing. */
  readonly kinetics?: Kinetics;
  /** Fast reactions go in this order, and those of one priority together. */
  readonly priority: number;
  readonly radiativeFraction: number;
  readonly radiativeFractionRamp: Ramp;
  /** The oxygen volume fraction at which a flame goes out at ambient temperature. */
  readonly lowerOxygenLimit: number;
  /** K */
  readonly criticalFlameTemperature: number;
  /** K; 0 where fuel and air burn on contact. */
  readonly autoIgnitionTemperature: number;
  /** AIT_EXCLUSION_ZONE: where they burn on contact all the same, each while its switch is true. */
  readonly pilots: readonly { readonly box: Box; readonly switch?: Switch }[];
}

export interface Combustion {
  readonly reactions: readonly Reaction[];
  /** For each tracked species, the complete heat (J/kg) of the first reaction that has it for fuel; 0 if none has. */
  readonly fuelHeats: readonly number[];
  /** Reactions of finite rate stand still below this temperature (K), or with a smaller mass fraction of a reactant. */
  readonly leastTemperature: number;
  readonly leastFraction: number;
  /** The error in a mass fraction that a substep of their integration may make. */
  readonly tolerance: number;
  /** FDS's 'EXTINCTION 1' is by oxygen, 'EXTINCTION 2' by flame temperature. */
  readonly extinction: 'none' | 'oxygen' | 'flameTemperature';
  /** K */
  readonly freeBurnTemperature: number;
  /** Bounds on the mixing time (s); FIXED_MIX_TIME makes them equal. */
  readonly shortestMixingTime: number;
  readonly longestMixingTime: number;
  readonly initialUnmixedFraction: number;
}

export interface Gases {
  readonly primitive: readonly PrimitiveSpecies[];
  readonly tracked: readonly TrackedSpecies[];
  readonly aerosols?: Aerosols;
}

/** The complex index of refraction against the wavelength (micrometres). */
export interface Refraction {
  readonly wavelengths: readonly number[];
  readonly real: readonly number[];
  readonly imaginary: readonly number[];
}
