import { changeOf, napWhile, publish, Waiter } from './waiter.ts';

const WRITTEN = 0;
const READ = 32;
const CONTROL_BYTES = 256;
/** Peer, total, offset and length. Records are padded to a multiple of this, so a header never wraps round. */
const HEADER_BYTES = 16;

/** A stretch of a message, from `offset` on. `total` is the length of the whole. */
export interface Fragment {
  readonly peer: number;
  readonly total: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** `capacity` (bytes) must be a power of two. */
export const createRingMemory = (capacity: number): SharedArrayBuffer => new SharedArrayBuffer(CONTROL_BYTES + capacity);

const recordSize = (length: number): number => HEADER_BYTES * (1 + Math.ceil(length / HEADER_BYTES));

/** A queue of fragments in shared memory, from one thread to one other. Its two counters run on for ever, modulo 2^32. */
export class Ring {
  private readonly control: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly headers: Uint32Array;
  private readonly waiter = new Waiter(false);

  constructor(memory: SharedArrayBuffer) {
    this.control = new Int32Array(memory, 0, CONTROL_BYTES / 4);
    this.bytes = new Uint8Array(memory, CONTROL_BYTES);
    this.headers = new Uint32Array(memory, CONTROL_BYTES);
  }

  /** Writes as much of the fragment as fits now, and returns the rest, if any. */
  write(fragment: Fragment): Fragment | undefined {
    const { peer, total } = fragment;
    const capacity = this.bytes.length;
    for (let { offset, bytes } = fragment; ;) {
      const written = this.control[WRITTEN];
      const position = written & (capacity - 1);
      const room = Math.min(capacity - ((written - Atomics.load(this.control, READ)) | 0), capacity - position);
      if (room === 0) return { peer, total, offset, bytes };
      const length = Math.min(bytes.length, room - HEADER_BYTES);
      this.headers.set([peer, total, offset, length], position / 4);
      this.bytes.set(length < bytes.length ? bytes.subarray(0, length) : bytes, position + HEADER_BYTES);
      publish(this.control, WRITTEN, (written + recordSize(length)) | 0);
      if (length === bytes.length) return undefined;
      offset += length;
      bytes = bytes.subarray(length);
    }
  }

  /** Hands the oldest fragment to `take`, whose bytes are valid only meanwhile. False if there is none. */
  read(take: (fragment: Fragment) => void): boolean {
    const read = this.control[READ];
    if (read === Atomics.load(this.control, WRITTEN)) return false;
    const position = read & (this.bytes.length - 1);
    const { headers } = this;
    const at = position / 4;
    const bytes = this.bytes.subarray(position + HEADER_BYTES, position + HEADER_BYTES + headers[at + 3]);
    take({ peer: headers[at], total: headers[at + 1], offset: headers[at + 2], bytes });
    publish(this.control, READ, (read + recordSize(bytes.length)) | 0);
    return true;
  }

  blockWhileEmpty(): void {
    this.waiter.waitWhile(this.control, WRITTEN, this.control[READ]);
  }

  napWhileEmpty(milliseconds: number): void {
    napWhile(this.control, WRITTEN, this.control[READ], milliseconds);
  }

  blockWhileFull(): void {
    this.waiter.waitWhile(this.control, READ, this.readWhenFull());
  }

  untilNotEmpty(): Promise<void> {
    return changeOf(this.control, WRITTEN, this.control[READ]);
  }

  untilNotFull(): Promise<void> {
    return changeOf(this.control, READ, this.readWhenFull());
  }

  private readWhenFull(): number {
    return (this.control[WRITTEN] - this.bytes.length) | 0;
  }
}
