// The way between a rank's main thread, which never blocks, and its leader, which never returns to its event loop.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { napWhile, publish, SIGNAL_WORDS } from '../threads/waiter.ts';

export interface HatchEnd {
  /** To be transferred. */
  readonly port: MessagePort;
  /** A signal that counts the main thread's messages. */
  readonly posted: Int32Array;
}

/** To send the frame, or without one, to connect to the rank. */
export interface Errand {
  readonly rank: number;
  readonly frame?: Uint8Array;
}

/** The main thread's side. */
export class Hatch {
  readonly end: HatchEnd;
  /** Settles when the leader has closed its side or has been ended, and so will touch no socket or library again. */
  readonly closed: Promise<void>;
  private readonly port: MessagePort;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.end = { port: port2, posted: new Int32Array(new SharedArrayBuffer(4 * SIGNAL_WORDS)) };
    this.closed = new Promise((resolve) => port1.once('close', resolve));
  }

  serve(run: (errand: Errand) => void): void {
    this.port.on('message', run).unref();
  }

  post(message: unknown): void {
    this.port.postMessage(message);
    publish(this.end.posted, 0, (this.end.posted[0] + 1) | 0);
  }
}

/** The leader's side. */
export class LeadersHatch {
  private readonly end: HatchEnd;

  constructor(end: HatchEnd) {
    this.end = end;
  }

  post(errand: Errand): void {
    this.end.port.postMessage(errand);
  }

  poll<Message>(): Message | undefined {
    return receiveMessageOnPort(this.end.port)?.message;
  }

  take<Message>(): Message {
    for (;;) {
      const seen = Atomics.load(this.end.posted, 0);
      const message = this.poll<Message>();
      if (message !== undefined) return message;
      napWhile(this.end.posted, 0, seen, Infinity);
    }
  }

  close(): void {
    this.end.port.close();
  }
}
