// Frames through MPI. No call waits, so that a leader whose partner is frozen can still be ended.
import { type Carrier, FRAME_BYTES } from './carrier.ts';
import { loadKoffi, type Pointer } from './foreign.ts';
import { Libmpi, REQUEST_BYTES } from './libmpi.ts';
import type { Patience } from './patience.ts';

/** Receives that are always on offer, so that a network can deliver frames while the leader computes. */
const OFFERS = 8;

/** Room for a frame and its request. It is never freed, since the library may use it after the leader has been ended. */
export interface Slot {
  readonly frame: Pointer;
  readonly request: Pointer;
}

/** What a leader needs to use its process's MPI library. */
export interface World {
  readonly library: string;
  /** Ranks from this one on were started by other ranks, and are no part of it. */
  readonly ranks: number;
  /** In the order in which they were made. */
  readonly offers: readonly Slot[];
}

function createSlot(): Slot {
  const koffi = loadKoffi();
  const frame = koffi.address(koffi.alloc('uint8_t', FRAME_BYTES + REQUEST_BYTES));
  return { frame, request: frame + BigInt(FRAME_BYTES) };
}

export const offerReceives = (libmpi: Libmpi): Slot[] =>
  Array.from({ length: OFFERS }, () => {
    const slot = createSlot();
    libmpi.receive(slot.frame, FRAME_BYTES, slot.request);
    return slot;
  });

type OpenSlot = Slot & { readonly bytes: Uint8Array };

const openSlot = (slot: Slot): OpenSlot => ({ ...slot, bytes: new Uint8Array(loadKoffi().view(slot.frame, FRAME_BYTES)) });

export class MpiCarrier implements Carrier {
  private readonly libmpi: Libmpi;
  private readonly patience: Patience;
  /** Oldest first, which is the order in which the library fills them. */
  private readonly offers: OpenSlot[];
  /** The one that the caller is reading. */
  private lent?: OpenSlot;
  /** Frames that were taken while nobody asked. */
  private readonly early: Uint8Array[] = [];
  private readonly sending: OpenSlot[] = [];
  private readonly free: OpenSlot[] = [];

  constructor({ library, offers }: World, patience: Patience) {
    this.libmpi = new Libmpi(library);
    this.patience = patience;
    this.offers = offers.map(openSlot);
  }

  room(): Uint8Array {
    if (!this.free.length) this.reclaim();
    if (!this.free.length) this.free.push(openSlot(createSlot()));
    return this.free.at(-1)!.bytes;
  }

  send(rank: number, length: number): void {
    const slot = this.free.pop()!;
    this.libmpi.send(slot.frame, length, rank, slot.request);
    this.sending.push(slot);
  }

  poll(): Uint8Array | undefined {
    this.reclaim();
    return this.early.shift() ?? this.takeOffer();
  }

  /** A library moves bytes only while it is being called, and another rank's sends may wait for this one's offers. */
  advance(): void {
    this.reclaim();
    for (let frame; (frame = this.takeOffer());) this.early.push(frame.slice());
  }

  close(): void {
    const began = performance.now();
    for (this.advance(); this.sending.length; this.advance()) this.patience.pause(performance.now() - began);
  }

  private reclaim(): void {
    while (this.sending.length && this.libmpi.isDone(this.sending[0].request)) this.free.push(this.sending.shift()!);
  }

  private takeOffer(): Uint8Array | undefined {
    const { libmpi, offers, lent } = this;
    if (lent) {
      libmpi.receive(lent.frame, FRAME_BYTES, lent.request);
      offers.push(lent);
    }
    this.lent = libmpi.isDone(offers[0].request) ? offers.shift() : undefined;
    return this.lent?.bytes;
  }
}
