import {
  awaitResults,
  collectivePass,
  type Level,
  LEVELS,
  otherLevel,
  type Pass,
  type Passes,
  phase,
  Reduction,
  type Schedule,
  type StateItem,
} from '@firemesh/engine';
import { AXES, type Geometry, narrowest, type Piece } from '@firemesh/grid';
import type { Address } from '@firemesh/kernel';
import { createPoissonSolver, type PoissonSolver, type Preconditioner, type Tolerances } from '@firemesh/poisson';
import type { Gas } from '../gas/gas.ts';
import { gainKernel, renewalKernel } from './baroclinic.kernel.ts';
import { correctionKernel, MEASURE, MEASURE_KINDS, residualKernel } from './projection.kernel.ts';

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
/** About the share of the baroclinic term's lag that a renewal leaves. A baseline is given up if it does no better than none. */
const LAG_LEFT = { withBaseline: 0.15, without: 0.5 } as const;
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

/** Where a projection stands. */
interface Solve {
  /** s */
  span: number;
  /** Absent until the first solve has asked for them. */
  tolerances?: Tolerances;
  /** False if a cell has lost all its gas. */
  isPhysical: boolean;
  isProvisional: boolean;
  /** Of the last potential (m2/s), as in baroclinic.kernel.ts. */
  baseline: number;
  /** Of all solves so far. */
  iterations: number;
}

/** Each ends by measuring the velocity that it leaves. Measures that a solve follows are summed in its first round. */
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
  private readonly renewal: ReturnType<typeof renewalKernel>;
  private readonly gain: ReturnType<typeof gainKernel>;
  /** By level: the baroclinic term's lag after the first solve of the last projection, over what is allowed. */
  private readonly firstLags = new Float64Array(LEVELS.length);
  /** By the level of the velocity. */
  private readonly schedules: readonly Schedules[];
  private readonly solve: Solve = { span: Infinity, isPhysical: true, isProvisional: false, baseline: 0, iterations: 0 };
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
    this.renewal = renewalKernel(gas);
    this.gain = gainKernel(gas);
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

  /** Whether one pass solves the equation. The geometry chooses the transforms only where they are exact. */
  private get isDirect(): boolean {
    return this.preconditioner === 'fft' && !this.chosen;
  }

  setGeometry(geometry: () => Geometry): void {
    const { model, workspace } = this.gas;
    this.solver = createPoissonSolver({ model, workspace, geometry, preconditioner: this.chosen, passengers: [this.measures] });
  }

  /** `span` is the time (s) over which the pressure acts. Infinity makes it an impulse, which leaves no pressure. */
  project(level: Level, span: number): ProjectionResult {
    const { solve, firstLags } = this;
    const { pressure } = this.gas.model;
    const { measure, correct, renew } = this.schedules[level];
    const measures = this.measures.result;
    const allowedLag = span * (pressure.baroclinicTolerance ?? BAROCLINIC_TOLERANCE / this.smallestCell ** 2);
    let passes = 0;
    let renewals = 1;
    let lastLag = Infinity;
    let hasBaseline = true;
    solve.span = span;
    solve.iterations = 0;
    solve.tolerances = undefined;
    // A solve that a renewal of the baroclinic term is likely to follow need not be finished.
    solve.isProvisional = span < Infinity && firstLags[level] > 1 && pressure.baroclinicIterations > 1;
    measure.run();
    for (let isFirst = true; ; isFirst = false) {
      correct.run();
      if (!solve.isPhysical) return { ...AT_REST, error: NaN, crossingRate: NaN };
      if (!Number.isFinite(measures[MEASURE.errorSum])) break;
      const lag = measures[MEASURE.baroclinicError] / allowedLag;
      if (isFirst && span < Infinity) firstLags[level] = lag;
      const isFinished = !solve.isProvisional || this.isDirect;
      hasBaseline &&= measures[MEASURE.openGain] < LAG_LEFT.without && lag < LAG_LEFT.without * lastLag;
      lastLag = lag;
      solve.isProvisional = lag * LAG_LEFT[hasBaseline ? 'withBaseline' : 'without'] > 1 && renewals + 1 < pressure.baroclinicIterations;
      if (lag > 1 && renewals++ < pressure.baroclinicIterations) {
        solve.baseline = hasBaseline ? measures[MEASURE.baselineMoment] / measures[MEASURE.baselineWeight] || 0 : 0;
        renew.run();
      } else if (isFinished && (measures[MEASURE.error] <= 1.5 * solve.tolerances!.divergence || ++passes === MOST_PASSES)) break;
    }
    return this.resultOf(solve.iterations, measures[MEASURE.error]);
  }

  *state(): Iterable<StateItem> {
    const { firstLags } = this;
    yield { name: 'pressure.firstLags', isOptional: true, save: () => firstLags.slice(), load: (values) => firstLags.set(values) };
  }

  /** For a velocity that is not solved for: only how fast it crosses the cells. `surveyed` then gives that. */
  survey(level: Level): Passes {
    return [this.measure(this.after, level), awaitResults(this.measures)];
  }

  surveyed(): ProjectionResult {
    return this.resultOf(0, 0);
  }

  private schedulesAt(level: Level): Schedules {
    const { solve } = this;
    const { gas } = this;
    const { scheduler } = gas;
    const potentialOf = (mesh: number): Address => this.solver.potential(mesh);
    const head = otherLevel(level);
    const given = ({ mesh }: Piece) => ({
      level,
      head,
      potential: potentialOf(mesh.index),
      rate: 1 / solve.span,
      baseline: solve.baseline,
    });
    const schedule = (name: string, ...passes: Passes[]): Schedule => scheduler.schedule(name, phase('pressure', passes));
    const wanted = (): Tolerances => this.nextTolerances();
    const run = (): number => (solve.iterations += this.solver.solve(wanted).iterations);
    const projectBoundaries = (): Passes => this.boundaries.map((boundary) => boundary.project(level, potentialOf));
    return {
      measure: schedule('measure the divergence', this.measure(this.before, level)),
      correct: schedule(
        'project',
        collectivePass({ name: 'pressure equation', run, endsWithBarrier: true }),
        scheduler.overCells(this.correction, given),
        projectBoundaries(),
        this.measure(this.after, level),
        scheduler.awaitResultsAndGhosts(this.measures),
      ),
      renew: schedule(
        'renew the baroclinic term',
        scheduler.overCells(this.renewal, given),
        scheduler.overCells(this.gain, given),
        projectBoundaries(),
        this.measure(this.before, level),
      ),
    };
  }

  private measure(kernel: ReturnType<typeof residualKernel>, level: Level): Pass {
    return this.gas.scheduler.overCells(kernel, ({ mesh: { index } }) => ({
      level,
      source: this.solver.source(index),
      potential: this.solver.potential(index),
    }));
  }

  /** For the solver, whose first round has brought the measures. Those of the first solve hold for all of a projection. */
  private nextTolerances(): Tolerances {
    const { solve } = this;
    const measures = this.measures.result;
    if (!solve.tolerances) {
      solve.isPhysical = measures[MEASURE.temperatureRange] !== Infinity;
      solve.tolerances = this.tolerances(measures, this.gas.clock.step);
    }
    return solve.isProvisional || !solve.isPhysical ? ONE_ITERATION : solve.tolerances;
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
    const floor = this.isDirect ? roundOff : ERROR.iterativeFloor;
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
