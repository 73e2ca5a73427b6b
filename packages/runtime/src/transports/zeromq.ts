// Frames over ZeroMQ, sent and received by the leader itself. The main thread makes its sockets, admits their connections, watches
// them and closes them, so that all this goes on however long the leader computes. libzmq's own thread moves and encrypts the bytes.
import { endianness } from 'node:os';
import { type Address, formatAddress } from '../launch/addresses.ts';
import { GATE, MOST_SOCKETS, type Terms } from '../processes/terms.ts';
import { afterWaking } from '../processes/timer.ts';
import { type Carrier, FRAME_BYTES } from './carrier.ts';
import type { Pointer } from './foreign.ts';
import type { Hatch, LeadersHatch } from './hatch.ts';
import { EVENT, FLAG, Libzmq, type Options, SOCKET } from './libzmq.ts';
import type { Inbox, Switchboard } from './switchboard.ts';

/** Milliseconds for which a leader sleeps in libzmq, where it cannot be ended. */
const LONGEST_SLEEP = 50;
/** Bytes that CURVE adds to a frame, and more. */
const ENVELOPE = 1024;

export class DirectSwitchboard implements Switchboard {
  readonly port: number;
  readonly inbox: Inbox;
  private readonly libzmq: Libzmq;
  private readonly terms: Terms;
  private readonly fail: (error: unknown) => void;
  private readonly context: Pointer;
  /** What closing has to do, last first. */
  private readonly undo: (() => void)[] = [];
  private leaderGone = Promise.resolve();
  private isClosed = false;

  constructor(libzmq: Libzmq, terms: Terms, host: string, fail: (error: unknown) => void) {
    this.libzmq = libzmq;
    this.terms = terms;
    this.fail = fail;
    this.context = libzmq.createContext(MOST_SOCKETS);
    this.guard();
    const socket = this.open(SOCKET.pull, {
      ...terms.listening(host),
      maxMessageSize: FRAME_BYTES + ENVELOPE,
      receiveTimeout: LONGEST_SLEEP,
    });
    const endpoint = libzmq.bind(socket, `tcp://${formatAddress({ host, port: 0 })}`);
    this.port = Number(endpoint.split(':').at(-1));
    this.inbox = { library: libzmq.file, socket };
  }

  serve(hatch: Hatch, addresses: readonly Address[], lost: (rank: number) => void): void {
    this.leaderGone = hatch.closed;
    hatch.serve(({ rank }) => {
      try {
        if (!this.isClosed) hatch.post(this.connect(rank, addresses[rank], () => lost(rank)));
      } catch (error) {
        this.fail(error);
      }
    });
  }

  /** The sockets stay until the leader can no longer be using them. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    void this.leaderGone.then(() => {
      for (const undo of this.undo.toReversed()) undo();
      this.libzmq.endContext(this.context);
    });
  }

  private open(type: number, options: Options): Pointer {
    const socket = this.libzmq.createSocket(this.context, type, { ...options, linger: 0 });
    this.undo.push(() => this.libzmq.close(socket));
    return socket;
  }

  private guard(): void {
    const { libzmq } = this;
    const gate = this.open(SOCKET.reply, {});
    libzmq.bind(gate, GATE);
    const answer = (request: Buffer[]): void =>
      this.terms.judge(request).forEach((part, index, { length }) => {
        libzmq.send(gate, Buffer.from(part), part.length, index < length - 1 ? FLAG.sendMore : 0);
      });
    this.undo.push(libzmq.listen(gate, answer));
  }

  private connect(rank: number, address: Address, lost: () => void): Pointer {
    const { libzmq } = this;
    const socket = this.open(SOCKET.push, this.terms.connecting(address.host));
    libzmq.suggestBatchSize(socket, FRAME_BYTES + ENVELOPE);
    const endpoint = `inproc://events.${rank}`;
    const watcher = this.open(SOCKET.pair, {});
    libzmq.monitor(socket, endpoint, EVENT.handshake | EVENT.disconnected | EVENT.closed);
    libzmq.connect(watcher, endpoint);
    let isLost = false;
    const end = (): void => {
      cancel();
      if (!isLost && !this.isClosed) lost();
      isLost = true;
    };
    const cancel = afterWaking(this.terms.handshakeSeconds, end);
    const hear = ([event]: Buffer[]): void => (event[`readUInt16${endianness()}`]() === EVENT.handshake ? cancel() : end());
    // libzmq's thread would wait for ever to tell an event to a watcher that has gone.
    this.undo.push(cancel, libzmq.listen(watcher, hear), () => libzmq.monitor(socket, null, 0));
    libzmq.connect(socket, `tcp://${formatAddress(address)}`);
    return socket;
  }
}

export function directCarrier({ library, socket }: Inbox, hatch: LeadersHatch): Carrier {
  const libzmq = new Libzmq(library);
  const outgoing = new Uint8Array(FRAME_BYTES);
  const incoming = new Uint8Array(FRAME_BYTES);
  const sockets: Pointer[] = [];
  const connect = (rank: number): Pointer => {
    hatch.post({ rank });
    return hatch.take();
  };
  const receive = (flags: number): Uint8Array | undefined => (libzmq.receive(socket, incoming, flags) < 0 ? undefined : incoming);
  return {
    room: () => outgoing,
    send: (rank, length) => libzmq.send((sockets[rank] ??= connect(rank)), outgoing, length),
    poll: () => receive(FLAG.dontWait),
    wait: () => receive(0),
  };
}
