import type { MessagePort } from 'node:worker_threads';
import { REQUEST } from '../checkpoints/schedule.ts';
import type { Report } from '../report.ts';
import { napWhile, publish, SIGNAL_WORDS } from './waiter.ts';

/** Frames and checkpoints travel in pieces of this size. */
export const PIECE_BYTES = 1 << 18;
/** KiB of reports that may be on their way to the disk: from all ranks together, and at least from each. */
const WINDOW = { shared: 32 * 1024, least: (2 * PIECE_BYTES) / 1024 };
/** KiB that a report is taken to hold beside its arrays. */
const OVERHEAD = 4;
/** Milliseconds. */
const NAP = 10;

/** KiB that one of so many ranks may have sent without an acknowledgement. */
export const windowOf = (ranks: number): number => Math.max(Math.floor(WINDOW.shared / ranks), WINDOW.least);

export interface Delivery {
  readonly report: Report;
  /** KiB to acknowledge once the report is dealt with. */
  readonly weight: number;
}

/** The way from a rank's leader to its main thread. */
export interface ReportLine {
  readonly port: MessagePort;
  readonly acknowledged: Int32Array;
  readonly window: number;
  /** One word, with the bits of what the coordinator asks. */
  readonly requests: Int32Array;
}

export const createAcknowledgements = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * SIGNAL_WORDS));

export function acknowledge(acknowledged: Int32Array, weight: number): void {
  publish(acknowledged, 0, (acknowledged[0] + weight) | 0);
}

function bytesIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 8;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

/** The leader's end. It holds the run back while too much output waits to be written, so that memory stays bounded. */
export class Reporter {
  private readonly line: ReportLine;
  private readonly whileWaiting?: () => void;
  private sent = 0;

  constructor(line: ReportLine, whileWaiting?: () => void) {
    this.line = line;
    this.whileWaiting = whileWaiting;
  }

  /** A request for a checkpoint is given once; one to stop stands. */
  takeRequests(): number {
    return Atomics.and(this.line.requests, 0, REQUEST.stop);
  }

  /** The buffers are moved, not copied. */
  send(report: Report, moved: ArrayBuffer[] = []): void {
    const { port, acknowledged, window } = this.line;
    for (let seen; ((this.sent - (seen = Atomics.load(acknowledged, 0))) | 0) > window;) {
      this.whileWaiting?.();
      napWhile(acknowledged, 0, seen, NAP);
    }
    const weight = OVERHEAD + Math.ceil(bytesIn(report) / 1024);
    this.sent = (this.sent + weight) | 0;
    port.postMessage({ report, weight } satisfies Delivery, moved);
  }
}
