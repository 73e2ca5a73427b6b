import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { type Launcher, ON_LOOPBACK, readSeconds, readTransport, type Site } from './site.ts';

/** Seconds for ranks that we start ourselves to join. */
export const launchPatience = (): number => readSeconds('FIREMESH_JOIN_TIMEOUT', 60);

export const rankScript = (): string => fileURLToPath(new URL('./rank.js', import.meta.url));

/** Node's own flags, but not those that would run the caller's program in place of the rank. */
function inheritedFlags(): string[] {
  const takesProgram = (flag = ''): boolean => /^(-e|-p|-pe|--eval|--print|--input-type)$/.test(flag);
  return process.execArgv.filter((flag, index, all) => !takesProgram(flag.split('=')[0]) && !takesProgram(all[index - 1]));
}

export async function kill(child: ChildProcess): Promise<void> {
  if (child.pid !== undefined && child.kill('SIGKILL')) await once(child, 'exit');
}

/**
 * A child process. The invitation travels in its environment, which other users cannot read, as they can a command line.
 * Its input is a pipe that closes when this process ends, however it ends, and the child ends with it.
 */
export const launchLocally: Launcher = (invitation, lost) => {
  const child = spawn(process.execPath, [...inheritedFlags(), rankScript()], {
    // Node takes as long to load extra certificates as to start, and a rank has no use for them.
    // Only the process that MPI's launcher has started may speak to it.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, PMI_FD: undefined, FIREMESH_INVITATION: JSON.stringify(invitation) },
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  child.on('error', (error) => lost(`could not start: ${error.message}`));
  child.on('exit', (status, signal) => {
    lost(`(process ${child.pid}) ${signal ? `was killed by ${signal}` : `ended with status ${status}`}`);
  });
  return { stop: () => kill(child) };
};

/** Processes on this machine, as many as the plan asks for. */
export const localSite = (): Site => ({ ...ON_LOOPBACK, patience: launchPatience(), launch: launchLocally, transport: readTransport() });
