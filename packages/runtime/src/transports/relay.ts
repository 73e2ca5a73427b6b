// Frames by way of the main thread, where a leader cannot call libzmq itself, as on Windows. They are the same on the wire.
import type { Address } from '../launch/addresses.ts';
import type { Network, Send } from '../processes/network.ts';
import { type Carrier, FRAME_BYTES } from './carrier.ts';
import type { Hatch, LeadersHatch } from './hatch.ts';
import type { Switchboard } from './switchboard.ts';

export class Relay implements Switchboard {
  readonly port: number;
  private readonly network: Network;
  private readonly hatch: Promise<Hatch>;
  private open!: (hatch: Hatch) => void;

  constructor(network: Network, host: string) {
    this.network = network;
    this.hatch = new Promise((resolve) => (this.open = resolve));
    this.port = network.listen(host, async (frame) => (await this.hatch).post(frame));
  }

  serve(hatch: Hatch, addresses: readonly Address[], lost: (rank: number) => void): void {
    const peers: Send[] = [];
    hatch.serve(({ rank, frame }) => (peers[rank] ??= this.network.connect(addresses[rank], () => lost(rank)))(frame!));
    this.open(hatch);
  }
}

export function relayCarrier(hatch: LeadersHatch): Carrier {
  const room = new Uint8Array(FRAME_BYTES);
  return {
    room: () => room,
    send: (rank, length) => hatch.post({ rank, frame: room.slice(0, length) }),
    poll: () => hatch.poll(),
    wait: () => hatch.take(),
  };
}
