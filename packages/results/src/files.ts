import { appendFile, rename, truncate, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { type FileMark, tailOf, withFile, writing } from './disk.ts';

/** Milliseconds for which output gathers before it is written. */
const GATHERING_TIME = 250;
/** Files that are synced at once, which lets the file system commit them together. */
const SYNCED_TOGETHER = 8;

type Contents = string | Uint8Array;

interface Change {
  readonly kind: 'create' | 'append' | 'replace';
  readonly parts: Contents[];
  /** For an append after a restart: the length to cut the file to first. */
  readonly from?: number;
}

/** The files at a checkpoint: how far each growing one had come, and the text of each that is written anew every time. */
export interface SavedFiles {
  readonly marks: readonly FileMark[];
  readonly tables: readonly (readonly [suffix: string, text: string])[];
}

/**
 * The files of a run, which are named by what follows the CHID. Changes gather in memory and are written in the background, one file
 * at a time, so that one file is open however many there are. Nothing is written before `open`.
 */
export class Files {
  private readonly folder: string;
  private readonly chid: string;
  private readonly fail: (error: unknown) => void;
  private changes = new Map<string, Change>();
  private readonly lengths = new Map<string, number>();
  private readonly tables = new Map<string, string>();
  private writing = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private opened = false;

  constructor(folder: string, chid: string, fail: (error: unknown) => void) {
    if (basename(chid) !== chid) throw new Error(`The CHID ${JSON.stringify(chid)} would write outside the run's folder`);
    this.folder = folder;
    this.chid = chid;
    this.fail = fail;
  }

  get isOpen(): boolean {
    return this.opened;
  }

  nameOf(suffix: string): string {
    return this.chid + suffix;
  }

  open(): void {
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

  append(suffix: string, contents: Contents): void {
    if (this.lengths.has(suffix)) this.lengths.set(suffix, this.lengths.get(suffix)! + Buffer.byteLength(contents));
    const pending = this.changes.get(suffix);
    if (pending) pending.parts.push(contents);
    else this.change(suffix, { kind: 'append', parts: [contents] });
  }

  /** For a file that is written anew many times: a reader, or a run that is killed, finds the old table or the new one. */
  replace(suffix: string, contents: string): void {
    this.tables.set(suffix, contents);
    this.change(suffix, { kind: 'replace', parts: [contents] });
  }

  /** Takes the files as they are at the call, and settles when that much of each is safe from a power cut. */
  async save(): Promise<SavedFiles> {
    const [lengths, tables] = [[...this.lengths], [...this.tables]];
    await this.flush();
    if (!this.opened) throw new Error('The result files have been given up');
    const marks: FileMark[] = [];
    while (lengths.length) marks.push(...(await Promise.all(lengths.splice(0, SYNCED_TOGETHER).map((entry) => this.mark(...entry)))));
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
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.opened) return this.writing;
    const { changes } = this;
    this.changes = new Map();
    return (this.writing = this.writing.then(async () => {
      for (const [suffix, change] of changes) await this.write(this.nameOf(suffix), change);
    }));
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
    if (this.opened) this.timer ??= setTimeout(() => this.flush().catch(this.fail), GATHERING_TIME);
  }

  private async write(name: string, { kind, parts, from }: Change): Promise<void> {
    const path = join(this.folder, name);
    const bytes = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
    await writing(name, async () => {
      if (from !== undefined) await truncate(path, from);
      if (kind === 'append') return appendFile(path, bytes);
      await writeFile(kind === 'replace' ? `${path}.new` : path, bytes);
      if (kind === 'replace') await rename(`${path}.new`, path);
    });
  }
}
