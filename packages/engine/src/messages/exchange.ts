// Fills ghost cells, and any other listed elements, from other meshes: by copy inside a rank, and in one message for each other rank.
import { allGather, allToAll, byRank, type Message, type Request, type Workspace } from '@firemesh/grid';
import { type Address, type Compiled, ELEMENT_SIZE, NO_ADDRESS, offsetAddress, type RealType } from '@firemesh/kernel';
import { type Buffered, TRANSFER_COLUMNS, transferKernel, type TransferValues } from './exchange.kernel.ts';
import { Gathering, type Hop, type Reducer } from './gathering.ts';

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

/** Transfers that one kernel makes. */
interface Batch {
  readonly buffered: Buffered;
  readonly rows: Readonly<Record<(typeof TRANSFER_COLUMNS)[number], number>>[];
}

/** This thread's share of the items of all rows, if it has any. */
function shareOf(workspace: Workspace, { rows }: Batch): Omit<TransferValues, 'table'> | undefined {
  const starts = [0];
  for (const { count } of rows) starts.push(starts.at(-1)! + count);
  const [first, end] = workspace.share(starts.at(-1)!);
  if (first === end) return undefined;
  const firstRow = starts.findLastIndex((start) => start <= first);
  const lastRow = starts.findLastIndex((start) => start < end);
  return { firstRow, lastRow, first: first - starts[firstRow], end: end - starts[lastRow] };
}

/** A share of a sum, and the place for it at the end of a message with halos. */
interface Rider {
  readonly share: Uint8Array;
  readonly seat: Uint8Array;
}

/** The halos for one rank, or from it, with room for a share behind them. */
interface HaloBuffer extends Message {
  readonly haloSize: number;
}

/** The messages of one direction. A rank that gets halos and a share gets both in one. */
function withRiders(buffers: readonly HaloBuffer[], shares: readonly Message[]): { messages: Message[]; riders: Rider[] } {
  const riders: Rider[] = [];
  const messages = buffers.map(({ rank, bytes, haloSize }) => {
    const share = shares.find((each) => each.rank === rank)?.bytes;
    if (share) riders.push({ share, seat: bytes.subarray(haloSize) });
    return { rank, bytes: share ? bytes : bytes.subarray(0, haloSize) };
  });
  return { messages: [...messages, ...shares.filter(({ rank }) => !buffers.some((buffer) => buffer.rank === rank))], riders };
}

/** The messages of a hop, as `Team` takes them. `shares` are what the outgoing ones hold of a gathering. */
interface Post {
  readonly outgoing: readonly Message[];
  readonly shares: readonly Message[];
  readonly sources: readonly number[];
  readonly arrivals: readonly Uint8Array[];
}

const postOf = (outgoing: readonly Message[], shares: readonly Message[], incoming: readonly Message[]): Post => ({
  outgoing,
  shares,
  sources: incoming.map(({ rank }) => rank),
  arrivals: incoming.map(({ bytes }) => bytes),
});

/** All that a leader sends and receives in one call. The halos go in the first post. */
interface Route {
  readonly posts: readonly Post[];
  readonly leaving: readonly Rider[];
  readonly arriving: readonly Rider[];
}

function routeOf(buffers: Readonly<Record<'target' | 'source', readonly HaloBuffer[]>>, hops: readonly Hop[]): Route {
  const [{ outgoing, incoming, answer } = { outgoing: [], incoming: [] }, ...later] = hops;
  const leaving = withRiders(buffers.target, outgoing);
  const arriving = withRiders(buffers.source, incoming);
  const first = postOf(leaving.messages, outgoing, answer ? [...arriving.messages, answer] : arriving.messages);
  const posts = [first, ...later.map((hop) => postOf(hop.outgoing, hop.outgoing, hop.incoming))];
  return { posts, leaving: leaving.riders, arriving: arriving.riders };
}

/**
 * One round: it fills the targets of the halos and makes the reductions, with one message to each neighbour, and a hub's answer.
 * Beyond a few dozen ranks the reductions need further rounds. All threads of all ranks construct it together. A scheduler runs its parts
 * in this order: `pack`, a barrier, `send`, `copy`; any work that does not need the targets; `receive`, a barrier, `unpack`.
 */
export class Exchange {
  private readonly workspace: Workspace;
  private readonly packing: Call[] = [];
  private readonly copying: Call[] = [];
  private readonly unpacking: Call[] = [];
  private readonly preparing: readonly Reducer[];
  /** Whether halos go to other ranks, and whether any come from them. */
  private readonly isBuffered: Readonly<Record<'target' | 'source', boolean>>;
  /** The leader's alone. */
  private readonly gathering?: Gathering;
  private readonly buffers: Readonly<Record<'target' | 'source', readonly HaloBuffer[]>>;
  /** By turn, as they are needed. */
  private readonly routes: Route[] = [];
  private turn = 0;

  constructor(workspace: Workspace, halos: readonly HaloArray[], reducers: readonly Reducer[] = []) {
    const { team, arena, compiler, domain } = workspace;
    this.workspace = workspace;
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

    const allocate = (haloSizes: ReadonlyMap<number, number>, sender?: number) =>
      [...haloSizes].map(([rank, haloSize]) => {
        const size = haloSize + (this.gathering?.blocksOf(sender ?? rank).length ?? 0);
        return { rank, haloSize, size, address: arena.allocate('u8', size) };
      });
    const buffers =
      this.isBuffered.target || this.isBuffered.source
        ? workspace.prepare(() => ({ target: allocate(sizes.target, team.rank), source: allocate(sizes.source) }))
        : { target: [], source: [] };
    const viewsOf = (end: keyof typeof buffers): HaloBuffer[] =>
      buffers[end].map(({ rank, haloSize, size, address }) => ({ rank, haloSize, bytes: arena.view('u8', address, size) }));
    this.buffers = { target: viewsOf('target'), source: viewsOf('source') };

    const batches = new Map<Call['kernel'], Batch>();
    for (const { halo, transfer, buffered, peer, offset } of legs) {
      const inBuffer = (side: keyof typeof buffers): Address =>
        offsetAddress(buffers[side].find(({ rank }) => rank === peer)!.address, 'u8', offset);
      const target = buffered === 'target' ? inBuffer('target') : (halo.target ?? halo.source)(transfer.targetMesh);
      const source = buffered === 'source' ? inBuffer('source') : halo.source(transfer.sourceMesh);
      const kernel = transferKernel(compiler, halo.element, buffered === 'source' ? 1 : transfer.arity, buffered);
      if (!batches.has(kernel)) batches.set(kernel, { buffered, rows: [] });
      const { count, targets, sources, weights } = transfer;
      batches.get(kernel)!.rows.push({ count, target, targets, source, sources, weights });
    }
    const tableOf = ({ rows }: Batch): Address =>
      arena.store(
        'i32',
        rows.flatMap((row) => TRANSFER_COLUMNS.map((column) => row[column])),
      );
    const tables = batches.size > 0 ? workspace.prepare(() => [...batches.values()].map(tableOf)) : [];
    [...batches].forEach(([kernel, batch], number) => {
      const share = shareOf(workspace, batch);
      const calls = { neither: this.copying, target: this.packing, source: this.unpacking }[batch.buffered];
      if (share) calls.push({ kernel, values: { table: tables[number], ...share } });
    });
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
    const { posts, leaving } = (this.routes[this.turn] ??= routeOf(this.buffers, this.gathering?.hopsIn(this.turn) ?? []));
    for (const { share, seat } of leaving) seat.set(share);
    this.post(posts[0], 0);
  }

  /** Between the meshes of this rank. */
  copy(): void {
    perform(this.copying);
  }

  receive(): void {
    const { team } = this.workspace;
    if (team.thread !== 0 || team.ranks === 1) return;
    const { posts, arriving } = this.routes[this.turn];
    team.receive(posts[0].sources, posts[0].arrivals);
    for (const { share, seat } of arriving) share.set(seat);
    for (let hop = 1; hop < posts.length; hop++) {
      this.post(posts[hop], hop);
      if (posts[hop].sources.length > 0) team.receive(posts[hop].sources, posts[hop].arrivals);
    }
    this.gathering?.absorb();
    this.turn = (this.turn + 1) % (this.gathering?.turns ?? 1);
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

  private post({ outgoing, shares }: Post, hop: number): void {
    const { team } = this.workspace;
    if (this.gathering) team.recorder?.gathering(hop, this.gathering.blocksOf(team.rank).length, shares);
    team.send(outgoing);
  }
}
