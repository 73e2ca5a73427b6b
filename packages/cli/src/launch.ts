// What `firemesh run` is in this process: rank 0 of some site, another rank, or the supervisor of attempts.
import {
  type Address,
  describeError,
  findPlacement,
  follow,
  hostfileSite,
  localSite,
  MpiThread,
  type Placement,
  readTransport,
  rendezvousSearch,
  rendezvousSite,
  RunFailure,
  type RunOptions,
  type Transport,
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
  readonly transport?: Transport;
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

function chooseTransport({ transport: given, hostfile, processes = 1 }: LaunchOptions, placement?: Placement): Transport | undefined {
  const transport = given ?? readTransport();
  const variable = process.env.FIREMESH_TRANSPORT;
  if (variable && !transport) note(`FIREMESH_TRANSPORT is ${JSON.stringify(variable)}, which is neither zeromq nor mpi, and has no effect`);
  if (transport !== 'mpi' || (placement?.launcher && !hostfile && processes <= placement.ranks)) return transport;
  const choice = given ? '--transport mpi' : 'FIREMESH_TRANSPORT=mpi';
  throw new RunFailure(`${choice} needs ranks that mpirun or srun has started, as in: mpirun -np 4 firemesh run CASE.fds --transport mpi`);
}

async function launch(path: string, launchOptions: LaunchOptions, program: string): Promise<number> {
  const { processes, hostfile, ssh = 'ssh', coordinator, retries, ...options } = launchOptions;
  const placement = findPlacement();
  refuseConflicts(launchOptions, placement);
  const transport = chooseTransport(launchOptions, placement);
  if (placement && placement.ranks > 1) {
    const { rank, ranks, launcher } = placement;
    const rendezvous = { placement, path, folder: process.cwd(), coordinator };
    const mpi = transport === 'mpi' ? await MpiThread.start(placement) : undefined;
    if (rank === 0) return runCase(path, { ...options, processes: ranks }, program, { ...rendezvousSite(rendezvous), transport, mpi });
    return follow({ rank, ranks, threads: options.threads ?? 1, search: rendezvousSearch(rendezvous), sharesLog: Boolean(launcher), mpi });
  }
  const attempt = readAttempt();
  if (retries && !attempt) return supervise(retries);
  const hosts = { processes, ssh: ssh.trim().split(/\s+/), coordinator, skipsDeadHosts: Boolean(attempt?.isRetry) };
  const site = hostfile ? await hostfileSite({ ...hosts, file: hostfile }, note) : localSite();
  const restart = attempt?.resumes ? 'if-present' : options.restart;
  return runCase(path, { ...options, restart, processes: site.ranks ?? processes ?? 1 }, program, { ...site, transport }, Boolean(attempt));
}

/** The `run` command. Returns the exit status. */
export function launchCase(path: string, options: LaunchOptions, program: string): Promise<number> {
  return launch(path, options, program).catch((error) => {
    console.error(`firemesh: ${describeError(error)}`);
    return process.exit(STATUS.failed);
  });
}
