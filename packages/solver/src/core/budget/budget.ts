// The energy and mass budgets. Kernels write rates for each plane; they are integrated in time with the weights of the scheme itself.
import { gatheredItem, hostPass, type Pass, type Passes, propertyItem, Reduction, type StateItem } from '@firemesh/engine';
import { type GridMesh, meanVolume } from '@firemesh/grid';
import type { Gas } from '../gas/gas.ts';
import { hasReleases } from '../gas/sources.kernel.ts';

/**
 * Sums over a plane's cells of rates per unit volume, each times its cell's `volumeWeight`.
 * The rate at which walls and particles release each species follows the last, and then the `LaterColumns`.
 */
export const BUDGET = { heatRelease: 0, radiation: 1, pressureWork: 2, enthalpy: 3, convection: 4, conduction: 5, released: 6 } as const;

/** The heat from particles, if there are any; the enthalpy that diffuses from walls; and the fuel that each reaction burns. */
type LaterColumns = Readonly<Record<'particles' | 'diffusion' | 'burnt', number>>;

/** The terms of the energy budget, named as in FDS's heat release file. */
export const BUDGET_TERMS = ['HRR', 'Q_RADI', 'Q_CONV', 'Q_COND', 'Q_DIFF', 'Q_PRES', 'Q_PART', 'Q_ENTH'] as const;

/** What one mesh has gained since the run began. A rate is the difference of two ledgers over that of their `duration`s. */
export interface Ledger {
  /** Flow time (s). */
  readonly duration: number;
  /** J, in the order of BUDGET_TERMS. Q_ENTH is the gain in sensible enthalpy, which the other terms should add up to. */
  readonly energy: readonly number[];
  /** kg of each tracked species that solid surfaces and particles have given off. */
  readonly released: readonly number[];
}

/** Each thread keeps the rows of its own planes. */
export class Budget {
  /** The rates in the state that was constrained last. */
  readonly rates: Reduction;
  readonly integrals: Reduction;
  readonly columns: LaterColumns;
  readonly width: number;
  private readonly gas: Gas;
  private readonly atStepStart: Float64Array[] = [];
  /** s of flow time since the run began. */
  duration = 0;

  constructor(gas: Gas) {
    const particles = BUDGET.released + gas.mixture.count;
    const diffusion = particles + Number(hasReleases(gas));
    this.gas = gas;
    this.columns = { particles, diffusion, burnt: diffusion + 1 };
    this.width = this.columns.burnt + (gas.model.combustion?.reactions.length ?? 0);
    this.rates = new Reduction(gas.workspace, 'budget.rates', Array(this.width).fill('sum'));
    this.integrals = new Reduction(gas.workspace, 'budget.integrals', this.rates.kinds);
    for (const { mesh } of gas.workspace.pieces) this.atStepStart[mesh.index] = new Float64Array(this.rates.rows(mesh).length);
  }

  /** Takes the enthalpy of the present state as the zero of its gain. */
  open(): Pass {
    return this.overRows('open the budget', (mesh, first, end) => {
      const integrals = this.integrals.rows(mesh);
      const rates = this.rates.rows(mesh);
      for (let entry = first + BUDGET.enthalpy; entry < end; entry += this.width) integrals[entry] = rates[entry];
    });
  }

  /** Before the kernels of a constraint add to the rates. */
  clear(): Pass {
    return this.overRows('clear the budget', (mesh, first, end) => this.rates.rows(mesh).fill(0, first, end));
  }

  beginStep(): Pass {
    return this.overRows('keep the rates of the budget', (mesh, first, end) => {
      this.atStepStart[mesh.index].set(this.rates.rows(mesh).subarray(first, end), first);
    });
  }

  /** Once the predictor is accepted: a step applies the mean of the rates at its start and in the predicted state. */
  integrate(): Passes {
    const { clock } = this.gas;
    return [
      hostPass({ name: '', division: 'planes', run: () => (this.duration += clock.step) }),
      this.overRows('integrate the budget', (mesh, first, end) => {
        const integrals = this.integrals.rows(mesh);
        const rates = this.rates.rows(mesh);
        const before = this.atStepStart[mesh.index];
        for (let entry = first; entry < end; entry++) {
          if (entry % this.width !== BUDGET.enthalpy) integrals[entry] += 0.5 * clock.step * (before[entry] + rates[entry]);
        }
      }),
    ];
  }

  /** Adds enthalpy that a step has carried into a plane, weighted like the rates. */
  addConvected(mesh: GridMesh, plane: number, enthalpy: number): void {
    this.integrals.rows(mesh)[plane * this.width + BUDGET.convection] += enthalpy;
  }

  *state(): Iterable<StateItem> {
    yield propertyItem('budget.duration', this, 'duration');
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
    return [...terms, hasReleases(this.gas) ? row[particles] : 0];
  }

  ledger(mesh: GridMesh): Ledger {
    const totalsOf = (reduction: Reduction): number[] => [...reduction.ofMesh(mesh)].map((sum) => sum * meanVolume(mesh.shape));
    const gained = totalsOf(this.integrals);
    const energy = [...this.heatsIn(gained), totalsOf(this.rates)[BUDGET.enthalpy] - gained[BUDGET.enthalpy]];
    return { duration: this.duration, energy, released: gained.slice(BUDGET.released, this.columns.particles) };
  }

  private overRows(name: string, visit: (mesh: GridMesh, first: number, end: number) => void): Pass {
    const run = (): void => {
      for (const { mesh, first, end } of this.gas.workspace.pieces) visit(mesh, first * this.width, end * this.width);
    };
    return hostPass({ name, division: 'planes', writes: [this.rates, this.integrals], run });
  }
}
