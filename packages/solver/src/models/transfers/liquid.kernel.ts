// A liquid's tables, and the vapour over it.
import { type Case, HIGHEST_LIQUID_TEMPERATURE, type LiquidPhase } from '@firemesh/case';
import { GAS_CONSTANT, STANDARD_PRESSURE } from '@firemesh/formulas';
import type { Workspace } from '@firemesh/grid';
import { type Address, clamp, reals, toInteger } from '@firemesh/kernel';
import { dot } from '../../core/gas/mixture.kernel.ts';

const COLUMNS = ['enthalpy', 'heatOfVaporization', 'vapourPressure'] as const;

/** A value, and its growth for each kelvin. */
export type Sloped = readonly [value: number, slope: number];

export class LiquidTables {
  readonly liquid: LiquidPhase;
  private readonly gases: Case['gases'];
  private readonly address: Address;

  /** All threads call it together. */
  constructor(workspace: Workspace, { gases }: Case, liquid: LiquidPhase) {
    this.liquid = liquid;
    this.gases = gases;
    const rows = () => liquid.enthalpy.flatMap((_, temperature) => COLUMNS.map((name) => liquid[name][temperature]));
    this.address = workspace.prepare(() => workspace.arena.store('f64', rows()));
  }

  at(name: (typeof COLUMNS)[number], temperature: number): Sloped {
    const row = Math.floor(clamp(temperature, 0, HIGHEST_LIQUID_TEMPERATURE - 1));
    const first = COLUMNS.length * toInteger(row) + COLUMNS.indexOf(name);
    const [below, above] = [0, COLUMNS.length].map((offset) => reals('f64', this.address).get(first + offset));
    return [below + (temperature - row) * (above - below), above - below];
  }

  /** kg/m3 of the vapour in a gas, that of the lumped species included, and the molar mass of the rest over the vapour's. */
  vapourIn(partials: readonly number[]): { density: number; ratio: number } {
    const { tracked } = this.gases;
    const { composition, molarMass } = tracked[this.liquid.species];
    const shares = tracked.map((species) => species.composition[composition.indexOf(1)] ?? 0);
    const others = partials.map((partial) => Math.max(partial, 0) + 1e-30);
    const mass = dot(
      others,
      shares.map((share) => 1 - share),
    );
    const moles = dot(
      others,
      tracked.map((species, index) => molarMass / species.molarMass - shares[index]),
    );
    return { density: dot(others, shares), ratio: (mass + 1e-12) / (Math.max(moles, 0) + 1e-12) };
  }

  /** The mass fraction of the vapour in gas that is saturated. Above the boiling point it is 1, with the slope that it has there. */
  saturation(temperature: number, pressure: number, ratio: number): Sloped {
    const [own, slope] = this.at('vapourPressure', temperature);
    const volume = Math.min(own / pressure, 1);
    const inverse = 1 / (volume + (1 - volume) * ratio);
    return [volume * inverse, (ratio * inverse ** 2 * slope) / pressure];
  }

  /** K at a pressure (Pa). */
  boilingPoint(pressure: number): number {
    const { boilingTemperature: standard, heatOfVaporization, species } = this.liquid;
    const latent = (heatOfVaporization[Math.round(standard)] * this.gases.tracked[species].molarMass) / GAS_CONSTANT;
    const estimate =
      1 / Math.max(1 / standard - Math.log(pressure * (1 / STANDARD_PRESSURE)) * (1 / latent), 1 / HIGHEST_LIQUID_TEMPERATURE);
    const [own, slope] = this.at('vapourPressure', estimate);
    return estimate + clamp((pressure - own) / slope, -20, 20);
  }
}
