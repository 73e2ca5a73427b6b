import type { Vector } from './basics.ts';

export interface Timing {
  readonly begin: number;
  readonly end: number;
  /** The first step (s of flow time): DT, or FDS's estimate from the cell size and the domain's height. */
  readonly firstStep: number;
  /** RESTRICT_TIME_STEP: no step is longer than the first. */
  readonly restrictStep: boolean;
  readonly lockStep: boolean;
  /** LIMITING_DT_RATIO: a step shorter than this share of the first is an instability. */
  readonly limitingStepRatio: number;
  /** TIME_SHRINK_FACTOR: seconds on the user's clock, and inside solids, for each second of flow. */
  readonly shrinkFactor: number;
  /** WALL_INCREMENT: steps between updates of conduction. */
  readonly wallIncrement: number;
}

export interface Atmosphere {
  /** K */
  readonly temperature: number;
  /** Pa at z = 0. */
  readonly pressure: number;
  readonly gravity: Vector;
  readonly stratified: boolean;
}

export interface FlowSettings {
  readonly mode: 'VLES' | 'LES' | 'DNS';
  readonly limiter: 'superbee' | 'charm' | 'central' | 'godunov' | 'minmod';
  readonly nearWallViscosity: 'wale' | 'deardorff';
  readonly deardorffConstant: number;
  readonly waleConstant: number;
  /** Turbulent Prandtl and Schmidt numbers. */
  readonly prandtl: number;
  readonly schmidt: number;
  /** The ratio of specific heats, GAMMA. */
  readonly gamma: number;
  readonly baroclinic: boolean;
  readonly velocityNorm: 0 | 1 | 2 | 3;
  /** The step is kept between these Courant and von Neumann numbers; the latter are absent under CHECK_VN=F. */
  readonly courant: readonly [number, number];
  readonly vonNeumann?: readonly [number, number];
  /** NOISE_VELOCITY (m/s); 0 without noise. */
  readonly noise: number;
  /** U0, V0, W0 (m/s). */
  readonly initialVelocity: Vector;
  /** The axes along which the domain wraps round. */
  readonly periodic: readonly [boolean, boolean, boolean];
  /** PERIODIC_TEST=1: start from the exact Navier-Stokes solution of the FDS Verification Guide. */
  readonly exactSolution: boolean;
  /** SOLID_PHASE_ONLY: the gas keeps its first state. */
  readonly solidPhaseOnly: boolean;
}

export interface PressureSettings {
  /** Absent where the geometry is to choose. */
  readonly preconditioner?: 'fft' | 'multigrid';
  /** ULMAT, GLMAT or UGLMAT: iterate to round-off. */
  readonly toRoundOff: boolean;
  /** VELOCITY_TOLERANCE (m/s). */
  readonly velocityTolerance?: number;
  /** PRESSURE_TOLERANCE (1/s2), on the lag of the baroclinic term. */
  readonly baroclinicTolerance?: number;
  /** MAX_PRESSURE_ITERATIONS: how often that term may be renewed in one stage. */
  readonly baroclinicIterations: number;
  /** PRESSURE_RELAX_TIME (s). */
  readonly relaxationTime: number;
}

export interface RadiationSettings {
  /** Without it, the radiative fraction of the heat release is simply lost. */
  readonly enabled: boolean;
  readonly angles: number;
  readonly stepIncrement: number;
  readonly angleIncrement: number;
  /** RADIATION_ITERATIONS and INITIAL_RADIATION_ITERATIONS. */
  readonly iterations: number;
  readonly initialIterations: number;
  /** KAPPA0 (1/m): a fixed absorption coefficient. */
  readonly absorption?: number;
  /** QR_CLIP (W/m3): cells that should radiate more than this are flame. */
  readonly flameThreshold: number;
  /** C_MIN and C_MAX. */
  readonly correctionRange: readonly [number, number];
}
