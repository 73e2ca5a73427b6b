// Every byte between processes. A connection must show the run's key in its handshake, before any message of its own is read.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type * as ZeroMQ from 'zeromq';

/** Where libzmq asks whether to admit a connection (ZAP, RFC 27). */
const GATE = 'inproc://zeromq.zap.01';
const NAME = 'firemesh';

export const createKey = (): string => randomBytes(32).toString('hex');

const digest = (text: string | Buffer): Buffer => createHash('sha256').update(text).digest();

export type Send = (bytes: Uint8Array) => void;

/** A process's sockets. It has one network at a time, on its main thread. */
export class Network {
  private readonly zeromq: typeof ZeroMQ;
  private readonly key: string;
  private readonly fail: (error: unknown) => void;
  private readonly sockets: ZeroMQ.Socket[] = [];
  private closed = false;

  private constructor(zeromq: typeof ZeroMQ, key: string, fail: (error: unknown) => void) {
    this.zeromq = zeromq;
    this.key = key;
    this.fail = (error) => void (this.closed || fail(error));
  }

  static async open(key: string, fail: (error: unknown) => void): Promise<Network> {
    const network = new Network(await import('zeromq'), key, fail);
    const gate = network.keep(new network.zeromq.Reply({ linger: 0 }));
    await gate.bind(GATE);
    network.guard(gate).catch(network.fail);
    return network;
  }

  /** Returns the address. Messages from one sender keep their order, and the next is taken once `receive` has settled. */
  async listen(receive: (bytes: Buffer) => Promise<void> | void): Promise<string> {
    const socket = this.keep(new this.zeromq.Pull({ linger: 0, receiveHighWaterMark: 0, plainServer: true, zapDomain: NAME }));
    await socket.bind('tcp://127.0.0.1:*');
    const serve = async (): Promise<void> => {
      while (!this.closed) await receive((await socket.receive())[0]);
    };
    serve().catch(this.fail);
    return socket.lastEndpoint!;
  }

  /** Sending never waits, and takes over the bytes. What is in flight is bounded by the callers, who wait for answers. */
  connect(address: string): Send {
    const options = { linger: 0, sendHighWaterMark: 0, sendTimeout: 0, plainUsername: NAME, plainPassword: this.key };
    const socket = this.keep(new this.zeromq.Push(options));
    socket.connect(address);
    return (bytes) => void (this.closed || socket.send(bytes).catch(this.fail));
  }

  close(): void {
    this.closed = true;
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  private keep<Socket extends ZeroMQ.Socket>(socket: Socket): Socket {
    this.sockets.push(socket);
    return socket;
  }

  private async guard(gate: ZeroMQ.Reply): Promise<void> {
    for await (const [version, request, , , , mechanism, , password] of gate) {
      const admitted = String(mechanism) === 'PLAIN' && timingSafeEqual(digest(password), digest(this.key));
      await gate.send([version, request, admitted ? '200' : '400', '', '', '']);
    }
  }
}
