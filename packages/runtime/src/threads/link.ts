/** A leader's way to those of the other ranks, whatever carries the bytes. Messages between two ranks keep their order. */
export interface Link {
  /** Whether messages between all ranks go through one machine's memory. */
  readonly isClose: boolean;
  /** Never waits for the receiver, so two senders cannot lock each other. The bytes may be reused on return. */
  send(rank: number, bytes: Uint8Array): void;
  /** Waits for the rank's next message. `into` must have its length, and is returned; otherwise the bytes are the caller's own. */
  receive(rank: number, into?: Uint8Array): Uint8Array;
  /** For a leader that waits for something else: MPI moves what has been sent only while it is being called. */
  advance?(): void;
  close(): void;
}
