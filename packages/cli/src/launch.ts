// What `firemesh run` is in this process: rank 0 of some site, another rank, or the supervisor of attempts.
import {
  type Address,
  describeError,
  findPlacement,
  follow,
  hostfileSite,
  localSite,
  type Placement,
  rendezvousSearch,
  rendezvousSite,
  RunFailure,
  type RunOptions,
} from '@firemesh/runtime';
import { readAttempt, supervise } from './retries.ts';
import { note, runCase } from './run.ts';
import { STATUS } from './status.ts';

export interface LaunchOptions extends Omit<RunOptions, 'processes'> {
  readonly processes?: number;
  readonly hostfile?: string;
  readonly ssh?: string;
  readonly coordinator?: Address;
  readonly retries?: number;
}

function refuseConflicts({ processes, hostfile, ssh, coordinator, retries }: LaunchOptions, placement?: Placement): void {
  if (ssh && !hostfile) throw new RunFailure('--ssh applies only with --hostfile');
  if (coordinator && !hostfile && !placement) {
    throw new RunFailure('--coordinator is for the ranks of mpirun, srun or --hostfile, or with FIREMESH_RANK and FIREMESH_RANKS set');
  }
  if (!placement || placement.ranks === 1) return;
  const started = `${placement.launcher ?? 'whoever set FIREMESH_RANKS'} has started the ${placement.ranks} ranks`;
  if (hostfile) throw new RunFailure(`--hostfile does not apply: ${started}`);
  if (processes && processes !== placement.ranks) throw new RunFailure(`--processes ${processes} does not apply: ${started}`);
  if (retries) throw new RunFailure(`--retries does not apply: ${started}. Repeat that command with --resume instead.`);
}

async function launch(path: string, launchOptions: LaunchOptions, program: string): Promise<number> {
  const { processes, hostfile, ssh = 'ssh', coordinator, retries, ...options } = launchOptions;
  const placement = findPlacement();
  refuseConflicts(launchOptions, placement);
  if (placement && placement.ranks > 1) {
    const { rank, ranks, launcher } = placement;
    const rendezvous = { placement, path, folder: process.cwd(), coordinator };
    if (rank === 0) return runCase(path, { ...options, processes: ranks }, program, rendezvousSite(rendezvous));
    return follow({ rank, ranks, threads: options.threads ?? 1, search: rendezvousSearch(rendezvous), sharesLog: Boolean(launcher) });
  }
  const attempt = readAttempt();
  if (retries && !attempt) return supervise(retries);
  const hosts = { processes, ssh: ssh.trim().split(/\s+/), coordinator, skipsDeadHosts: Boolean(attempt?.isRetry) };
  const site = hostfile ? await hostfileSite({ ...hosts, file: hostfile }, note) : localSite();
  const restart = attempt?.resumes ? 'if-present' : options.restart;
  return runCase(path, { ...options, restart, processes: site.ranks ?? processes ?? 1 }, program, site, Boolean(attempt));
}

/** The `run` command. Returns the exit status. */
export function launchCase(path: string, options: LaunchOptions, program: string): Promise<number> {
  return launch(path, options, program).catch((error) => {
    console.error(`firemesh: ${describeError(error)}`);
    return process.exit(STATUS.failed);
  });
}
