// Every byte between processes. A connection must prove that it has a key in its handshake, before any message of its own is read.
import { timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as ZeroMQ from 'zeromq';
import { RunFailure } from '../failure.ts';
import { type Address, formatAddress } from '../launch/addresses.ts';
import { deriveKeyPair } from './keys.ts';
import { afterWaking } from './timer.ts';

/** Where libzmq asks whether to admit a connection (ZAP, RFC 27). */
const GATE = 'inproc://zeromq.zap.01';
/** Bytes. A larger message closes its connection before any room is made for it. */
const LARGEST = { frame: (1 << 20) + 1024, question: 1 << 16 };
/** Three for each peer: the socket and the two ends of its monitor. */
const MOST_SOCKETS = 32_768;
const HEARTBEATS_IN_A_SILENCE = 8;
/** Unlike a heartbeat, it waits for the other side's main thread. */
const SILENCES_FOR_A_HANDSHAKE = 1.6;
/** Seconds. */
const WAIT_FOR_ANSWER = 15;

/** How the ranks of one run talk. The coordinator tells each as it admits it. */
export interface Session {
  readonly key: string;
  /** On loopback alone, and so without encryption. */
  readonly isLocal: boolean;
  /** Seconds without a heartbeat after which a rank is lost. */
  readonly silence: number;
}

export type Send = (bytes: Uint8Array) => void;

interface Credentials {
  readonly server: object;
  readonly client: object;
  /** What the gate sees of a client that has the key. */
  readonly proof: Buffer;
}

/** A process's sockets. It has one network at a time, on its main thread. */
export class Network {
  private readonly zeromq: typeof ZeroMQ;
  private readonly fail: (error: unknown) => void;
  private readonly gate: ZeroMQ.Reply;
  private readonly sockets = new Set<ZeroMQ.Socket>();
  /** By ZAP domain. */
  private readonly proofs = new Map<string, Buffer>();
  private session!: Session & Credentials;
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

  /** Comes before `listen` and `connect`. */
  enter(session: Session): void {
    const { key, isLocal } = session;
    const plain = { server: { plainServer: true }, client: { plainUsername: 'firemesh', plainPassword: key }, proof: Buffer.from(key) };
    this.session = { ...session, ...(isLocal ? plain : curve(key)) };
  }

  /** Returns the port. Messages from one sender keep their order, and the next is taken once `receive` has settled. */
  listen(host: string, receive: (bytes: Buffer) => Promise<void> | void): number {
    const options = { ...this.admit('session', this.session), receiveHighWaterMark: 0, maxMessageSize: LARGEST.frame };
    const socket = this.keep(new this.zeromq.Pull(options));
    const port = bind(socket, { host, port: 0 });
    const serve = async (): Promise<void> => {
      while (!this.closed) await receive((await socket.receive())[0]);
    };
    serve().catch(this.fail);
    return port;
  }

  /**
   * Sending never waits, and takes over the bytes. What is in flight is bounded by the callers, who wait for answers.
   * `lost` is called once if the connection cannot be made, breaks or falls silent. It is never made again, since what was in
   * flight is gone. libzmq's own thread sends and answers the heartbeats, so they go on however busy the process is.
   */
  connect(address: Address, lost: (wasConnected: boolean) => void): Send {
    const { client, silence } = this.session;
    const socket = this.keep(
      new this.zeromq.Push({
        ...client,
        linger: 0,
        ipv6: address.host.includes(':'),
        sendHighWaterMark: 0,
        sendTimeout: 0,
        reconnectInterval: -1,
        heartbeatInterval: Math.ceil((1000 * silence) / HEARTBEATS_IN_A_SILENCE),
        heartbeatTimeout: Math.ceil(1000 * silence),
      }),
    );
    let wasConnected = false;
    const end = (): void => {
      cancel();
      if (this.drop(socket)) lost(wasConnected);
    };
    const cancel = afterWaking(SILENCES_FOR_A_HANDSHAKE * silence, end);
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
    const options = { ...this.admit('door', curve(key)), maxMessageSize: LARGEST.question, sendTimeout: 0, backlog: 1024 };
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
    const options = { linger: 0, ipv6: address.host.includes(':'), reconnectInterval: -1, maxMessageSize: LARGEST.question };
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
    for (const socket of this.sockets) this.drop(socket);
  }

  private admit(zapDomain: string, { server, proof }: Credentials): object {
    this.proofs.set(zapDomain, proof);
    return { ...server, zapDomain, linger: 0 };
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
    for await (const [version, request, domain, , , , ...credentials] of this.gate) {
      const expected = this.proofs.get(String(domain));
      const shown = credentials.at(-1);
      const isAdmitted = expected && shown?.length === expected.length && timingSafeEqual(shown, expected);
      await this.gate.send([version, request, isAdmitted ? '200' : '400', '', '', '']);
    }
  }
}

function curve(key: string): Credentials {
  const server = deriveKeyPair(key, 'server');
  const client = deriveKeyPair(key, 'client');
  return {
    server: { curveServer: true, curveSecretKey: server.secretKey },
    client: { curveServerKey: server.publicKey, curvePublicKey: client.publicKey, curveSecretKey: client.secretKey },
    proof: client.publicKey,
  };
}

/** Port 0 is any that is free, and host '*' every interface. */
function bind(socket: ZeroMQ.Socket, { host, port }: Address): number {
  socket.ipv6 = host === '*' || host.includes(':');
  try {
    socket.bindSync(`tcp://${formatAddress({ host, port })}`);
  } catch (error) {
    throw new RunFailure(`cannot listen on ${formatAddress({ host, port })}: ${(error as Error).message}`);
  }
  return Number(socket.lastEndpoint!.split(':').at(-1));
}
