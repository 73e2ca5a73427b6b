// The input, and the files that it names, from the disk.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { describeBytes, type FileSource } from '@firemesh/case';

const REASONS: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder', EACCES: 'permission is denied' };
const CHUNK_BYTES = 2 ** 20;

/** Set in the pods of a submission: the folder that holds the named files, each under its `storedName`. */
export const STORE_VARIABLE = 'FIREMESH_SIDE_FILES';

/** A name may lead anywhere, and this one stays in its folder. */
export const storedName = (name: string): string => createHash('sha256').update(name).digest('hex').slice(0, 32);

/** Reads in pieces, since a pipe does not tell its size. Throws an Error whose message is the reason. */
export function readBounded(path: string, mostBytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= mostBytes;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${describeBytes(mostBytes)}`);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(REASONS[code] ?? message, { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** An earlier file of that name stays whole until the new one is. */
export function replaceFile(path: string, contents: string | Uint8Array): void {
  writeFileSync(`${path}.partial`, contents);
  renameSync(`${path}.partial`, path);
}

/** Looks beside the input, then in the current folder as FDS does. A name that was written on Windows may have backslashes. */
export function filesBeside(inputPath: string): FileSource {
  const store = process.env[STORE_VARIABLE];
  return (name, mostBytes) => {
    if (store) return { path: name, bytes: readBounded(join(store, storedName(name)), mostBytes) };
    const spellings = [name, name.replaceAll('\\', '/')];
    const places = spellings.flatMap((each) => (isAbsolute(each) ? [each] : [join(dirname(inputPath), each), join(each)]));
    const path = places.find((place) => existsSync(place));
    if (path === undefined) throw new Error(REASONS.ENOENT);
    if (!statSync(path).isFile()) throw new Error('it is not a plain file');
    return { path, bytes: readBounded(path, mostBytes) };
  };
}
