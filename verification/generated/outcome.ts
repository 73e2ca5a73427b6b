// What a program makes of an input.

/** Each value stands for the time since the one before. */
export interface Series {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

export interface Readings {
  readonly status: 'ran';
  /** By the device's ID. */
  readonly series: ReadonlyMap<string, Series>;
  /** s: when each device and control has changed its state. */
  readonly events: ReadonlyMap<string, readonly number[]>;
}

export interface Stop {
  readonly status: 'refused' | 'failed';
  readonly message: string;
}

export type Outcome<Result extends Readings = Readings> = Result | Stop;

/** Something that is wrong. While an input shrinks, a fault counts as the same if its check and subject are. */
export interface Fault {
  readonly check: string;
  /** The ID of a device or control, or the name of what is wrong with the run as a whole. */
  readonly subject: string;
  readonly detail: string;
}

export function eventsOf(changes: readonly { readonly id: string; readonly time: number }[]): Map<string, number[]> {
  const events = new Map<string, number[]>();
  for (const { id, time } of changes) events.set(id, [...(events.get(id) ?? []), time]);
  return events;
}
