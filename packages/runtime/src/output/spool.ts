import { randomBytes } from 'node:crypto';
import { readSync } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { writing } from '@firemesh/results';
import { RunFailure } from '../failure.ts';
import { PIECE_BYTES } from '../threads/reporter.ts';

/** Bytes. */
const MOST_IN_MEMORY = 16 << 20;
const NAME = 'the scratch file for large frames';

/** The bytes themselves, or the number of their slot in the file. */
export type SpooledPiece = Uint8Array | number;

/**
 * Keeps the pieces of frames that wait for their other parts, or for their turn. What does not fit into a fixed amount of memory goes
 * to a file without a name. That lies in the run's folder, since the system's folder for such files may itself be memory.
 */
export class Spool {
  private readonly folder: string;
  private room = MOST_IN_MEMORY;
  private file?: FileHandle;
  private slots = 0;
  private readonly vacant: number[] = [];

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Each call must have settled before the next. */
  async keep(bytes: Uint8Array): Promise<SpooledPiece> {
    if (bytes.length <= this.room) {
      this.room -= bytes.length;
      return bytes;
    }
    const slot = this.vacant.pop() ?? this.slots++;
    await writing(NAME, async () => {
      const file = this.file ?? (await this.create());
      // A write that meets a full disk may stop short without an error; the next one then gives it.
      for (let done = 0; done < bytes.length;) {
        done += (await file.write(bytes, done, bytes.length - done, slot * PIECE_BYTES + done)).bytesWritten;
      }
    });
    return slot;
  }

  /** Fills `into` with a piece's bytes from `offset` on. */
  read(piece: SpooledPiece, offset: number, into: Uint8Array): void {
    if (typeof piece !== 'number') return into.set(piece.subarray(offset, offset + into.length));
    for (let done = 0; done < into.length;) {
      const count = readSync(this.file!.fd, into, done, into.length - done, piece * PIECE_BYTES + offset + done);
      if (count === 0) throw new RunFailure(`${NAME} has been cut short`);
      done += count;
    }
  }

  free(piece: SpooledPiece): void {
    if (typeof piece === 'number') this.vacant.push(piece);
    else this.room += piece.length;
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private async create(): Promise<FileHandle> {
    const path = join(this.folder, `.firemesh-frames-${randomBytes(8).toString('hex')}`);
    this.file = await open(path, 'wx+', 0o600);
    await unlink(path);
    return this.file;
  }
}
