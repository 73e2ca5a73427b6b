// What a recorded run leaves: for each thread, its processor time between the points at which it meets others.

export interface Parcel {
  readonly rank: number;
  readonly bytes: number;
  /** Those of the bytes that belong to a gathering. */
  readonly shares?: number;
}

/** A round of a gathering, counted from 0, and the bytes that the rank gives to that gathering. */
export interface Hop {
  readonly hop: number;
  readonly bytes: number;
}

export type Event =
  | { readonly kind: 'work'; readonly seconds: number }
  /** Work in equal chunks, which other threads may take once they have done their own. A barrier follows. */
  | { readonly kind: 'stealable'; readonly seconds: number; readonly chunks: number }
  | { readonly kind: 'barrier' }
  /** A rank that has no part in an exchange still has its send and its receive, which are empty. */
  | { readonly kind: 'send'; readonly parcels: readonly Parcel[]; readonly gathering?: Hop }
  /** One round: the next message from each of the ranks. */
  | { readonly kind: 'receive'; readonly sources: readonly number[] }
  /** The end of a time step. */
  | { readonly kind: 'step' };

/** By rank and then by thread. Only a leader has messages. */
export type RunRecord<Events = readonly Event[]> = readonly (readonly Events[])[];
