// Properties of the tracked species and of their mixtures, from tables in temperature.
import { type Case, HIGHEST_TABLE_TEMPERATURE } from '@firemesh/case';
import { GAS_CONSTANT } from '@firemesh/formulas';
import type { Workspace } from '@firemesh/grid';
import { type Address, clamp, reals, type RealType, sum, toInteger } from '@firemesh/kernel';

/** K between the rows of the enthalpy table: coarse enough to stay in cache. */
const ENTHALPY_STEP = 5;
const TRANSPORT_PROPERTIES = ['viscosity', 'conductivity', 'diffusivity'] as const;
type TransportProperty = (typeof TRANSPORT_PROPERTIES)[number];

/** A table's value at 25 C, on the straight line between rows that are `step` kelvins apart. */
function chordAtStandard(table: readonly number[], step: number): number {
  const below = step * Math.floor(298.15 / step);
  return table[below] + ((table[below + step] - table[below]) * (298.15 - below)) / step;
}

/** Enthalpy is linear within a row, as intercept + cp T, so the specific heat is exactly its slope. */
function enthalpyTable({ gases }: Case): Float64Array {
  const table = new Float64Array((2 * gases.tracked.length * HIGHEST_TABLE_TEMPERATURE) / ENTHALPY_STEP);
  let entry = 0;
  for (let temperature = 0; temperature < HIGHEST_TABLE_TEMPERATURE; temperature += ENTHALPY_STEP) {
    for (const { enthalpy } of gases.tracked) {
      const slope = (enthalpy[temperature + ENTHALPY_STEP] - enthalpy[temperature]) / ENTHALPY_STEP;
      // The coarser rows must not move the zero of enthalpy.
      const shift = chordAtStandard(enthalpy, 1) - chordAtStandard(enthalpy, ENTHALPY_STEP);
      table[entry++] = enthalpy[temperature] - slope * temperature + shift;
      table[entry++] = slope;
    }
  }
  return table;
}

function transportTable({ gases }: Case): Float64Array {
  const table = new Float64Array(TRANSPORT_PROPERTIES.length * gases.tracked.length * (HIGHEST_TABLE_TEMPERATURE + 1));
  let entry = 0;
  for (let temperature = 0; temperature <= HIGHEST_TABLE_TEMPERATURE; temperature++) {
    for (const property of TRANSPORT_PROPERTIES) for (const species of gases.tracked) table[entry++] = species[property][temperature];
  }
  return table;
}

export const dot = (first: readonly number[], second: readonly number[]): number => sum(first.map((value, index) => value * second[index]));

/** Where a method takes `amounts`, they are one for each tracked species: partial densities or mass fractions. */
export class Mixture {
  readonly count: number;
  /** J/(kg K) of each species. */
  readonly gasConstants: readonly number[];
  readonly ambientFractions: readonly number[];
  private readonly real: RealType;
  private readonly interpolates: boolean;
  private readonly tables: { readonly enthalpy: Address; readonly transport: Address };

  constructor(model: Case, workspace: Workspace, real: RealType) {
    const { tracked } = model.gases;
    this.count = tracked.length;
    this.gasConstants = tracked.map(({ molarMass }) => GAS_CONSTANT / molarMass);
    this.ambientFractions = tracked.map(({ ambientFraction }) => ambientFraction);
    this.real = real;
    this.interpolates = model.flow.mode === 'DNS';
    this.tables = workspace.prepare(() => ({
      enthalpy: workspace.arena.store(real, enthalpyTable(model)),
      transport: workspace.arena.store(real, transportTable(model)),
    }));
  }

  /** p/T (Pa/K) from partial densities; the mixture's gas constant from mass fractions. */
  gasConstant(amounts: readonly number[]): number {
    return dot(amounts, this.gasConstants);
  }

  /** J/(kg K) of each species. */
  specificHeats(temperature: number): number[] {
    return this.enthalpyRow(temperature, 1);
  }

  /** Sensible enthalpy (J/kg) of each species. */
  enthalpies(temperature: number): number[] {
    const slopes = this.specificHeats(temperature);
    return this.enthalpyRow(temperature, 0).map((intercept, species) => intercept + slopes[species] * temperature);
  }

  /**
   * A molecular transport property of each species. Beside an eddy viscosity the nearest kelvin will do. A DNS interpolates, since a step
   * of a kelvin is 0.2 % of a flux, which no finer grid would lessen.
   */
  transport(property: TransportProperty, temperature: number): number[] {
    const rowAt = (row: number): number[] => {
      const first = (row * TRANSPORT_PROPERTIES.length + TRANSPORT_PROPERTIES.indexOf(property)) * this.count;
      return this.gasConstants.map((_, species) => reals(this.real, this.tables.transport).get(first + species));
    };
    if (!this.interpolates) return rowAt(toInteger(clamp(temperature + 0.5, 0, HIGHEST_TABLE_TEMPERATURE)));
    const within = clamp(temperature, 0, HIGHEST_TABLE_TEMPERATURE - 1);
    const above = rowAt(toInteger(within) + 1);
    return rowAt(toInteger(within)).map((below, species) => below + (within - Math.floor(within)) * (above[species] - below));
  }

  /** Viscosity or conductivity, weighted by mole fraction times the root of molar mass (FDS Technical Reference Guide). */
  mixed(property: 'viscosity' | 'conductivity', amounts: readonly number[], temperature: number): number {
    const values = this.transport(property, temperature);
    if (this.count === 1) return values[0];
    const weights = amounts.map((amount, species) => amount * Math.sqrt(this.gasConstants[species]));
    return dot(weights, values) * (1 / sum(weights));
  }

  private enthalpyRow(temperature: number, column: number): number[] {
    const row = toInteger(clamp(temperature * (1 / ENTHALPY_STEP), 0, HIGHEST_TABLE_TEMPERATURE / ENTHALPY_STEP - 1));
    return this.gasConstants.map((_, species) => reals(this.real, this.tables.enthalpy).get(2 * (row * this.count + species) + column));
  }
}

/** The volume fraction of oxygen, from an amount of each tracked species. */
export function oxygenFraction({ model: { gases } }: { readonly model: Case }, amounts: readonly number[]): number {
  const oxygen = gases.primitive.findIndex(({ id }) => id === 'OXYGEN');
  const moles = gases.tracked.map(({ composition }) => (oxygen < 0 ? 0 : composition[oxygen] / gases.primitive[oxygen].molarMass));
  return (
    dot(amounts, moles) /
    dot(
      amounts,
      gases.tracked.map(({ molarMass }) => 1 / molarMass),
    )
  );
}
