// The energy and mass budgets. Kernels write rates for each plane; they are integrated in time with the weights of the scheme itself.
import { type Combination, type GridMesh, meanVolume, Totals } from '@firemesh/grid';
import type { Gas } from './gas.ts';
import { gatheredItem, numberItem, type StateItem } from './saving/items.ts';
import type { Ledger } from './simulation-types.ts';

/**
 * Sums over a plane's cells of rates per unit volume, each times its cell's `volumeWeight`.
 * The rate at which walls and particles release each species follows the last, and then the `laterColumns`.
 */
export const BUDGET = { heatRelease: 0, radiation: 1, pressureWork: 2, enthalpy: 3, convection: 4, conduction: 5, released: 6 } as const;

/** The heat from particles, if there are any; the enthalpy that diffuses from walls; and the fuel that each reaction burns. */
export function laterColumns({ mixture, transfers, burningRates }: Gas): Record<'particles' | 'diffusion' | 'burnt' | 'end', number> {
  const particles = BUDGET.released + mixture.count;
  const diffusion = particles + Number(transfers !== undefined);
  return { particles, diffusion, burnt: diffusion + 1, end: diffusion + 1 + burningRates.length };
}

export const budgetKinds = (gas: Gas): Combination[] => Array(laterColumns(gas).end).fill('sum');

export class Budget {
  /** The rates in the state that was constrained last. */
  readonly rates: Totals;
  readonly integrals: Totals;
  readonly columns: ReturnType<typeof laterColumns>;
  readonly width: number;
  private readonly gas: Gas;
  private readonly atStepStart: Float64Array[] = [];
  private duration = 0;

  constructor(gas: Gas) {
    this.gas = gas;
    this.columns = laterColumns(gas);
    this.width = this.columns.end;
    this.rates = new Totals(gas.workspace, budgetKinds(gas));
    this.integrals = new Totals(gas.workspace, budgetKinds(gas));
    for (const { mesh } of gas.workspace.pieces) this.atStepStart[mesh.index] = new Float64Array(this.rates.rows(mesh).length);
  }

  private forOwnRows(visit: (mesh: GridMesh, first: number, end: number) => void): void {
    for (const { mesh, first, end } of this.gas.workspace.pieces) visit(mesh, first * this.width, end * this.width);
  }

  /** Takes the enthalpy of the present state as the zero of its gain. */
  open(): void {
    this.forOwnRows((mesh, first, end) => {
      for (let entry = first + BUDGET.enthalpy; entry < end; entry += this.width)
        this.integrals.rows(mesh)[entry] = this.rates.rows(mesh)[entry];
    });
  }

  /** Clears the columns that walls add to. */
  clear(): void {
    this.forOwnRows((mesh, first, end) => this.rates.rows(mesh).fill(0, first, end));
  }

  beginStep(): void {
    this.forOwnRows((mesh, first, end) => this.atStepStart[mesh.index].set(this.rates.rows(mesh).subarray(first, end), first));
  }

  /** Once the predictor is accepted: a step applies the mean of the rates at its start and in the predicted state. */
  integrate(step: number): void {
    this.duration += step;
    this.forOwnRows((mesh, first, end) => {
      const [integrals, rates, before] = [this.integrals.rows(mesh), this.rates.rows(mesh), this.atStepStart[mesh.index]];
      for (let entry = first; entry < end; entry++) {
        if (entry % this.width !== BUDGET.enthalpy) integrals[entry] += 0.5 * step * (before[entry] + rates[entry]);
      }
    });
  }

  /** Adds enthalpy that a step has carried into a plane, weighted like the rates. */
  addConvected(mesh: GridMesh, plane: number, enthalpy: number): void {
    this.integrals.rows(mesh)[plane * this.width + BUDGET.convection] += enthalpy;
  }

  *state(): Iterable<StateItem> {
    yield numberItem(
      'budget.duration',
      () => this.duration,
      (value) => (this.duration = value),
    );
    const { diffusion } = this.columns;
    for (const mesh of this.gas.workspace.meshes) {
      const startsOf = (column: number): number[] => Array.from({ length: mesh.shape.cells[2] }, (_, plane) => plane * this.width + column);
      for (const name of ['rates', 'integrals'] as const) {
        const rows = this[name].rows(mesh);
        yield gatheredItem(`budget.${name}`, mesh.index, rows, startsOf(0), diffusion);
        yield { ...gatheredItem(`budget.${name}.later`, mesh.index, rows, startsOf(diffusion), this.width - diffusion), isOptional: true };
      }
    }
  }

  /** From a row of rates or integrals, the terms of `BUDGET_TERMS` but for the last. */
  heatsIn(row: readonly number[]): number[] {
    const { heatRelease, radiation, convection, conduction, pressureWork } = BUDGET;
    const { particles, diffusion } = this.columns;
    const terms = [heatRelease, radiation, convection, conduction, diffusion, pressureWork].map((column) => row[column]);
    return [...terms, this.gas.transfers ? row[particles] : 0];
  }

  ledger(mesh: GridMesh): Ledger {
    const [gained, now] = [this.integrals, this.rates].map((totals) => [...totals.ofMesh(mesh)].map((sum) => sum * meanVolume(mesh.shape)));
    const energy = [...this.heatsIn(gained), now[BUDGET.enthalpy] - gained[BUDGET.enthalpy]];
    return { duration: this.duration, energy, released: gained.slice(BUDGET.released, this.columns.particles) };
  }
}
