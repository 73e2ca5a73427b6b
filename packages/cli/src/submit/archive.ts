// Result files as one stream: for each, a line of JSON with its name and size, its bytes, and a line with their SHA-256. Then `null`.
// The stream of `exec` can end early with no error, and a tar file would not show every such loss.
import { createHash } from 'node:crypto';
import { open, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { SubmitFailure } from './failure.ts';

const CHUNK_BYTES = 1 << 20;
const LONGEST_LINE = 4096;
const NEWLINE = 10;
/** What a run has in its folder only while it lives. */
const TRANSIENT = /\.(lock-[-\da-f]+|partial|new)$/;

/** The stream ended early or was damaged: asking again may help. */
export class BrokenTransfer extends SubmitFailure {}

/** A name that stays in its folder on every system, and is not hidden. */
export const isPlainName = (name: unknown): name is string => typeof name === 'string' && /^(?!\.)[^/\\:\p{Cc}]+$/u.test(name);

const line = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);

const ifMissing =
  <Value>(value: Value) =>
  (error: NodeJS.ErrnoException): Value => {
    if (error.code === 'ENOENT') return value;
    throw error;
  };

/** The plain files of a folder, in order of name from the first one past `after`, each as long as it was when its turn came. */
export async function* packFolder(folder: string, after = ''): AsyncGenerator<Buffer> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(ifMissing([]));
  const names = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
  for (const name of names.filter((each) => each > after && isPlainName(each) && !TRANSIENT.test(each)).sort()) {
    const file = await open(join(folder, name)).catch(ifMissing(undefined));
    if (!file) continue;
    try {
      const { size } = await file.stat();
      const hash = createHash('sha256');
      yield line({ name, size });
      for (let left = size; left > 0;) {
        const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(Math.min(left, CHUNK_BYTES)) });
        if (!bytesRead) throw new SubmitFailure(`${name} shrank while it was read`);
        hash.update(buffer.subarray(0, bytesRead));
        yield buffer.subarray(0, bytesRead);
        left -= bytesRead;
      }
      yield line(hash.digest('hex'));
    } finally {
      await file.close();
    }
  }
  yield line(null);
}

class StreamReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(stream: AsyncIterable<Buffer>) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  /** At least one byte, and at most `most`. */
  async bytes(most: number): Promise<Buffer> {
    while (!this.held.length) await this.fill();
    const bytes = this.held.subarray(0, most);
    this.held = this.held.subarray(bytes.length);
    return bytes;
  }

  async line(): Promise<unknown> {
    while (!this.held.includes(NEWLINE) && this.held.length < LONGEST_LINE) await this.fill();
    const text = String(await this.bytes(this.held.indexOf(NEWLINE) + 1));
    try {
      return JSON.parse(text);
    } catch {
      throw new BrokenTransfer('the data are damaged');
    }
  }

  private async fill(): Promise<void> {
    const { done, value } = await this.chunks.next();
    if (done) throw new BrokenTransfer('the data ended early');
    this.held = this.held.length ? Buffer.concat([this.held, value]) : value;
  }
}

/** Writes the files of a stream into a folder of the caller's own, and yields each one that has arrived whole. */
export async function* unpackInto(folder: string, stream: AsyncIterable<Buffer>): AsyncGenerator<{ name: string; size: number }> {
  const reader = new StreamReader(stream);
  for (let header = await reader.line(); header !== null; header = await reader.line()) {
    const { name, size } = header as { name: unknown; size: number };
    if (!isPlainName(name)) throw new SubmitFailure(`the cluster sent a file named ${JSON.stringify(name)}, which is not a plain name`);
    if (!Number.isSafeInteger(size) || size < 0) throw new BrokenTransfer('the data are damaged');
    const hash = createHash('sha256');
    const file = await open(join(folder, name), 'w');
    try {
      for (let left = size; left > 0;) {
        const bytes = await reader.bytes(left);
        hash.update(bytes);
        await file.writeFile(bytes);
        left -= bytes.length;
      }
    } finally {
      await file.close();
    }
    if ((await reader.line()) !== hash.digest('hex')) throw new BrokenTransfer(`${name} arrived damaged`);
    yield { name, size };
  }
}
