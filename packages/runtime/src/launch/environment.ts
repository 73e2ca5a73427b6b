// What a launcher tells each process that it starts.
import { writeSync } from 'node:fs';
import { RunFailure } from '../failure.ts';

const MOST_RANKS = 10_000;

export interface Placement {
  /** Absent where the user, or Kubernetes, has set our own variables. */
  readonly launcher?: 'Open MPI' | 'MPICH' | 'Slurm';
  readonly rank: number;
  readonly ranks: number;
  /** Whether all ranks are known to be on this machine. */
  readonly isLocal: boolean;
  /** The same for all ranks of one launch, and as far as the launcher allows, different for the next. */
  readonly job: string;
}

function readNumbers(environment: NodeJS.ProcessEnv, rankName: string, ranksName: string): Pick<Placement, 'rank' | 'ranks'> {
  const [rank, ranks] = [rankName, ranksName].map((name) => {
    if (/^\d+$/.test(environment[name] ?? '')) return Number(environment[name]);
    throw new RunFailure(`${name} must be a whole number, but is ${JSON.stringify(environment[name]) ?? 'not set'}`);
  });
  if (ranks < 1 || ranks > MOST_RANKS) throw new RunFailure(`${ranksName} must be from 1 to ${MOST_RANKS}, but is ${ranks}`);
  if (rank >= ranks) throw new RunFailure(`${rankName} is ${rank}, but ranks count from 0 and ${ranksName} is ${ranks}`);
  return { rank, ranks };
}

/** Undefined for a process that is on its own. An mpirun inside a Slurm job has both sets of variables, and its own are right. */
export function findPlacement(environment = process.env): Placement | undefined {
  const has = (name: string): boolean => Boolean(environment[name]);
  const slurmJob = has('SLURM_JOB_ID') ? `${environment.SLURM_JOB_ID}` : '';
  if (has('FIREMESH_RANKS') || has('FIREMESH_RANK')) {
    const rankName = has('FIREMESH_RANK') || !has('JOB_COMPLETION_INDEX') ? 'FIREMESH_RANK' : 'JOB_COMPLETION_INDEX';
    return { ...readNumbers(environment, rankName, 'FIREMESH_RANKS'), isLocal: false, job: '' };
  }
  if (has('OMPI_COMM_WORLD_SIZE')) {
    const numbers = readNumbers(environment, 'OMPI_COMM_WORLD_RANK', 'OMPI_COMM_WORLD_SIZE');
    const job = environment.PMIX_NAMESPACE ?? environment.OMPI_MCA_ess_base_jobid ?? '';
    return { launcher: 'Open MPI', ...numbers, isLocal: Number(environment.OMPI_COMM_WORLD_LOCAL_SIZE) === numbers.ranks, job };
  }
  if (has('PMI_SIZE') && (has('MPI_LOCALNRANKS') || !has('SLURM_STEP_NUM_TASKS'))) {
    const numbers = readNumbers(environment, 'PMI_RANK', 'PMI_SIZE');
    return { launcher: 'MPICH', ...numbers, isLocal: Number(environment.MPI_LOCALNRANKS) === numbers.ranks, job: slurmJob };
  }
  if (has('SLURM_STEP_NUM_TASKS') && !has('SLURM_PTY_PORT')) {
    // A batch script has SLURM_PROCID and SLURM_NTASKS too, and a shell under `srun --pty` all of these, but neither has other ranks.
    const numbers = readNumbers(environment, 'SLURM_PROCID', 'SLURM_STEP_NUM_TASKS');
    const job = `${slurmJob}.${environment.SLURM_STEP_ID}`;
    return { launcher: 'Slurm', ...numbers, isLocal: environment.SLURM_STEP_NUM_NODES === '1', job };
  }
  return undefined;
}

/** MPICH's mpirun waits for a frozen rank for ever, unless another asks it to end the job (the PMI-1 wire protocol). */
export function abortJob(status: number): void {
  if (!process.env.PMI_FD || findPlacement()?.launcher !== 'MPICH') return;
  try {
    writeSync(Number(process.env.PMI_FD), `cmd=abort exitcode=${status}\n`);
  } catch {
    // The launcher has gone already.
  }
}
