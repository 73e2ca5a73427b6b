// Gives every rank the bytes of all, in a number of messages that grows with the logarithm of the ranks.
// It is Bruck's concatenation, with several ports.
import type { Team } from './team.ts';

/** Up to this many ranks send straight to each other, in one round. */
const MOST_DIRECT = 32;
/** Among more, a rank sends to one less than this many in each round: a round costs the time of several messages. */
const RADIX = 8;

/** For each round, how far ahead lie the ranks that a rank hears from. Each passes on what it has of itself and those after it. */
export function gatheringRounds(ranks: number): number[][] {
  const rounds: number[][] = [];
  const radix = ranks <= MOST_DIRECT ? ranks : RADIX;
  for (let held = 1; held < ranks; held *= radix) {
    rounds.push(Array.from({ length: Math.min(radix, Math.ceil(ranks / held)) - 1 }, (_, port) => held * (port + 1)));
  }
  return rounds;
}

/** Each block has its length before it. A single one goes bare. */
function bundle(blocks: readonly Uint8Array[]): Uint8Array {
  if (blocks.length === 1) return blocks[0];
  const bytes = new Uint8Array(blocks.reduce((total, { length }) => total + 4 + length, 0));
  const view = new DataView(bytes.buffer);
  blocks.reduce((position, block) => {
    view.setUint32(position, block.length, true);
    bytes.set(block, position + 4);
    return position + 4 + block.length;
  }, 0);
  return bytes;
}

function unbundle(bytes: Uint8Array, count: number): Uint8Array[] {
  if (count === 1) return [bytes];
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  let position = 0;
  return Array.from({ length: count }, () => bytes.subarray(position + 4, (position += 4 + view.getUint32(position, true))));
}

/** The leaders of all ranks call it together. The result is by rank, at any alignment, and stays valid until the next exchange. */
export function gatherBytes(team: Team, own: Uint8Array): Uint8Array[] {
  const { rank, ranks } = team;
  const held = [own];
  gatheringRounds(ranks).forEach((distances, round, { length: rounds }) => {
    const countOf = (distance: number): number => Math.min(distances[0], ranks - distance);
    const full = bundle(held);
    const messages = distances.map((distance) => ({
      rank: (rank + ranks - distance) % ranks,
      bytes: countOf(distance) === held.length ? full : bundle(held.slice(0, countOf(distance))),
    }));
    team.recorder?.gathering(round, own.length, messages);
    team
      .exchange(
        messages,
        distances.map((distance) => (rank + distance) % ranks),
      )
      .forEach((bytes, port) => held.push(...unbundle(round < rounds - 1 ? new Uint8Array(bytes) : bytes, countOf(distances[port]))));
  });
  return held.map((_, other) => held[(other + ranks - rank) % ranks]);
}
