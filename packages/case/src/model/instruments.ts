import type { ANALYSER_QUANTITIES } from '../instruments/particle-catalogue.ts';
import type { Box, Orientation, Origin, Switch, Vector } from './basics.ts';
import type { Control, DrivenRamp, Trip } from './controls.ts';
import type { BoundaryOutput, Profile, Slice, Volumes } from './outputs.ts';
import type { Quantity, SpeciesChoice } from './quantities.ts';

export type SpatialStatistic =
  | 'MIN'
  | 'MAX'
  | 'MEAN'
  | 'VOLUME MEAN'
  | 'MASS MEAN'
  | 'VOLUME INTEGRAL'
  | 'MASS INTEGRAL'
  | 'AREA INTEGRAL'
  | 'SURFACE INTEGRAL'
  | 'VOLUME'
  | 'MASS'
  | 'AREA'
  | 'SURFACE AREA'
  | 'SUM'
  | `${'MINLOC' | 'MAXLOC' | 'CENTROID'} ${'X' | 'Y' | 'Z'}`;

export type TemporalStatistic =
  | 'TIME AVERAGE'
  | 'INSTANT VALUE'
  | 'SMOOTHED'
  | 'RUNNING AVERAGE'
  | 'TIME INTEGRAL'
  | 'MIN'
  | 'MAX'
  | 'MIN TIME'
  | 'MAX TIME'
  | 'RMS'
  | 'FAVRE AVERAGE'
  | 'FAVRE RMS'
  | 'COV'
  | 'CORRCOEF';

export interface Region {
  readonly box: Box;
  readonly statistic: SpatialStatistic;
  /** QUANTITY_RANGE: integrals leave out the places whose value lies beyond it. */
  readonly range: readonly [number, number];
}

/** A lag of `factor` times the gas speed (m/s) to the power `exponent`, in seconds. */
export interface Lag {
  readonly factor: number;
  readonly exponent: number;
}

export interface Bead {
  /** m */
  readonly diameter: number;
  /** s. If given, it fixes the diameter. */
  readonly timeConstant?: number;
  readonly emissivity: number;
  /** Density times specific heat, J/(m3 K). */
  readonly heatCapacity: number;
  /** W/(m2 K), if fixed. */
  readonly heatTransferCoefficient?: number;
  /** K */
  readonly initialTemperature: number;
}

/** A sampling hole of an aspiration detector. */
export interface Port {
  readonly position: Vector;
  readonly smoke: SpeciesChoice;
  /** kg/s, and the seconds that its gas takes to reach the detector. */
  readonly flowRate: number;
  readonly delay: number;
}

/** A phase Doppler analyser: (sum n D^m phi / sum n D^n)^(1/(m - n)), or sum n phi over its volume, in a sphere. */
export interface Analyser {
  readonly measure: (typeof ANALYSER_QUANTITIES)[keyof typeof ANALYSER_QUANTITIES];
  readonly of: string;
  readonly radius: number;
  readonly exponents: readonly [m: number, n: number];
  readonly isPerVolume: boolean;
  /** s: the times between which it takes the mean, if it does. */
  readonly window?: readonly [number, number];
}

/** How a device comes by its reading. */
export type Sensor =
  | { readonly kind: 'point' | 'interpolation' | 'dose' | 'clock' }
  /** The number of these devices whose state is true. */
  | { readonly kind: 'census'; readonly devices: readonly number[] }
  /** The clean air that bypasses the ports is in kg/s. */
  | { readonly kind: 'aspiration'; readonly ports: readonly Port[]; readonly bypass: number }
  | ({ readonly kind: 'region' } & Region)
  | { readonly kind: 'wallPoint'; readonly orientation: Orientation }
  | ({ readonly kind: 'wallRegion'; readonly surface?: number; readonly orientation?: Orientation } & Region)
  /** The particles in a box, of the kinds that the quantity names. */
  | ({ readonly kind: 'particleRegion' } & Region)
  /** A vertical line. */
  | { readonly kind: 'layer'; readonly box: Box }
  | { readonly kind: 'beam'; readonly from: Vector; readonly to: Vector }
  /** RTI in (m s)^0.5; C_FACTOR in (m/s)^0.5; K. */
  | {
      readonly kind: 'link';
      readonly responseTimeIndex: number;
      readonly conduction: number;
      readonly getsWet: boolean;
      readonly initialTemperature: number;
    }
  /** One of the particles of the INIT with this ID, from 0. */
  | { readonly kind: 'rider'; readonly cloud: string; readonly number: number }
  | ({ readonly kind: 'analyser' } & Analyser)
  /** The nozzles on a pipe. */
  | { readonly kind: 'pipe'; readonly pipe: number }
  /** The particles of a mesh. */
  | { readonly kind: 'headcount' }
  /** Heskestad's model has no lag at the entry. */
  | { readonly kind: 'smokeDetector'; readonly entry: Lag; readonly chamber: Lag }
  | { readonly kind: 'thermocouple'; readonly bead: Bead }
  /** An index into `Instruments.radiationProbes`. */
  | { readonly kind: 'radiationProbe'; readonly probe: number }
  /** In a duct, so many metres from its first node; or at a node, or between two. */
  | { readonly kind: 'duct'; readonly duct: number; readonly along: number }
  | { readonly kind: 'node'; readonly nodes: readonly number[] }
  | { readonly kind: 'control'; readonly control: number };

export interface HistogramRule {
  readonly bins: number;
  readonly limits: readonly [number, number];
  readonly cumulative: boolean;
  readonly normalised: boolean;
}

export interface Device {
  readonly id: string;
  readonly origin: Origin;
  readonly quantity: Quantity;
  readonly sensor: Sensor;
  readonly position: Vector;
  /** ORIENTATION, as a unit vector. */
  readonly direction: Vector;
  /** The ID of its PROP, the objects that Smokeview may draw for it, and their parameters. */
  readonly property?: string;
  readonly smokeview: { readonly objects: readonly string[]; readonly parameters: readonly string[] };
  /** The unit of its column, after statistics and conversion. */
  readonly unit: string;
  /** Whether it has a column in the device file. */
  readonly output: boolean;
  readonly temporal: TemporalStatistic;
  /** STATISTICS_START and STATISTICS_END (s). */
  readonly window: readonly [number, number];
  /** What is read beside it: QUANTITY2, or the density for Favre's statistics. */
  readonly partner?: Pick<Device, 'quantity' | 'sensor'>;
  /** TIME_PERIOD (s) and N_INTERVALS: the extreme is carried from the window over to so long a time. */
  readonly extrapolation?: { readonly period: number; readonly intervals: number };
  readonly histogram?: HistogramRule;
  readonly relative: boolean;
  readonly absolute: boolean;
  readonly conversion: { readonly factor: number; readonly addend: number };
  readonly smoothing: number;
  /** SMOOTHING_TIME (s), which takes the place of that factor. */
  readonly smoothingTime?: number;
  readonly trip?: Trip;
  readonly latch: boolean;
  readonly initialState: boolean;
  /** The reading stands still while one of these is true. */
  readonly frozenBy: readonly Switch[];
}

/** A column of the line or histogram file: fixed coordinates, or the devices whose statistics fill it. */
export type LineColumn = { readonly name: string; readonly unit: string } & (
  { readonly coordinates: readonly number[] } | { readonly devices: readonly number[] }
);

/** A small flat target in the gas, which faces along the unit vector `orientation`. */
export interface RadiationProbe {
  readonly position: Vector;
  readonly orientation: Vector;
  /** The full angle of the cone that it sees (rad), if less than pi. */
  readonly viewAngle?: number;
}

export interface Instruments {
  /** The points of lines are devices too, without a column in the device file. */
  readonly devices: readonly Device[];
  readonly controls: readonly Control[];
  readonly drivenRamps: readonly DrivenRamp[];
  /** EXTERNAL_FILENAME and DT_EXTERNAL (s), if a ramp or control needs them. */
  readonly external?: { readonly fileName: string; readonly interval: number };
  readonly lineColumns: readonly LineColumn[];
  readonly histogramColumns: readonly LineColumn[];
  readonly slices: readonly Slice[];
  readonly boundaries: readonly BoundaryOutput[];
  /** BNDF_DEFAULT: whether boundary files cover the sides of meshes. */
  readonly exteriorInBoundaryFile: boolean;
  readonly volumes: Volumes;
  readonly profiles: readonly Profile[];
  readonly radiationProbes: readonly RadiationProbe[];
  readonly particleMaps: readonly Quantity[];
  /** VISIBILITY_FACTOR and MAXIMUM_VISIBILITY (m). */
  readonly visibility: { readonly factor: number; readonly maximum: number };
}
