import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';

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
      const [way, status] = [relative(this.path, path), statSync(path)];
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

  /** About the last so many bytes. */
  tail(name: string, length: number): string {
    return this.reading(name, (read, size) => read(Math.max(size - length, 0), length).toString()) ?? '';
  }
}
