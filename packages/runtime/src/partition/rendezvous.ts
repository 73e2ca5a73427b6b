import type { Sample } from '@firemesh/instruments';

/** Holds the samples of each output until all of its parts have sent one. A part's samples come in order, but ranks may run ahead. */
export class Rendezvous {
  private readonly waiting = new Map<string, Map<number, Sample[]>>();

  /** The time of the oldest sample that waits (s). */
  get earliest(): number {
    let earliest = Infinity;
    for (const queues of this.waiting.values()) for (const [{ time }] of queues.values()) earliest = Math.min(earliest, time);
    return earliest;
  }

  /** The oldest sample of each part, in the order of the parts, if this one was the last that they lacked. */
  add<T extends Sample>(output: string, parts: number, part: number, sample: T): T[] | undefined {
    const queues = this.waiting.get(output) ?? new Map<number, Sample[]>();
    this.waiting.set(output, queues);
    if (!queues.get(part)?.push(sample)) queues.set(part, [sample]);
    if (queues.size < parts) return undefined;
    return [...queues]
      .sort(([a], [b]) => a - b)
      .map(([key, queue]) => {
        if (queue.length === 1) queues.delete(key);
        return queue.shift() as T;
      });
  }
}
