// Ranks on the machines of a hostfile.
import { type ChildProcess, spawn } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { decode } from '@firemesh/namelist';
import { RunFailure } from '../failure.ts';
import { atMost } from '../processes/timer.ts';
import { type Address, isOwnAddress } from './addresses.ts';
import { type Host, parseHostfile } from './hostfile.ts';
import { kill, launchLocally, launchPatience, rankScript } from './local.ts';
import { chooseVenue, type Launcher, type Site } from './site.ts';

const SSH_OPTIONS = ['BatchMode=yes', 'ConnectTimeout=15', 'ServerAliveInterval=5', 'ServerAliveCountMax=4'];
/** sshd begins to drop connections when ten are logging in at once. */
const LOGINS_AT_ONCE = 6;
/** Seconds. */
const WAIT = { forName: 2, forExit: 2, forProbe: 20 };

/**
 * The remote command is always this one: the key and all paths arrive as lines of its input. Firemesh is taken from where it is on
 * this machine, or else from the PATH. When the input closes, the rank is killed, even if it is frozen.
 */
const REMOTE_COMMAND = `exec sh -c '${[
  'IFS= read -r FIREMESH_INVITATION && IFS= read -r node && IFS= read -r script || exit 1',
  'export FIREMESH_INVITATION',
  'echo started',
  'exec 3<&0',
  '{ read -r nothing <&3; kill -9 $$; } >/dev/null 2>&1 & test -x "$node" && test -f "$script" && exec "$node" "$script"',
  'exec firemesh rank',
].join('; ')}'`;

const MEANINGS: Record<number, string> = { 127: 'firemesh is not on the PATH there', 255: 'the login failed, or the rank was killed' };

export interface HostfileRequest {
  readonly file: string;
  /** How many of the slots to use. */
  readonly processes?: number;
  /** The program and its own options. */
  readonly ssh: readonly string[];
  readonly coordinator?: Address;
  /** Whether to go on without the hosts that do not answer. */
  readonly skipsDeadHosts: boolean;
  /** Whether to use only the first slot of each host. */
  readonly oneRankEach?: boolean;
}

/** Away from the terminal, so that Ctrl-C reaches the coordinator alone, which needs the ranks for a last checkpoint. */
function login([program, ...options]: readonly string[], { name, user, port }: Host, command: string): ChildProcess {
  const settings = [...SSH_OPTIONS.flatMap((option) => ['-o', option]), ...(user ? ['-l', user] : []), ...(port ? ['-p', `${port}`] : [])];
  const child = spawn(program, [...options, '-T', ...settings, name, command], { stdio: ['pipe', 'pipe', 'inherit'], detached: true });
  child.stdin?.on('error', () => {});
  child.stdout?.resume();
  return child;
}

function launchOverSsh(ssh: readonly string[], host: Host): Launcher {
  const queues = Array.from({ length: LOGINS_AT_ONCE }, (): Promise<unknown> => Promise.resolve());
  return (invitation, lost) => {
    let child: ChildProcess | undefined;
    let isStopped = false;
    const start = (next: () => void): void => {
      if (isStopped) return next();
      child = login(ssh, host, REMOTE_COMMAND);
      child.on('error', (error) => lost(`could not start: ${error.message}`));
      child.on('exit', (status, signal) => {
        if (signal) return lost(`is lost: its ssh was killed by ${signal}`);
        lost(`ended: ssh gave status ${status}${MEANINGS[status!] ? ` (${MEANINGS[status!]})` : ''}`);
      });
      child.on('close', next).stdout?.once('data', next);
      child.stdin?.write([JSON.stringify(invitation), process.execPath, rankScript()].map((line) => `${line.split('\n')[0]}\n`).join(''));
    };
    const queue = invitation.rank % LOGINS_AT_ONCE;
    queues[queue] = queues[queue].then(() => new Promise<void>(start));
    return {
      async stop() {
        isStopped = true;
        if (child?.pid === undefined || child.exitCode !== null || child.signalCode) return;
        child.stdin!.end();
        await atMost(WAIT.forExit, once(child, 'exit'));
        await kill(child);
      },
    };
  };
}

async function isThisMachine({ name, user, port }: Host): Promise<boolean> {
  if (user || port) return false;
  let isOwn = ['localhost', hostname(), hostname().split('.')[0]].includes(name);
  if (!isOwn)
    await atMost(
      WAIT.forName,
      lookup(name).then(({ address }) => (isOwn = isOwnAddress(address))),
    );
  return isOwn;
}

async function answers(ssh: readonly string[], host: Host): Promise<boolean> {
  const child = login(ssh, host, 'exit 0');
  await atMost(WAIT.forProbe, once(child, 'exit'));
  await kill(child);
  return child.exitCode === 0;
}

function readHostfile(file: string): string {
  try {
    return decode(readFileSync(file));
  } catch (error) {
    throw new RunFailure(`cannot read the hostfile: ${(error as Error).message}`);
  }
}

/** A rank for each slot. Rank 0 is this process, since the input and the results are here. */
export async function hostfileSite(request: HostfileRequest, note: (text: string) => void): Promise<Site> {
  const { file, processes, ssh, coordinator, skipsDeadHosts } = request;
  const hosts = await Promise.all(
    parseHostfile(readHostfile(file), file).map(async (host) => {
      const isHere = await isThisMachine(host);
      return { ...host, isHere, launch: isHere ? launchLocally : launchOverSsh(ssh, host) };
    }),
  );
  if (!hosts.some(({ isHere }) => isHere)) {
    note(`${file} does not name this machine, which runs rank 0 beside the hosts that it does name`);
    hosts.push({ name: hostname(), slots: 1, isHere: true, launch: launchLocally });
  }
  const all = hosts.sort((a, b) => Number(b.isHere) - Number(a.isHere)).flatMap((host) => new Array<typeof host>(host.slots).fill(host));
  if (processes! > all.length) throw new RunFailure(`--processes ${processes} is more than the ${all.length} slots of ${file}`);
  const dead = new Set<Host>();
  if (skipsDeadHosts) await Promise.all(hosts.map(async (host) => host.isHere || (await answers(ssh, host)) || dead.add(host)));
  for (const { name } of dead) note(`${name} does not answer, so the run goes on without it`);
  const slots = (request.oneRankEach ? hosts : all).filter((host) => !dead.has(host)).slice(0, processes);
  return {
    ...chooseVenue(
      slots.every(({ isHere }) => isHere),
      coordinator,
    ),
    ranks: slots.length,
    patience: launchPatience(),
    // A single slot is this machine's, where the plan may add processes.
    launch: (invitation, lost) => (slots[invitation.rank] ?? slots[0]).launch(invitation, lost),
    hostNames: slots.map(({ name }) => name),
    advice: 'The hosts must be able to connect to this machine; --coordinator HOST:PORT tells them where.',
  };
}
