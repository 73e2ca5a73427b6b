import { Totals } from '@firemesh/grid';
import type { Budget } from '../budget.ts';
import type { Gas } from '../gas.ts';
import { arrayItem, type StateItem } from '../saving/items.ts';
import { PREDICTOR, type StageNumber } from '../stage.kernel.ts';

/**
 * The mass of each species that transport brings in through open boundaries, less what it takes out there or leaves on walls.
 * The enthalpy that it carries through open boundaries goes to the budget, which cannot know it before the velocity is projected.
 * The kernels that move the mass add up its rates, weighted like those of the budget. Each thread keeps the rows of its own planes.
 */
export class Crossings {
  readonly rates: Totals;
  readonly integrals: Totals;
  private readonly gas: Gas;
  private readonly budget: Budget;
  private readonly predicted: Float64Array[] = [];

  constructor(gas: Gas, budget: Budget) {
    const kinds = crossingKinds(gas);
    this.gas = gas;
    this.budget = budget;
    this.rates = new Totals(gas.workspace, kinds);
    this.integrals = new Totals(gas.workspace, kinds.slice(0, -1));
    for (const { mesh } of gas.workspace.pieces) this.predicted[mesh.index] = new Float64Array(this.rates.rows(mesh).length);
  }

  /** After a stage's transport. A step applies the mean of the two stages' rates, and a predictor that is taken again replaces its own. */
  enter(stage: StageNumber, step: number): void {
    const { count } = this.gas.mixture;
    const width = count + 1;
    for (const { mesh, first, end } of this.gas.workspace.pieces) {
      const rates = this.rates.rows(mesh);
      const integrals = this.integrals.rows(mesh);
      const predicted = this.predicted[mesh.index];
      const crossed = (entry: number): number => 0.5 * step * (predicted[entry] + rates[entry]);
      if (stage === PREDICTOR) predicted.set(rates.subarray(first * width, end * width), first * width);
      for (let plane = first; plane < end && stage !== PREDICTOR; plane++) {
        for (let species = 0; species < count; species++) integrals[plane * count + species] += crossed(plane * width + species);
        this.budget.addConvected(mesh, plane, crossed(plane * width + count));
      }
      rates.fill(0, first * width, end * width);
    }
  }

  *state(): Iterable<StateItem> {
    for (const mesh of this.gas.workspace.meshes)
      yield { ...arrayItem('audit.crossings', mesh.index, this.integrals.rows(mesh)), isOptional: true };
  }
}

/** The rate of each species, and then that of enthalpy. */
export const crossingKinds = (gas: Gas): 'sum'[] => Array(gas.mixture.count + 1).fill('sum');
