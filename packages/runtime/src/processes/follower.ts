// The main thread of a rank other than 0.
import { availableParallelism, hostname } from 'node:os';
import { nativeObstacle } from '@firemesh/kernel';
import { describeError } from '../failure.ts';
import { findSourceAddress, LOOPBACK } from '../launch/addresses.ts';
import { abortJob } from '../launch/environment.ts';
import { launchLocally } from '../launch/local.ts';
import { findResources } from '../launch/machine.ts';
import type { Invitation } from '../launch/site.ts';
import { ThreadPool } from '../threads/pool.ts';
import { Hatch } from '../transports/hatch.ts';
import type { MpiThread } from '../transports/mpi-thread.ts';
import { connectLeader } from '../transports/routes.ts';
import { Codec } from './codec.ts';
import { apply, describeBuild, type Search } from './door.ts';
import { Network } from './network.ts';
import type { ToCoordinator, ToRank } from './protocol.ts';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export interface Follower {
  readonly rank: number;
  readonly ranks: number;
  /** How many threads to start while the plan is on its way. */
  readonly threads: number;
  readonly search: Search;
  /** Whether the coordinator's messages go to the same place as this rank's, so that there is no need to repeat them. */
  readonly sharesLog: boolean;
  /** Its library, where the ranks use MPI. One that another rank has started has none. */
  readonly mpi?: MpiThread;
}

function leave(rank: number, status: number, reason?: string): never {
  if (reason) console.error(`firemesh: rank ${rank} on ${hostname()}: ${reason}`);
  process.exit(status);
}

async function takePart({ rank, ranks, threads, search, sharesLog, mpi }: Follower, abandon: (error: unknown) => void): Promise<void> {
  let onSignal = (name: string): void => leave(rank, 1, `interrupted by ${name}`);
  // A second signal finds no handler, and ends the process at once.
  for (const name of STOP_SIGNALS) process.once(name, () => onSignal(name));
  let isDismissed = false;
  let pool = new ThreadPool(threads);
  const [network, codec] = await Promise.all([Network.open(abandon), Codec.load<ToCoordinator, ToRank>(rank)]);
  const application = { rank, ranks, input: search.input, build: describeBuild(), host: hostname() };
  const { welcome, door } = await apply(network, search, application);
  const host = welcome.session.isLocal ? LOOPBACK : await findSourceAddress(door);
  network.enter(welcome.session);
  const send = network.connect({ host: door.host, port: welcome.control }, (wasConnected) => {
    if (isDismissed) return;
    const how = wasConnected ? 'is lost: it has died, is frozen or is cut off' : `cannot be reached at its port ${welcome.control}`;
    process.once('exit', abortJob);
    leave(rank, 1, `the coordinator, rank 0 on ${welcome.host}, ${how}`);
  });
  const tell = (message: ToCoordinator): void => codec.encode(message, send);
  const fail = (error: unknown): void => tell({ kind: 'failure', message: describeError(error) });
  const interfaces = welcome.session.isLocal ? LOOPBACK : '*';
  const switchboard = network.openSwitchboard(interfaces);
  const depart = (status: number, reason?: string): void => {
    if (!mpi) leave(rank, status, reason);
    isDismissed = true;
    void mpi.end(status, pool.close()).then(() => leave(rank, status, reason));
  };
  const invite = (invitation: Invitation): void => {
    const lost = (how: string): void => tell({ kind: 'bereaved', rank: invitation.rank, how });
    const inner = launchLocally({ ...invitation, hosts: [door.host], port: door.port, hasOtherParent: true }, lost);
    // One that is frozen would not see this process go. MPI's own handler leaves no turn to later ones.
    process.prependOnceListener('exit', () => void inner.stop());
  };
  const obey = (message?: ToRank): void => {
    if (message?.kind === 'dismissal') depart(message.status, sharesLog && !message.isPersonal ? undefined : message.reason);
    if (message?.kind === 'acknowledgement') pool.acknowledge(message.weight);
    if (message?.kind === 'supply') pool.supply(message.bytes);
    if (message?.kind === 'invitation') invite(message.invitation);
    if (message?.kind === 'spare') pool.close().catch(abandon);
    if (message?.kind !== 'plan') return;
    // A pool grows no further than the cores, but the user may have asked for more.
    if (message.plan.threads[rank] > Math.max(threads, availableParallelism())) {
      pool.close().catch(abandon);
      pool = new ThreadPool(message.plan.threads[rank]);
    }
    const hatch = new Hatch();
    connectLeader(hatch, { transport: welcome.transport, switchboard, mpi }, message.addresses, door.host, (peer) =>
      tell({ kind: 'lost', peer }),
    );
    pool.start(message.plan, rank, { deliver: (delivery) => tell({ kind: 'delivery', delivery }), fail }, hatch.end, message.part);
  };
  const control = network.listen(interfaces, (frame) => obey(codec.decode(frame)?.message));
  tell({ kind: 'hello', host, control, data: switchboard.port, resources: { ...findResources(), nativeObstacle: nativeObstacle() } });
  onSignal = (name) => tell({ kind: 'signal', name });
}

/** Takes part in a run, and ends the process when that ends. */
export function follow(follower: Follower): Promise<never> {
  const abandon = (error: unknown): never => leave(follower.rank, 1, describeError(error));
  return new Promise(() => void takePart(follower, abandon).catch(abandon));
}

/** The same, for a rank that another has started. Its input closes when that ends; of any but itself, the coordinator tells the user. */
export function followInvitation(): Promise<never> {
  if (!process.env.FIREMESH_INVITATION) {
    console.error('firemesh: only `firemesh run` can start a rank in this way');
    process.exit(1);
  }
  const { rank, ranks, threads, patience, hasOtherParent, ...meeting } = JSON.parse(process.env.FIREMESH_INVITATION) as Invitation;
  process.stdin
    .on('close', () => leave(rank, 1, hasOtherParent ? undefined : `the coordinator, rank 0 on ${meeting.name}, has died`))
    .resume();
  const advice = 'A firewall may be in the way; --coordinator HOST:PORT gives the ranks another address.';
  return follow({ rank, ranks, threads, search: { find: () => meeting, mayBeStale: false, patience, advice }, sharesLog: true });
}
