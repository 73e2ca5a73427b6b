// A building as nodes and arcs, and the people in it, as checked plain data in SI units.
import type { Position } from '@firemesh/namelist';

export interface Node {
  readonly id: string;
  /** The compartment or the set of devices whose air it has. Without one it is clear. */
  readonly room?: string;
  /** Of the floor on which people stand. */
  readonly position: readonly number[];
  /** A place of safety. */
  readonly isExit: boolean;
  readonly origin: Position;
}

export interface Arc {
  readonly nodes: readonly [number, number];
  readonly length: number;
  /** Otherwise it is a corridor or a stair. */
  readonly isDoor: boolean;
  /** The speed on it, over that on the level. */
  readonly pace: number;
  /** People a second. */
  readonly capacity: number;
}

export interface Person {
  readonly id: string;
  readonly node: number;
  /** On the level and in clear air. */
  readonly speed: number;
  /** From the warning to the first step. */
  readonly delay: number;
  readonly asleep: boolean;
  /** The detectors that warn; all of the run's if there are none. */
  readonly alarms: readonly string[];
  readonly origin: Position;
}

export interface Rules {
  readonly headHeight: number;
  /** When all are warned, whatever the detectors do. */
  readonly alarmTime: number;
  /** Visibility is this over the extinction coefficient. */
  readonly visibilityFactor: number;
  /** Visibilities at which a person who is awake notices the smoke, and turns back from it. */
  readonly noticeVisibility: number;
  readonly turnBackVisibility: number;
  /** A room is untenable beyond these. The temperature is in C, and the dose is of one who has stayed there. */
  readonly limits: { readonly visibility: number; readonly temperature: number; readonly dose: number };
}

export interface Plan {
  readonly rules: Rules;
  readonly nodes: readonly Node[];
  readonly arcs: readonly Arc[];
  readonly people: readonly Person[];
}
