import { hostname } from 'node:os';
import { LostRank, RunFailure } from '../failure.ts';
import { isOwnAddress, LOOPBACK } from '../launch/addresses.ts';
import { abortJob } from '../launch/environment.ts';
import { launchLocally, launchPatience } from '../launch/local.ts';
import { isLocalVenue, type LaunchedRank, readSilence, type Site, type Transport } from '../launch/site.ts';
import type { Switchboard } from '../transports/switchboard.ts';
import { Codec } from './codec.ts';
import { type Application, describeBuild, findObjection, type Meeting, readApplication, type Welcome } from './door.ts';
import { createKey } from './keys.ts';
import { Network, type Send } from './network.ts';
import type { Hello, ToCoordinator, ToRank } from './protocol.ts';
import { afterWaking, atMost } from './timer.ts';

/** Seconds: before the user hears who is late, and for dismissed ranks to go. */
const WAIT = { beforeNote: 10, forExit: 3 };
/** Seconds for which a broken connection waits for a better account, which the end of a process that we started gives. */
const GRACE = 0.5;
const MOST_NOTES = 20;
const MOST_NAMED = 8;

export interface Member extends Hello {
  readonly send: Send;
  readonly gone: Promise<void>;
}

export interface RosterListener {
  receive(rank: number, message: ToCoordinator): void;
  lose(rank: number, error: LostRank): void;
  fail(error: unknown): void;
  note(text: string): void;
}

/** The coordinator's list of the other ranks: it calls them, admits them, hears when one is lost and sends them away. */
export class Roster {
  readonly members = new Map<number, Member>();
  /** Settles when all have joined, which may be never. */
  readonly complete: Promise<void>;
  /** Settles when the ranks that we start have been started. */
  readonly opened: Promise<void>;
  readonly ranks: number;
  readonly transport?: Transport;
  switchboard!: Switchboard;
  private network!: Network;
  private readonly site: Site;
  private readonly listener: RosterListener;
  private readonly launched: LaunchedRank[] = [];
  private readonly notes = new Set<string>();
  /** What is to be undone once no more ranks are expected. */
  private readonly whileWaiting: (() => void)[] = [];
  private readonly lost = new Set<number>();
  /** By rank, once there are inner ranks: the one that starts it, or else itself. */
  private parents?: readonly number[];
  private meeting!: Meeting;
  private codec!: Codec<ToRank, ToCoordinator>;
  private declareComplete!: () => void;
  private isDismissed = false;
  private isClosed = false;

  /** `threads` are those that each rank is to start with, where we start it. */
  constructor(site: Site, threads: readonly number[], listener: RosterListener) {
    this.site = site;
    this.ranks = threads.length;
    this.transport = site.asIfRemote ? 'zeromq' : site.transport;
    this.listener = listener;
    this.complete = new Promise((resolve) => (this.declareComplete = resolve));
    this.opened = this.open(threads).catch(listener.fail);
  }

  /** Has the ranks that have joined start their inner ranks. Settles when those have joined too, which may be never. */
  addInnerRanks(parents: readonly number[], threads: readonly number[]): Promise<void> {
    const { host } = this.site.door;
    const patience = launchPatience();
    const terms = { ...this.meeting, hosts: [host === '*' ? LOOPBACK : host], ranks: parents.length, name: hostname(), patience };
    this.parents = parents;
    for (let rank = this.ranks; rank < parents.length; rank++) {
      const invitation = { ...terms, rank, threads: threads[rank] };
      if (parents[rank] > 0) this.tell(parents[rank], { kind: 'invitation', invitation });
      else this.launched.push(launchLocally(invitation, (how) => this.lose(rank, how)));
    }
    this.expect(patience);
    return new Promise((resolve) => (this.declareComplete = resolve));
  }

  name(rank: number): string {
    const parent = this.parents?.[rank] ?? rank;
    if (parent !== rank) return `rank ${rank} (started by ${this.name(parent)})`;
    const isHere = rank === 0 || (this.site.launch && isLocalVenue(this.site));
    const host = this.site.hostNames?.[rank] ?? (isHere ? hostname() : this.members.get(rank)?.resources.host);
    return host ? `rank ${rank} on ${host}` : `rank ${rank}`;
  }

  tell(rank: number, message: ToRank): void {
    this.codec.encode(message, this.members.get(rank)!.send);
  }

  /** Sends the ranks away, and waits until they have gone: one that saw the coordinator go first would take that for a failure. */
  async dismiss(status: number, reason?: string): Promise<void> {
    this.isDismissed = true;
    for (const rank of this.members.keys()) this.tell(rank, { kind: 'dismissal', status, reason });
    await atMost(WAIT.forExit, Promise.all([...this.members.values()].map(({ gone }) => gone)));
    if (status !== 0 && this.lost.size > 0) process.once('exit', abortJob);
  }

  /** Ends the ranks that we started. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.opened;
    this.stopWaiting();
    await Promise.all(this.launched.map((rank) => rank.stop()));
    this.network?.close();
  }

  private async open(threads: readonly number[]): Promise<void> {
    const { site, ranks, listener } = this;
    const session = { key: createKey(), isLocal: isLocalVenue(site), asIfRemote: site.asIfRemote, silence: readSilence() };
    [this.network, this.codec] = await Promise.all([Network.open(listener.fail), Codec.load<ToRank, ToCoordinator>(0)]);
    if (this.isClosed) return;
    this.network.enter(session);
    const control = this.network.listen(site.door.host, (frame) => this.receive(frame));
    const welcome = { session, transport: this.transport, control, host: hostname() };
    const own = { rank: 0, ranks, input: site.input, build: describeBuild(), host: hostname() };
    const { key = createKey(), hosts, patience, launch } = site;
    const meeting = { hosts, key, port: this.network.answer(site.door, key, (question) => this.consider(question, own, welcome)) };
    this.meeting = meeting;
    if (site.announce) this.whileWaiting.push(site.announce(meeting));
    for (let rank = 1; launch && rank < ranks; rank++) {
      const invitation = { ...meeting, rank, ranks, name: hostname(), threads: threads[rank], patience };
      this.launched.push(launch(invitation, (how) => this.lose(rank, how)));
    }
    this.switchboard = this.network.openSwitchboard(site.door.host);
    this.expect(patience, site.advice);
  }

  private get expected(): number {
    return this.parents?.length ?? this.ranks;
  }

  private expect(patience: number, advice = ''): void {
    const { listener } = this;
    this.whileWaiting.push(
      afterWaking(WAIT.beforeNote, () => listener.note(`waiting for ${this.nameMissing()}`)),
      afterWaking(patience, () => listener.fail(new RunFailure(`${this.nameMissing()} did not join in ${patience} s. ${advice}`.trim()))),
    );
  }

  private consider(question: string, coordinator: Application, welcome: Welcome): string | undefined {
    const applicant = readApplication(question);
    if (!applicant) return JSON.stringify({ objection: `the coordinator, ${coordinator.build}, does not understand it` });
    const { rank, host } = applicant;
    // An inner rank counts all ranks, and has been told no file.
    const own = this.parents && rank >= this.ranks ? { ...coordinator, ranks: this.expected, input: undefined } : coordinator;
    // It may be the replacement of a lost rank, come early for the run that follows this one.
    if (this.lost.size > 0 || (this.isDismissed && this.members.has(rank))) return undefined;
    const objection = findObjection(applicant, own) ?? (this.members.has(rank) ? `the run has its ${this.name(rank)} already` : undefined);
    if (!objection) return JSON.stringify({ welcome });
    const text = `rank ${rank} on ${host} was turned away: ${objection}`;
    // A rank that has just joined may have knocked at several addresses.
    const isEcho = this.members.get(rank)?.resources.host === host && !findObjection(applicant, own);
    if (!isEcho && this.notes.size < MOST_NOTES && !this.notes.has(text)) {
      this.notes.add(text);
      this.listener.note(text);
    }
    return JSON.stringify({ objection });
  }

  private receive(frame: Buffer): void {
    const { rank, message } = this.codec.decode(frame) ?? {};
    if (message?.kind === 'hello') this.enrol(rank!, message);
    else if (message?.kind === 'bereaved') this.lose(message.rank, message.how);
    else if (message && this.members.has(rank!)) this.listener.receive(rank!, message);
  }

  private enrol(rank: number, hello: Hello): void {
    // A rank beside the coordinator may have come by an address that only this machine knows.
    const isBeside = isOwnAddress(hello.host);
    const address = { host: hello.host, port: hello.control };
    if (this.members.has(rank)) {
      const reason = `turned away: the run has its ${this.name(rank)} already`;
      return this.codec.encode(
        { kind: 'dismissal', status: 1, reason, isPersonal: true },
        this.network.connect(address, () => {}),
      );
    }
    let send!: Send;
    const gone = new Promise<void>((resolve) => {
      send = this.network.connect(address, (wasConnected) => {
        resolve();
        const how = wasConnected ? 'is lost: it has died, is frozen or is cut off' : `cannot be reached at ${hello.host}`;
        setTimeout(() => this.lose(rank, how), this.site.launch || rank >= this.ranks ? 1000 * GRACE : 0).unref();
      });
    });
    this.members.set(rank, { ...hello, host: isBeside ? '' : hello.host, send, gone });
    if (this.members.size < this.expected - 1) return;
    this.stopWaiting();
    this.declareComplete();
  }

  private lose(rank: number, how: string): void {
    if (this.isDismissed || this.isClosed || this.lost.has(rank)) return;
    this.lost.add(rank);
    this.listener.lose(rank, new LostRank(`${this.name(rank)} ${how}`));
  }

  private nameMissing(): string {
    const missing = [...Array(this.expected).keys()].filter((rank) => rank > 0 && !this.members.has(rank));
    const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
    return (
      missing
        .slice(0, MOST_NAMED)
        .map((rank) => this.name(rank))
        .join(', ') + more
    );
  }

  private stopWaiting(): void {
    for (const undo of this.whileWaiting.splice(0)) undo();
  }
}
