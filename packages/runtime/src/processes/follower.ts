import { describeError } from '../failure.ts';
import { createMailboxMemory } from '../threads/mailbox.ts';
import { ThreadPool } from '../threads/pool.ts';
import type { Invitation } from './launcher.ts';
import { Network } from './network.ts';
import { loadCodec, type ToCoordinator, type ToRank } from './protocol.ts';
import { Relay } from './relay.ts';

/** Takes part in a run as a rank other than 0. The coordinator ends the process. `abandon` is for when it cannot be reached. */
export async function follow({ rank, coordinator, key, threads }: Invitation, abandon: (error: unknown) => void): Promise<void> {
  const pool = new ThreadPool(threads);
  const [network, codec] = await Promise.all([Network.open(key, abandon), loadCodec<ToCoordinator, ToRank>()]);
  const send = network.connect(coordinator);
  const tell = (message: ToCoordinator): void => send(codec.encode(message));
  const fail = (error: unknown): void => tell({ rank, kind: 'failure', message: describeError(error) });
  const mailbox = createMailboxMemory();
  const relay = new Relay(network, rank, mailbox);
  const control = await network.listen((bytes) => {
    const message = codec.decode(bytes);
    if (message.kind === 'acknowledgement') return pool.acknowledge(message.weight);
    relay.forward(message.addresses).catch(fail);
    pool.start(message.plan, rank, { deliver: (delivery) => tell({ rank, kind: 'delivery', delivery }), fail }, mailbox);
  });
  tell({ rank, kind: 'hello', control, parcels: await relay.listen() });
}
