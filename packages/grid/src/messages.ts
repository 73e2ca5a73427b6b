// Messages between the leaders of all ranks, for set-up. Call them inside `lead`.
import { deserialize, serialize } from 'node:v8';
import { gatherBytes } from './gathering.ts';
import type { Team } from './team.ts';

export const otherRanks = ({ rank, ranks }: Team): number[] => [...Array(ranks).keys()].filter((other) => other !== rank);

/** Sends each rank its own plain data, and returns what each has sent here. */
export function allToAll<T>(team: Team, messageFor: (rank: number) => T): T[] {
  const others = otherRanks(team);
  // The copy keeps typed arrays from pointing into the transport's buffer.
  const received = others.length
    ? team.exchange(
        others.map((rank) => ({ rank, bytes: serialize(messageFor(rank)) })),
        others,
      )
    : [];
  return received.map((bytes) => deserialize(bytes.slice()) as T).toSpliced(team.rank, 0, messageFor(team.rank));
}

/** The plain data of every rank, in their order. */
export function allGather<T>(team: Team, message: T): T[] {
  if (team.ranks === 1) return [message];
  return gatherBytes(team, serialize(message)).map((bytes, rank) =>
    rank === team.rank ? message : (deserialize(new Uint8Array(bytes)) as T),
  );
}

/** The items for each rank, in their order. */
export function byRank<T>({ ranks }: Team, items: readonly T[], rankOf: (item: T) => number): T[][] {
  const groups = Array.from({ length: ranks }, (): T[] => []);
  for (const item of items) groups[rankOf(item)].push(item);
  return groups;
}

/** Puts each question to the rank of its mesh, and returns the answers in the same order. */
export function ask<Question, Answer>(
  team: Team,
  questions: readonly Question[],
  rankOf: (question: Question) => number,
  answer: (question: Question) => Answer,
): Answer[] {
  const groups = byRank(team, questions, rankOf);
  const asked = allToAll(team, (rank) => groups[rank]);
  const answers = allToAll(team, (rank) => asked[rank].map(answer));
  const taken = answers.map(() => 0);
  return questions.map(rankOf).map((rank) => answers[rank][taken[rank]++]);
}
