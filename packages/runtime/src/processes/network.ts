// Every byte between processes. A connection must prove that it has a key in its handshake, before any message of its own is read.
import { setTimeout as sleep } from 'node:timers/promises';
import type * as ZeroMQ from 'zeromq';
import { RunFailure } from '../failure.ts';
import { type Address, formatAddress } from '../launch/addresses.ts';
import { Libzmq } from '../transports/libzmq.ts';
import { Relay } from '../transports/relay.ts';
import type { Switchboard } from '../transports/switchboard.ts';
import { DirectSwitchboard } from '../transports/zeromq.ts';
import { curve, GATE, judge, MOST_SOCKETS, needsIpv6, type Session, Terms } from './terms.ts';
import { afterWaking } from './timer.ts';

/** Bytes. A larger message closes its connection before any room is made for it. */
const LARGEST = { frame: (1 << 20) + 1024, question: 1 << 16 };
/** Seconds. */
const WAIT_FOR_ANSWER = 15;

export type Send = (bytes: Uint8Array) => void;

/** A process's sockets. It has one network at a time, on its main thread. */
export class Network {
  private readonly zeromq: typeof ZeroMQ;
  private readonly fail: (error: unknown) => void;
  private readonly gate: ZeroMQ.Reply;
  private readonly sockets = new Set<ZeroMQ.Socket>();
  /** What the gate sees of a client that has the door's key. */
  private doorProof?: Buffer;
  private terms?: Terms;
  private direct?: DirectSwitchboard;
  private closed = false;

  private constructor(zeromq: typeof ZeroMQ, fail: (error: unknown) => void) {
    this.zeromq = zeromq;
    this.fail = (error) => void (this.closed || fail(error));
    zeromq.context.maxSockets = Math.min(MOST_SOCKETS, zeromq.context.maxSocketsLimit);
    this.gate = this.keep(new zeromq.Reply({ linger: 0 }));
  }

  static async open(fail: (error: unknown) => void): Promise<Network> {
    const network = new Network(await import('zeromq'), fail);
    // This process's last network frees the gate's name a moment after it is closed.
    await network.gate.bind(GATE).catch(() => sleep(500).then(() => network.gate.bind(GATE)));
    network.guard().catch(network.fail);
    return network;
  }

  /** Comes before all that listens or connects, except at the door. */
  enter(session: Session): void {
    this.terms = new Terms(session);
  }

  /** Listens for the frames of other ranks' leaders. */
  openSwitchboard(host: string): Switchboard {
    const libzmq = Libzmq.find();
    this.direct = libzmq && new DirectSwitchboard(libzmq, this.terms!, host, this.fail);
    return this.direct ?? new Relay(this, host);
  }

  /** Returns the port. Messages from one sender keep their order, and the next is taken once `receive` has settled. */
  listen(host: string, receive: (bytes: Buffer) => Promise<void> | void): number {
    const options = { ...this.terms!.listening(host), maxMessageSize: LARGEST.frame };
    const socket = this.keep(new this.zeromq.Pull(options));
    const port = bind(socket, { host, port: 0 });
    const serve = async (): Promise<void> => {
      while (!this.closed) await receive((await socket.receive())[0]);
    };
    serve().catch(this.fail);
    return port;
  }

  /** Sending takes over the bytes. `lost` is called once if the connection cannot be made, breaks or falls silent. */
  connect(address: Address, lost: (wasConnected: boolean) => void): Send {
    const terms = this.terms!;
    const socket = this.keep(new this.zeromq.Push({ ...terms.connecting(address.host), sendTimeout: 0 }));
    let wasConnected = false;
    const end = (): void => {
      cancel();
      if (this.drop(socket)) lost(wasConnected);
    };
    const cancel = afterWaking(terms.handshakeSeconds, end);
    socket.events
      .on('handshake', () => {
        wasConnected = true;
        cancel();
      })
      .on('disconnect', end)
      .on('close', end)
      .on('end', cancel);
    socket.connect(`tcp://${formatAddress(address)}`);
    return (bytes) => void (socket.closed || socket.send(bytes).catch(end));
  }

  /** Answers short questions from all who have the key, or keeps silent. Returns the port. */
  answer(address: Address, key: string, answer: (question: string) => string | undefined): number {
    const { server, proof } = curve(key);
    this.doorProof = proof;
    const options = { ...server, zapDomain: 'door', linger: 0, maxMessageSize: LARGEST.question, sendTimeout: 0, backlog: 1024 };
    const socket = this.keep(new this.zeromq.Router(options));
    const port = bind(socket, address);
    const serve = async (): Promise<void> => {
      for await (const [asker, question] of socket) {
        const reply = answer(String(question));
        if (reply !== undefined) await socket.send([asker, reply]);
      }
    };
    serve().catch(this.fail);
    return port;
  }

  /** One try. `isRejected` tells that something listens there, but broke off the handshake. */
  ask(address: Address, key: string, question: string): Promise<{ reply?: string; isRejected?: boolean }> {
    const options = { linger: 0, ipv6: needsIpv6(address.host), reconnectInterval: -1, maxMessageSize: LARGEST.question };
    const socket = this.keep(new this.zeromq.Dealer({ ...curve(key).client, ...options, receiveTimeout: 1000 * WAIT_FOR_ANSWER }));
    return new Promise<{ reply?: string; isRejected?: boolean }>((resolve) => {
      let isRejected = true;
      socket.events.on('handshake', () => (isRejected = false));
      socket.events.on('disconnect', () => resolve({ isRejected })).on('close', () => resolve({}));
      socket.connect(`tcp://${formatAddress(address)}`);
      socket
        .send(question)
        .then(() => socket.receive())
        .then(
          ([reply]) => resolve({ reply: String(reply) }),
          () => resolve({}),
        );
    }).finally(() => this.drop(socket));
  }

  close(): void {
    this.closed = true;
    this.direct?.close();
    for (const socket of this.sockets) this.drop(socket);
  }

  private keep<Socket extends ZeroMQ.Socket>(socket: Socket): Socket {
    this.sockets.add(socket);
    return socket;
  }

  /** False if it is closed already. */
  private drop(socket: ZeroMQ.Socket): boolean {
    socket.close();
    return this.sockets.delete(socket);
  }

  private async guard(): Promise<void> {
    for await (const request of this.gate) {
      const isAtDoor = String(request[2]) === 'door';
      await this.gate.send(isAtDoor || !this.terms ? judge(request, this.doorProof) : this.terms.judge(request));
    }
  }
}

/** Port 0 is any that is free, and host '*' every interface. */
function bind(socket: ZeroMQ.Socket, { host, port }: Address): number {
  socket.ipv6 = needsIpv6(host);
  try {
    socket.bindSync(`tcp://${formatAddress({ host, port })}`);
  } catch (error) {
    throw new RunFailure(`cannot listen on ${formatAddress({ host, port })}: ${(error as Error).message}`);
  }
  return Number(socket.lastEndpoint!.split(':').at(-1));
}
