import type { Ramp, Table, Vector } from './basics.ts';

/** The surface layer of Monin-Obukhov similarity theory. Heights count from the ground. */
export interface SurfaceLayer {
  /** L and z0 (m). */
  readonly obukhovLength: number;
  readonly roughnessLength: number;
  /** u* (m/s) and theta* (K). */
  readonly frictionVelocity: number;
  readonly temperatureScale: number;
  /** The temperature (K) that was measured at a height (m). */
  readonly referenceTemperature: number;
  readonly referenceHeight: number;
}

export type TemperatureProfile =
  /** K/m, from the ambient temperature at the ground. */
  | { readonly kind: 'lapse'; readonly rate: number }
  /** A factor on the ambient temperature, against z. */
  | { readonly kind: 'table'; readonly table: Table }
  | { readonly kind: 'surfaceLayer'; readonly layer: SurfaceLayer };

/** A component of gravity is `value` (m/s2) times a ramp in time, or times a table against x. */
export interface GravityComponent {
  readonly value: number;
  readonly inTime: Ramp;
  readonly alongX?: Table;
}

export interface Atmosphere {
  /** K */
  readonly temperature: number;
  /** Pa at the ground. */
  readonly pressure: number;
  /** m/s2. Where gravity varies, each component at its strongest: that sets the background pressure and the first step. */
  readonly gravity: Vector;
  readonly varyingGravity?: readonly GravityComponent[];
  readonly stratified: boolean;
  /** The z (m) of the ground. */
  readonly groundLevel: number;
  /** Absent where the atmosphere has one temperature. */
  readonly profile?: TemperatureProfile;
}

/** Degrees from north that the wind comes from. The parts add up, and replace the direction of the vector that they steer. */
export interface Steering {
  readonly inTime?: Ramp;
  readonly byHeight?: Table;
  /** SIGMA_THETA (degrees) and TAU_THETA (s) of a random meander. */
  readonly meander?: { readonly deviation: number; readonly timeScale: number };
}

/** The air outside, and at the start inside too. */
export interface Wind {
  /** m/s, before its ramps. With a surface layer, a unit vector that the layer's speed multiplies. */
  readonly velocity: Vector;
  /**
   * What it does at open boundaries: it is `held` on the faces where gas enters, or gives that gas its `head`, or is only the
   * `initial` velocity.
   */
  readonly role: 'held' | 'head' | 'initial';
  readonly inTime: Ramp;
  /** A factor against z. */
  readonly byHeight?: Table;
  readonly layer?: SurfaceLayer;
  readonly steering: Steering;
}

/** What drives the gas beside its buoyancy. */
export interface Forcing {
  /** Pa/m, and the ramps that multiply all of it and each component. */
  readonly force: Vector;
  readonly inTime: Ramp;
  readonly componentsInTime: readonly Ramp[];
  readonly steering: Steering;
  /** The rotation of the frame (rad/s). */
  readonly rotation: Vector;
}
