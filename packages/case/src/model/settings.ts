import type { Orientation } from './basics.ts';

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

/** The fields of the FDS Verification Guide that PERIODIC_TEST starts from. */
export type StartField = 'navierStokes' | 'pulsation' | 'compressionWave' | 'vortex' | 'densityWave' | 'manufactured';

/** kg/m3 of the two gases of the manufactured solution. */
export const MANUFACTURED_DENSITIES = [5, 1] as const;

export interface FlowSettings {
  readonly mode: 'VLES' | 'LES' | 'DNS';
  readonly limiter: 'superbee' | 'charm' | 'central' | 'godunov' | 'minmod' | 'mp5';
  /** The model of the eddy viscosity away from walls, and its width: fixed (m), or the mean or the largest of a cell's sides. */
  readonly closure: 'deardorff' | 'smagorinsky' | 'dynamic' | 'vreman' | 'wale';
  readonly filterWidth: number | 'mean' | 'largest';
  readonly deardorffConstant: number;
  readonly smagorinskyConstant: number;
  readonly vremanConstant: number;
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
  /** CHECK_HT: the velocity scale of the heat flux at walls limits the step too. */
  readonly checksHeatTransfer: boolean;
  /** NOISE_VELOCITY (m/s); 0 without noise. */
  readonly noise: number;
  /** RND_SEED: it changes every random number. */
  readonly seed: number;
  /** The axes along which the domain wraps round. */
  readonly periodic: readonly [boolean, boolean, boolean];
  /** The periodic ends through which ambient gas enters, each by its inward normal. */
  readonly freshEnds: readonly Orientation[];
  readonly startField?: StartField;
  /** The velocity is given, and not solved for. */
  readonly frozen: boolean;
  /** SOLID_PHASE_ONLY: the gas keeps its first state. */
  readonly solidPhaseOnly: boolean;
}

export interface Limits {
  readonly lowest?: number;
  readonly highest?: number;
}

/** The limits that &CLIP gives. Without them nothing is clipped. */
export interface Bounds {
  /** kg/m3, of the gas. */
  readonly density: Limits;
  /** K, of solids and droplets. As in FDS, the temperature of the gas follows from its density alone. */
  readonly solidTemperature: Limits;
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
  /** The limits of wide bands are rising wavenumbers (1/cm). */
  readonly spectrum: { readonly kind: 'grey' | 'greyGases' } | { readonly kind: 'wideBands'; readonly limits: readonly number[] };
  /** PATH_LENGTH (m) and RADTMP (K): the path and the black source for which the grey coefficient holds. */
  readonly pathLength: number;
  readonly sourceTemperature: number;
  /** QR_CLIP (W/m3): cells that should radiate more than this are flame. */
  readonly flameThreshold: number;
  /** C_MIN and C_MAX. */
  readonly correctionRange: readonly [number, number];
}
