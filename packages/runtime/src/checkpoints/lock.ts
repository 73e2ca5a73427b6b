// One run at a time for each CHID in a folder. Each run makes a claim, a file named after its process, and then looks for the claims
// of others: of two that start together, at least one sees the other. Only claims of the dead are removed, so no two runs can both
// take over. Nothing rests on the file system's own locks, which shared folders often lack.
import { readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withFile, writing } from '@firemesh/results';
import { RunFailure } from '../failure.ts';
import { claimant, claimName, LEASE, type Lease } from './claims.ts';
import { type Identity, isAlive, ownIdentity } from './identity.ts';

/** Two runs that see each other both step back for up to this many milliseconds, and try so many times. */
const LONGEST_PAUSE = 100;
const ATTEMPTS = 4;

export class RunLock {
  private readonly folder: string;
  private readonly chid: string;
  private readonly lease: Lease;
  private readonly identity: Identity;
  private readonly name: string;
  private renewals = 0;
  private timer?: NodeJS.Timeout;

  constructor(folder: string, chid: string, lease = LEASE, identity = ownIdentity(folder)) {
    this.folder = folder;
    this.chid = chid;
    this.lease = lease;
    this.identity = identity;
    this.name = claimName(chid, identity);
  }

  /** Throws if another run lives. `lose` hears if the claim is removed, as by a run that took this one for dead while it was frozen. */
  async acquire(lose: (error: unknown) => void): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const rival = await this.claim(lose).catch((error) => this.release().then(() => Promise.reject(error)));
      if (!rival) return;
      await this.release();
      if (attempt === ATTEMPTS) {
        const remedy = 'Stop it, or use another CHID or folder.';
        throw new RunFailure(`another run of ${this.chid} is already running in this folder: ${rival}. ${remedy}`);
      }
      await sleep(Math.random() * LONGEST_PAUSE);
    }
  }

  async release(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await rm(join(this.folder, this.name), { force: true }).catch(() => {});
  }

  /** Returns what a living rival says of itself. */
  private async claim(lose: (error: unknown) => void): Promise<string | undefined> {
    await writing(this.name, () => this.renew('w'));
    const timer = setInterval(
      () =>
        this.renew('r+').catch(({ code }) => {
          if (code !== 'ENOENT' || this.timer !== timer) return;
          lose(new RunFailure(`the lock ${this.name} was removed, so another run may be writing the same files`));
        }),
      this.lease.renewal,
    ).unref();
    this.timer = timer;
    for (const name of await readdir(this.folder)) {
      const other = name === this.name ? undefined : claimant(this.chid, name);
      if (!other) continue;
      const lives = isAlive(other, this.identity) ?? (await this.isRenewed(name));
      if (lives) return (await this.look(name))?.text.split('\n')[0] || name;
      if (lives === false) await rm(join(this.folder, name), { force: true });
    }
    return undefined;
  }

  private renew(flags: string): Promise<unknown> {
    const text = `process ${this.identity.process} on ${hostname()}\n${String(this.renewals++).padStart(12)}\n`;
    return withFile(join(this.folder, this.name), flags, (file) => file.write(text, 0));
  }

  /** Opening a file makes NFS ask the server for it. */
  private look(name: string): Promise<{ text: string; written: number } | undefined> {
    const path = join(this.folder, name);
    return withFile(path, 'r', async (file) => ({ written: (await file.stat()).mtimeMs, text: await file.readFile('utf8') })).catch(
      (error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)),
    );
  }

  /**
   * Watches a claim for what is left of its term; undefined if it is withdrawn meanwhile. Its age is measured against this run's
   * own claim, and so on the folder's clock.
   */
  private async isRenewed(name: string): Promise<boolean | undefined> {
    const { renewal, term } = this.lease;
    const first = await this.look(name);
    const own = await this.look(this.name);
    if (!first) return undefined;
    const age = Math.max((own?.written ?? 0) - first.written, 0);
    // Clocks may differ all the same, so even an old claim has a few renewals' time.
    for (const end = performance.now() + Math.max(term - age, 3 * renewal); performance.now() < end;) {
      await sleep(renewal / 4);
      const latest = await this.look(name);
      if (latest?.text !== first.text) return latest && true;
    }
    return false;
  }
}
