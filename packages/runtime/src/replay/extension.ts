// Makes the record of many ranks from that of a sample. Each rank works as its twin's probe did, but with its own neighbours, and the
// gatherings are those of the larger number.
import { gatheringRounds } from '@firemesh/grid';
import { sum } from '../sum.ts';
import type { Event, Parcel, RunRecord } from './record.ts';
import type { Neighbour, RankOutline, Sample } from './sample.ts';
import { type Act, DISTANT, type Post, scriptOf } from './script.ts';

/** Seconds, assumed, in which a rank takes up the block of one other after a gathering. Its work for each mesh is in the record. */
const FOR_EACH_BLOCK = 1e-7;

export interface Extension {
  readonly outlines: readonly RankOutline[];
  readonly sample: Sample;
  /** The extended record begins with the end of this step, counted from 1. */
  readonly firstStep: number;
}

interface Role {
  readonly acts: readonly Act[];
  readonly posts: readonly Post[];
  /** The events of the other threads. */
  readonly followers: readonly (readonly Event[])[];
}

const endOfStep = (events: readonly Event[], step: number): number =>
  events.flatMap(({ kind }, index) => (kind === 'step' ? [index] : []))[step - 1];

/** For each gathering, the bytes of a rank: the mean of all, or that of the twins if it is more, as it is where each process adds some. */
function blocksOf(record: RunRecord, { processOf, twinOf }: Sample): number[] {
  const byProcess = record.map(([leader]) =>
    leader.flatMap((event) => (event.kind === 'send' && event.gathering?.hop === 0 ? [event.gathering.bytes] : [])),
  );
  return byProcess[0].map((_, gathering) => {
    const totals = [byProcess.map((bytes) => bytes[gathering]), twinOf.map((twin) => byProcess[processOf[twin]][gathering])].map(sum);
    return Math.max(...totals) / twinOf.length;
  });
}

/** By rank. */
function rolesOf(record: RunRecord, { outlines, sample: { processOf, twinOf }, firstStep }: Extension): Role[] {
  const ranks = record.map((_, process) => processOf.filter((each) => each === process).length);
  const roles: Role[] = [];
  for (const twin of new Set(twinOf)) {
    const [leader, ...others] = record[processOf[twin]];
    const neighbours = record.map((_, process) => outlines[twin].neighbours.filter(({ rank }) => processOf[rank] === process));
    const acts = scriptOf(leader, endOfStep(leader, firstStep), { ranks, neighbours });
    const followers = others.map((events) => events.slice(endOfStep(events, firstStep)));
    roles[twin] = { acts, posts: acts.filter((act) => act.kind === 'post'), followers };
  }
  return twinOf.map((twin) => roles[twin]);
}

/** A rank's messages in each hop of a gathering of equal blocks. */
function hopsOf(rank: number, ranks: number, block: number): { parcels: Parcel[]; sources: number[] }[] {
  return (block > 0 ? gatheringRounds(ranks) : []).map((distances) => ({
    parcels: distances.map((distance) => {
      const bytes = block * Math.min(distances[0], ranks - distance);
      return { rank: (rank + ranks - distance) % ranks, bytes, shares: bytes };
    }),
    sources: distances.map((distance) => (rank + distance) % ranks),
  }));
}

/** Shares for a rank that gets a halo ride with it. */
function parcelsOf(rank: number, { bytesPerCell, strays }: Post, peers: readonly Neighbour[], shares: readonly Parcel[]): Parcel[] {
  const parcels = new Map<number, Parcel>();
  for (const peer of peers) {
    const rate = bytesPerCell[peer.kind];
    if (rate !== undefined) parcels.set(peer.rank, { rank: peer.rank, bytes: peer.cells * rate });
  }
  for (const share of shares) parcels.set(share.rank, { ...share, bytes: share.bytes + (parcels.get(share.rank)?.bytes ?? 0) });
  return [...parcels.values(), ...strays.map((bytes) => ({ rank, bytes }))];
}

function* perform(rank: number, peers: readonly Neighbour[], roles: readonly Role[], blocks: readonly number[]): Generator<Event> {
  /** By peer, how many of its posts are dealt with. */
  const seen = peers.map(() => 0);
  let round = 0;
  let hops: ReturnType<typeof hopsOf> = [];
  for (const act of roles[rank].acts) {
    if (act.kind === 'post') {
      round = act.round;
      hops = hopsOf(rank, roles.length, act.gathering === undefined ? 0 : blocks[act.gathering]);
      yield { kind: 'send', parcels: parcelsOf(rank, act, peers, hops[0]?.parcels ?? []) };
    } else if (act.kind === 'collect') {
      const sharers = new Set(hops.shift()?.sources);
      const hasGathered = sharers.size > 0;
      const sources: number[] = [];
      peers.forEach((peer, index) => {
        const { posts } = roles[peer.rank];
        for (; posts[seen[index]]?.round <= round; seen[index]++) {
          const post = posts[seen[index]];
          if (post.bytesPerCell[peer.kind] === undefined) continue;
          sources.push(peer.rank);
          if (post.round === round) sharers.delete(peer.rank);
        }
      });
      yield { kind: 'receive', sources: [...sources, ...sharers] };
      for (const hop of hops.splice(0)) {
        yield { kind: 'send', parcels: hop.parcels };
        yield { kind: 'receive', sources: hop.sources };
      }
      if (hasGathered) yield { kind: 'work', seconds: FOR_EACH_BLOCK * roles.length };
    } else yield act;
  }
}

/** The events are made as they are read, since those of a thousand ranks would fill the memory. */
export function extendRecord(record: RunRecord, extension: Extension): RunRecord<Iterable<Event>> {
  const { outlines, sample } = extension;
  const roles = rolesOf(record, extension);
  const blocks = blocksOf(record, sample);
  const reachesAll = [...new Set(roles)].some(({ posts }) => posts.some(({ bytesPerCell }) => bytesPerCell[DISTANT] !== undefined));
  return outlines.map(({ neighbours }, rank) => {
    const near = new Set([rank, ...neighbours.map((neighbour) => neighbour.rank)]);
    const distant = reachesAll ? [...outlines.keys()].filter((other) => !near.has(other)) : [];
    const peers = [...neighbours, ...distant.map((other) => ({ rank: other, kind: DISTANT, cells: 1 }))];
    return [{ [Symbol.iterator]: () => perform(rank, peers, roles, blocks) }, ...roles[rank].followers];
  });
}
