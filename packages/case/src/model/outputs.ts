import type { Box, Orientation, Origin, Vector } from './basics.ts';
import type { Quantity } from './quantities.ts';

/** Seconds between the rows or frames of each kind of output. One that is absent is not written. */
export interface OutputIntervals {
  readonly devices: number;
  readonly controls: number;
  readonly heat: number;
  readonly mass: number;
  readonly slices: number;
  readonly boundaries: number;
  readonly profiles: number;
  readonly smoke: number;
  readonly isosurfaces: number;
  readonly particles: number;
  /** Slices that fill a volume. */
  readonly volumes: number;
  readonly plot3d?: number;
  /** The fields that CSVF reads. */
  readonly velocities?: number;
  readonly temperatures?: number;
  readonly species?: number;
  readonly cpu?: number;
}

export type Output = keyof OutputIntervals;

/** What Smokeview is told of the case as a whole. */
export interface Scenery {
  readonly smokeAlbedo: number;
  /** IBLANK_SMV: whether it hides data inside obstructions. */
  readonly blanking: boolean;
  readonly textureOrigin: Vector;
  /** Names of files that only Smokeview opens: RENDER_FILE and TERRAIN_IMAGE. */
  readonly drawing?: string;
  readonly terrainImages: readonly string[];
}

export interface Outputs {
  readonly intervals: OutputIntervals;
  /** The rising times (s) of a RAMP_ parameter, which take the place of the interval. */
  readonly times: Readonly<Partial<Record<Output | 'checkpoints', readonly number[]>>>;
  /** DT_RESTART (s). */
  readonly checkpointInterval?: number;
  readonly massFile: boolean;
  /** VELOCITY_ERROR_FILE, CFL_FILE and STATUS_FILES. */
  readonly pressureFile: boolean;
  readonly courantFile: boolean;
  readonly statusFile: boolean;
  /** Steps between entries in the log, after the first hundred. */
  readonly logInterval: number;
  /** With COLUMN_DUMP_LIMIT: the most devices, and controls, in one file. */
  readonly columnLimits?: { readonly devices: number; readonly controls: number };
  /** SIG_FIGS and SIG_FIGS_EXP. */
  readonly significantFigures: number;
  readonly exponentDigits: number;
  /** RESULTS_DIR: a path within the run's folder that ends in a slash, or nothing. */
  readonly directory: string;
  readonly scenery: Scenery;
}

/** A 3-D smoke file: a species as opacity, by its mass extinction coefficient (m2/kg), or else values within a range. */
export interface SmokeOutput {
  readonly quantity: Quantity;
  readonly scale: { readonly extinction: number } | { readonly range: readonly [number, number] };
}

export interface Isosurface {
  readonly quantity: Quantity;
  readonly levels: readonly number[];
  /** QUANTITY2 */
  readonly colouring?: Quantity;
  /** SKIP: the nodes used are this far apart. */
  readonly stride: number;
  /** DELTA (m): the shortest side of a triangle. */
  readonly shortestSide?: number;
}

/** The output that fills whole meshes. */
export interface Volumes {
  readonly smoke: readonly SmokeOutput[];
  /** SMOKE3D_16 */
  readonly smokeIn16Bits: boolean;
  readonly isosurfaces: readonly Isosurface[];
  /** Five quantities, or none if no Plot3D file is written. */
  readonly plot3d: readonly Quantity[];
  /** WRITE_XYZ */
  readonly gridFiles: boolean;
}

export interface Slice {
  readonly id?: string;
  readonly origin: Origin;
  /** The number of its SLCF record, from 1. The velocity components that VECTOR adds share it. */
  readonly record: number;
  readonly quantity: Quantity;
  readonly box: Box;
  readonly cellCentred: boolean;
  /** AGL_SLICE (m): it follows the ground at this height, and covers the whole domain. */
  readonly aboveGround?: number;
  /** MESH_NUMBER, as an index. */
  readonly mesh?: number;
}

export interface BoundaryOutput {
  readonly origin: Origin;
  readonly quantity: Quantity;
  readonly cellCentred: boolean;
  readonly timeIntegral: boolean;
}

/** A quantity in depth behind one wall face. */
export interface Profile {
  readonly id?: string;
  readonly origin: Origin;
  readonly quantity: Quantity;
  readonly position: Vector;
  readonly orientation: Orientation;
  readonly cellCentred: boolean;
  /** FORMAT_INDEX: 1 adds a row for each time, 2 keeps only the latest profile, in two columns. */
  readonly format: 1 | 2;
}
