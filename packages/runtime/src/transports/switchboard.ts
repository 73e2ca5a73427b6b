import type { Address } from '../launch/addresses.ts';
import type { Pointer } from './foreign.ts';
import type { Hatch } from './hatch.ts';

/** What a leader needs to use its rank's socket itself: the file with libzmq in it, and the socket at which frames arrive. */
export interface Inbox {
  readonly library: string;
  readonly socket: Pointer;
}

/** The main thread's part in the leader's traffic over ZeroMQ. Only ranks that exchange messages are ever connected. */
export interface Switchboard {
  /** Where the other ranks connect. */
  readonly port: number;
  /** Absent if frames pass through the main thread. */
  readonly inbox?: Inbox;
  /** `addresses` are by rank. `lost` is told of each rank to which the connection cannot be made, breaks or falls silent. */
  serve(hatch: Hatch, addresses: readonly Address[], lost: (rank: number) => void): void;
}
