// What a device or an output file shows.
import type { DEPTH_QUANTITIES, GAS_QUANTITIES, WALL_QUANTITIES } from '../instruments/catalogue.ts';
import type { Axis, Vector } from './basics.ts';

export type GasQuantityName = keyof typeof GAS_QUANTITIES;
export type WallQuantityName = keyof typeof WALL_QUANTITIES;
export type DepthQuantityName = keyof typeof DEPTH_QUANTITIES;

// The readings of devices, and so their setpoints and ranges, are in the units that FDS prints (C, kW/m2, ...), not in SI.

/** A chemical species, or a tracked mixture. The index is into the list of that kind in `Case.gases`. */
export interface SpeciesChoice {
  readonly kind: 'primitive' | 'tracked';
  readonly index: number;
}

/** A heat flux gauge, or the plate of a thermometer. */
export interface Gauge {
  /** K */
  readonly temperature: number;
  readonly emissivity: number;
  /** W/(m2 K), if fixed. */
  readonly heatTransferCoefficient?: number;
}

/** What a quantity needs beside its name. Two quantities with equal options are the same function of a place. */
export interface QuantityOptions {
  readonly species?: SpeciesChoice;
  /** The kinds of particles that count, and the quantity's place in `Instruments.particleMaps`. */
  readonly kinds?: readonly number[];
  readonly map?: number;
  /** REAC_ID, as an index. */
  readonly reaction?: number;
  /** Fractions are of the gas without its water vapour. */
  readonly dry?: boolean;
  /** VELO_INDEX: the speed takes the sign of this component, or the opposite if it is reversed. */
  readonly signAxis?: Axis;
  readonly isReversed?: boolean;
  /** A unit vector. */
  readonly direction?: Vector;
  /** m from the front of a solid, or from its back if negative. */
  readonly depth?: number;
  readonly gauge?: Gauge;
  /** MATL_ID */
  readonly material?: string;
  /** CHARACTERISTIC_VELOCITY (m/s) */
  readonly referenceSpeed?: number;
  /** For a wavelet error: the quantity whose resolution is measured. */
  readonly subject?: Quantity;
  /** FED_ACTIVITY: at rest, light work or heavy work. */
  readonly activity?: 1 | 2 | 3;
  /** kW/m3: the heat release above which a cell counts as fire. By default it follows from the cell size. */
  readonly threshold?: number;
}

export interface Quantity {
  /** FDS 6.9.1's name. */
  readonly name: string;
  /** The long name, short name and unit in Smokeview's files. */
  readonly label: string;
  readonly shortName: string;
  readonly unit: string;
  /** The axis of the faces on which it lives, if not at the centres of cells. */
  readonly faceAxis?: Axis;
  readonly options: QuantityOptions;
}
