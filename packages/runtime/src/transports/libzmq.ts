// The C interface of libzmq (zmq.h). The zeromq package offers only promises, which a thread in the midst of a step cannot await,
// but its addon holds the whole library and exports these functions on Linux and macOS.
import { constants } from 'node:os';
import { sep } from 'node:path';
import { RunFailure } from '../failure.ts';
import { loadKoffi, type Pointer, requireModule } from './foreign.ts';

export const SOCKET = { pair: 0, reply: 4, pull: 7, push: 8 };
export const FLAG = { dontWait: 1, sendMore: 2 };
export const EVENT = { closed: 0x80, disconnected: 0x200, handshake: 0x1000 };
const MAX_SOCKETS = 2;
const OUT_BATCH_SIZE = 102;

/** By the names that the zeromq package gives them. */
const OPTION = {
  receiveMore: 13,
  descriptor: 14,
  linger: 17,
  reconnectInterval: 18,
  maxMessageSize: 22,
  sendHighWaterMark: 23,
  receiveHighWaterMark: 24,
  receiveTimeout: 27,
  lastEndpoint: 32,
  ipv6: 42,
  plainServer: 44,
  plainUsername: 45,
  plainPassword: 46,
  curveServer: 47,
  curvePublicKey: 48,
  curveSecretKey: 49,
  curveServerKey: 50,
  zapDomain: 55,
  heartbeatInterval: 75,
  heartbeatTimeout: 77,
};

type Option = keyof typeof OPTION;
export type Options = Partial<Record<Option, number | boolean | string | Uint8Array>>;

/** No option or message that the main thread reads is longer. */
const SHORT = 256;

function encode(name: Option, value: Options[Option]): Uint8Array {
  if (typeof value === 'string') return Buffer.from(value);
  if (value instanceof Uint8Array) return value;
  return new Uint8Array((name === 'maxMessageSize' ? BigInt64Array.of(BigInt(value!)) : Int32Array.of(Number(value))).buffer);
}

function declare(file: string) {
  const library = loadKoffi().load(file);
  return {
    describe: library.func('const char *zmq_strerror(int)'),
    createContext: library.func('void *zmq_ctx_new()'),
    setContextOption: library.func('int zmq_ctx_set(void *, int, int)'),
    endContext: library.func('int zmq_ctx_term(void *)'),
    createSocket: library.func('void *zmq_socket(void *, int)'),
    setOption: library.func('int zmq_setsockopt(void *, int, const void *, size_t)'),
    getOption: library.func('int zmq_getsockopt(void *, int, void *, _Inout_ size_t *)'),
    bind: library.func('int zmq_bind(void *, const char *)'),
    connect: library.func('int zmq_connect(void *, const char *)'),
    monitor: library.func('int zmq_socket_monitor(void *, const char *, int)'),
    send: library.func('int zmq_send(void *, const void *, size_t, int)'),
    receive: library.func('int zmq_recv(void *, void *, size_t, int)'),
    close: library.func('int zmq_close(void *)'),
  };
}

export class Libzmq {
  readonly file: string;
  private readonly c: ReturnType<typeof declare>;
  private readonly koffi = loadKoffi();

  constructor(file: string) {
    this.file = file;
    this.c = declare(file);
  }

  /** Once the zeromq package is loaded. Undefined if its library cannot be called so. */
  static find(): Libzmq | undefined {
    const file = Object.keys(requireModule.cache).find((name) => name.endsWith('.node') && name.includes(`${sep}zeromq${sep}`));
    try {
      return file && typeof loadKoffi().node.poll === 'function' ? new Libzmq(file) : undefined;
    } catch {
      return undefined;
    }
  }

  createContext(mostSockets: number): Pointer {
    const context = this.c.createContext() ?? this.fail('start');
    this.c.setContextOption(context, MAX_SOCKETS, mostSockets);
    return context;
  }

  /** All its sockets must be closed. */
  endContext(context: Pointer): void {
    this.retry(() => this.c.endContext(context));
  }

  createSocket(context: Pointer, type: number, options: Options): Pointer {
    const socket = this.c.createSocket(context, type) ?? this.fail('open a socket');
    for (const [name, value] of Object.entries(options) as [Option, Options[Option]][]) {
      const bytes = encode(name, value);
      if (this.c.setOption(socket, OPTION[name], bytes, bytes.length) < 0) this.fail(`set ${name}`);
    }
    return socket;
  }

  /** How many bytes go to the system in one call. Not every build has this option, and none needs it. */
  suggestBatchSize(socket: Pointer, bytes: number): void {
    this.c.setOption(socket, OUT_BATCH_SIZE, Int32Array.of(bytes), 4);
  }

  /** Returns the endpoint, with the port that the system has chosen. */
  bind(socket: Pointer, endpoint: string): string {
    if (this.retry(() => this.c.bind(socket, endpoint)) < 0) this.fail(`listen on ${endpoint}`);
    return this.read(socket, 'lastEndpoint').toString().slice(0, -1);
  }

  connect(socket: Pointer, endpoint: string): void {
    if (this.retry(() => this.c.connect(socket, endpoint)) < 0) this.fail(`connect to ${endpoint}`);
  }

  /** Has the socket's events sent to the endpoint, or without one, to nowhere any longer. */
  monitor(socket: Pointer, endpoint: string | null, events: number): void {
    if (this.c.monitor(socket, endpoint, events) < 0) this.fail('watch a connection');
  }

  /** Copies the bytes, and never waits. They are dropped if the socket has lost its connection. */
  send(socket: Pointer, bytes: Uint8Array, length: number, flags = 0): void {
    const sent = this.retry(() => this.c.send(socket, bytes, length, flags | FLAG.dontWait));
    if (sent < 0 && this.koffi.errno() !== constants.errno.EAGAIN) this.fail('send');
  }

  /** The length of the next frame, or -1 if none has come. */
  receive(socket: Pointer, room: Uint8Array, flags: number): number {
    const length = this.retry(() => this.c.receive(socket, room, room.length, flags));
    if (length < 0 && this.koffi.errno() !== constants.errno.EAGAIN) this.fail('receive');
    return length;
  }

  /** For a thread that must not block: hands over the parts of each message, cut short if they are long. Returns what ends that. */
  listen(socket: Pointer, take: (parts: Buffer[]) => void): () => void {
    let isOver = false;
    // The descriptor signals only a change, so the socket must be emptied each time.
    const drain = (): void => {
      for (let parts: Buffer[] = []; !isOver;) {
        const room = Buffer.alloc(SHORT);
        const length = this.receive(socket, room, FLAG.dontWait);
        if (length < 0) return;
        parts.push(room.subarray(0, length));
        if (this.readNumber(socket, 'receiveMore')) continue;
        take(parts);
        parts = [];
      }
    };
    const handle = this.koffi.node.poll(this.readNumber(socket, 'descriptor'), drain);
    handle.unref();
    drain();
    return () => {
      isOver = true;
      handle.close();
    };
  }

  close(socket: Pointer): void {
    this.c.close(socket);
  }

  private read(socket: Pointer, name: Option, most = SHORT): Buffer {
    const value = Buffer.alloc(most);
    const length = [most];
    if (this.c.getOption(socket, OPTION[name], value, length) < 0) this.fail(`read ${name}`);
    return value.subarray(0, Number(length[0]));
  }

  private readNumber(socket: Pointer, name: Option): number {
    return new Int32Array(this.read(socket, name, 4).buffer)[0];
  }

  private retry(call: () => number): number {
    for (;;) {
      const result = call();
      if (result >= 0 || this.koffi.errno() !== constants.errno.EINTR) return result;
    }
  }

  private fail(action: string): never {
    throw new RunFailure(`ZeroMQ cannot ${action}: ${this.c.describe(this.koffi.errno())}`);
  }
}
