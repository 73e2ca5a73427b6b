// What egress needs of a fire, whichever model has computed it.
import type { Diagnostics } from '@firemesh/namelist';
import type { Node } from './plan.ts';

export interface Air {
  /** C */
  readonly temperature: number;
  /** kW/m2: the mean over a body, and the most that can fall on one side of it. */
  readonly radiation: number;
  readonly oneSidedRadiation: number;
  /** 1/m */
  readonly extinction: number;
  /** The gases are volume fractions. */
  readonly oxygen: number;
  readonly carbonDioxide: number;
  readonly carbonMonoxide: number;
  readonly hydrogenCyanide: number;
  readonly hydrogenChloride: number;
}

export const CLEAR_AIR: Air = {
  temperature: 20,
  radiation: 0,
  oneSidedRadiation: 0,
  extinction: 0,
  oxygen: 0.209,
  carbonDioxide: 0,
  carbonMonoxide: 0,
  hydrogenCyanide: 0,
  hydrogenChloride: 0,
};

/** The air at one place, by time. Places that have the same air share one of these, so that it is worked out once. */
export type History = (time: number) => Air;

export const ALWAYS_CLEAR: History = () => CLEAR_AIR;

export interface Sample {
  readonly history: History;
  /** Why the history is only a guess for this place, if it is. */
  readonly gap?: string;
}

/** The air at the head of one who stands at a position in a room. `leadsOut` is true on an arc to an exit or to the open air. */
export type Survey = (feet: readonly number[], leadsOut?: boolean) => Sample;

export interface FireRun {
  /** s */
  readonly end: number;
  /** When the air is known. Between these it is interpolated. */
  readonly times: ArrayLike<number>;
  /** When each detector that has activated did so. */
  readonly alarms: ReadonlyMap<string, number>;
  /** All that a person may name as an alarm, and those of them that sense a fire. */
  readonly devices: readonly string[];
  readonly detectors: readonly string[];
  /** Why its results may be wrong or are not whole, as a clause. No room is then safe. */
  readonly flaw?: string;
  /** `nodes` are all those of the room. Gives nothing, and an error, if the run knows nothing of it. */
  survey(room: string, nodes: readonly Node[], headHeight: number, diagnostics: Diagnostics): Survey | undefined;
}

/** Several devices may share an ID, and one may trip more than once. */
export const earliestOf = (trips: readonly { id: string; time: number }[]): Map<string, number> =>
  new Map(trips.toSorted((a, b) => b.time - a.time).map(({ id, time }) => [id, time]));

/** A function that works out its value once for each key. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}
