// Fills ghost cells, and any other listed elements, from other meshes: by copy inside a rank, and in one message for each other rank.
import { allGather, allToAll, byRank, type Message, type Request, type Workspace } from '@firemesh/grid';
import { type Address, type Compiled, ELEMENT_SIZE, NO_ADDRESS, offsetAddress, type RealType } from '@firemesh/kernel';
import { type Buffered, transferKernel, type TransferValues } from './exchange.kernel.ts';
import { Gathering, type Reducer } from './gathering.ts';

interface Transfer {
  readonly targetMesh: number;
  readonly sourceMesh: number;
  readonly count: number;
  readonly arity: number;
  /** The lists that this rank holds. */
  readonly targets: Address;
  readonly sources: Address;
  readonly weights: Address;
}

/** Plain data that any number of exchanges may share. */
export type CommunicationPlan = readonly Transfer[];

/**
 * Turns the requests of this rank's meshes into a plan. All ranks call it together, inside `prepare`. Sources may be keys that only
 * the source's rank can turn into indices, with `resolve`. No source may be a target in the same exchange.
 */
export function planCommunication(
  workspace: Workspace,
  requests: readonly Request[],
  resolve?: (mesh: number, key: number) => number,
): CommunicationPlan {
  const { team, arena, domain } = workspace;
  const isLocal = (mesh: number): boolean => domain.meshes[mesh].rank === team.rank;
  const groups = byRank(team, requests, ({ sourceMesh }) => domain.meshes[sourceMesh].rank);
  const asked = allToAll(team, (rank) => (rank === team.rank ? [] : groups[rank]));
  return [...requests, ...asked.flat()].map(({ targetMesh, sourceMesh, arity, targets, sources, weights }) => ({
    targetMesh,
    sourceMesh,
    arity,
    count: targets.length,
    targets: isLocal(targetMesh) ? arena.store('i32', targets) : NO_ADDRESS,
    sources: isLocal(sourceMesh) ? arena.store('i32', resolve ? sources.map((key) => resolve(sourceMesh, key)) : sources) : NO_ADDRESS,
    weights: isLocal(sourceMesh) && arity > 1 ? arena.store('f64', weights) : NO_ADDRESS,
  }));
}

/** The same, but nothing if no rank has a request, so that all can leave the exchange out. */
export const planAnyCommunication: (...given: Parameters<typeof planCommunication>) => CommunicationPlan | undefined = (
  workspace,
  requests,
  resolve,
) => (allGather(workspace.team, requests.length > 0).includes(true) ? planCommunication(workspace, requests, resolve) : undefined);

/** One array on each mesh, and the plan that fills it. The addresses are asked for once, and only for this rank's meshes. */
export interface HaloArray {
  readonly communication: CommunicationPlan;
  readonly element: RealType;
  source(mesh: number): Address;
  /** The same as the source, unless given. */
  target?(mesh: number): Address;
}

interface Call {
  readonly kernel: Compiled<TransferValues>;
  readonly values: TransferValues;
}

function perform(calls: readonly Call[]): void {
  for (const { kernel, values } of calls) kernel(values);
}

/** A share of a sum, and the place for it at the end of a message with halos. */
interface Rider {
  readonly share: Uint8Array;
  readonly seat: Uint8Array;
}

/** The messages of one direction. A rank that gets halos and a share gets both in one. */
function withRiders(buffers: readonly Message[], shares: readonly Message[]): { messages: Message[]; riders: Rider[] } {
  const messages = [...buffers];
  const riders: Rider[] = [];
  for (const share of shares) {
    const buffer = buffers.find(({ rank }) => rank === share.rank);
    if (buffer) riders.push({ share: share.bytes, seat: buffer.bytes.subarray(buffer.bytes.length - share.bytes.length) });
    else messages.push(share);
  }
  return { messages, riders };
}

/** The messages of a round, as `Team` takes them. */
interface Post {
  readonly outgoing: readonly Message[];
  readonly sources: readonly number[];
  readonly arrivals: readonly Uint8Array[];
}

const postOf = (outgoing: readonly Message[], incoming: readonly Message[]): Post => ({
  outgoing,
  sources: incoming.map(({ rank }) => rank),
  arrivals: incoming.map(({ bytes }) => bytes),
});

/**
 * One round: it fills the targets of the halos and makes the reductions, with at most one message to each rank. Beyond a few dozen ranks
 * the reductions need further rounds. All threads of all ranks construct it together. A scheduler runs its parts in this order: `pack`,
 * a barrier, `send`, `copy`; any work that does not need the targets; `receive`, a barrier, `unpack`.
 */
export class Exchange {
  readonly halos: readonly HaloArray[];
  private readonly workspace: Workspace;
  private readonly packing: Call[] = [];
  private readonly copying: Call[] = [];
  private readonly unpacking: Call[] = [];
  private readonly preparing: readonly Reducer[];
  /** Whether halos go to other ranks, and whether any come from them. */
  private readonly isBuffered: Readonly<Record<'target' | 'source', boolean>>;
  /** The leader's alone. */
  private readonly gathering?: Gathering;
  private readonly riders: Readonly<Record<'leaving' | 'arriving', readonly Rider[]>>;
  private readonly post: Post;
  private readonly laterPosts: readonly Post[];

  constructor(workspace: Workspace, halos: readonly HaloArray[], reducers: readonly Reducer[] = []) {
    const { team, arena, compiler, domain } = workspace;
    this.workspace = workspace;
    this.halos = halos;
    this.preparing = reducers.filter((reducer) => reducer.prepare);
    this.gathering = team.thread === 0 && reducers.length > 0 ? new Gathering(team, reducers) : undefined;
    const sizes = { target: new Map<number, number>(), source: new Map<number, number>() };
    const legs = halos.flatMap((halo) =>
      halo.communication.map((transfer) => {
        const from = domain.meshes[transfer.sourceMesh].rank;
        const to = domain.meshes[transfer.targetMesh].rank;
        const buffered: Buffered = from === to ? 'neither' : from === team.rank ? 'target' : 'source';
        const peer = from === team.rank ? to : from;
        if (buffered === 'neither') return { halo, transfer, buffered, peer, offset: 0 };
        const offset = sizes[buffered].get(peer) ?? 0;
        sizes[buffered].set(peer, offset + 8 * Math.ceil((transfer.count * ELEMENT_SIZE[halo.element]) / 8));
        return { halo, transfer, buffered, peer, offset };
      }),
    );
    this.isBuffered = { target: sizes.target.size > 0, source: sizes.source.size > 0 };

    const [{ outgoing, incoming } = { outgoing: [], incoming: [] }, ...laterHops] = this.gathering?.hops ?? [];
    const allocate = (haloSizes: ReadonlyMap<number, number>, shares: readonly Message[]) =>
      [...haloSizes].map(([rank, haloSize]) => {
        const size = haloSize + (shares.find((share) => share.rank === rank)?.bytes.length ?? 0);
        return { rank, size, address: arena.allocate('u8', size) };
      });
    const buffers =
      this.isBuffered.target || this.isBuffered.source
        ? workspace.prepare(() => ({ target: allocate(sizes.target, outgoing), source: allocate(sizes.source, incoming) }))
        : { target: [], source: [] };
    const messagesOf = (end: keyof typeof buffers): Message[] =>
      buffers[end].map(({ rank, size, address }) => ({ rank, bytes: arena.view('u8', address, size) }));
    const leaving = withRiders(messagesOf('target'), outgoing);
    const arriving = withRiders(messagesOf('source'), incoming);
    this.riders = { leaving: leaving.riders, arriving: arriving.riders };
    this.post = postOf(leaving.messages, arriving.messages);
    this.laterPosts = laterHops.map((hop) => postOf(hop.outgoing, hop.incoming));

    for (const { halo, transfer, buffered, peer, offset } of legs) {
      const [first, end] = workspace.share(transfer.count);
      if (first === end) continue;
      const inBuffer = (side: keyof typeof buffers): Address =>
        offsetAddress(buffers[side].find(({ rank }) => rank === peer)!.address, 'u8', offset);
      const target = buffered === 'target' ? inBuffer('target') : (halo.target ?? halo.source)(transfer.targetMesh);
      const source = buffered === 'source' ? inBuffer('source') : halo.source(transfer.sourceMesh);
      const kernel = transferKernel(compiler, halo.element, buffered === 'source' ? 1 : transfer.arity, buffered);
      const calls = { neither: this.copying, target: this.packing, source: this.unpacking }[buffered];
      calls.push({ kernel, values: { ...transfer, first, end, target, source } });
    }
  }

  pack(): void {
    for (const reducer of this.preparing) reducer.prepare!();
    perform(this.packing);
  }

  /** On one rank it makes the reductions. */
  send(): void {
    const { team } = this.workspace;
    if (team.thread !== 0) return;
    this.gathering?.contribute();
    if (team.ranks === 1) return this.gathering?.absorb();
    for (const { share, seat } of this.riders.leaving) seat.set(share);
    this.announce(0);
    team.send(this.post.outgoing);
  }

  /** Between the meshes of this rank. */
  copy(): void {
    perform(this.copying);
  }

  receive(): void {
    const { team } = this.workspace;
    if (team.thread !== 0 || team.ranks === 1) return;
    team.receive(this.post.sources, this.post.arrivals);
    for (const { share, seat } of this.riders.arriving) share.set(seat);
    for (let later = 0; later < this.laterPosts.length; later++) {
      const { outgoing, sources, arrivals } = this.laterPosts[later];
      this.announce(later + 1);
      team.exchange(outgoing, sources, arrivals);
    }
    this.gathering?.absorb();
  }

  unpack(): void {
    perform(this.unpacking);
  }

  /**
   * For code outside a schedule: waits until all threads have written the sources, and sends them. Until `finish`, the threads may do
   * any work that sends no message, changes no source and touches no target.
   */
  start(): void {
    const { team } = this.workspace;
    team.barrier();
    if (this.isBuffered.target || this.preparing.length > 0) {
      this.pack();
      team.barrier();
    }
    this.send();
    this.copy();
  }

  /** Returns when all targets are filled, and all threads can read the results of the reductions. */
  finish(): void {
    const { team } = this.workspace;
    this.receive();
    if (this.isBuffered.source) {
      team.barrier();
      this.unpack();
    }
    team.barrier();
  }

  run(): void {
    this.start();
    this.finish();
  }

  private announce(hop: number): void {
    const { gathering, workspace } = this;
    if (gathering) workspace.team.recorder?.gathering(hop, gathering.bytes, gathering.hops[hop].outgoing);
  }
}
