import { rmSync } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { withFile, writing } from '@firemesh/results';
import { type Contents, Encoder, type SavedPiece } from './format.ts';

/** The newest first. */
export const checkpointNames = (chid: string): [string, string] => [`${chid}.restart`, `${chid}.restart.previous`];

const unlessMissing = (error: NodeJS.ErrnoException): Promise<void> | void => (error.code === 'ENOENT' ? undefined : Promise.reject(error));

/**
 * Writes a run's checkpoints, in the background and in the order of the calls. A new one takes its name only once it is whole and on
 * disk, and the one before it is kept. After one failure, nothing more is written.
 */
export class CheckpointStore {
  private readonly folder: string;
  private readonly name: string;
  private readonly paths: Readonly<Record<'newest' | 'previous' | 'partial', string>>;
  private partial?: { file: FileHandle; encoder: Encoder };
  private queue = Promise.resolve();

  constructor(folder: string, chid: string) {
    const [newest, previous] = checkpointNames(chid);
    this.folder = folder;
    this.name = newest;
    this.paths = { newest: join(folder, newest), previous: join(folder, previous), partial: join(folder, `${newest}.partial`) };
  }

  /** Before any result is touched: removes the checkpoints that the files will no longer match. `resumed` names the one in use. */
  clear(resumed?: string): void {
    const { newest, previous, partial } = this.paths;
    for (const path of [partial, ...(!resumed ? [previous, newest] : resumed === this.name ? [] : [newest])]) rmSync(path, { force: true });
  }

  add(pieces: readonly SavedPiece[]): Promise<void> {
    return this.enqueue(async () => (await this.open()).encoder.addPieces(pieces));
  }

  /** Completes the checkpoint that the arrays since the last one belong to. */
  commit(documents: Promise<Contents['documents']>): Promise<void> {
    // Its failure is told through the queue.
    documents.catch(() => {});
    this.queue = this.queue.then(() => documents).then(() => {});
    return this.enqueue(async () => {
      const { newest, previous, partial } = this.paths;
      const { file, encoder } = await this.open();
      await encoder.finish(await documents);
      await file.sync();
      this.partial = undefined;
      await file.close();
      await rename(newest, previous).catch(unlessMissing);
      await rename(partial, newest);
      // Not every system can sync a folder; there, the renames last as its journal has them.
      await withFile(this.folder, 'r', (folder) => folder.sync()).catch(() => {});
    });
  }

  /** Settles when all that was asked for so far is written. */
  flush(): Promise<void> {
    return this.queue;
  }

  /** Lets a whole checkpoint get to disk, and gives back the room of one that is not whole. */
  async close(): Promise<void> {
    await this.queue.catch(() => {});
    const { partial } = this;
    this.partial = undefined;
    if (!partial) return;
    await partial.file.close().catch(() => {});
    await rm(this.paths.partial, { force: true }).catch(() => {});
  }

  private async open(): Promise<{ file: FileHandle; encoder: Encoder }> {
    return (this.partial ??= await open(this.paths.partial, 'w').then((file) => ({ file, encoder: new Encoder(file) })));
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    return (this.queue = this.queue.then(() => writing(this.name, work)));
  }
}
