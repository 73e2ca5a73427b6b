import { arrayItem, hostPass, type Pass, Reduction, type StateItem } from '@firemesh/engine';
import type { Piece } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import type { Stage } from '../gas/stage.kernel.ts';
import type { Budget } from './budget.ts';

/**
 * The mass of each species that transport brings in through open boundaries, less what it takes out there or leaves on walls.
 * The enthalpy that it carries through open boundaries goes to the budget, which cannot know it before the velocity is projected.
 * The kernels that move the mass add up its rates, weighted like those of the budget. Each thread keeps the rows of its own planes.
 */
export class Crossings {
  /** The rate of each species, and then that of enthalpy. */
  readonly rates: Reduction;
  readonly integrals: Reduction;
  private readonly gas: Gas;
  private readonly budget: Budget;
  private readonly predicted: Float64Array[] = [];

  constructor(gas: Gas, budget: Budget) {
    const { workspace, mixture } = gas;
    this.gas = gas;
    this.budget = budget;
    this.rates = new Reduction(workspace, 'crossings.rates', Array(mixture.count + 1).fill('sum'));
    this.integrals = new Reduction(workspace, 'crossings.integrals', Array(mixture.count).fill('sum'));
    for (const { mesh } of workspace.pieces) this.predicted[mesh.index] = new Float64Array(this.rates.rows(mesh).length);
  }

  /** After a stage's transport. A step applies the mean of the two stages' rates, and a predictor that is taken again replaces its own. */
  enter(stage: Stage): Pass {
    const run = (): void => {
      for (const piece of this.gas.workspace.pieces) {
        if (stage.isCorrector) this.integrate(piece, stage.step);
        else this.keep(piece);
      }
      this.rates.clear();
    };
    return hostPass({
      name: 'count what has crossed',
      division: 'planes',
      writes: [this.rates, this.integrals, this.budget.integrals],
      run,
    });
  }

  *state(): Iterable<StateItem> {
    for (const mesh of this.gas.workspace.meshes) {
      yield { ...arrayItem('audit.crossings', mesh.index, this.integrals.rows(mesh)), isOptional: true };
    }
  }

  private keep({ mesh, first, end }: Piece): void {
    const width = this.rates.kinds.length;
    this.predicted[mesh.index].set(this.rates.rows(mesh).subarray(first * width, end * width), first * width);
  }

  private integrate({ mesh, first, end }: Piece, step: number): void {
    const { count } = this.gas.mixture;
    const rates = this.rates.rows(mesh);
    const integrals = this.integrals.rows(mesh);
    const predicted = this.predicted[mesh.index];
    for (let plane = first; plane < end; plane++) {
      const crossed = (column: number): number =>
        0.5 * step * (predicted[plane * (count + 1) + column] + rates[plane * (count + 1) + column]);
      for (let species = 0; species < count; species++) integrals[plane * count + species] += crossed(species);
      this.budget.addConvected(mesh, plane, crossed(count));
    }
  }
}
