// The liquids of species (FDS User's Guide, "Liquid Droplets").
import { STANDARD_PRESSURE } from '@firemesh/formulas';
import { GAS_CONSTANT, HIGHEST_LIQUID_TEMPERATURE, type LiquidPhase, type Refraction, type Table } from '../model/index.ts';
import { interpolate } from '../ramps.ts';
import type { Ramps } from '../reading/index.ts';
import { kelvin, KILO } from '../units.ts';
import { LIQUIDS } from './data/liquids.ts';
import { FUEL_REFRACTION, WATER_REFRACTION } from './data/refraction.ts';
import { integrate, lookUp, type Property, tabulate } from './properties.ts';
import type { SpeciesEntry, Substance } from './substance.ts';

const [WATER_VISCOSITY, WATER_CONDUCTIVITY] = LIQUIDS.get('WATER VAPOR')!.slice(5);
/** Above its critical point a liquid would have no heat of vaporization: this share of that at boiling is left. */
const LEAST_HEAT = 0.1;

export const LIQUID_HINT =
  'Give DENSITY_LIQUID, SPECIFIC_HEAT_LIQUID, VAPORIZATION_TEMPERATURE, HEAT_OF_VAPORIZATION and its reference temperature on the &SPEC.';

/** kg/m3, K, J/(kg K), and J/kg against K. */
export interface LiquidData extends Pick<
  LiquidPhase,
  'density' | 'meltingTemperature' | 'boilingTemperature' | 'viscosity' | 'conductivity'
> {
  readonly specificHeat: Property;
  readonly heatOfVaporization: Property;
}

const positive = (value: number | undefined, scale = 1): number | undefined => (value && value > 0 ? value * scale : undefined);

function specificHeatOf(entry: SpeciesEntry | undefined, row: readonly number[], ramps: Ramps): Table | undefined {
  const { RAMP_CP_L, SPECIFIC_HEAT_LIQUID } = entry?.values ?? {};
  const table = RAMP_CP_L === undefined ? undefined : ramps.table(entry!, 'RAMP_CP_L', RAMP_CP_L);
  if (table?.values.every((value) => value > 0))
    return { arguments: table.arguments.map((celsius) => kelvin(celsius)), values: table.values.map((value) => value * KILO) };
  if (table) return undefined;
  if (positive(SPECIFIC_HEAT_LIQUID)) return { arguments: [0], values: [SPECIFIC_HEAT_LIQUID! * KILO] };
  const melting = row[1];
  const boiling = row[2];
  const values = row.slice(7);
  const points = values.map((_, step) => melting + ((boiling - melting) * step) / (values.length - 1));
  return values.length ? { arguments: points, values } : undefined;
}

/**
 * Undefined if too little is known. The heat of vaporization follows the two specific heats from the temperature at which it is given.
 * As in FDS, the user's own holds at the user's melting point unless it has a temperature of its own.
 */
export function liquidData(substance: Substance, entry: SpeciesEntry | undefined, ramps: Ramps): LiquidData | undefined {
  const row = LIQUIDS.get(substance.like) ?? [];
  const values = (entry?.values ?? {}) as Partial<SpeciesEntry['values']>;
  const density = positive(values.DENSITY_LIQUID) ?? row[0];
  const boilingTemperature = positive(kelvin(values.VAPORIZATION_TEMPERATURE)) ?? row[2];
  const given = positive(values.HEAT_OF_VAPORIZATION, KILO);
  const heat = given ?? row[3];
  const table = specificHeatOf(entry, row, ramps);
  if (!(density && boilingTemperature < HIGHEST_LIQUID_TEMPERATURE && heat && table)) return undefined;
  const melting = positive(kelvin(values.MELTING_TEMPERATURE));
  const reference = given ? (positive(kelvin(values.H_V_REFERENCE_TEMPERATURE)) ?? melting ?? boilingTemperature) : row[4];
  if (!given) entry?.warnOfIdle(['H_V_REFERENCE_TEMPERATURE'], 'without HEAT_OF_VAPORIZATION');
  if (melting && melting >= boilingTemperature) entry!.error('MELTING_TEMPERATURE', 'a liquid must melt below its boiling point');
  const specificHeat: Property = (temperature) => interpolate(table, temperature);
  const gain = integrate(tabulate((temperature) => substance.specificHeat(temperature) - specificHeat(temperature)));
  const heatAt: Property = (temperature) => heat + lookUp(gain, temperature) - lookUp(gain, reference);
  if (!(heatAt(boilingTemperature) > 0)) {
    const message = 'with these specific heats of the liquid and the gas, no heat of vaporization is left at the boiling point';
    return entry?.error('HEAT_OF_VAPORIZATION', message, 'Give the temperature at which it holds as H_V_REFERENCE_TEMPERATURE.');
  }
  return {
    ...{ density, boilingTemperature, specificHeat },
    meltingTemperature: melting ?? row[1] ?? 0,
    heatOfVaporization: (temperature) => Math.max(heatAt(temperature), LEAST_HEAT * heatAt(boilingTemperature)),
    viscosity: positive(values.VISCOSITY_LIQUID) ?? (row[5] || WATER_VISCOSITY),
    conductivity: positive(values.CONDUCTIVITY_LIQUID) ?? (row[6] || WATER_CONDUCTIVITY),
  };
}

/** The vapour pressure is that of Clausius and Clapeyron, with the mean of the heats of vaporization here and at boiling. */
export function tabulateLiquid(
  data: LiquidData,
  species: number,
  vapour: { readonly molarMass: number; readonly enthalpy: readonly number[] },
): LiquidPhase {
  const { density, meltingTemperature, boilingTemperature, viscosity, conductivity, heatOfVaporization: heatAt } = data;
  const heats = Array.from({ length: HIGHEST_LIQUID_TEMPERATURE + 1 }, (_, temperature) => heatAt(temperature));
  const exponent = (heat: number, temperature: number): number =>
    (((heat + heatAt(boilingTemperature)) * vapour.molarMass) / (2 * GAS_CONSTANT)) * (1 / boilingTemperature - 1 / temperature);
  let pressure = 0;
  return {
    ...{ species, density, meltingTemperature, boilingTemperature, viscosity, conductivity },
    heatOfVaporization: heats,
    enthalpy: heats.map((heat, temperature) => vapour.enthalpy[temperature] - heat),
    vapourPressure: heats.map(
      (heat, temperature) => (pressure = Math.max(STANDARD_PRESSURE * Math.exp(exponent(heat, temperature)), 1.0001 * pressure, 1e-20)),
    ),
  };
}

export const plainRefraction = (real = 1.33, imaginary = 0.01): Refraction => ({ wavelengths: [1], real: [real], imaginary: [imaginary] });

export const refractionOf = (like: string, isFuel: boolean): Refraction =>
  like === 'WATER VAPOR' ? WATER_REFRACTION : isFuel ? FUEL_REFRACTION : plainRefraction();
