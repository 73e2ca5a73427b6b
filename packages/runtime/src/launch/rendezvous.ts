// How ranks that another program has started find their coordinator: at an address that the user gives, or by a file in a shared folder.
import { createHash, randomUUID } from 'node:crypto';
import { closeSync, constants, fstatSync, opendirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { RunFailure } from '../failure.ts';
import type { Meeting, Search } from '../processes/door.ts';
import type { Address } from './addresses.ts';
import type { Placement } from './environment.ts';
import { chooseVenue, readSeconds, type Site } from './site.ts';

const SHORTEST_KEY = 32;
const LARGEST_FILE = 1 << 16;
const NO_SHARED_FOLDER = 'If the machines share no working folder, give every rank --coordinator HOST:PORT and the same FIREMESH_KEY.';

export interface Rendezvous {
  readonly placement: Placement;
  /** The input file and the working folder. */
  readonly path: string;
  readonly folder: string;
  readonly coordinator?: Address;
}

/** Launchers start all ranks at once, but a pod may wait minutes for its image. */
export const patienceFor = ({ launcher }: Placement): number => readSeconds('FIREMESH_JOIN_TIMEOUT', launcher ? 120 : 600);

function readKey(): string {
  const key = process.env.FIREMESH_KEY ?? '';
  if (key.length >= SHORTEST_KEY) return key;
  throw new RunFailure(
    `--coordinator needs the same secret of ${SHORTEST_KEY} or more characters in FIREMESH_KEY on every rank. ` +
      'To make one: export FIREMESH_KEY=$(openssl rand -hex 32)',
  );
}

/** Runs that share a folder have files of their own. */
export function meetingFile({ placement: { job, ranks }, path, folder }: Rendezvous): string {
  const run = JSON.stringify([process.getuid?.(), job, ranks, basename(path)]);
  return join(folder, `.firemesh-${createHash('sha256').update(run).digest('hex').slice(0, 16)}`);
}

/** Undefined unless the file is whole, this user's own and closed to others: anyone else's could lead to a false coordinator. */
export function readMeeting(file: string): Meeting | undefined {
  let descriptor: number | undefined;
  try {
    // Opening the folder makes an NFS client forget that the file was not there a moment ago.
    opendirSync(dirname(file)).closeSync();
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    const { uid, mode, size } = fstatSync(descriptor);
    if (size > LARGEST_FILE || (process.getuid && (uid !== process.getuid() || mode & 0o077))) return undefined;
    const { hosts, port, key } = JSON.parse(readFileSync(descriptor, 'utf8'));
    const isWhole = hosts.every((host: unknown) => typeof host === 'string') && port > 0 && port < 65_536 && typeof key === 'string';
    return isWhole ? { hosts, port, key } : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Returns what removes the file again, unless a later run has replaced it. */
export function writeMeeting(file: string, meeting: Meeting): () => void {
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
    writeFileSync(draft, JSON.stringify(meeting));
    if (!readMeeting(draft)) throw new Error('this file system cannot keep a file to its owner');
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new RunFailure(`cannot leave the run's address in ${dirname(file)}: ${(error as Error).message}. ${NO_SHARED_FOLDER}`);
  }
  return () => {
    if (readMeeting(file)?.key === meeting.key) rmSync(file, { force: true });
  };
}

/** Rank 0's side. */
export function rendezvousSite(rendezvous: Rendezvous): Site {
  const { placement, path, coordinator } = rendezvous;
  const { ranks, isLocal } = placement;
  const site = { ...chooseVenue(isLocal, coordinator), ranks, patience: patienceFor(placement), input: basename(path) };
  if (coordinator) return { ...site, key: readKey() };
  return { ...site, announce: (meeting) => writeMeeting(meetingFile(rendezvous), meeting), advice: NO_SHARED_FOLDER };
}

/** The other ranks' side. A file that an earlier run has left leads nowhere, since its key died with that run. */
export function rendezvousSearch(rendezvous: Rendezvous): Search {
  const { placement, path, coordinator } = rendezvous;
  const terms = { patience: patienceFor(placement), input: basename(path) };
  if (!coordinator) return { ...terms, find: () => readMeeting(meetingFile(rendezvous)), mayBeStale: true, advice: NO_SHARED_FOLDER };
  const meeting = { hosts: [coordinator.host], port: coordinator.port, key: readKey() };
  return { ...terms, find: () => meeting, mayBeStale: false, advice: 'Rank 0 must run there, and no firewall be in the way.' };
}
