// What a probe's leader has done, in terms that suit any rank like it: its messages go to kinds of neighbour, and not to ranks.
import { sum } from '../sum.ts';
import type { Event, Parcel } from './record.ts';
import type { Neighbour } from './sample.ts';

/** The kind of a rank that is no neighbour. It counts as one cell. */
export const DISTANT = 0;
/** Rounds are counted from the last gathering, in which every rank takes part. There are never so many between two. */
const ROUNDS_APART = 1e6;

export interface Post {
  readonly kind: 'post';
  readonly round: number;
  /** By the kind of neighbour, for those that get a message. */
  readonly bytesPerCell: readonly (number | undefined)[];
  /** The bytes of messages to single ranks that are no neighbours. They cost the sender its time, but nobody waits for them. */
  readonly strays: readonly number[];
  /** The number of the gathering that begins with it. */
  readonly gathering?: number;
}

/** A `collect` takes the messages of the last post's round. */
export type Act = Exclude<Event, { kind: 'send' | 'receive' }> | Post | { readonly kind: 'collect' };

/** The processes of a recorded run, as one probe sees them. */
export interface Surroundings {
  /** By process: how many ranks it stands for, and those of them that are the probe's neighbours. */
  readonly ranks: readonly number[];
  readonly neighbours: readonly (readonly Neighbour[])[];
}

/** A message to every process stands for one to every rank. */
function generalise(sent: readonly Parcel[], { ranks, neighbours }: Surroundings): Pick<Post, 'bytesPerCell' | 'strays'> {
  const parcels = sent.flatMap(({ rank, bytes, shares }) => (bytes === shares ? [] : [{ rank, bytes: bytes - (shares ?? 0) }]));
  const far = parcels.filter(({ rank }) => neighbours[rank].length === 0);
  const reachesAll = far.length > 0 && parcels.length === ranks.length - 1;
  const perRank = reachesAll ? sum(far.map(({ bytes }) => bytes)) / sum(far.map(({ rank }) => ranks[rank])) : undefined;
  const totals: { bytes: number; cells: number }[] = [];
  for (const { rank, bytes } of parcels) {
    const held = neighbours[rank];
    if (held.length === 0) continue;
    const total = (totals[held[0].kind] ??= { bytes: 0, cells: 0 });
    total.bytes += Math.max(bytes - (perRank ?? 0) * (ranks[rank] - held.length), 0);
    total.cells += sum(held.map(({ cells }) => cells));
  }
  const bytesPerCell: (number | undefined)[] = totals.map(({ bytes, cells }) => bytes / cells);
  bytesPerCell[DISTANT] = perRank;
  return { bytesPerCell, strays: reachesAll ? [] : far.map(({ bytes }) => bytes) };
}

/** From the event `first` on. The later hops of a gathering are left out, since they depend on the number of ranks. */
export function scriptOf(leader: readonly Event[], first: number, surroundings: Surroundings): Act[] {
  const acts: Act[] = [];
  let gatherings = 0;
  let round = 0;
  let isLaterHop = false;
  leader.forEach((event, index) => {
    if (event.kind === 'send') {
      const hop = event.gathering?.hop;
      isLaterHop = Boolean(hop);
      if (isLaterHop) return;
      const gathering = hop === 0 ? gatherings++ : undefined;
      round = hop === 0 ? gatherings * ROUNDS_APART : round + 1;
      if (index >= first) acts.push({ kind: 'post', round, gathering, ...generalise(event.parcels, surroundings) });
    } else if (index < first) return;
    else if (event.kind !== 'receive') acts.push(event);
    else if (!isLaterHop) acts.push({ kind: 'collect' });
  });
  return acts;
}
