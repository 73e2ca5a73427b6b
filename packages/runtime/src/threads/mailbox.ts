import type { Link } from './link.ts';
import { createRingMemory, type Fragment, Ring } from './ring.ts';
import type { Lane, Shortcuts } from './shortcut.ts';

/** Larger messages pass through in fragments. */
const RING_BYTES = 1 << 20;
const SMALL_PARCEL = 4096;
/** Nothing wakes a rank that waits at a shortcut. It looks for so many milliseconds, and then naps for a share of its wait so far. */
const LOOKING = 1;
const NAP = { share: 1 / 16, shortest: 0.02, longest: 20 };

/** The rings between a rank's leader and its main thread, which holds the sockets. */
export interface MailboxMemory {
  readonly outgoing: SharedArrayBuffer;
  readonly incoming: SharedArrayBuffer;
}

export const createMailboxMemory = (capacity = RING_BYTES): MailboxMemory => ({
  outgoing: createRingMemory(capacity),
  incoming: createRingMemory(capacity),
});

/** The leader's end. Sending waits only for this rank's main thread, never for the receiver, so two senders cannot lock each other. */
export class Mailbox implements Link {
  shortcuts?: Shortcuts;
  private readonly outgoing: Ring;
  private readonly incoming: Ring;
  private readonly looking: number;
  /** By rank: the message that is being put together, those that are whole, and room that is free again. */
  private readonly partial: Uint8Array[] = [];
  private readonly arrived: Uint8Array[][] = [];
  private readonly spare: (ArrayBufferLike | undefined)[] = [];

  constructor({ outgoing, incoming }: MailboxMemory, maySpin: boolean) {
    this.outgoing = new Ring(outgoing);
    this.incoming = new Ring(incoming);
    this.looking = maySpin ? LOOKING : 0;
  }

  get isClose(): boolean {
    return this.shortcuts?.areComplete ?? false;
  }

  close(): void {
    this.shortcuts?.close();
  }

  send(rank: number, bytes: Uint8Array): void {
    if (this.shortcuts?.to[rank]?.offer(bytes)) return;
    let rest: Fragment | undefined = { peer: rank, total: bytes.length, offset: 0, bytes };
    while ((rest = this.outgoing.write(rest))) this.outgoing.blockWhileFull();
  }

  /** `into` must have the message's length. */
  receive(rank: number, into?: Uint8Array): Uint8Array {
    const lane = this.shortcuts?.from[rank];
    if (lane) {
      const bytes = this.receiveEitherWay(rank, lane, into);
      lane.pass();
      return bytes;
    }
    while (!this.arrived[rank]?.length) {
      if (!this.incoming.read(this.assemble)) this.incoming.blockWhileEmpty();
    }
    return this.take(rank, into);
  }

  private receiveEitherWay(rank: number, lane: Lane, into?: Uint8Array): Uint8Array {
    for (const began = performance.now(); ;) {
      // A message that has come over ZeroMQ is the next only if the lane is seen to be empty after that.
      const hasArrived = this.arrived[rank]?.length > 0;
      const bytes = lane.peek(into) ?? (hasArrived ? this.take(rank, into) : undefined);
      if (bytes) return bytes;
      const waited = performance.now() - began;
      if (this.incoming.read(this.assemble) || waited < this.looking) continue;
      this.incoming.napWhileEmpty(Math.min(Math.max(NAP.share * waited, NAP.shortest), NAP.longest));
    }
  }

  private take(rank: number, into?: Uint8Array): Uint8Array {
    const bytes = this.arrived[rank].shift()!;
    if (!into) return bytes;
    into.set(bytes);
    if (bytes.buffer.byteLength > (this.spare[rank]?.byteLength ?? 0)) this.spare[rank] = bytes.buffer;
    return into;
  }

  /** Fresh memory costs twenty times as much to fill as used memory. */
  private roomFor(peer: number, length: number): Uint8Array {
    const spare = this.spare[peer];
    if (!spare || length > spare.byteLength || length < SMALL_PARCEL) return new Uint8Array(length);
    this.spare[peer] = undefined;
    return new Uint8Array(spare, 0, length);
  }

  private readonly assemble = ({ peer, total, offset, bytes }: Fragment): void => {
    if (offset === 0) this.partial[peer] = this.roomFor(peer, total);
    this.partial[peer].set(bytes, offset);
    if (offset + bytes.length === total) (this.arrived[peer] ??= []).push(this.partial[peer]);
  };
}
