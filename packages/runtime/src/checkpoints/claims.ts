// The files by which runs hold a CHID in a folder.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Identity, isAlive, ownIdentity } from './identity.ts';

/** Milliseconds between the renewals of a claim, and for which one from another machine holds without. */
export interface Lease {
  readonly renewal: number;
  readonly term: number;
}

export const LEASE: Lease = { renewal: 1000, term: 15_000 };

export const claimName = (chid: string, { place, process, birth }: Identity): string => `${chid}.lock-${place}-${process}-${birth}`;

export function claimant(chid: string, name: string): Identity | undefined {
  const match = name.startsWith(chid) && /^\.lock-([0-9a-f]+)-([1-9]\d*)-(\d+)$/.exec(name.slice(chid.length));
  return match ? { place: match[1], process: Number(match[2]), birth: Number(match[3]) } : undefined;
}

/** Whether a run of this CHID lives in the folder. One on another machine does while it renews its claim. Nothing is written. */
export function isRunning(folder: string, chid: string): boolean {
  const own = ownIdentity(folder);
  const isFresh = (name: string): boolean =>
    Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0) < LEASE.term;
  return readdirSync(folder).some((name) => {
    const other = claimant(chid, name);
    return other && (isAlive(other, own) ?? isFresh(name));
  });
}
