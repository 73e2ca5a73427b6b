import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';

/** Bytes of a text that are read together. */
const CHUNK = 2 ** 22;
const NEWLINE = 10;

/** The results cannot be read; the message says why. */
export class Unreadable extends Error {}

/** Reads so many bytes from a place in a file; fewer where it ends. */
export type ReadAt = (position: number, length: number) => Buffer;

/** The folder of a run. Names in its files may lead anywhere, but only plain files within it are opened, whatever links there are. */
export class Folder {
  readonly path: string;

  constructor(path: string) {
    this.path = realpathSync(path);
  }

  /** Undefined if there is no such file here. */
  find(name: string): { path: string; size: number; changed: number } | undefined {
    try {
      const path = realpathSync(resolve(this.path, name));
      const way = relative(this.path, path);
      const status = statSync(path);
      return way.split(sep)[0] === '..' || isAbsolute(way) || !status.isFile()
        ? undefined
        : { path, size: status.size, changed: status.mtimeMs };
    } catch {
      return undefined;
    }
  }

  /** Empty if it is not there. */
  text(name: string): string {
    const file = this.find(name);
    return file ? readFileSync(file.path, 'utf8') : '';
  }

  /** The file is open only meanwhile, since a run may have thousands. */
  reading<Result>(name: string, work: (read: ReadAt, size: number) => Result): Result | undefined {
    const file = this.find(name);
    if (!file) return undefined;
    const descriptor = openSync(file.path, 'r');
    try {
      return work((position, length) => {
        const bytes = Buffer.alloc(Math.max(Math.min(length, file.size - position), 0));
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, position));
      }, file.size);
    } finally {
      closeSync(descriptor);
    }
  }

  /** The whole lines of a file that may be longer than any string can be. A last one without its end is still being written. */
  *lines(name: string): Generator<string> {
    for (let position = 0, length = CHUNK; ;) {
      const bytes = this.reading(name, (read) => read(position, length)) ?? Buffer.alloc(0);
      const end = bytes.lastIndexOf(NEWLINE) + 1;
      yield* bytes.toString('utf8', 0, end).split(/\r?\n/).slice(0, -1);
      if (bytes.length < length) return;
      position += end;
      if (end === 0) length *= 2;
    }
  }

  /** The last whole line, or nothing. */
  lastLine(name: string): string {
    const size = this.find(name)?.size ?? 0;
    for (let length = 2 ** 12; ; length *= 8) {
      const lines = this.tail(name, length).split('\n');
      if (lines.length > 2 || length >= Math.min(size, CHUNK)) return lines.at(-2) ?? '';
    }
  }

  /** About the last so many bytes. */
  tail(name: string, length: number): string {
    return this.reading(name, (read, size) => read(Math.max(size - length, 0), length).toString()) ?? '';
  }
}
