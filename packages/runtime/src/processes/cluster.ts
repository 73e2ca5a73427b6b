import { LostRank, RunFailure } from '../failure.ts';
import { LOOPBACK } from '../launch/addresses.ts';
import { localSite } from '../launch/local.ts';
import { countCores, findResources, type Resources, shareCores, shareMemory } from '../launch/machine.ts';
import type { Site } from '../launch/site.ts';
import type { Machine, Plan } from '../plan.ts';
import type { Delivery } from '../threads/reporter.ts';
import { Hatch, type HatchEnd } from '../transports/hatch.ts';
import { connectLeader } from '../transports/routes.ts';
import type { ToCoordinator } from './protocol.ts';
import { Roster } from './roster.ts';
import { atMost } from './timer.ts';

/** Seconds for which a broken link between two ranks waits for word that one of them is lost altogether. */
const GRACE = 3;
/** Seconds that a run which has ended before it began waits for its ranks, to tell them so. */
const WAIT_TO_DISMISS = 10;

export interface ClusterListener {
  deliver(rank: number, delivery: Delivery): void;
  fail(error: unknown): void;
}

export interface ClusterObserver {
  /** Another rank has had a signal to stop. */
  interrupt(reason: string): void;
  note(text: string): void;
}

/** The coordinator's hold on the other ranks. It serves one run. */
export class Cluster {
  private readonly site: Site;
  private readonly observer: ClusterObserver;
  /** Only ever rejects, with the first failure. */
  private readonly failure: Promise<never>;
  private fail!: (error: unknown) => void;
  private roster?: Roster;
  private listener?: ClusterListener;
  /** Ranks from this one on have no work. */
  private working = Infinity;
  private hasWaitedForRanks = false;
  private isHalted = false;

  constructor(site = localSite(), observer?: ClusterObserver) {
    this.site = site;
    this.observer = observer ?? { interrupt: (reason) => this.fail(new RunFailure(reason)), note() {} };
    this.failure = new Promise((_, reject) => (this.fail = (error) => void (this.isHalted || reject(error))));
    this.failure.catch(() => {});
  }

  /**
   * For before the case is read. Lets a launcher's ranks find the door meanwhile, or starts the processes that the user has asked for
   * on this machine, if each has a core on which to load its code.
   */
  async anticipate(processes: number, threads = 1): Promise<void> {
    const { ranks, launch } = this.site;
    const isWorthwhile = launch ? !ranks && processes > 1 && processes * threads <= countCores() : processes > 1;
    if (isWorthwhile) await this.call(new Array(ranks ?? processes).fill(threads)).opened;
  }

  /** Waits for the ranks that must be known before a plan is made, and tells what they run on. */
  async gather(signal: AbortSignal): Promise<Machine[] | undefined> {
    const { ranks = 1, hostNames } = this.site;
    if (ranks === 1) return undefined;
    this.hasWaitedForRanks = true;
    const interruption = new Promise<void>((resolve) => (signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve())));
    await Promise.race([this.call(new Array(ranks).fill(1)).complete, this.failure, interruption]);
    if (signal.aborted) throw new RunFailure(String(signal.reason));
    const resources = this.resources(ranks);
    const advice = adviseOnBinding(resources);
    if (advice) this.observer.note(advice);
    const memories = shareMemory(resources);
    return shareCores(resources).map((cores, rank) => ({ host: hostNames?.[rank] ?? resources[rank].host, cores, memory: memories[rank] }));
  }

  /** Of the first so many ranks, once they are gathered. Those that are yet to be started will have this process's. */
  resources(ranks: number): Resources[] {
    const own = findResources();
    return Array.from({ length: ranks }, (_, rank) => this.roster?.members.get(rank)?.resources ?? own);
  }

  /**
   * Sends each rank the plan and its own part: plain data, which its `ThreadPool.start` gets last. Returns rank 0's hatch, if it
   * needs one. Its threads may start at once: the leader waits there until all ranks have joined.
   */
  start(plan: Plan, listener: ClusterListener, partOf?: (rank: number) => unknown): HatchEnd | undefined {
    this.listener = listener;
    this.working = plan.threads.length;
    this.failure.catch(listener.fail);
    const hatch = this.working > 1 ? new Hatch() : undefined;
    this.assemble(plan)
      .then(async (roster) => {
        if (!roster) return;
        for (let rank = this.working; rank <= roster.members.size; rank++) roster.tell(rank, { kind: 'spare' });
        if (!hatch || this.isHalted) return;
        const { transport, switchboard } = roster;
        const others = plan.threads.slice(1).map((_, index) => roster.members.get(index + 1)!);
        const own = { host: '', port: switchboard.port };
        const addresses = [own, ...others.map(({ host, data }) => ({ host, port: data }))];
        connectLeader(hatch, { transport, switchboard, mpi: this.site.mpi }, addresses, LOOPBACK, (peer) => this.loseLink(0, peer));
        for (let rank = 1; rank < this.working; rank++) roster.tell(rank, { kind: 'plan', plan, addresses, part: await partOf?.(rank) });
      })
      .catch(this.fail);
    return hatch?.end;
  }

  acknowledge(rank: number, weight: number): void {
    this.roster!.tell(rank, { kind: 'acknowledgement', weight });
  }

  supply(rank: number, bytes: Uint8Array): void {
    this.roster!.tell(rank, { kind: 'supply', bytes });
  }

  /** Ends the ranks that we started. A launcher's wait for `dismiss`, since it would kill rank 0 as soon as one of them failed. */
  async halt(): Promise<void> {
    this.isHalted = true;
    if (this.site.launch) await this.roster?.close();
  }

  /** For when all is written and said: ends every rank with the coordinator's own status, so that a launcher reports that one. */
  async dismiss(status: number, reason?: string): Promise<void> {
    await this.halt();
    if (this.site.launch) return;
    if (!this.hasWaitedForRanks) {
      this.isHalted = false;
      await atMost(WAIT_TO_DISMISS, Promise.race([this.call(new Array(this.site.ranks).fill(1)).complete, this.failure]));
    }
    await Promise.all([this.roster!.dismiss(status, reason), this.site.mpi?.end(status)]);
    await this.roster!.close();
  }

  /** A case that is too large for the processes that were started for it gets inner ranks, or a new set if they are ours. */
  private async assemble({ threads, parents }: Plan): Promise<Roster | undefined> {
    if (parents) return this.roster!.addInnerRanks(parents, threads).then(() => this.roster);
    if (this.roster && this.roster.ranks < threads.length) {
      await this.roster.close();
      if (this.isHalted) return undefined;
      this.roster = undefined;
    }
    const roster = threads.length > 1 ? this.call(threads) : this.roster;
    await roster?.complete;
    return roster;
  }

  private call(threads: readonly number[]): Roster {
    return (this.roster ??= new Roster(this.site, threads, {
      receive: (rank, message) => this.receive(rank, message),
      lose: (rank, error) => void (rank < this.working && this.fail(error)),
      fail: this.fail,
      note: this.observer.note,
    }));
  }

  private receive(rank: number, message: ToCoordinator): void {
    if (message.kind === 'delivery') return this.listener?.deliver(rank, message.delivery);
    const name = this.roster!.name(rank);
    if (message.kind === 'failure') this.fail(new RunFailure(`${name}: ${message.message}`));
    if (message.kind === 'signal') this.observer.interrupt(`interrupted by ${message.name} to ${name}`);
    if (message.kind === 'lost') this.loseLink(rank, message.peer);
  }

  private loseLink(rank: number, peer: number): void {
    const error = new LostRank(`${this.roster!.name(peer)} is cut off from ${this.roster!.name(rank)}`);
    setTimeout(() => this.fail(error), 1000 * GRACE).unref();
  }
}

/** Open MPI gives each rank a single core unless told otherwise, which keeps its threads from all the others. */
function adviseOnBinding(ranks: readonly Resources[]): string | undefined {
  const { kernel, host, installed } = ranks[0];
  const used = new Set(ranks.filter((rank) => rank.kernel === kernel).flatMap(({ allowed }) => allowed)).size;
  if (used >= installed || !process.env.OMPI_COMM_WORLD_SIZE || process.env.SLURM_JOB_ID) return undefined;
  return `the ranks on ${host} are bound to ${used} of its ${installed} cores; mpirun --bind-to none lets their threads use all`;
}
