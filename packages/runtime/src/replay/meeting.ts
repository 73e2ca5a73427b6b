// When the threads of a rank have all come to a barrier, if each has a core and they steal work from each other on the way.

/** A thread comes at `time`, or begins its stealable work then. */
export interface Approach {
  readonly time: number;
  readonly stealable?: { readonly seconds: number; readonly chunks: number };
}

/**
 * As in the engine, a thread that has done its own chunks goes once round the others, and takes the upper half of what each has left for
 * as long as it has any. It finds nothing at a thread that has not begun.
 */
export function lastArrival(approaches: readonly Approach[]): number {
  const threads = approaches.map(({ time, stealable }, index) => ({
    index,
    began: time,
    perChunk: stealable?.chunks ? stealable.seconds / stealable.chunks : 0,
    /** The chunk after the last that is still its own. */
    end: stealable?.chunks ?? 0,
    /** When it next looks for work, and how many threads further on. */
    free: time + (stealable?.seconds ?? 0),
    offset: stealable ? 1 : approaches.length,
  }));
  for (;;) {
    const looking = threads.filter(({ offset }) => offset < threads.length);
    if (looking.length === 0) return Math.max(...threads.map(({ free }) => free));
    const thief = looking.reduce((first, other) => (other.free < first.free ? other : first));
    for (; thief.offset < threads.length; thief.offset++) {
      const victim = threads[(thief.index + thief.offset) % threads.length];
      const next = Math.floor((thief.free - victim.began) / victim.perChunk) + 1;
      if (!(next > 0 && next < victim.end)) continue;
      const first = (next + victim.end) >> 1;
      thief.free += (victim.end - first) * victim.perChunk;
      victim.end = first;
      victim.free = victim.began + first * victim.perChunk;
      break;
    }
  }
}
