import type { Address } from '../launch/addresses.ts';
import type { MailboxMemory } from '../threads/mailbox.ts';
import { type Fragment, Ring } from '../threads/ring.ts';
import type { Network, Send } from './network.ts';

/**
 * A frame is the sender's rank, the message's length, the fragment's offset and a word of padding, and then the fragment's bytes.
 * V8 copies to and from shared memory eight times as fast when both ends are aligned alike.
 */
const FRAME_HEADER = 16;

/** The main thread's end of the mailbox: it carries the leader's messages straight to other ranks, and theirs to the leader. */
export class Relay {
  private readonly network: Network;
  private readonly rank: number;
  private readonly outgoing: Ring;
  private readonly incoming: Ring;

  constructor(network: Network, rank: number, mailbox: MailboxMemory) {
    this.network = network;
    this.rank = rank;
    this.outgoing = new Ring(mailbox.outgoing);
    this.incoming = new Ring(mailbox.incoming);
  }

  /** Returns the port at which this rank takes messages. */
  listen(host: string): number {
    return this.network.listen(host, (frame) => {
      const peer = frame.readUInt32LE(0);
      const total = frame.readUInt32LE(4);
      const offset = frame.readUInt32LE(8);
      const rest = this.incoming.write({ peer, total, offset, bytes: frame.subarray(FRAME_HEADER) });
      return rest && this.finishWriting(rest);
    });
  }

  /**
   * Sends messages for as long as the process lives. `addresses` are by rank, with `coordinator` for an empty host. Only ranks that
   * exchange messages are ever connected.
   */
  async forward(addresses: readonly Address[], coordinator: string, lost: (peer: number) => void): Promise<never> {
    const peers: Send[] = [];
    const connect = (peer: number): Send =>
      this.network.connect({ host: addresses[peer].host || coordinator, port: addresses[peer].port }, () => lost(peer));
    const send = ({ peer, total, offset, bytes }: Fragment): void => {
      const frame = Buffer.allocUnsafe(FRAME_HEADER + bytes.length);
      frame.writeUInt32LE(this.rank, 0);
      frame.writeUInt32LE(total, 4);
      frame.writeUInt32LE(offset, 8);
      frame.writeUInt32LE(0, 12);
      frame.set(bytes, FRAME_HEADER);
      (peers[peer] ??= connect(peer))(frame);
    };
    for (;;) {
      if (!this.outgoing.read(send)) await this.outgoing.untilNotEmpty();
    }
  }

  private async finishWriting(fragment: Fragment): Promise<void> {
    for (let rest: Fragment | undefined = fragment; rest; rest = this.incoming.write(rest)) await this.incoming.untilNotFull();
  }
}
