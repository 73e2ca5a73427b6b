// Messages between ranks of one machine, through files in memory. Over ZeroMQ a message wakes three threads in turn; here it wakes none.
// The shortcut never waits and never fails: a message that it cannot take goes over ZeroMQ, and its number keeps it in order.
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readlinkSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { hostname } from 'node:os';

const FOLDER = '/dev/shm';
/** A rank's inbox has a lane for each sender: a page with the count of messages taken, and then slots that are used in turn. */
const SLOTS = 6;
/** The count is told only now and then, since each telling is a system call. */
const TAKEN_TOGETHER = 4;
const PAGE = 4096;
/** The file is sparse, so a slot takes the memory of the longest message that it has held. */
const LONGEST_PARCEL = 1 << 24;
const LANE_BYTES = PAGE + SLOTS * (PAGE + LONGEST_PARCEL);

const slotOf = (lane: number, count: number): number => lane * LANE_BYTES + PAGE + (count % SLOTS) * (PAGE + LONGEST_PARCEL);

/** A label is a count, a length and a hash of both, which exposes one that is read while it is being written. */
const label = new Float64Array(3);
const labelBytes = new Uint8Array(label.buffer);
const hashOf = (count: number, length: number): number => (Math.imul(count + 1, 0x9e3779b1) ^ Math.imul(length, 0x85ebca6b)) + 0.5;

function writeLabel(file: number, position: number, count: number, length: number): void {
  label.set([count, length, hashOf(count, length)]);
  writeSync(file, labelBytes, 0, labelBytes.length, position);
}

const readLabel = (file: number, position: number): boolean =>
  readSync(file, labelBytes, 0, labelBytes.length, position) === labelBytes.length && label[2] === hashOf(label[0], label[1]);

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** One direction between two ranks. It counts all their messages, whichever way they go. */
export class Lane {
  private readonly file: number;
  private readonly lane: number;
  private count = 0;
  /** For the sender: the messages that the receiver is known to have taken. */
  private taken = 0;

  constructor(file: number, lane: number) {
    this.file = file;
    this.lane = lane;
  }

  /** False if the message must go the other way: it is too long, the slots are full, or memory is short. */
  offer(bytes: Uint8Array): boolean {
    const { file, lane } = this;
    const count = this.count++;
    if (count - this.taken >= SLOTS && readLabel(file, lane * LANE_BYTES)) this.taken = label[0];
    if (count - this.taken >= SLOTS || bytes.length > LONGEST_PARCEL) return false;
    const slot = slotOf(lane, count);
    const write = (): boolean => {
      if (writeSync(file, bytes, 0, bytes.length, slot + PAGE) < bytes.length) return false;
      writeLabel(file, slot, count, bytes.length);
      return true;
    };
    return attempt(write) ?? false;
  }

  /** The next message, if it lies here. */
  peek(into?: Uint8Array): Uint8Array | undefined {
    const slot = slotOf(this.lane, this.count);
    if (!readLabel(this.file, slot) || label[0] !== this.count) return undefined;
    const bytes = into ?? new Uint8Array(label[1]);
    readSync(this.file, bytes, 0, bytes.length, slot + PAGE);
    return bytes;
  }

  /** The next message has been taken, from here or elsewhere. */
  pass(): void {
    if (++this.count % TAKEN_TOGETHER === 0) attempt(() => writeLabel(this.file, this.lane * LANE_BYTES, this.count, 0));
  }
}

/** Gives every rank the plain data of all. */
type Gather = <T>(message: T) => T[];

/** A rank in a network namespace of its own is taken for another machine, as whoever put it there intends. */
const machineName = (): string => `${hostname()} ${attempt(() => readlinkSync('/proc/self/ns/net'))}`;

const pathOf = (name: Uint8Array): string => `${FOLDER}/firemesh-${Buffer.from(name).toString('hex')}`;

/** The name is removed at once, so that no end of the run leaves anything behind. */
function createInbox(name: Uint8Array): number {
  const file = openSync(pathOf(name), 'wx+', 0o600);
  unlinkSync(pathOf(name));
  return file;
}

/** Only the same user can follow the link. The random name shows that it is the inbox, and not another container's file. */
function openInbox(owner: number, file: number, name: Uint8Array): number | undefined {
  const link = `/proc/${Number(owner)}/fd/${Number(file)}`;
  return readlinkSync(link).includes(pathOf(name)) ? openSync(link, 'r+') : undefined;
}

export class Shortcuts {
  /** By rank, for those that share this machine's memory. */
  readonly to: (Lane | undefined)[] = [];
  readonly from: (Lane | undefined)[] = [];
  /** Whether every rank has a lane to every other. */
  readonly areComplete: boolean;
  private readonly files: number[] = [];

  /** The leaders of all ranks construct it together. `isServed` tells to which ranks no lane is wanted. */
  constructor(rank: number, gather: Gather, isServed: (peer: number) => boolean) {
    const name = randomBytes(16);
    const machine = machineName();
    const inbox = this.keep(() => createInbox(name));
    gather({ machine, owner: process.pid, inbox, name }).forEach((other, peer) => {
      if (peer === rank || isServed(peer) || other.machine !== machine || other.inbox === undefined) return;
      const file = this.keep(() => openInbox(other.owner, other.inbox!, other.name));
      if (file !== undefined) this.to[peer] = new Lane(file, rank);
    });
    const reaches = gather(Object.keys(this.to).map(Number));
    this.areComplete = reaches.every(({ length }) => length === reaches.length - 1);
    reaches.forEach((peers, sender) => {
      if (peers.includes(rank)) this.from[sender] = new Lane(inbox!, sender);
    });
  }

  close(): void {
    for (const file of this.files.splice(0)) closeSync(file);
  }

  private keep(open: () => number | undefined): number | undefined {
    const file = attempt(open);
    if (file !== undefined) this.files.push(file);
    return file;
  }
}
