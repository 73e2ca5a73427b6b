// The absorption coefficient of a cell. With simple chemistry it takes two look-ups: fuel and products.
import type { Site } from '@firemesh/engine';
import { type Address, clamp, reals, sum, toInteger } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import { dot } from '../../core/gas/mixture.kernel.ts';
import { partialDensitiesAt } from '../../core/gas/state.kernel.ts';
import { absorptionTerms, COLUMNS, LOWEST_TEMPERATURE, ROWS, tabulate, TEMPERATURE_STEP, type Term } from './absorption.ts';

export class Absorption {
  private readonly gas: Gas;
  private readonly terms: readonly Term[];
  private readonly tables: readonly Address[];

  constructor(gas: Gas) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.terms = model.radiation.absorption === undefined ? absorptionTerms(model) : [];
    this.tables = workspace.prepare(() => this.terms.map((term) => workspace.arena.store('f32', tabulate(term))));
  }

  /** 1/m, in the state between steps. */
  at(site: Site): number {
    const { gas } = this;
    const { radiation, gases } = gas.model;
    if (radiation.absorption !== undefined) return radiation.absorption;
    const row = toInteger(clamp((gas.temperature.get(site) - LOWEST_TEMPERATURE) * (1 / TEMPERATURE_STEP), 0, ROWS - 1));
    const partials = partialDensitiesAt(gas.current, site);
    const perMass = 1 / gas.density.get(site);
    const perMole =
      1 /
      dot(
        partials,
        gases.tracked.map(({ molarMass }) => 1 / molarMass),
      );
    return Math.max(
      0,
      sum(
        this.terms.map(({ weights, byMoles }, term) => {
          const concentration = clamp(dot(partials, weights) * (byMoles ? perMole : perMass), 0, 1);
          const entry = 2 * (row * COLUMNS + toInteger(Math.min(COLUMNS - 1, Math.sqrt(concentration) * COLUMNS)));
          const table = reals('f32', this.tables[term]);
          return table.get(entry) + table.get(entry + 1) * concentration;
        }),
      ),
    );
  }
}
