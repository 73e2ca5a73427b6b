/**
 * Bytes. A message travels as frames of at most this size, so that one is encrypted while the last is on the wire, heartbeats pass
 * between them, and an MPI library sends each over TCP without first asking its receiver, which it does from 64 KiB on.
 */
export const FRAME_BYTES = 60 * 1024;

/** What takes frames from one rank's leader to another's. Frames between two ranks keep their order. */
export interface Carrier {
  /** Where the next frame is to be written: FRAME_BYTES, aligned to 16. */
  room(): Uint8Array;
  /** Sends so many bytes of the room, without waiting for the receiver. */
  send(rank: number, length: number): void;
  /** The next frame from any rank, if one has come. It may be followed by other bytes, and is valid until the next call. */
  poll(): Uint8Array | undefined;
  /** The same, but sleeps until one comes or a moment has passed. Absent if a frame wakes nobody. */
  wait?(): Uint8Array | undefined;
  /** Moves on what has been sent. Absent if that needs no help. */
  advance?(): void;
  close?(): void;
}
