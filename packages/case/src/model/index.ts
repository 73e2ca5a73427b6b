import type { Atmosphere, Forcing, Wind } from './atmosphere.ts';
import type { SideFile } from './basics.ts';
import type { Combustion, Gases } from './gases.ts';
import type { Hole, InitialRegion, Mesh, Obstruction, Vent, Zones } from './geometry.ts';
import type { InitialFields } from './initial.ts';
import type { Instruments } from './instruments.ts';
import type { Outputs } from './outputs.ts';
import type { Particles } from './particles.ts';
import type { Bounds, FlowSettings, PressureSettings, RadiationSettings, Timing } from './settings.ts';
import type { Surface } from './surfaces.ts';
import type { Ventilation } from './ventilation.ts';

export type * from './atmosphere.ts';
export type * from './basics.ts';
export type * from './controls.ts';
export * from './gases.ts';
export type * from './geometry.ts';
export type * from './inflow.ts';
export type * from './initial.ts';
export type * from './instruments.ts';
export type * from './materials.ts';
export type * from './outputs.ts';
export type * from './particles.ts';
export type * from './quantities.ts';
export * from './settings.ts';
export type * from './surfaces.ts';
export type * from './ventilation.ts';

/** Everything that one input file asks for, checked, with defaults filled in and names resolved to indices. */
export interface Case {
  readonly chid: string;
  readonly title: string;
  /** The input's name as the user gave it, for messages. */
  readonly fileName: string;
  /** The input's text, which checkpoints keep. */
  readonly source: string;
  /** What &CATF adds to it, in order; checkpoints keep these too. */
  readonly included: readonly SideFile[];
  /** The names of all the files that were read with the input, included ones and data alike. */
  readonly sideFiles: readonly string[];
  /** RESTART: whether to go on from a checkpoint. */
  readonly restart: boolean;
  /** RESTART_CHID: the run whose checkpoint that is, if another. */
  readonly parentChid?: string;
  readonly timing: Timing;
  readonly atmosphere: Atmosphere;
  readonly wind?: Wind;
  readonly forcing?: Forcing;
  readonly flow: FlowSettings;
  readonly bounds: Bounds;
  readonly pressure: PressureSettings;
  readonly radiation: RadiationSettings;
  readonly gases: Gases;
  readonly combustion?: Combustion;
  readonly meshes: readonly Mesh[];
  /** Every mesh has one cell along y, and nothing varies or moves along it. */
  readonly twoDimensional: boolean;
  /** The user's meshes, once a run has cut them into the parts that `meshes` then holds. */
  readonly uncutMeshes?: readonly Mesh[];
  readonly surfaces: readonly Surface[];
  /** The surface of exterior faces that no vent covers. */
  readonly defaultSurface: number;
  readonly obstructions: readonly Obstruction[];
  readonly holes: readonly Hole[];
  readonly vents: readonly Vent[];
  readonly zones: Zones;
  readonly ventilation?: Ventilation;
  readonly particles?: Particles;
  readonly initialRegions: readonly InitialRegion[];
  /** By the user's mesh; empty without CSVF. */
  readonly initialFields: readonly InitialFields[];
  readonly instruments: Instruments;
  readonly outputs: Outputs;
}
