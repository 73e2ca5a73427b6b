// What the instruments hand to the writers. It is plain data in the units that FDS prints, but for the arrays of frames:
// those are series, which the instruments work out a piece at a time, and can give only while the fields are at rest.
// Names, units and labels are in `Case.instruments`; where slices and patches lie comes from `layOutSlices` and `layOutPatches`.
import type { Orientation, Origin, Switch, Vector } from '@firemesh/case';
import type { Series } from '@firemesh/grid';
import type { AuditReport, Ledger } from '@firemesh/solver';

/** Grid lines of a mesh, both ends included: I1, J1, K1 and I2, J2, K2 of FDS's files. Line 0 is the mesh's lower face. */
export interface Bounds {
  readonly lower: Vector;
  readonly upper: Vector;
}

/** The part of a slice on one mesh: one slice file. */
export interface SlicePart extends Bounds {
  /** An index into `Case.instruments.slices`. */
  readonly slice: number;
  readonly mesh: number;
  /** Its place among the slices of its mesh, from 1: N in CHID_M_N.sf. */
  readonly number: number;
  /** On a mesh that was cut from one of the user's: the part on that mesh, to which this one belongs. */
  readonly whole?: SlicePart;
}

/** A rectangle of wall in a boundary file. */
export interface BoundaryPatch extends Bounds {
  /** The way it faces. */
  readonly orientation: Orientation;
  /** NB: 1 more than its index in the mesh's snapped blocks, or 0 on the mesh's own boundary. */
  readonly block: number;
  /** On a mesh that was cut from one of the user's: the index of the patch on that mesh, to which this one belongs. */
  readonly whole?: number;
}

interface Timed {
  /** On the user's clock (s). */
  readonly time: number;
}

/** From rank 0: a value for each device whose `output` is true, in their order. */
export interface DeviceRow extends Timed {
  readonly kind: 'devices';
  readonly values: readonly number[];
}

/** From rank 0: the state of every control. */
export interface ControlRow extends Timed {
  readonly kind: 'controls';
  readonly states: readonly boolean[];
}

/** From rank 0: the whole line or histogram file as it stands, one array for each of its columns. They may differ in length. */
export interface LineTable extends Timed {
  readonly kind: 'lines' | 'histograms';
  readonly columns: readonly (readonly number[])[];
}

/** From rank 0. */
export interface ProfileRow extends Timed {
  readonly kind: 'profile';
  /** An index into `Case.instruments.profiles`. */
  readonly profile: number;
  /** m from the front face. */
  readonly depths: readonly number[];
  readonly values: readonly number[];
}

/** From rank 0: a device or control has changed its state. A logical control has no value. */
export interface StateChange extends Timed {
  readonly kind: 'stateChange';
  readonly source: Switch;
  readonly state: boolean;
  readonly value?: number;
}

/** From rank 0: lumps of obstructions that have burnt away. */
export interface Burnout extends Timed {
  readonly kind: 'burnout';
  readonly lumps: readonly number[];
}

/** From rank 0, whenever the run has examined itself. */
export interface AuditSample extends Timed {
  readonly kind: 'audit';
  readonly report: AuditReport;
}

/** A warning for the log. */
export interface Notice extends Timed {
  readonly kind: 'notice';
  readonly message: string;
}

/** From each mesh's rank, at the times of the heat release file. */
export interface LedgerSample extends Timed {
  readonly kind: 'ledger';
  readonly mesh: number;
  readonly ledger: Ledger;
  /** With the first of the user's meshes: the pressure of each zone over ambient (Pa). */
  readonly zones?: readonly number[];
}

/** From each mesh's rank, at the times of the mass file if there is one: what `simulation.masses(mesh)` gives. */
export interface MassSample extends Timed {
  readonly kind: 'masses';
  readonly mesh: number;
  readonly masses: readonly number[];
}

/** A value for each index within some bounds, x fastest. */
export interface NodeValues {
  readonly values: Series<Float32Array>;
  /** From a mesh that was cut from one of the user's: what each value counts in the mean at a node on the cut. */
  readonly weights?: Series<Float32Array>;
}

/** From the mesh's rank. */
export interface SliceFrame extends Timed, NodeValues {
  readonly kind: 'slice';
  readonly part: SlicePart;
}

/** From each mesh's rank: the levels of all its nodes, in the run-length code of the file. */
export interface SmokeFrame extends Timed {
  readonly kind: 'smoke';
  /** An index into `Volumes.smoke`. */
  readonly smoke: number;
  readonly mesh: number;
  readonly code: Series<Uint8Array>;
  /** The highest level, before it was rounded. */
  readonly highest: number;
}

/** From each mesh's rank: the quantities of an output on all its nodes. */
export interface VolumeFrame extends Timed {
  readonly kind: 'volume';
  /** 'smoke' is for the files of 16 bits. */
  readonly output: 'isosurface' | 'plot3d' | 'smoke';
  /** Its place among the outputs of its sort. */
  readonly index: number;
  readonly mesh: number;
  readonly fields: readonly NodeValues[];
  /** For an isosurface: 1 for each cell of gas. */
  readonly gas?: Series<Uint8Array>;
}

/** From rank 0: every mesh gives a Plot3D frame of this time. */
export interface Snapshot extends Timed {
  readonly kind: 'snapshot';
}

/** The largest value of a quantity, with the user's mesh that has it and the cell there, counted from 1. */
export interface Peak {
  readonly value: number;
  readonly mesh: number;
  readonly cell: Vector;
  /** For the Courant number: the velocities on the cell's six faces, and its divergence, viscosity, HRRPUV and mixing time. */
  readonly details: readonly number[];
}

/** From rank 0, after each step: what VELOCITY_ERROR_FILE and CFL_FILE ask for. */
export interface Peaks extends Timed {
  readonly kind: 'peaks';
  readonly step: number;
  readonly stepLength: number;
  readonly residual?: Peak;
  readonly limits?: { readonly courant: Peak; readonly vonNeumann: Peak };
}

export type DumpedField = 'velocities' | 'temperatures' | 'species';

/** From each mesh's rank: the values of its cells or faces as they are, with the index n for the cell below line n. */
export interface FieldDump extends Timed {
  readonly kind: 'dump';
  readonly field: DumpedField;
  /** The number of its time on the output's clock, from 0. */
  readonly number: number;
  readonly mesh: number;
  readonly bounds: Bounds;
  readonly columns: readonly Series<Float64Array>[];
}

/** From the mesh's rank: for each of the mesh's patches, a value for each index within its bounds, x fastest. */
export interface BoundaryFrame extends Timed {
  readonly kind: 'boundary';
  /** An index into `Case.instruments.boundaries`. */
  readonly boundary: number;
  readonly mesh: number;
  /** The same in every frame of a mesh. A mesh without patches sends no frames. */
  readonly patches: readonly BoundaryPatch[];
  readonly values: readonly Series<Float32Array>[];
  /** From a mesh that was cut from one of the user's: the number of walls in each value. */
  readonly weights?: readonly Series<Uint8Array>[];
}

/** From each mesh's rank: for each kind, its tags, and its three coordinates and then its quantities. */
export interface ParticleFrame extends Timed {
  readonly kind: 'particles';
  readonly mesh: number;
  readonly kinds: readonly { readonly tags: Series<Int32Array>; readonly columns: readonly Series<Float32Array>[] }[];
}

/** From rank 0, for each kind: the kg released, given to the gas, airborne, on walls, landed and gone; and then their number. */
export interface ParticleBudget extends Timed {
  readonly kind: 'particleBudget';
  readonly accounts: readonly (readonly number[])[];
}

export type Sample =
  | ParticleFrame
  | ParticleBudget
  | DeviceRow
  | ControlRow
  | LineTable
  | ProfileRow
  | StateChange
  | Burnout
  | Notice
  | AuditSample
  | LedgerSample
  | MassSample
  | SliceFrame
  | BoundaryFrame
  | SmokeFrame
  | VolumeFrame
  | Snapshot
  | Peaks
  | FieldDump;

/** A fault in the placing of a device or profile, which shows only on the grid. An error must stop the run before any file is written. */
export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly origin: Origin;
  readonly message: string;
  readonly hint: string;
}
