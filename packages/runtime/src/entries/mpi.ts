// The thread that begins and ends a process's use of MPI. Both calls block until all ranks have made them, and must come from one thread.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError, RunFailure } from '../failure.ts';
import type { Placement } from '../launch/environment.ts';
import { Libmpi, listLibraries } from '../transports/libmpi.ts';
import { offerReceives, type World } from '../transports/mpi.ts';
import type { Beginning, Order } from '../transports/mpi-thread.ts';

/** Milliseconds between calls of the library, once the leader no longer makes any. */
const PAUSE = 5;

function begin(placement: Placement): World {
  const libmpi = Libmpi.load(listLibraries(placement.launcher));
  const { rank, ranks } = libmpi.initialise();
  if (rank !== placement.rank || ranks !== placement.ranks) {
    const views = `it takes rank ${placement.rank} of ${placement.ranks} for rank ${rank} of ${ranks}`;
    const remedy = placement.launcher === 'Slurm' ? 'give srun the --mpi option that it needs' : 'use the mpirun that belongs to it';
    const advice = `Name the launcher's library in FIREMESH_MPI_LIBRARY, or ${remedy}.`;
    throw new RunFailure(`the MPI library ${libmpi.file} does not match the launcher, ${placement.launcher}: ${views}. ${advice}`);
  }
  const offers = offerReceives(libmpi);
  let delivering: NodeJS.Timeout | undefined;
  parentPort!.on('message', (order: Order) => {
    if (order === 'deliver') return void (delivering = setInterval(() => offers.every(({ request }) => libmpi.isDone(request)), PAUSE));
    clearInterval(delivering);
    for (const { request } of offers) libmpi.cancel(request);
    libmpi.finalise();
    parentPort!.close();
  });
  return { library: libmpi.file, ranks, offers };
}

const tell = (message: Beginning): void => parentPort!.postMessage(message);

try {
  tell({ world: begin(workerData) });
} catch (error) {
  tell({ fault: describeError(error) });
}
