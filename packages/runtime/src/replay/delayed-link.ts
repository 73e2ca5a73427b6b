import type { Link } from '../threads/link.ts';

/** Bytes before each message, with the time at which it was sent. */
const STAMP = 8;
/** Seconds. A sleep overshoots, so the last of a wait is spent looking at the clock. */
const WAKING = 2e-4;

/** Seconds, on a clock that all processes of a machine share. */
const now = (): number => Number(process.hrtime.bigint()) / 1e9;

/** Adds a one-way delay to a link between ranks of one machine. The sender goes on at once, and the receiver holds the message back. */
export class DelayedLink implements Link {
  readonly isClose = false;
  private readonly link: Link;
  private readonly delay: number;
  private readonly bed = new Int32Array(new SharedArrayBuffer(4));
  private room = new Uint8Array(0);

  constructor(link: Link, delay: number) {
    this.link = link;
    this.delay = delay;
  }

  send(rank: number, bytes: Uint8Array): void {
    const stamped = this.roomFor(bytes);
    stamped.set(bytes, STAMP);
    new DataView(stamped.buffer).setFloat64(0, now());
    this.link.send(rank, stamped);
  }

  receive(rank: number, into?: Uint8Array): Uint8Array {
    const asked = now();
    const stamped = this.link.receive(rank, into && this.roomFor(into));
    const sent = new DataView(stamped.buffer, stamped.byteOffset).getFloat64(0);
    // The delay comes on top of the time for which the message was seen to be on its way.
    const due = sent + this.delay + (now() - Math.max(asked, sent));
    into?.set(stamped.subarray(STAMP));
    if (due - now() > WAKING) Atomics.wait(this.bed, 0, 0, 1000 * (due - now() - WAKING));
    while (now() < due);
    return into ?? stamped.subarray(STAMP);
  }

  close(): void {
    this.link.close();
  }

  private roomFor({ length }: Uint8Array): Uint8Array {
    if (this.room.length < STAMP + length) this.room = new Uint8Array(STAMP + length);
    return this.room.subarray(0, STAMP + length);
  }
}
