import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** What a rank must be told to join a run. */
export interface Invitation {
  readonly rank: number;
  readonly coordinator: string;
  readonly key: string;
  /** How many threads to start while the plan is on its way. */
  readonly threads: number;
}

export interface LaunchedRank {
  /** Ends the rank, whatever it is doing. */
  stop(): Promise<void>;
}

/** Starts a rank somewhere. If the rank ends, `lost` is told how, in words that follow its name. */
export type Launcher = (invitation: Invitation, lost: (how: string) => void) => LaunchedRank;

/** The invitation travels in the environment, which other users cannot read, as they can a command line. */
const toEnvironment = ({ rank, coordinator, key, threads }: Invitation): NodeJS.ProcessEnv =>
  ({ FIREMESH_RANK: `${rank}`, FIREMESH_COORDINATOR: coordinator, FIREMESH_KEY: key, FIREMESH_THREADS: `${threads}` });

export function readInvitation(environment: NodeJS.ProcessEnv): Invitation | undefined {
  const { FIREMESH_RANK: rank, FIREMESH_COORDINATOR: coordinator, FIREMESH_KEY: key, FIREMESH_THREADS: threads } = environment;
  return rank && coordinator && key ? { rank: Number(rank), coordinator, key, threads: Number(threads ?? 1) } : undefined;
}

/** A child process. Its input is a pipe that closes when this process ends, however it ends, and the child ends with it. */
export const launchLocally: Launcher = (invitation, lost) => {
  const child = spawn(process.execPath, [...process.execArgv, fileURLToPath(new URL('./rank.js', import.meta.url))], {
    env: { ...process.env, ...toEnvironment(invitation) },
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  child.on('error', (error) => lost(`could not start: ${error.message}`));
  child.on('exit', (status, signal) => {
    lost(`(process ${child.pid}) ${signal ? `was killed by ${signal}` : `ended with status ${status}`}`);
  });
  return {
    async stop() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
  };
};
