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

interface Label {
  readonly name: string;
  readonly mesh?: number;
  readonly type: 'f64' | 'f32' | 'msgpack';
  readonly bytes: number;
}

export interface Contents {
  readonly arrays: SavedArray[];
  readonly documents: Record<string, unknown>;
}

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

  async addArrays(arrays: readonly SavedArray[]): Promise<void> {
    for (const { name, mesh, values } of arrays) {
      const type = values instanceof Float32Array ? 'f32' : 'f64';
      const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
      await this.add({ name, ...(mesh !== undefined && { mesh }), type }, bytes);
    }
    await this.write();
  }

  /** Ends the file with the documents and the checksum. */
  async finish(documents: Contents['documents']): Promise<void> {
    const packer = await this.packer;
    for (const [name, document] of Object.entries(documents)) await this.add({ name, type: 'msgpack' }, packer.pack(document));
    await this.write();
    await this.file.writeFile(this.hash.digest());
  }

  private async add(label: Omit<Label, 'bytes'>, payload: Uint8Array): Promise<void> {
    const packed = (await this.packer).pack({ ...label, bytes: payload.length });
    this.unwritten.push(wordOf(packed.length), packed, payload);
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

async function readInto<Bytes extends Uint8Array>(file: FileHandle, bytes: Bytes, position: number): Promise<Bytes> {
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
  const contents: Contents = { arrays: [], documents: {} };
  let position = PREAMBLE_BYTES;
  const take = async (bytes: number): Promise<Uint8Array<ArrayBuffer>> => {
    if (!(position + bytes <= end)) throw new Damaged('a record runs past its end');
    return readInto(file, new Uint8Array(bytes), (position += bytes) - bytes);
  };
  while (position < end) {
    const [length] = new Uint32Array((await take(4)).buffer);
    const { name, mesh, type, bytes } = packer.unpack(await take(length)) as Label;
    const payload = await take(bytes);
    if (type === 'msgpack') contents.documents[name] = packer.unpack(payload);
    else contents.arrays.push({ name, mesh, values: type === 'f32' ? new Float32Array(payload.buffer) : new Float64Array(payload.buffer) });
  }
  return contents;
}
