// Whether the files on the disk are still those that a run read. Only their contents count.
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type KeptFile, type KeptInput, sha256Of } from '@firemesh/results/record';
import { readBounded } from '../files.ts';

/** The viewer asks again and again, so a file is read only when its size or date is new. */
const digests = new Map<string, { stamp: string; sha256: string }>();

export function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${path} ${status?.size} ${status?.mtimeMs}`;
}

/** Undefined if there is no plain file there that can be read. */
export function hasContents(path: string, { size, sha256 }: Pick<KeptFile, 'sha256'> & { size?: number }): boolean | undefined {
  try {
    const status = statSync(path);
    if (!status.isFile()) return undefined;
    if (size !== undefined && status.size !== size) return false;
    const stamp = stampOf(path);
    if (digests.get(path)?.stamp !== stamp) digests.set(path, { stamp, sha256: sha256Of(readBounded(path, status.size)) });
    return digests.get(path)!.sha256 === sha256;
  } catch {
    return undefined;
  }
}

/**
 * A sentence for each file that differs. The input is the one that the user has `named`, or else that where the run found it, or else
 * that beside the results in `folder`. The files that it names are looked for beside it, and then where the run found them.
 */
export function findEdits({ files: [input, ...others] }: KeptInput, folder: string, named?: string): string[] {
  const locate = (file: KeptFile, places: readonly string[]): string | undefined =>
    places.find((place) => hasContents(place, file) !== undefined);
  const path = locate(input, named ? [named] : [resolve(folder, input.path), resolve(folder, input.name)]);
  const paths = others.map((file) => locate(file, [resolve(path ? dirname(path) : folder, file.name), resolve(folder, file.path)]));
  return [input, ...others].flatMap((file, index) => {
    const found = index ? paths[index - 1] : path;
    const isEdited = found !== undefined && hasContents(found, file) === false;
    return isEdited ? `${file.name} on the disk differs from the file that was run; what is shown is what was run.` : [];
  });
}
