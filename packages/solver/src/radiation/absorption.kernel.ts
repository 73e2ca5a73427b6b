// The absorption coefficient of a cell, with one look-up for each tracked species but the background.
import type { Gases } from '@firemesh/case';
import { clamp, reals, sum, toInteger } from '@firemesh/kernel';
import type { Site } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';
import { absorptionTable, COLUMNS, LOWEST_TEMPERATURE, ROWS, TEMPERATURE_STEP } from './absorption.ts';

/** The species that have a table. Without others, the background has one. */
function tabulatedSpecies({ primitive, tracked }: Gases): number[] {
  const absorbs = tracked.map(({ composition }) => primitive.some(({ absorbsAs }, index) => absorbsAs && composition[index] > 0));
  if (tracked.length === 1) return absorbs[0] ? [0] : [];
  return [...tracked.keys()].filter((species) => species > 0 && (absorbs[0] || absorbs[species]));
}

export class Absorption {
  private readonly gas: Gas;
  private readonly species: readonly number[];
  private readonly tables: readonly number[];

  constructor(gas: Gas) {
    const { model: { gases, radiation }, workspace } = gas;
    this.gas = gas;
    this.species = radiation.absorption === undefined ? tabulatedSpecies(gases) : [];
    this.tables = workspace.prepare(() =>
      this.species.map((species, position) => workspace.arena.store('f32', absorptionTable(gas.model, species, position === 0))));
  }

  /** 1/m, in the state between steps. */
  at(site: Site): number {
    const { gas } = this;
    const fixed = gas.model.radiation.absorption;
    if (fixed !== undefined) return fixed;
    const row = toInteger(clamp((gas.temperature.get(site) - LOWEST_TEMPERATURE) * (1 / TEMPERATURE_STEP), 0, ROWS - 1));
    const volume = 1 / gas.density.get(site);
    return Math.max(0, sum(this.species.map((species, position) => {
      const fraction = species === 0 ? 0 : clamp(gas.level(0).partialDensities[species].get(site) * volume, 0, 1);
      const entry = 2 * (row * COLUMNS + toInteger(Math.min(COLUMNS - 1, Math.sqrt(fraction) * COLUMNS)));
      const table = reals('f32', this.tables[position]);
      return table.get(entry) + table.get(entry + 1) * fraction;
    })));
  }
}
