import { appendFile, rename, rm, truncate, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Case } from '@firemesh/case';
import { type FileMark, makeFolderWithin, tailOf, withFile, writing } from './disk.ts';

/** Milliseconds for which output gathers before it is written. Smokeview's files are many, and each write has its cost. */
const GATHERING_TIME = { tables: 250, frames: 3000 };
/** Smokeview's data files and their companions. */
const FRAME_FILE = /\.(sf|bf|s3d|s16|iso|viso|q|xyz|prt5)(\.\w+)?$/;
/** Files that are synced at once, which lets the file system commit them together. */
const SYNCED_TOGETHER = 8;
/** Bytes that may gather before the writers have to wait for the disk, and what each piece counts for beside its own. */
const GATHERED = { most: 4 << 20, overhead: 256 };

/** The writing of something that may be large. It pauses after each piece, so that its caller can wait for the disk. */
export type Writing = Iterable<void>;

type Contents = string | Uint8Array;

interface Change {
  readonly kind: 'create' | 'append' | 'replace' | 'remove';
  readonly parts: Contents[];
  /** For an append after a restart: the length to cut the file to first. */
  readonly from?: number;
  /** In place of the parts, for a file that is made while it is written. */
  readonly pieces?: Iterable<Uint8Array>;
}

/** The files at a checkpoint: how far each growing one had come, and the text of each that is written anew every time. */
export interface SavedFiles {
  readonly marks: readonly FileMark[];
  readonly tables: readonly (readonly [suffix: string, text: string])[];
}

/** The path of a result file from the run's folder. */
export const resultName = ({ chid, outputs }: Case, suffix: string): string =>
  (FRAME_FILE.test(suffix) ? outputs.directory : '') + chid + suffix;

/**
 * The files of a run, which are named by what follows the CHID. Changes gather in memory and are written in the background, one file
 * at a time, so that one file is open however many there are. Nothing is written before `open`.
 */
export class Files {
  private readonly folder: string;
  private readonly model: Case;
  private readonly fail: (error: unknown) => void;
  private readonly changes = new Map<string, Change>();
  private readonly lengths = new Map<string, number>();
  private readonly tables = new Map<string, string>();
  /** Files that were written whole since the last checkpoint. */
  private readonly unsynced = new Set<string>();
  private writing = Promise.resolve();
  private timers: Partial<Record<keyof typeof GATHERING_TIME, NodeJS.Timeout>> = {};
  private opened = false;
  /** Bytes since the writers last waited. */
  private gathered = 0;

  constructor(folder: string, model: Case, fail: (error: unknown) => void) {
    const { chid } = model;
    if (basename(chid) !== chid) throw new Error(`The CHID ${JSON.stringify(chid)} would write outside the run's folder`);
    this.folder = folder;
    this.model = model;
    this.fail = fail;
  }

  get isOpen(): boolean {
    return this.opened;
  }

  nameOf(suffix: string): string {
    return resultName(this.model, suffix);
  }

  /** The text that waits to be written to a file. */
  pending(suffix: string): string {
    return this.changes.get(suffix)?.parts.join('') ?? '';
  }

  open(): void {
    const { directory } = this.model.outputs;
    if (directory) this.writing = writing(directory, () => makeFolderWithin(this.folder, directory));
    this.opened = true;
    this.flush().catch(this.fail);
  }

  close(): void {
    this.opened = false;
  }

  /** For a file that grows by `append`. A restart cuts it back to where it was at the checkpoint. */
  create(suffix: string, contents: Contents): void {
    this.lengths.set(suffix, Buffer.byteLength(contents));
    this.change(suffix, { kind: 'create', parts: [contents] });
  }

  /** For a file that a restart makes anew from what the writers have saved. */
  derive(suffix: string, contents: Contents): void {
    this.change(suffix, { kind: 'create', parts: [contents] });
  }

  /** The same for a large file. Each piece is asked for when the one before it is written. */
  deriveInPieces(suffix: string, pieces: Iterable<Uint8Array>): void {
    this.change(suffix, { kind: 'create', parts: [], pieces });
  }

  append(suffix: string, contents: Contents): void {
    if (this.lengths.has(suffix)) this.lengths.set(suffix, this.lengths.get(suffix)! + Buffer.byteLength(contents));
    const pending = this.changes.get(suffix);
    if (!pending) return this.change(suffix, { kind: 'append', parts: [contents] });
    pending.parts.push(contents);
    this.gathered += contents.length + GATHERED.overhead;
  }

  *appendPieces(suffix: string, pieces: Iterable<Contents>): Writing {
    for (const piece of pieces) {
      this.append(suffix, piece);
      yield;
    }
  }

  /** Appends to a file, which is created with its heading if this is the first time. */
  extend(suffix: string, heading: () => Contents, contents: Contents): void {
    if (!this.lengths.has(suffix)) this.create(suffix, heading());
    this.append(suffix, contents);
  }

  /** For a file of one moment. The next checkpoint makes it safe from a power cut, but a restart does not need it. */
  put(suffix: string, contents: Contents): void {
    this.unsynced.add(suffix);
    this.derive(suffix, contents);
  }

  remove(suffix: string): void {
    this.change(suffix, { kind: 'remove', parts: [] });
  }

  /** For a file that is written anew many times: a reader, or a run that is killed, finds the old table or the new one. */
  replace(suffix: string, contents: string): void {
    this.tables.set(suffix, contents);
    this.change(suffix, { kind: 'replace', parts: [contents] });
  }

  /** Takes the files as they are at the call, and settles when that much of each is safe from a power cut. */
  async save(): Promise<SavedFiles> {
    const lengths = [...this.lengths];
    const tables = [...this.tables];
    const unsynced = [...this.unsynced];
    this.unsynced.clear();
    await this.flush();
    if (!this.opened) throw new Error('The result files have been given up');
    const marks: FileMark[] = [];
    while (lengths.length) marks.push(...(await Promise.all(lengths.splice(0, SYNCED_TOGETHER).map((entry) => this.mark(...entry)))));
    while (unsynced.length) await Promise.all(unsynced.splice(0, SYNCED_TOGETHER).map((suffix) => this.sync(suffix)));
    return { marks, tables };
  }

  /** Before `open`: goes on with the files of a checkpoint, in place of starting them. */
  resume({ marks, tables }: SavedFiles): void {
    for (const { suffix, length } of marks) {
      this.lengths.set(suffix, length);
      this.changes.set(suffix, { kind: 'append', parts: [], from: length });
    }
    for (const [suffix, text] of tables) this.replace(suffix, text);
  }

  /** Before `open`: keeps a file out of checkpoints. With `adding`, what it has been given goes after what it holds. */
  exempt(suffix: string, adding: boolean): void {
    this.lengths.delete(suffix);
    if (adding) this.changes.set(suffix, { kind: 'append', parts: this.changes.get(suffix)!.parts });
  }

  /** Settles when all changes so far are written. After one failure, nothing more is. */
  flush(): Promise<void> {
    Object.values(this.timers).forEach(clearTimeout);
    this.timers = {};
    return this.send([...this.changes]);
  }

  /** If much has gathered, it is written, and nothing more should be given until the promise settles. */
  relieve(): Promise<void> | undefined {
    if (this.gathered < GATHERED.most) return undefined;
    this.gathered = 0;
    return this.flush();
  }

  private flushTables(): Promise<void> {
    this.timers.tables = undefined;
    return this.send([...this.changes].filter(([suffix]) => !FRAME_FILE.test(suffix)));
  }

  private send(changes: readonly (readonly [string, Change])[]): Promise<void> {
    if (!this.opened) return this.writing;
    for (const [suffix] of changes) this.changes.delete(suffix);
    return (this.writing = this.writing.then(async () => {
      for (const [suffix, change] of changes) await this.write(this.nameOf(suffix), change);
    }));
  }

  /** The user may have moved the file away. */
  private async sync(suffix: string): Promise<void> {
    await this.mark(suffix, 0).catch((error: NodeJS.ErrnoException) => error.code === 'ENOENT' || Promise.reject(error));
  }

  private mark(suffix: string, length: number): Promise<FileMark> {
    const name = this.nameOf(suffix);
    return writing(name, () =>
      withFile(join(this.folder, name), 'r+', async (file) => {
        await file.datasync();
        // A file that the user has cut short matches no mark, and a restart says so.
        return { suffix, length, tail: (await tailOf(file, length)) ?? '' };
      }),
    );
  }

  private change(suffix: string, change: Change): void {
    this.changes.set(suffix, change);
    for (const { length } of change.parts) this.gathered += length + GATHERED.overhead;
    const sort = FRAME_FILE.test(suffix) ? 'frames' : 'tables';
    if (!this.opened || this.timers[sort]) return;
    this.timers[sort] = setTimeout(() => (sort === 'frames' ? this.flush() : this.flushTables()).catch(this.fail), GATHERING_TIME[sort]);
  }

  private async write(name: string, { kind, parts, from, pieces }: Change): Promise<void> {
    const path = join(this.folder, name);
    const bytes = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
    await writing(name, async () => {
      if (kind === 'remove') return rm(path, { force: true });
      if (from !== undefined) await truncate(path, from);
      if (kind === 'append') return appendFile(path, bytes);
      await writeFile(kind === 'replace' ? `${path}.new` : path, pieces ?? bytes);
      if (kind === 'replace') await rename(`${path}.new`, path);
    });
  }
}
