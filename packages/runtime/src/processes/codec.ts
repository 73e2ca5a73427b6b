// Plain data of any size as small frames: its large arrays, each as it is, and then the rest as MessagePack.
import type { Packr } from 'msgpackr';
import { RunFailure } from '../failure.ts';

/** A frame is the sender's rank, whether its piece is the message's last, and the piece's length (a double); then some of its bytes. */
const HEADER = 16;
/** Bytes. Heartbeats pass only between frames. */
const FRAME = 1 << 18;
const LARGE_ARRAY = 1 << 16;

const ARRAYS = { Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };

interface Place {
  readonly path: readonly string[];
  readonly type: keyof typeof ARRAYS | 'Buffer';
}

type Tree = Record<string, unknown>;

/** The value without its large arrays, which go to `taken`. What holds none is returned as it is, so shared parts stay shared. */
function takeArrays(value: unknown, path: string[], taken: (Place & { bytes: Uint8Array })[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) {
    const type = value.constructor.name as Place['type'];
    if (value.byteLength < LARGE_ARRAY || !(type in ARRAYS || type === 'Buffer')) return value;
    taken.push({ path: [...path], type, bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength) });
    return undefined;
  }
  if (Array.isArray(value) && value.every((part) => typeof part !== 'object')) return value;
  let copy: Tree | undefined;
  for (const [name, part] of Object.entries(value)) {
    path.push(name);
    const rest = takeArrays(part, path, taken);
    path.pop();
    if (!Object.is(rest, part)) (copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Tree)[name] = rest;
  }
  return copy ?? value;
}

/** A message arrives as it would at a thread, with its typed arrays and shared parts. Only the sign of a plain zero is lost. */
export class Codec<Sent, Received> {
  private readonly packr: Packr;
  private readonly rank: number;
  /** By sender: the pieces so far, and how much of the last has come. */
  private readonly arriving = new Map<number, { pieces: Uint8Array<ArrayBuffer>[]; filled: number }>();

  private constructor(packr: Packr, rank: number) {
    this.packr = packr;
    this.rank = rank;
  }

  static async load<Sent, Received>(rank: number): Promise<Codec<Sent, Received>> {
    const { Packr } = await import('msgpackr');
    return new Codec(new Packr({ useRecords: false, structuredClone: true, moreTypes: true }), rank);
  }

  encode(message: Sent, send: (frame: Buffer) => void): void {
    const taken: (Place & { bytes: Uint8Array })[] = [];
    const rest = takeArrays(message, [], taken);
    const pieces = [...taken.map(({ bytes }) => bytes), this.packr.pack([rest, taken.map(({ path, type }) => ({ path, type }))])];
    pieces.forEach((piece, index) => {
      for (let offset = 0; offset < piece.length; offset += FRAME) {
        const bytes = piece.subarray(offset, offset + FRAME);
        const frame = Buffer.allocUnsafe(HEADER + bytes.length);
        frame.writeUInt32LE(this.rank, 0);
        frame.writeUInt32LE(Number(index === taken.length), 4);
        frame.writeDoubleLE(piece.length, 8);
        frame.set(bytes, HEADER);
        send(frame);
      }
    });
  }

  /** Returns a message with its last frame. Only admitted ranks can send one, so a fault in it is a fault of the run. */
  decode(frame: Buffer): { rank: number; message: Received } | undefined {
    try {
      const rank = frame.readUInt32LE(0);
      const isLast = frame.readUInt32LE(4);
      const length = frame.readDoubleLE(8);
      const state = this.arriving.get(rank) ?? { pieces: [], filled: 0 };
      this.arriving.set(rank, state);
      if (state.filled === 0) state.pieces.push(new Uint8Array(length));
      state.pieces.at(-1)!.set(frame.subarray(HEADER), state.filled);
      state.filled = (state.filled + frame.length - HEADER) % length;
      if (state.filled > 0 || !isLast) return undefined;
      this.arriving.delete(rank);
      return { rank, message: this.assemble(state.pieces) };
    } catch (error) {
      throw new RunFailure(`a message from a rank cannot be read: ${(error as Error).message}`);
    }
  }

  private assemble(pieces: readonly Uint8Array<ArrayBuffer>[]): Received {
    const [message, places] = this.packr.unpack(Buffer.from(pieces.at(-1)!.buffer)) as [Tree, Place[]];
    places.forEach(({ path, type }, index) => {
      const holder = path.slice(0, -1).reduce((tree, name) => tree[name] as Tree, message);
      const { buffer } = pieces[index];
      holder[path.at(-1)!] = type === 'Buffer' ? Buffer.from(buffer) : new ARRAYS[type](buffer);
    });
    return message as Received;
  }
}
