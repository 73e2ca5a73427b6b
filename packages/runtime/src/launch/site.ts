// Where the ranks of a run are, and how they come to know of the coordinator.
import { RunFailure } from '../failure.ts';
import type { Meeting } from '../processes/door.ts';
import type { MpiThread } from '../transports/mpi-thread.ts';
import { type Address, findOwnAddresses, isLoopback, isOwnAddress, LOOPBACK } from './addresses.ts';

export const TRANSPORTS = ['zeromq', 'mpi'] as const;

/** What carries ghost cells and sums. Without a choice it is shared memory within a machine, and ZeroMQ between machines. */
export type Transport = (typeof TRANSPORTS)[number];

export const readTransport = (): Transport | undefined => TRANSPORTS.find((name) => name === process.env.FIREMESH_TRANSPORT);

/** What a rank that we start is told. */
export interface Invitation extends Meeting {
  readonly rank: number;
  readonly ranks: number;
  /** Of the coordinator's machine. */
  readonly name: string;
  /** How many threads to start while the plan is on its way. */
  readonly threads: number;
  /** Seconds. */
  readonly patience: number;
  /** Whether a rank other than the coordinator starts it. */
  readonly hasOtherParent?: boolean;
}

export interface LaunchedRank {
  /** Ends the rank, whatever it is doing. */
  stop(): Promise<void>;
}

/** Starts a rank somewhere. If the rank ends, `lost` is told how, in words that follow its name. */
export type Launcher = (invitation: Invitation, lost: (how: string) => void) => LaunchedRank;

/** Where the coordinator listens. */
export interface Venue {
  /** Host '*' is every interface, and port 0 any that is free. */
  readonly door: Address;
  /** The names or addresses by which other ranks may reach it. */
  readonly hosts: readonly string[];
}

export interface Site extends Venue {
  /** With rank 0. They all join before a plan is made. Where this is absent, as many are started as the plan asks for. */
  readonly ranks?: number;
  /** Seconds for all to join. */
  readonly patience: number;
  /** The user's; otherwise one is made up. */
  readonly key?: string;
  /** The name of the input file, which ranks that we do not start must share. */
  readonly input?: string;
  /** Absent where another program starts the ranks. */
  readonly launch?: Launcher;
  readonly transport?: Transport;
  /** Whether ranks on one machine talk as those of several would: over ZeroMQ, and encrypted. */
  readonly asIfRemote?: boolean;
  /** Rank 0's library, where the ranks use MPI. */
  readonly mpi?: MpiThread;
  /** By rank, as the user knows them. */
  readonly hostNames?: readonly string[];
  /** Makes the door known. Returns what takes that back, once all have come. */
  announce?(meeting: Meeting): () => void;
  /** Why not all may have come. */
  readonly advice?: string;
}

export const ON_LOOPBACK: Venue = { door: { host: LOOPBACK, port: 0 }, hosts: [LOOPBACK] };

/** A name may stand for a service or a gateway, so only an address of this machine's own narrows where it listens. */
export function chooseVenue(isLocal: boolean, given?: Address, environment = process.env): Venue {
  if (given) return { door: { host: isOwnAddress(given.host) ? given.host : '*', port: given.port }, hosts: [given.host] };
  if (isLocal) return ON_LOOPBACK;
  const hosts = findOwnAddresses(environment.FIREMESH_INTERFACE);
  return { door: { host: hosts.length === 1 ? hosts[0] : '*', port: 0 }, hosts };
}

export const isLocalVenue = ({ door }: Venue): boolean => isLoopback(door.host);

export function readSeconds(name: string, usual: number, environment = process.env): number {
  const seconds = Number(environment[name] || usual);
  if (seconds >= 1 && seconds <= 1e6) return seconds;
  throw new RunFailure(`${name} must be a number of seconds, 1 or more`);
}

/** Seconds without a heartbeat after which a rank is lost. */
export const readSilence = (): number => readSeconds('FIREMESH_SILENCE', 15);
