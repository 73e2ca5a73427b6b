// What a run keeps of its input, so that a report tells what was run, whatever becomes of the files.
import { isUtf8 } from 'node:buffer';
import { basename, relative, resolve } from 'node:path';
import type { Diagnostic, FileSource } from '@firemesh/case';
import { type KeptFile, type KeptInput, sha256Of } from '@firemesh/results/record';
import { readOrRefuse } from './failure.ts';
import { filesBeside } from './files.ts';

/** Of all the texts of one input. A file that would pass it, such as the field of a large mesh, is known by its hash alone. */
const MOST_KEPT_BYTES = 96 * 2 ** 20;

export interface ReadFile {
  readonly name: string;
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface Reading {
  readonly bytes: Buffer;
  readonly source: FileSource;
  /** The input, and then each file that `source` has given. */
  readonly files: readonly ReadFile[];
}

/** Reads an input, and notes the files that are read through it. */
export function beginReading(path: string): Reading {
  const bytes = readOrRefuse(path);
  const files: ReadFile[] = [{ name: basename(path), path: resolve(path), bytes }];
  const beside = filesBeside(path);
  const source: FileSource = (name, mostBytes) => {
    const file = beside(name, mostBytes);
    files.push({ name, path: resolve(file.path), bytes: file.bytes });
    return file;
  };
  return { bytes, source, files };
}

/** `folder` is that of the results. */
export function keepInput(read: readonly ReadFile[], diagnostics: readonly Diagnostic[], folder: string): KeptInput {
  let room = MOST_KEPT_BYTES;
  const files = read.map(({ name, path, bytes }): KeptFile => {
    const known = { name, path: relative(folder, path), size: bytes.length, sha256: sha256Of(bytes) };
    if (bytes.length > room) return known;
    room -= bytes.length;
    const buffer = Buffer.from(bytes);
    return isUtf8(buffer) ? { ...known, text: buffer.toString() } : { ...known, base64: buffer.toString('base64') };
  });
  const remarks = diagnostics.map(({ severity, fileName, line, message }) => ({ severity, file: basename(fileName), line, message }));
  return { files, remarks };
}
