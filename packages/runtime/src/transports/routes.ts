// Which way a leader's messages take to each other rank. Its main thread tells it once all have joined.
import type { Address } from '../launch/addresses.ts';
import type { Transport } from '../launch/site.ts';
import type { Hatch } from './hatch.ts';
import type { World } from './mpi.ts';
import type { MpiThread } from './mpi-thread.ts';
import type { Inbox, Switchboard } from './switchboard.ts';

export interface Routes {
  /** The user's choice. Without one, ranks of one machine share memory, and others use ZeroMQ. */
  readonly transport?: Transport;
  readonly inbox?: Inbox;
  /** Absent in a process that is no part of MPI's world. */
  readonly world?: World;
}

export interface Ways {
  readonly transport?: Transport;
  readonly switchboard: Switchboard;
  readonly mpi?: MpiThread;
}

/** `addresses` are by rank, with `coordinator` for an empty host. `lost` hears of each broken connection. */
export function connectLeader(
  hatch: Hatch,
  ways: Ways,
  addresses: readonly Address[],
  coordinator: string,
  lost: (rank: number) => void,
): void {
  const { transport, switchboard, mpi } = ways;
  hatch.post({ transport, inbox: switchboard.inbox, world: mpi?.world } satisfies Routes);
  switchboard.serve(
    hatch,
    addresses.map(({ host, port }) => ({ host: host || coordinator, port })),
    lost,
  );
  mpi?.lend(hatch.closed);
}
