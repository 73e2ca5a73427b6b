// The bytes of a checkpoint: docs/checkpoints.md describes them. Every later release must read what this one writes.
import { createHash, type Hash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import type { Numbers } from '@firemesh/engine';

export const FORMAT_VERSION = 1;
const MAGIC = 'FIREMESH RESTART';
const PREAMBLE_BYTES = MAGIC.length + 4;
const CHECKSUM_BYTES = 32;
const CHUNK_BYTES = 1 << 20;

/** What a `StateItem` has saved. */
export interface SavedArray {
  readonly name: string;
  readonly mesh?: number;
  readonly values: Numbers;
}

/** A stretch of an array that has `length` values in all. Nothing may come between the pieces of one array. */
export interface SavedPiece extends SavedArray {
  readonly first: number;
  readonly length: number;
}

interface Label {
  readonly name: string;
  readonly mesh?: number;
  readonly type: 'f64' | 'f32' | 'msgpack';
  readonly bytes: number;
}

/** Where an array of a mesh lies in the file. */
export interface ArrayPlace extends Label {
  readonly mesh: number;
  readonly position: number;
}

export interface Contents {
  /** Those of the whole run. The arrays of the meshes stay in the file. */
  readonly arrays: SavedArray[];
  readonly places: ArrayPlace[];
  readonly documents: Record<string, unknown>;
}

export const arrayTypeOf = ({ type }: Label): Float32ArrayConstructor | Float64ArrayConstructor =>
  type === 'f32' ? Float32Array : Float64Array;

/** The file is not what was written. */
export class Damaged extends Error {}
/** The file is sound, and of a format that came after this release. */
export class TooNew extends Error {}

/** Plain MessagePack, which any reader knows. It is loaded late, since most short runs never need it. */
async function loadPacker(): Promise<{ pack(value: unknown): Buffer; unpack(bytes: Uint8Array): unknown }> {
  const { Packr } = await import('msgpackr');
  return new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true });
}

function wordOf(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** Writes records as they come. Each call must have settled before the next. */
export class Encoder {
  private readonly file: FileHandle;
  private readonly packer = loadPacker();
  private readonly hash: Hash = createHash('sha256');
  private unwritten: Uint8Array[] = [Buffer.from(MAGIC), wordOf(FORMAT_VERSION)];

  constructor(file: FileHandle) {
    this.file = file;
  }

  async addPieces(pieces: readonly SavedPiece[]): Promise<void> {
    for (const { name, mesh, values, first, length } of pieces) {
      const type = values instanceof Float32Array ? 'f32' : 'f64';
      if (first === 0) await this.addLabel({ name, ...(mesh !== undefined && { mesh }), type, bytes: length * values.BYTES_PER_ELEMENT });
      this.unwritten.push(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    }
    await this.write();
  }

  /** Ends the file with the documents and the checksum. */
  async finish(documents: Contents['documents']): Promise<void> {
    const packer = await this.packer;
    for (const [name, document] of Object.entries(documents)) {
      const payload = packer.pack(document);
      await this.addLabel({ name, type: 'msgpack', bytes: payload.length });
      this.unwritten.push(payload);
    }
    await this.write();
    await this.file.writeFile(this.hash.digest());
  }

  private async addLabel(label: Label): Promise<void> {
    const packed = (await this.packer).pack(label);
    this.unwritten.push(wordOf(packed.length), packed);
  }

  private async write(): Promise<void> {
    const parts = this.unwritten.splice(0);
    for (const part of parts) this.hash.update(part);
    // A write that meets a full disk may stop short without an error; the next one then gives it.
    let { bytesWritten: done } = await this.file.writev(parts);
    for (const part of parts) {
      if (done < part.length) await this.file.writeFile(part.subarray(done));
      done = Math.max(done - part.length, 0);
    }
  }
}

export async function readInto<Bytes extends Uint8Array>(file: FileHandle, bytes: Bytes, position: number): Promise<Bytes> {
  for (let done = 0; done < bytes.length;) {
    const { bytesRead } = await file.read(bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
    if (bytesRead === 0) throw new Damaged('it is cut short');
    done += bytesRead;
  }
  return bytes;
}

/** Returns where the records end. */
async function verify(file: FileHandle): Promise<number> {
  const end = (await file.stat()).size - CHECKSUM_BYTES;
  if (end < PREAMBLE_BYTES) throw new Damaged('it is cut short');
  const preamble = await readInto(file, Buffer.alloc(PREAMBLE_BYTES), 0);
  if (preamble.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Damaged('it is not a Firemesh checkpoint');
  const hash = createHash('sha256');
  const chunk = Buffer.alloc(CHUNK_BYTES);
  for (let at = 0; at < end; at += CHUNK_BYTES) hash.update(await readInto(file, chunk.subarray(0, end - at), at));
  if (!hash.digest().equals(await readInto(file, Buffer.alloc(CHECKSUM_BYTES), end))) throw new Damaged('its checksum is wrong');
  const version = preamble.readUInt32LE(MAGIC.length);
  if (version > FORMAT_VERSION) throw new TooNew(`its format is version ${version}, and this release reads up to ${FORMAT_VERSION}`);
  return end;
}

/** Nothing is taken from a file before its checksum has passed. */
export async function decode(file: FileHandle): Promise<Contents> {
  const [end, packer] = await Promise.all([verify(file), loadPacker()]);
  const contents: Contents = { arrays: [], places: [], documents: {} };
  let position = PREAMBLE_BYTES;
  const skip = (bytes: number): number => {
    if (!(bytes >= 0 && position + bytes <= end)) throw new Damaged('a record runs past its end');
    return (position += bytes) - bytes;
  };
  const take = (bytes: number): Promise<Uint8Array<ArrayBuffer>> => {
    const start = skip(bytes);
    return readInto(file, new Uint8Array(bytes), start);
  };
  while (position < end) {
    const [length] = new Uint32Array((await take(4)).buffer);
    const label = packer.unpack(await take(length)) as Label;
    const { name, mesh, type, bytes } = label;
    if (type === 'msgpack') contents.documents[name] = packer.unpack(await take(bytes));
    else if (mesh === undefined) contents.arrays.push({ name, values: new (arrayTypeOf(label))((await take(bytes)).buffer) });
    else contents.places.push({ name, mesh, type, bytes, position: skip(bytes) });
  }
  return contents;
}
