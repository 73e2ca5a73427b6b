import { createRingMemory, type Fragment, Ring } from './ring.ts';

/** Larger parcels pass through in fragments. */
const RING_BYTES = 1 << 20;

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
export class Mailbox {
  private readonly outgoing: Ring;
  private readonly incoming: Ring;
  /** By rank: the parcel that is being put together, and those that are whole. */
  private readonly partial: Uint8Array[] = [];
  private readonly arrived: Uint8Array[][] = [];

  constructor({ outgoing, incoming }: MailboxMemory) {
    this.outgoing = new Ring(outgoing);
    this.incoming = new Ring(incoming);
  }

  send(rank: number, bytes: Uint8Array): void {
    let rest: Fragment | undefined = { peer: rank, total: bytes.length, offset: 0, bytes };
    while ((rest = this.outgoing.write(rest))) this.outgoing.blockWhileFull();
  }

  receive(rank: number): Uint8Array {
    while (!this.arrived[rank]?.length) {
      if (!this.incoming.read(this.assemble)) this.incoming.blockWhileEmpty();
    }
    return this.arrived[rank].shift()!;
  }

  private readonly assemble = ({ peer, total, offset, bytes }: Fragment): void => {
    if (offset === 0) this.partial[peer] = new Uint8Array(total);
    this.partial[peer].set(bytes, offset);
    if (offset + bytes.length === total) (this.arrived[peer] ??= []).push(this.partial[peer]);
  };
}
