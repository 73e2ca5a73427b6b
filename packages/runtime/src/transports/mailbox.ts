import type { Link } from '../threads/link.ts';
import { type Carrier, FRAME_BYTES } from './carrier.ts';
import type { Patience } from './patience.ts';
import type { Lane, Shortcuts } from './shortcut.ts';

/**
 * A frame begins with its sender's rank, the number of bytes that follow, and the length of the whole message (a double).
 * V8 copies to and from shared memory eight times as fast when both ends are aligned alike.
 */
const HEADER_BYTES = 16;
const SMALL_PARCEL = 4096;

interface Parcel {
  readonly bytes: Uint8Array;
  filled: number;
}

const headerOf = (frame: Uint8Array): DataView => new DataView(frame.buffer, frame.byteOffset, HEADER_BYTES);

/** Messages of any length, over carriers of frames and through the shortcuts of one machine. */
export class Mailbox implements Link {
  shortcuts?: Shortcuts;
  private readonly rank: number;
  private readonly carrierTo: readonly Carrier[];
  private readonly carriers: readonly Carrier[];
  private readonly patience: Patience;
  private readonly leave: () => void;
  /** By rank: the message that is being put together, those that are whole, and room that is free again. */
  private readonly partial: (Parcel | undefined)[] = [];
  private readonly arrived: Uint8Array[][];
  private readonly spare: (ArrayBufferLike | undefined)[] = [];
  /** By rank: the caller's room for the next message to begin. */
  private readonly offered: (Uint8Array | undefined)[] = [];

  /** `carrierTo` has an entry for each rank. `leave` is called once the carriers are closed. */
  constructor(rank: number, carrierTo: readonly Carrier[], patience: Patience, leave: () => void) {
    this.rank = rank;
    this.carrierTo = carrierTo;
    this.carriers = [...new Set(carrierTo)];
    this.patience = patience;
    this.leave = leave;
    this.arrived = carrierTo.map(() => []);
  }

  get isClose(): boolean {
    return this.shortcuts?.areComplete ?? false;
  }

  send(rank: number, bytes: Uint8Array): void {
    if (this.shortcuts?.to[rank]?.offer(bytes)) return;
    const carrier = this.carrierTo[rank];
    let offset = 0;
    do {
      const part = bytes.subarray(offset, offset + FRAME_BYTES - HEADER_BYTES);
      const frame = carrier.room();
      const header = headerOf(frame);
      header.setUint32(0, this.rank, true);
      header.setUint32(4, part.length, true);
      header.setFloat64(8, bytes.length, true);
      frame.set(part, HEADER_BYTES);
      carrier.send(rank, HEADER_BYTES + part.length);
      offset += part.length;
    } while (offset < bytes.length);
  }

  receive(rank: number, into?: Uint8Array): Uint8Array {
    const lane = this.shortcuts?.from[rank];
    const queue = this.arrived[rank];
    if (!lane && !queue.length && !this.partial[rank]) this.offered[rank] = into;
    for (let since = performance.now(); ;) {
      // A message that a carrier has brought is the next only if the lane is seen to be empty after that.
      const bytes = lane?.peek(into) ?? (queue.length ? this.take(rank, into) : undefined);
      if (bytes) {
        lane?.pass();
        return bytes;
      }
      const frame = this.look(performance.now() - since, lane);
      if (!frame) continue;
      this.assemble(frame);
      since = performance.now();
    }
  }

  advance(): void {
    for (const carrier of this.carriers) carrier.advance?.();
  }

  close(): void {
    this.shortcuts?.close();
    for (const carrier of this.carriers) carrier.close?.();
    this.leave();
  }

  /** `waited` is in milliseconds. */
  private look(waited: number, lane?: Lane): Uint8Array | undefined {
    const { carriers, patience } = this;
    if (!lane && carriers.length === 1 && carriers[0].wait && !patience.spins(waited)) return carriers[0].wait();
    for (const carrier of carriers) {
      const frame = carrier.poll();
      if (frame) return frame;
    }
    patience.pause(waited);
    return undefined;
  }

  private assemble(frame: Uint8Array): void {
    const header = headerOf(frame);
    const rank = header.getUint32(0, true);
    const length = header.getUint32(4, true);
    const parcel = this.partial[rank] ?? { bytes: this.roomFor(rank, header.getFloat64(8, true)), filled: 0 };
    parcel.bytes.set(frame.subarray(HEADER_BYTES, HEADER_BYTES + length), parcel.filled);
    parcel.filled += length;
    const isWhole = parcel.filled === parcel.bytes.length;
    this.partial[rank] = isWhole ? undefined : parcel;
    if (isWhole) this.arrived[rank].push(parcel.bytes);
  }

  /** Fresh memory costs twenty times as much to fill as used memory. */
  private roomFor(rank: number, length: number): Uint8Array {
    const offered = this.offered[rank];
    this.offered[rank] = undefined;
    if (offered?.length === length) return offered;
    const spare = this.spare[rank];
    if (!spare || length > spare.byteLength || length < SMALL_PARCEL) return new Uint8Array(length);
    this.spare[rank] = undefined;
    return new Uint8Array(spare, 0, length);
  }

  private take(rank: number, into?: Uint8Array): Uint8Array {
    const bytes = this.arrived[rank].shift()!;
    if (!into || into === bytes) return bytes;
    into.set(bytes);
    if (bytes.buffer.byteLength > (this.spare[rank]?.byteLength ?? 0)) this.spare[rank] = bytes.buffer;
    return into;
  }
}
