import { AXES, type Geometry, narrowest, Totals } from '@firemesh/grid';
import { createPoissonSolver, type PoissonSolver, type Preconditioner, type Tolerances } from '@firemesh/poisson';
import type { Gas, PieceKernel } from '../gas.ts';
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
  project(level: number, potentialOf: (mesh: number) => number): void;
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

/** Makes the velocity meet the divergence. */
export class Projection {
  private readonly gas: Gas;
  private readonly boundaries: readonly Projected[];
  private readonly chosen?: Preconditioner;
  private readonly totals: Totals;
  private readonly kernels: Readonly<Record<'first' | 'later' | 'correct' | 'baroclinic', PieceKernel>>;
  private readonly smallestCell: number;
  private readonly longestExtent: number;
  private readonly cellCount: number;
  private solver!: PoissonSolver;

  constructor(gas: Gas, boundaries: readonly Projected[], preconditioner?: Preconditioner) {
    const { model, workspace } = gas;
    this.gas = gas;
    this.boundaries = boundaries;
    this.chosen = preconditioner ?? model.pressure.preconditioner;
    this.totals = new Totals(workspace, MEASURE_KINDS);
    this.kernels = {
      first: residualKernel(gas, false),
      later: residualKernel(gas, true),
      correct: correctionKernel(gas),
      baroclinic: baroclinicKernel(gas),
    };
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
  project(level: number, step: number, span: number): ProjectionResult {
    const { pressure } = this.gas.model;
    const { rota, workspace } = this.gas;
    const potentialOf = (mesh: number): number => this.solver.potential(mesh);
    const allowedLag = span * (pressure.baroclinicTolerance ?? BAROCLINIC_TOLERANCE / this.smallestCell ** 2);
    let measures = this.measure(this.kernels.first, level);
    if (measures[MEASURE.temperatureRange] === Infinity) return { ...AT_REST, error: NaN, crossingRate: NaN };
    const tolerances = this.tolerances(measures, step);
    let [iterations, passes, renewals] = [0, 0, 1];
    // A solve that a renewal of the baroclinic term is likely to follow need not be finished.
    let provisional = measures[MEASURE.error] * step > 1;
    while (Number.isFinite(measures[MEASURE.errorSum])) {
      iterations += this.solver.solve(provisional ? ONE_ITERATION : tolerances).iterations;
      rota.run((turn) => this.kernels.correct(turn, level, potentialOf(turn.mesh.index), 1 / span));
      for (const boundary of this.boundaries) boundary.project(level, potentialOf);
      workspace.team.barrier();
      measures = this.measure(this.kernels.later, level);
      const lag = measures[MEASURE.baroclinicError] / allowedLag;
      provisional = lag * RENEWAL_GAIN > 1 && renewals + 1 < pressure.baroclinicIterations;
      if (lag > 1 && renewals++ < pressure.baroclinicIterations) {
        rota.run((turn) => this.kernels.baroclinic(turn, level, potentialOf(turn.mesh.index)));
        measures = this.measure(this.kernels.first, level);
      } else if (measures[MEASURE.error] <= 1.5 * tolerances.divergence || ++passes === MOST_PASSES) {
        break;
      }
    }
    const error = Number.isFinite(measures[MEASURE.errorSum]) ? measures[MEASURE.error] : NaN;
    return { iterations, error, ...this.ratesOf(measures) };
  }

  /** For a velocity that is not solved for: only how fast it crosses the cells. */
  survey(level: number): ProjectionResult {
    this.gas.workspace.team.barrier();
    const measures = this.measure(this.kernels.later, level);
    return { iterations: 0, error: Number.isFinite(measures[MEASURE.errorSum]) ? 0 : NaN, ...this.ratesOf(measures) };
  }

  private ratesOf(measures: Float64Array): Omit<ProjectionResult, 'iterations' | 'error'> {
    return {
      crossingRate: measures[MEASURE.crossingRate],
      transportRate: measures[MEASURE.transportRate],
      obliqueRate: measures[MEASURE.obliqueRate],
      streamRate: measures[MEASURE.streamRate] / this.cellCount,
    };
  }

  private measure(kernel: PieceKernel, level: number): Float64Array {
    this.gas.rota.run((turn) => {
      const { index } = turn.mesh;
      kernel(turn, level, this.solver.source(index), this.solver.potential(index), this.totals.address(turn.mesh));
    });
    return this.totals.combine();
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
