// How a rank is admitted. It applies at the coordinator's door with the key that it was given, and is told a fresh key for all other
// sockets. So whoever is turned away, even with the right key, can reach nothing else. The door speaks JSON, for all versions to read.
import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { readFileSync } from 'node:fs';
import { endianness } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunFailure } from '../failure.ts';
import { type Address, formatAddress } from '../launch/addresses.ts';
import type { Transport } from '../launch/site.ts';
import type { Network } from './network.ts';
import type { Session } from './terms.ts';
import { afterWaking } from './timer.ts';

/** The bundler fills it in from package.json. */
declare const FIREMESH_VERSION: string | undefined;

/** Milliseconds between tries: few at first. */
const PAUSE = { shortest: 20, longest: 500 };
/** Broken handshakes in a row that show a wrong key, and not a coordinator on its way out. */
const MOST_REJECTIONS = 12;

export interface Application {
  readonly rank: number;
  readonly ranks: number;
  /** The name of the input file, where users start each rank themselves. */
  readonly input?: string;
  readonly build: string;
  readonly host: string;
}

export interface Welcome {
  readonly session: Session;
  /** The coordinator's choice counts for all. */
  readonly transport?: Transport;
  /** The coordinator's port for control messages, and its name for its machine. */
  readonly control: number;
  readonly host: string;
}

/** Where the door may be, and its key. */
export interface Meeting {
  readonly hosts: readonly string[];
  readonly port: number;
  readonly key: string;
}

/** All that must agree for ranks to understand each other and compute the same bits. */
export function describeBuild(): string {
  const solver = createHash('sha256')
    .update(readFileSync(new URL('./worker.js', import.meta.url)))
    .digest('hex')
    .slice(0, 8);
  const version = typeof FIREMESH_VERSION === 'string' ? FIREMESH_VERSION : 'unreleased';
  return `Firemesh ${version} (build ${solver}, Node ${parseInt(process.versions.node)}${endianness() === 'BE' ? ', big-endian' : ''})`;
}

/** Another process's words, made fit for a terminal. */
const printable = (text: unknown): string => String(text).slice(0, 300).replace(/\p{C}/gu, '?');

function parse(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Undefined if it is not one. */
export function readApplication(text: string): Application | undefined {
  const { rank, ranks, input, build, host } = parse(text);
  if (typeof rank !== 'number' || typeof ranks !== 'number' || typeof build !== 'string' || typeof host !== 'string') return undefined;
  return { rank, ranks, input: typeof input === 'string' ? printable(input) : undefined, build: printable(build), host: printable(host) };
}

/** Why the applicant does not belong to the coordinator's run, if it does not. */
export function findObjection(applicant: Application, coordinator: Application): string | undefined {
  const { rank, ranks, input, build } = applicant;
  if (build !== coordinator.build) return `it is ${build}, but the coordinator is ${coordinator.build}`;
  if (input !== (coordinator.input && printable(coordinator.input))) {
    return `it belongs to another run: it was started for ${input ?? 'no file'}, and the coordinator for ${coordinator.input ?? 'another'}`;
  }
  if (ranks !== coordinator.ranks) return `it belongs to another run: one of ${ranks} ranks, and this one has ${coordinator.ranks}`;
  return Number.isInteger(rank) && rank > 0 && rank < ranks ? undefined : `the run has ranks 1 to ${ranks - 1} beside the coordinator`;
}

/** How a rank looks for the door. */
export interface Search {
  /** Asked again and again, since the coordinator may start later. */
  find(): Meeting | undefined;
  /** Whether what is found may be left over from an earlier run, so that a wrong key only means to look again. */
  readonly mayBeStale: boolean;
  readonly input?: string;
  /** Seconds. */
  readonly patience: number;
  /** What to tell the user when nothing is ever found. */
  readonly advice: string;
}

/** Knocks at all of the coordinator's addresses until one answers. Returns the welcome, and the address that it came from. */
export function apply(network: Network, search: Search, application: Application): Promise<{ welcome: Welcome; door: Address }> {
  const knocking = new Set<string>();
  const rejections = new Map<string, number>();
  let latest: Meeting | undefined;
  let isOver = false;
  let cancel: () => void;

  return new Promise<{ welcome: Welcome; door: Address }>((resolve, reject) => {
    const knock = async (door: Address, key: string): Promise<void> => {
      const { reply, isRejected } = await network.ask(door, key, JSON.stringify(application));
      rejections.set(door.host, isRejected && !search.mayBeStale ? (rejections.get(door.host) ?? 0) + 1 : 0);
      if (latest?.hosts.length === 1 && rejections.get(door.host)! >= MOST_REJECTIONS) {
        throw new RunFailure(`turned away at ${formatAddress(door)}: what listens there has another key, so it is not of this run`);
      }
      if (reply === undefined) return;
      const { welcome, objection } = parse(reply);
      if (!welcome) throw new RunFailure(`turned away at ${formatAddress(door)}: ${printable(objection)}`);
      resolve({ welcome: welcome as Welcome, door });
    };
    // A name may become known only later, as a pod's does.
    const visit = async (name: string, { port, key }: Meeting): Promise<void> => {
      const found = await lookup(name, { all: true }).catch(() => []);
      if (!isOver) await Promise.all(found.map(({ address }) => knock({ host: address, port }, key)));
    };
    const look = async (): Promise<void> => {
      for (let pause = PAUSE.shortest; !isOver; pause = Math.min(1.5 * pause, PAUSE.longest)) {
        latest = search.find();
        for (const name of latest?.hosts ?? []) {
          const attempt = `${name} ${latest!.port} ${latest!.key}`;
          if (knocking.has(attempt)) continue;
          knocking.add(attempt);
          visit(name, latest!).then(() => knocking.delete(attempt), reject);
        }
        await sleep(pause);
      }
    };
    look().catch(reject);
    cancel = afterWaking(search.patience, () => {
      const tried = latest?.hosts.map((host) => formatAddress({ host, port: latest!.port })).join(' or ');
      reject(new RunFailure(`no coordinator answered${tried ? ` at ${tried}` : ''} in ${search.patience} s. ${search.advice}`));
    });
  }).finally(() => {
    isOver = true;
    cancel();
  });
}
