import { Totals } from '@firemesh/grid';
import type { Gas } from '../gas.ts';
import { arrayItem, type StateItem } from '../saving/items.ts';
import { PREDICTOR, type StageNumber } from '../stage.kernel.ts';

/**
 * The mass of each species that transport brings in through open boundaries, less what it takes out there or leaves on walls.
 * The kernels that move the mass add up its rates, weighted like those of the budget. Each thread keeps the rows of its own planes.
 */
export class Crossings {
  readonly rates: Totals;
  readonly integrals: Totals;
  private readonly gas: Gas;
  private readonly predicted: Float64Array[] = [];

  constructor(gas: Gas) {
    const kinds = crossingKinds(gas);
    this.gas = gas;
    this.rates = new Totals(gas.workspace, kinds);
    this.integrals = new Totals(gas.workspace, kinds);
    for (const { mesh } of gas.workspace.pieces) this.predicted[mesh.index] = new Float64Array(this.rates.rows(mesh).length);
  }

  /** After a stage's transport. A step applies the mean of the two stages' rates, and a predictor that is taken again replaces its own. */
  enter(stage: StageNumber, step: number): void {
    const width = this.gas.mixture.count;
    for (const { mesh, first, end } of this.gas.workspace.pieces) {
      const rates = this.rates.rows(mesh);
      const integrals = this.integrals.rows(mesh);
      const predicted = this.predicted[mesh.index];
      for (let entry = first * width; entry < end * width; entry++) {
        if (stage === PREDICTOR) predicted[entry] = rates[entry];
        else integrals[entry] += 0.5 * step * (predicted[entry] + rates[entry]);
        rates[entry] = 0;
      }
    }
  }

  *state(): Iterable<StateItem> {
    for (const mesh of this.gas.workspace.meshes)
      yield { ...arrayItem('audit.crossings', mesh.index, this.integrals.rows(mesh)), isOptional: true };
  }
}

export const crossingKinds = (gas: Gas): 'sum'[] => Array(gas.mixture.count).fill('sum');
