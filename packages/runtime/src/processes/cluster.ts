import { RunFailure } from '../failure.ts';
import type { Plan } from '../plan.ts';
import type { MailboxMemory } from '../threads/mailbox.ts';
import type { Delivery } from '../threads/reporter.ts';
import type { LaunchedRank, Launcher } from './launcher.ts';
import { createKey, Network, type Send } from './network.ts';
import { type Codec, loadCodec, type ToCoordinator, type ToRank } from './protocol.ts';
import { Relay } from './relay.ts';

export interface ClusterListener {
  deliver(rank: number, delivery: Delivery): void;
  fail(error: unknown): void;
}

/** The coordinator's hold on the other ranks. */
export class Cluster {
  private readonly plan: Plan;
  private readonly listener: ClusterListener;
  private readonly launched: LaunchedRank[] = [];
  /** By rank, as they join. */
  private readonly controls = new Map<number, Send>();
  private readonly addresses: string[] = [];
  private readonly opened: Promise<void>;
  private network?: Network;
  private codec!: Codec<ToRank, ToCoordinator>;
  private relay!: Relay;

  /** Rank 0's own threads may start at once: their parcels wait in the mailbox until all ranks have joined. */
  constructor(plan: Plan, mailbox: MailboxMemory, launch: Launcher, listener: ClusterListener) {
    this.plan = plan;
    this.listener = listener;
    this.opened = this.open(mailbox, launch).catch(listener.fail);
  }

  acknowledge(rank: number, weight: number): void {
    this.controls.get(rank)!(this.codec.encode({ kind: 'acknowledgement', weight }));
  }

  async close(): Promise<void> {
    await this.opened;
    this.network?.close();
    await Promise.all(this.launched.map((rank) => rank.stop()));
  }

  private async open(mailbox: MailboxMemory, launch: Launcher): Promise<void> {
    const { fail } = this.listener;
    const key = createKey();
    this.network = await Network.open(key, fail);
    this.codec = await loadCodec();
    this.relay = new Relay(this.network, 0, mailbox);
    this.addresses[0] = await this.relay.listen();
    const coordinator = await this.network.listen((bytes) => this.receive(this.codec.decode(bytes)));
    this.plan.threads.forEach((threads, rank) => {
      if (rank > 0) this.launched.push(launch({ rank, coordinator, key, threads }, (how) => fail(new RunFailure(`rank ${rank} ${how}`))));
    });
  }

  private receive(message: ToCoordinator): void {
    const { rank } = message;
    if (message.kind === 'delivery') return this.listener.deliver(rank, message.delivery);
    if (message.kind === 'failure') return this.listener.fail(new RunFailure(`rank ${rank}: ${message.message}`));
    this.controls.set(rank, this.network!.connect(message.control));
    this.addresses[rank] = message.parcels;
    if (this.controls.size < this.plan.threads.length - 1) return;
    const plan = this.codec.encode({ kind: 'plan', plan: this.plan, addresses: this.addresses });
    for (const send of this.controls.values()) send(plan);
    this.relay.forward(this.addresses).catch(this.listener.fail);
  }
}
