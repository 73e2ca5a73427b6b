import { type StateItem, wholeItem } from '@firemesh/engine';
import { BUDGET, type Budget } from '../core/budget/budget.ts';
import type { Gas } from '../core/gas/gas.ts';
import { hasReleases } from '../core/gas/sources.kernel.ts';
import type { Core } from '../core/model.ts';
import { type Extremes, extremesOf } from './bounds.ts';
import { type Accounts, closuresOf, exemptionOf } from './closures.ts';
import { findCell, strainedCell } from './diagnosis.ts';
import { STOCK } from './stock.kernel.ts';
import { Stocktaking } from './stocktaking.ts';
import type { AuditReport, Breach, Check } from './types.ts';

/** Steps between examinations. One costs about a fiftieth of a step. */
const INTERVAL = 10;

/** The numbers of a breach in a checkpoint. */
const BREACH_WIDTH = 7;

/** How far a closure misses, over its scale, or the value of an extreme. */
export const measureOf = (check: Check): number => ('scale' in check ? (check.found - check.expected) / check.scale : check.value);

/** A measure that is not a number fails. */
export function holds(check: Check): boolean {
  if ('scale' in check) return Math.abs(measureOf(check)) <= check.limit;
  const isUpper = check.kind === 'hottest' || check.kind === 'fastest';
  return check.limit === undefined || (isUpper ? check.value <= check.limit : check.value >= check.limit);
}

/**
 * A run's check on itself: see docs/audit.md. It reads the state and changes none of it. All threads of all ranks make the same calls,
 * between steps, and each keeps the same accounts.
 */
export class Audit {
  private readonly gas: Gas;
  private readonly budget: Budget;
  private readonly stocktaking: Stocktaking;
  /** Readings: the first, the sum of the changes that the geometry has made, and the greatest of each column so far. */
  private readonly first: Float64Array;
  private readonly displaced: Float64Array;
  private readonly greatest: Float64Array;
  /** The time of the first reading. */
  private readonly from = Float64Array.of(NaN);
  private report?: AuditReport;
  private breaches: readonly Breach[] = [];

  constructor(core: Core) {
    this.gas = core.gas;
    this.budget = core.budget;
    this.stocktaking = new Stocktaking(core);
    this.first = new Float64Array(this.stocktaking.columns.end);
    this.displaced = this.first.slice();
    this.greatest = this.first.slice();
  }

  /** Counts from the present state. */
  open(time: number): void {
    this.from[0] = time;
    this.first.set(this.stocktaking.read());
    this.greatest.set(this.first);
    this.displaced.fill(0);
  }

  /** For a change that opens or closes cells: their gas comes or goes with them. */
  allowFor(change: () => void): void {
    const before = this.stocktaking.read();
    change();
    const after = this.stocktaking.read();
    for (let column = STOCK.enthalpy; column < this.stocktaking.columns.budget; column++) {
      this.displaced[column] += after[column] - before[column];
    }
  }

  /** After each step. A run that goes on from a checkpoint with no audit starts one here, once all the rates that it adds up are known. */
  follow(steps: number, time: number): void {
    if (Number.isNaN(this.from[0])) this.open(time);
    else if (steps % INTERVAL === 0) this.examine(time);
  }

  /** The report of this moment, if there is one. At the `end` of a run there always is, unless the audit has yet to start. */
  reportAt(time: number, end: boolean): AuditReport | undefined {
    if (this.report?.time === time) return this.report;
    return end && !Number.isNaN(this.from[0]) ? this.examine(time) : undefined;
  }

  private examine(time: number): AuditReport {
    const { model, precision } = this.gas;
    const reading = this.stocktaking.read();
    reading.forEach((value, column) => (this.greatest[column] = Math.max(this.greatest[column], value)));
    const checks = [
      ...closuresOf(model, this.accountsOf(reading), precision),
      ...extremesOf(model, hasReleases(this.gas), this.extremes()),
    ];
    checks.forEach((check, index) => {
      if (holds(check) || this.breaches.some((breach) => breach.check === index)) return;
      this.breaches = [...this.breaches, { check: index, time, ...this.placeOf(check), value: measureOf(check) }];
    });
    this.report = { from: this.from[0], time, checks, breaches: this.breaches, exemption: exemptionOf(model)?.reason };
    return this.report;
  }

  /** A checkpoint that lacks these leaves the audit to be opened. */
  *state(): Iterable<StateItem> {
    for (const name of ['from', 'first', 'displaced', 'greatest'] as const)
      yield { ...wholeItem(`audit.${name}`, this[name]), isOptional: true };
    yield {
      name: 'audit.breaches',
      isOptional: true,
      save: () =>
        Float64Array.from(this.breaches.flatMap(({ check, time, value, mesh, position }) => [check, time, value, mesh, ...position])),
      load: (values) => {
        this.breaches = Array.from({ length: values.length / BREACH_WIDTH }, (_, index) => {
          const [check, time, value, mesh, x, y, z] = values.subarray(index * BREACH_WIDTH);
          return { check, time, mesh, position: [x, y, z], value };
        });
      },
    };
  }

  private accountsOf(reading: Float64Array): Accounts {
    const { first, displaced, budget } = this;
    const { columns } = this.stocktaking;
    const { count } = this.gas.mixture;
    const gained = reading.map((value, column) => value - first[column]);
    const run = (values: Float64Array, start: number, length = count): number[] => [...values.subarray(start, start + length)];
    const integrals = run(gained, columns.budget, budget.width);
    return {
      initial: run(first, STOCK.masses),
      held: run(reading, STOCK.masses),
      lacking: run(reading, STOCK.masses + count),
      released: run(gained, columns.budget + BUDGET.released),
      crossed: run(gained, columns.crossings),
      displaced: run(displaced, STOCK.masses),
      burnt: integrals.slice(budget.columns.burnt),
      heats: [...budget.heatsIn(integrals), displaced[STOCK.enthalpy]],
      enthalpyGain: gained[STOCK.enthalpy],
      heatCapacity: reading[STOCK.heatCapacity],
    };
  }

  private extremes(): Extremes {
    const { first, greatest } = this;
    const { walls } = this.stocktaking.columns;
    return {
      leastFraction: 0 - greatest[STOCK.leastFraction],
      coldest: -greatest[STOCK.coldest],
      hottest: greatest[STOCK.hottest],
      machNumber: greatest[STOCK.machNumber],
      leastPressure: -greatest[STOCK.leastPressure],
      mostPressure: greatest[STOCK.mostPressure],
      coldestGiven: -Math.max(first[STOCK.coldest], greatest[walls]),
      hottestGiven: Math.max(first[STOCK.hottest], greatest[walls + 1]),
    };
  }

  private placeOf({ kind }: Check): Pick<Breach, 'mesh' | 'position'> {
    const { gas } = this;
    if (kind === 'coldest' || kind === 'hottest') {
      return findCell(gas, (mesh) => {
        const temperatures = gas.values(gas.temperature, mesh);
        return (cell) => (kind === 'hottest' ? temperatures[cell] : -temperatures[cell]);
      });
    }
    if (kind === 'fastest') {
      return findCell(gas, (mesh) => {
        const components = mesh.shape.axes.map((axis) => gas.values(gas.current.velocity[axis], mesh));
        return (cell) => Math.hypot(...components.map((values) => values[cell]));
      });
    }
    if (kind !== 'leastFraction') return strainedCell(gas);
    return findCell(gas, (mesh) => {
      const densities = gas.values(gas.density, mesh);
      const partials = gas.current.partialDensities.map((field) => gas.values(field, mesh));
      return (cell) => -Math.min(...partials.map((values) => values[cell])) / densities[cell];
    });
  }
}
