// The energy and mass budgets. Kernels write rates for each plane; they are integrated in time with the weights of the scheme itself.
import { type Combination, type GridMesh, meanVolume, Totals } from '@firemesh/grid';
import type { Gas } from './gas.ts';
import { arrayItem, numberItem, type StateItem } from './saving/items.ts';
import type { Ledger } from './simulation-types.ts';

/**
 * Sums over a plane's cells of rates per unit volume, each times its cell's `volumeWeight`.
 * The rate at which walls and particles release each species follows the last, and then the heat from particles if there are any.
 */
export const BUDGET = { heatRelease: 0, radiation: 1, pressureWork: 2, enthalpy: 3, convection: 4, conduction: 5, released: 6 } as const;

export const budgetKinds = (gas: Gas): Combination[] =>
  Array(BUDGET.released + gas.mixture.count + Number(gas.transfers !== undefined)).fill('sum');

export class Budget {
  /** The rates in the state that was constrained last. */
  readonly rates: Totals;
  private readonly gas: Gas;
  private readonly width: number;
  private readonly integrals: Totals;
  private readonly atStepStart: Float64Array[] = [];
  private duration = 0;

  constructor(gas: Gas) {
    this.gas = gas;
    this.width = budgetKinds(gas).length;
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

  *state(): Iterable<StateItem> {
    yield numberItem(
      'budget.duration',
      () => this.duration,
      (value) => (this.duration = value),
    );
    for (const mesh of this.gas.workspace.meshes) {
      yield arrayItem('budget.rates', mesh.index, this.rates.rows(mesh));
      yield arrayItem('budget.integrals', mesh.index, this.integrals.rows(mesh));
    }
  }

  ledger(mesh: GridMesh): Ledger {
    const [gained, now] = [this.integrals, this.rates].map((totals) => [...totals.ofMesh(mesh)].map((sum) => sum * meanVolume(mesh.shape)));
    const { heatRelease, radiation, convection, conduction, pressureWork, enthalpy, released } = BUDGET;
    // Diffusion carries no enthalpy out of the domain but at walls, where it is part of the convected flux.
    const end = released + this.gas.mixture.count;
    const energy = [
      gained[heatRelease],
      gained[radiation],
      gained[convection],
      gained[conduction],
      0,
      gained[pressureWork],
      gained[end] ?? 0,
    ];
    return { duration: this.duration, energy: [...energy, now[enthalpy] - gained[enthalpy]], released: gained.slice(released, end) };
  }
}
