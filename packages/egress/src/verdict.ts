// The time available in a room against the time needed there. "Safe" is said only of what is known to be.
import type { Spot } from './building.ts';
import type { History } from './fire.ts';
import { type Breach, type Limit, LIMITS, type Tenability } from './tenability.ts';

/** Times are in s, and null for what has not come about by the end of the fire's run. */
export interface RoomOutcome {
  readonly id: string;
  /** Until any part of it is untenable, and by what. */
  readonly available: number | null;
  readonly limit: Limit | null;
  /** Until the last person has left it: 0 if nobody is ever there, and null if somebody still is, or may yet be. */
  readonly needed: number | null;
  readonly verdict: 'safe' | 'unsafe' | 'unused' | 'undecided';
  /** Only with the verdict 'undecided': what is not known. */
  readonly doubt?: string;
}

/** What people have done in a room. */
export interface Use {
  /** When the last of them left it: 0 if there was none, and infinite if one is still there. */
  left: number;
  /** Whether one who is still inside the building may come through it. */
  isAwaited: boolean;
  /** When people in it passed the limit with the doses of their whole way. */
  readonly overdoses: Breach[];
}

const byTime = (a: Breach, b: Breach): number => a.earliest - b.earliest || LIMITS.indexOf(a.limit) - LIMITS.indexOf(b.limit);

export const finite = (time: number): number | null => (Number.isFinite(time) ? time : null);

/** A spot between two rooms counts only for as long as somebody has to pass it. */
const counts = ({ isBetweenRooms, lastUsed }: Spot, time: number): boolean => time < Infinity && (!isBetweenRooms || lastUsed >= time);

function describeGaps(spots: readonly Spot[]): string | undefined {
  const gaps = [...new Set(spots.flatMap((spot) => (spot.gap && counts(spot, 0) ? spot.gap : [])))].sort();
  return gaps.length > 1 ? `${gaps[0]}, and at ${gaps.length - 1} more of its places` : gaps[0];
}

/** `flaw` is why the fire's results may be wrong. */
export function judge(
  id: string,
  spots: readonly Spot[],
  use: Use,
  tenabilityOf: (history: History) => Tenability,
  flaw?: string,
): RoomOutcome {
  const { left, isAwaited, overdoses } = use;
  const breaches = [...overdoses];
  let untenable = overdoses.reduce((first, { likely }) => Math.min(first, likely), Infinity);
  let scorched = Infinity;
  for (const spot of spots) {
    const { breach, scorched: time } = tenabilityOf(spot.history);
    if (breach && counts(spot, breach.earliest)) breaches.push(breach);
    if (breach && counts(spot, breach.likely)) untenable = Math.min(untenable, breach.likely);
    if (counts(spot, time)) scorched = Math.min(scorched, time);
  }
  const first = breaches.sort(byTime).at(0);
  const outcome = { id, available: first?.earliest ?? null, limit: first?.limit ?? null, needed: isAwaited ? null : finite(left) };
  if (left > 0 && untenable < Infinity && left >= untenable) return { ...outcome, verdict: 'unsafe' };
  if (left === 0 && !isAwaited) return { ...outcome, verdict: 'unused' };

  const isEmptied = left > 0 && left < Infinity;
  const doubts = [
    flaw,
    left === Infinity
      ? "somebody is still in it when the fire's run ends"
      : isAwaited && "somebody may yet use it after the fire's run ends",
    describeGaps(spots),
    isEmptied &&
      first &&
      left >= first.earliest &&
      'the results are too far apart in time to tell whether it fails before the last has left',
    isEmptied && left >= scorched && 'its radiation would harm if it came from one side, as from a flame',
  ].filter(Boolean);
  return doubts.length ? { ...outcome, verdict: 'undecided', doubt: doubts.join('; ') } : { ...outcome, verdict: 'safe' };
}
