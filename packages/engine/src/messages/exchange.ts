// Fills ghost cells, and any other listed elements, from other meshes: by copy inside a rank, and in one message for each other rank.
import { allGather, allToAll, byRank, type Request, type Workspace } from '@firemesh/grid';
import { type Address, type Compiled, ELEMENT_SIZE, NO_ADDRESS, offsetAddress, type RealType } from '@firemesh/kernel';
import { type Buffered, transferKernel, type TransferValues } from './exchange.kernel.ts';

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

/**
 * All threads of all ranks construct it together. A scheduler runs its parts in this order: `pack`, a barrier, `send`, `copy`; any work
 * that does not need the targets; `receive`, a barrier, `unpack`.
 */
export class Exchange {
  private readonly workspace: Workspace;
  private readonly packing: Call[] = [];
  private readonly copying: Call[] = [];
  private readonly unpacking: Call[] = [];
  private readonly outgoing: { rank: number; bytes: Uint8Array }[];
  private readonly sources: number[];
  private readonly arrivals: Uint8Array[];

  constructor(workspace: Workspace, halos: readonly HaloArray[]) {
    const { team, arena, compiler, domain } = workspace;
    this.workspace = workspace;
    const sizes = { target: new Array<number>(team.ranks).fill(0), source: new Array<number>(team.ranks).fill(0) };
    const legs = halos.flatMap((halo) =>
      halo.communication.map((transfer) => {
        const from = domain.meshes[transfer.sourceMesh].rank;
        const to = domain.meshes[transfer.targetMesh].rank;
        const buffered: Buffered = from === to ? 'neither' : from === team.rank ? 'target' : 'source';
        const peer = from === team.rank ? to : from;
        if (buffered === 'neither') return { halo, transfer, buffered, peer, offset: 0 };
        const offset = sizes[buffered][peer];
        sizes[buffered][peer] += 8 * Math.ceil((transfer.count * ELEMENT_SIZE[halo.element]) / 8);
        return { halo, transfer, buffered, peer, offset };
      }),
    );
    const allocate = (bytes: number[]): Address[] => bytes.map((size) => (size ? arena.allocate('u8', size) : NO_ADDRESS));
    const buffers = workspace.prepare(() => ({ target: allocate(sizes.target), source: allocate(sizes.source) }));
    const [outgoing, incoming] = (['target', 'source'] as const).map((end) =>
      sizes[end].flatMap((size, rank) => (size ? [{ rank, bytes: arena.view('u8', buffers[end][rank], size) }] : [])),
    );
    this.outgoing = outgoing;
    this.sources = incoming.map(({ rank }) => rank);
    this.arrivals = incoming.map(({ bytes }) => bytes);

    for (const { halo, transfer, buffered, peer, offset } of legs) {
      const [first, end] = workspace.share(transfer.count);
      if (first === end) continue;
      const inBuffer = (side: keyof typeof buffers): Address => offsetAddress(buffers[side][peer], 'u8', offset);
      const target = buffered === 'target' ? inBuffer('target') : (halo.target ?? halo.source)(transfer.targetMesh);
      const source = buffered === 'source' ? inBuffer('source') : halo.source(transfer.sourceMesh);
      const kernel = transferKernel(compiler, halo.element, buffered === 'source' ? 1 : transfer.arity, buffered);
      const calls = { neither: this.copying, target: this.packing, source: this.unpacking }[buffered];
      calls.push({ kernel, values: { ...transfer, first, end, target, source } });
    }
  }

  pack(): void {
    perform(this.packing);
  }

  send(): void {
    const { team } = this.workspace;
    if (team.thread === 0 && this.outgoing.length) team.exchange(this.outgoing, []);
  }

  /** Between the meshes of this rank. */
  copy(): void {
    perform(this.copying);
  }

  receive(): void {
    const { team } = this.workspace;
    if (team.thread === 0 && this.sources.length) team.exchange([], this.sources, this.arrivals);
  }

  unpack(): void {
    perform(this.unpacking);
  }

  /** For code outside a schedule: waits until all threads have written the sources, and returns when all targets are filled. */
  run(): void {
    const { team } = this.workspace;
    const hasPeers = this.outgoing.length > 0 || this.sources.length > 0;
    team.barrier();
    if (hasPeers) {
      this.pack();
      team.barrier();
      this.send();
    }
    this.copy();
    if (hasPeers) {
      this.receive();
      team.barrier();
      this.unpack();
    }
    team.barrier();
  }
}
