import { appendFile, rename, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';

/** Milliseconds for which output gathers before it is written. */
const GATHERING_TIME = 250;

type Contents = string | Uint8Array;

interface Change {
  readonly kind: 'create' | 'append' | 'replace';
  readonly parts: Contents[];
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

  create(suffix: string, contents: Contents): void {
    this.change(suffix, { kind: 'create', parts: [contents] });
  }

  append(suffix: string, contents: Contents): void {
    const pending = this.changes.get(suffix);
    if (pending) pending.parts.push(contents);
    else this.change(suffix, { kind: 'append', parts: [contents] });
  }

  /** For a file that is written anew many times: a reader, or a run that is killed, finds the old table or the new one. */
  replace(suffix: string, contents: Contents): void {
    this.change(suffix, { kind: 'replace', parts: [contents] });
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

  private change(suffix: string, change: Change): void {
    this.changes.set(suffix, change);
    if (this.opened) this.timer ??= setTimeout(() => this.flush().catch(this.fail), GATHERING_TIME);
  }

  private async write(name: string, { kind, parts }: Change): Promise<void> {
    const path = join(this.folder, name);
    const bytes = Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));
    try {
      if (kind === 'append') return await appendFile(path, bytes);
      await writeFile(kind === 'replace' ? `${path}.new` : path, bytes);
      if (kind === 'replace') await rename(`${path}.new`, path);
    } catch (error) {
      (error as Error).message = `cannot write ${name}: ${(error as Error).message}`;
      throw error;
    }
  }
}
