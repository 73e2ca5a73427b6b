import type { Delivery } from '../threads/reporter.ts';

/**
 * Keeps the ranks' reports in order at a checkpoint. An array lies in the file in one stretch, so while one rank is in the midst of
 * one, the others' arrays wait here. A rank that has sent all of its state runs on, and what it sends next waits until the others
 * have sent theirs, so that the checkpoint finds every file at the same step. What waits is not acknowledged.
 */
export class Gate {
  private readonly ranks: number;
  private readonly pass: (rank: number, delivery: Delivery) => void;
  private readonly complete: (moment: { time: number; step: number }) => void;
  private readonly waiting = new Map<number, Delivery[]>();
  /** The ranks that have sent all of their state, and the one that is in the midst of an array. */
  private readonly saved = new Set<number>();
  private writer?: number;

  constructor(ranks: number, pass: Gate['pass'], complete: Gate['complete']) {
    this.ranks = ranks;
    this.pass = pass;
    this.complete = complete;
  }

  admit(rank: number, delivery: Delivery): void {
    if (!this.waiting.get(rank)?.push(delivery)) this.waiting.set(rank, [delivery]);
    for (let isMoving = true; isMoving;) {
      isMoving = false;
      for (const [sender, queue] of this.waiting) {
        while (queue.length > 0 && this.mayPass(sender, queue[0])) {
          this.letPass(sender, queue.shift()!);
          isMoving = true;
        }
        if (queue.length === 0) this.waiting.delete(sender);
      }
    }
  }

  private mayPass(rank: number, { report }: Delivery): boolean {
    return !this.saved.has(rank) && (report.kind !== 'state' || (this.writer ?? rank) === rank);
  }

  private letPass(rank: number, delivery: Delivery): void {
    const { report } = delivery;
    this.pass(rank, delivery);
    if (report.kind === 'state') {
      const { first, values, length } = report.pieces.at(-1)!;
      this.writer = first + values.length < length ? rank : undefined;
    }
    if (report.kind !== 'saved' || this.saved.add(rank).size < this.ranks) return;
    this.saved.clear();
    this.complete(report);
  }
}
