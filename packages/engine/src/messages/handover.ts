import type { Workspace } from '@firemesh/grid';
import { hostPass, type Pass, type Resource } from '../schedule/pass.ts';

/** Some numbers on their way from one mesh to another. */
export interface MeshRecord {
  readonly from: number;
  readonly to: number;
  /** Tells the receiver what the values are. */
  readonly label: number;
  readonly values: ArrayLike<number>;
}

/** In a message, each record's values follow its `from`, `to`, `label` and length. */
const HEADING = 4;
/** A message begins with the number of its records, and so is never empty. */
const FIRST_RECORD = 1;

function pack(records: readonly MeshRecord[]): Uint8Array {
  const numbers = new Float64Array(records.reduce((total, { values }) => total + HEADING + values.length, FIRST_RECORD));
  numbers[0] = records.length;
  let next = FIRST_RECORD;
  for (const { from, to, label, values } of records) {
    numbers.set([from, to, label, values.length], next);
    numbers.set(values, next + HEADING);
    next += HEADING + values.length;
  }
  return new Uint8Array(numbers.buffer);
}

function unpack(bytes: Uint8Array): MeshRecord[] {
  // What arrives may have any alignment, so it is copied.
  const numbers = new Float64Array(new Uint8Array(bytes).buffer);
  let next = FIRST_RECORD;
  return Array.from({ length: numbers[0] }, () => {
    const [from, to, label, length] = numbers.subarray(next, next + HEADING);
    next += HEADING + length;
    return { from, to, label, values: numbers.subarray(next - length, next) };
  });
}

/**
 * Carries records, whose number no plan can know, to the ranks of other meshes. The leader sends them in passes that write this
 * resource, and its own pass delivers them in one round of messages.
 */
export class Handover implements Resource {
  readonly resource: string;
  private readonly workspace: Workspace;
  /** The other ranks that records can go to or come from. */
  private readonly partners: readonly number[];
  /** For this rank and each partner. */
  private readonly waiting: ReadonlyMap<number, MeshRecord[]>;

  /** Records that go only to meshes that touch their own spare the messages between all other ranks. */
  constructor(workspace: Workspace, name: string, range: 'neighbours' | 'anywhere') {
    const { domain, team } = workspace;
    const pairs = domain.meshes.flatMap(({ rank, contacts }) => contacts.map(({ mesh }) => [rank, domain.meshes[mesh].rank]));
    const touching = new Set(pairs.filter((pair) => pair.includes(team.rank)).flat());
    this.resource = name;
    this.workspace = workspace;
    this.partners = [...Array(team.ranks).keys()].filter((rank) => rank !== team.rank && (range === 'anywhere' || touching.has(rank)));
    this.waiting = new Map([team.rank, ...this.partners].map((rank) => [rank, []]));
  }

  /** For the leader. */
  send(record: MeshRecord): void {
    const waiting = this.waiting.get(this.workspace.domain.meshes[record.to].rank);
    if (!waiting) throw new Error(`The ${this.resource} cannot go from mesh ${record.from} to mesh ${record.to}, which is no neighbour`);
    waiting.push(record);
  }

  /**
   * The leader receives the records for this rank's meshes in the order of the meshes that they come from, and those from one mesh in
   * the order in which they were sent. So the order at a mesh depends on no rank. `writes` are what `receive` changes.
   */
  pass({ writes, receive }: { readonly writes: readonly Resource[]; readonly receive: (record: MeshRecord) => void }): Pass {
    const run = (): void => this.deliver().forEach((record) => receive(record));
    return { ...hostPass({ name: this.resource, division: 'leader', writes: [this, ...writes], run }), sendsMessages: true };
  }

  private deliver(): MeshRecord[] {
    const { partners } = this;
    const { team } = this.workspace;
    const take = (rank: number): MeshRecord[] => this.waiting.get(rank)!.splice(0);
    const messages = partners.map((rank) => ({ rank, bytes: pack(take(rank)) }));
    const received = team.ranks > 1 ? team.exchange(messages, partners).flatMap(unpack) : [];
    return [...take(team.rank), ...received].sort((first, second) => first.from - second.from);
  }
}
