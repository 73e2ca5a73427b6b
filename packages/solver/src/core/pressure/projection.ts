import {
  awaitResults,
  collectivePass,
  type Level,
  LEVELS,
  otherLevel,
  type Passes,
  phase,
  Reduction,
  type Schedule,
} from '@firemesh/engine';
import { AXES, type Geometry, narrowest } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { createPoissonSolver, type PoissonSolver, type Preconditioner, type Tolerances } from '@firemesh/poisson';
import type { Gas } from '../gas/gas.ts';
import { baroclinicKernel, correctionKernel, MEASURE, MEASURE_KINDS, residualKernel } from './projection.kernel.ts';

/**
 * Bounds on the error in divergence times the step, which is the relative error that a step leaves in a cell's temperature. It is held
 * to a share of the case's own range of temperature, within a floor that depends on what the last digits cost.
 */
const ERROR = { share: 1e-4, ceiling: 1e-4, iterativeFloor: 1e-6, roundOff: { double: 1e-11, single: 1e-6 } } as const;
/**
 * A gas whose temperature departs from ambient by less than this share is isothermal. The solver's error would be all the temperature
 * and buoyancy that it has, so it is solved to round-off, and stays isothermal.
 */
const ISOTHERMAL = 1e-10;
/** For such a gas, and for a user who asks for round-off: a few units in the last place of a velocity. */
const LAST_DIGITS = { double: 2e-14, single: 1e-6 } as const;
/** The error in the net flow into any room or length of duct, over the mean flow through a cross-section of the domain. */
const FLOW_ERROR = 3e-4;
/** FDS's default PRESSURE_TOLERANCE times the square of the cell size (m2/s2). */
const BAROCLINIC_TOLERANCE = 20;
/** About the share of the baroclinic term's lag that a renewal leaves. */
const RENEWAL_GAIN = 0.5;
const ONE_ITERATION: Tolerances = { divergence: Infinity, flow: Infinity };
/** Each pass gains the digits of single precision, so more than these would gain nothing. */
const MOST_PASSES = 4;

/** Faces outside the bulk kernels that the potential corrects too. */
export interface Projected {
  project(level: Level, potentialOf: (mesh: number) => Address): Passes;
}

export interface ProjectionResult {
  readonly iterations: number;
  /** 1/s; NaN if the state is no longer physical. */
  readonly error: number;
  /** 1/s, as in `MEASURE`. That of the stream is the mean over the cells. */
  readonly crossingRate: number;
  readonly transportRate: number;
  readonly obliqueRate: number;
  readonly streamRate: number;
}

/** For a gas that does not move. */
export const AT_REST: ProjectionResult = { iterations: 0, error: 0, crossingRate: 0, transportRate: 0, obliqueRate: 0, streamRate: 0 };

/** Each ends with the measures of the velocity that it leaves. */
interface Schedules {
  /** Nothing but those, as before a solve. */
  readonly measure: Schedule;
  /** A solve and its correction; a renewal of the baroclinic term. */
  readonly correct: Schedule;
  readonly renew: Schedule;
}

/** Makes the velocity meet the divergence. */
export class Projection {
  private readonly gas: Gas;
  private readonly boundaries: readonly Projected[];
  private readonly chosen?: Preconditioner;
  private readonly measures: Reduction;
  private readonly before: ReturnType<typeof residualKernel>;
  private readonly after: ReturnType<typeof residualKernel>;
  private readonly correction: ReturnType<typeof correctionKernel>;
  private readonly baroclinic: ReturnType<typeof baroclinicKernel>;
  /** By the level of the velocity. */
  private readonly schedules: readonly Schedules[];
  /** What the next solve takes, and the iterations of all so far. */
  private readonly solve = { tolerances: ONE_ITERATION, span: Infinity, iterations: 0 };
  private readonly smallestCell: number;
  private readonly longestExtent: number;
  private readonly cellCount: number;
  private solver!: PoissonSolver;

  constructor(gas: Gas, boundaries: readonly Projected[], preconditioner?: Preconditioner) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.boundaries = boundaries;
    this.chosen = preconditioner ?? model.pressure.preconditioner;
    this.measures = new Reduction(workspace, 'residual', MEASURE_KINDS);
    this.before = residualKernel(gas, this.measures, false);
    this.after = residualKernel(gas, this.measures, true);
    this.correction = correctionKernel(gas);
    this.baroclinic = baroclinicKernel(gas);
    this.schedules = LEVELS.map((level) => this.schedulesAt(level));
    this.cellCount = workspace.domain.meshes.reduce((count, { shape: { cells } }) => count + cells[0] * cells[1] * cells[2], 0);
    this.smallestCell = Math.min(...workspace.domain.meshes.map(({ shape }) => narrowest(shape)));
    this.longestExtent = Math.max(
      ...AXES.map(
        (axis) => Math.max(...model.meshes.map(({ box }) => box.upper[axis])) - Math.min(...model.meshes.map(({ box }) => box.lower[axis])),
      ),
    );
  }

  get preconditioner(): Preconditioner {
    return this.solver.preconditioner;
  }

  setGeometry(geometry: () => Geometry): void {
    this.solver = createPoissonSolver({ model: this.gas.model, workspace: this.gas.workspace, geometry, preconditioner: this.chosen });
  }

  /** `span` is the time (s) over which the pressure acts. Infinity makes it an impulse, which leaves no pressure. */
  project(level: Level, span: number): ProjectionResult {
    const { solve, gas } = this;
    const { pressure } = gas.model;
    const { step } = gas.clock;
    const { measure, correct, renew } = this.schedules[level];
    const measures = this.measures.result;
    const allowedLag = span * (pressure.baroclinicTolerance ?? BAROCLINIC_TOLERANCE / this.smallestCell ** 2);
    measure.run();
    if (measures[MEASURE.temperatureRange] === Infinity) return { ...AT_REST, error: NaN, crossingRate: NaN };
    const tolerances = this.tolerances(measures, step);
    let passes = 0;
    let renewals = 1;
    // A solve that a renewal of the baroclinic term is likely to follow need not be finished.
    let isProvisional = measures[MEASURE.error] * step > 1;
    solve.span = span;
    solve.iterations = 0;
    while (Number.isFinite(measures[MEASURE.errorSum])) {
      solve.tolerances = isProvisional ? ONE_ITERATION : tolerances;
      correct.run();
      const lag = measures[MEASURE.baroclinicError] / allowedLag;
      isProvisional = lag * RENEWAL_GAIN > 1 && renewals + 1 < pressure.baroclinicIterations;
      if (lag > 1 && renewals++ < pressure.baroclinicIterations) renew.run();
      else if (measures[MEASURE.error] <= 1.5 * tolerances.divergence || ++passes === MOST_PASSES) break;
    }
    return this.resultOf(solve.iterations, measures[MEASURE.error]);
  }

  /** For a velocity that is not solved for: only how fast it crosses the cells. `surveyed` then gives that. */
  survey(level: Level): Passes {
    return this.measure(this.after, level);
  }

  surveyed(): ProjectionResult {
    return this.resultOf(0, 0);
  }

  private schedulesAt(level: Level): Schedules {
    const { solve } = this;
    const { scheduler } = this.gas;
    const potentialOf = (mesh: number): Address => this.solver.potential(mesh);
    const head = otherLevel(level);
    const schedule = (name: string, ...passes: Passes[]): Schedule => scheduler.schedule(name, phase('pressure', passes));
    const run = (): number => (solve.iterations += this.solver.solve(solve.tolerances).iterations);
    return {
      measure: schedule('measure the divergence', this.measure(this.before, level)),
      correct: schedule(
        'project',
        collectivePass({ name: 'pressure equation', run, endsWithBarrier: true }),
        scheduler.overCells(this.correction, ({ mesh }) => ({ level, head, potential: potentialOf(mesh.index), rate: 1 / solve.span })),
        this.boundaries.map((boundary) => boundary.project(level, potentialOf)),
        this.measure(this.after, level),
      ),
      renew: schedule(
        'renew the baroclinic term',
        scheduler.overCells(this.baroclinic, ({ mesh }) => ({ level, potential: potentialOf(mesh.index) })),
        this.measure(this.before, level),
      ),
    };
  }

  private measure(kernel: ReturnType<typeof residualKernel>, level: Level): Passes {
    return [
      this.gas.scheduler.overCells(kernel, ({ mesh: { index } }) => ({
        level,
        source: this.solver.source(index),
        potential: this.solver.potential(index),
      })),
      awaitResults(this.measures),
    ];
  }

  private resultOf(iterations: number, error: number): ProjectionResult {
    const measures = this.measures.result;
    return {
      iterations,
      error: Number.isFinite(measures[MEASURE.errorSum]) ? error : NaN,
      crossingRate: measures[MEASURE.crossingRate],
      transportRate: measures[MEASURE.transportRate],
      obliqueRate: measures[MEASURE.obliqueRate],
      streamRate: measures[MEASURE.streamRate] / this.cellCount,
    };
  }

  private tolerances(measures: Float64Array, step: number): Tolerances {
    const {
      model: { pressure, atmosphere },
      precision,
    } = this.gas;
    const range = measures[MEASURE.temperatureRange] / atmosphere.temperature;
    const toRoundOff = pressure.toRoundOff || range < ISOTHERMAL;
    const roundOff = (toRoundOff ? LAST_DIGITS : ERROR.roundOff)[precision];
    // The geometry chooses the transforms only where they are exact.
    const floor = this.preconditioner === 'fft' && !this.chosen ? roundOff : ERROR.iterativeFloor;
    const wanted = Math.min(ERROR.share * range, ERROR.ceiling);
    const given = ((pressure.velocityTolerance ?? Infinity) * step) / this.smallestCell;
    const error = toRoundOff ? roundOff : Math.max(Math.min(Math.max(wanted, floor), given), roundOff);
    const divergence = error / step;
    return {
      divergence,
      flow: Math.max((FLOW_ERROR * measures[MEASURE.motion]) / this.longestExtent, divergence * this.smallestCell ** 3),
    };
  }
}
