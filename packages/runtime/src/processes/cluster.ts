import { RunFailure } from '../failure.ts';
import type { Plan } from '../plan.ts';
import { createMailboxMemory, type MailboxMemory } from '../threads/mailbox.ts';
import type { Delivery } from '../threads/reporter.ts';
import { type LaunchedRank, type Launcher, launchLocally } from './launcher.ts';
import { createKey, Network, type Send } from './network.ts';
import { type Codec, loadCodec, type ToCoordinator, type ToRank } from './protocol.ts';
import { Relay } from './relay.ts';

export interface ClusterListener {
  deliver(rank: number, delivery: Delivery): void;
  fail(error: unknown): void;
}

/** The coordinator's hold on the other ranks. */
export class Cluster {
  private plan!: Plan;
  private listener!: ClusterListener;
  private partOf?: (rank: number) => unknown;
  private readonly launched: LaunchedRank[] = [];
  /** By rank, as they join. */
  private readonly controls = new Map<number, Send>();
  private readonly addresses: string[] = [];
  private opened?: Promise<void>;
  private network?: Network;
  private codec!: Codec<ToRank, ToCoordinator>;
  private relay!: Relay;

  /** Waits for the ranks that must be known before a plan is made, and tells what they run on. */
  async gather(_signal: AbortSignal): Promise<{ host: string; cores: number }[] | undefined> {
    return undefined;
  }

  /**
   * Sends each rank the plan and its own part: plain data, which its `ThreadPool.start` gets last. Returns rank 0's mailbox, if it
   * needs one. Its threads may start at once: their parcels wait there until all ranks have joined.
   */
  start(plan: Plan, listener: ClusterListener, partOf?: (rank: number) => unknown): MailboxMemory | undefined {
    if (plan.threads.length === 1) return undefined;
    const mailbox = createMailboxMemory();
    this.partOf = partOf;
    this.plan = plan;
    this.listener = listener;
    this.opened = this.open(mailbox, launchLocally).catch(listener.fail);
    return mailbox;
  }

  acknowledge(rank: number, weight: number): void {
    this.controls.get(rank)!(this.codec.encode({ kind: 'acknowledgement', weight }));
  }

  async halt(): Promise<void> {
    await this.opened;
    this.network?.close();
    await Promise.all(this.launched.splice(0).map((rank) => rank.stop()));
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
    const { plan, addresses } = this;
    for (const [to, send] of this.controls) send(this.codec.encode({ kind: 'plan', plan, addresses, part: this.partOf?.(to) }));
    this.relay.forward(this.addresses).catch(this.listener.fail);
  }
}
