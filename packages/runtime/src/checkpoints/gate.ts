import type { Delivery } from '../threads/reporter.ts';

/**
 * Keeps the ranks' reports in step at a checkpoint. A rank that has sent all of its state runs on, and what it sends next waits here
 * until the others have sent theirs, so that the checkpoint finds every file at the same step. What waits is not acknowledged.
 */
export class Gate {
  private readonly ranks: number;
  private readonly pass: (rank: number, delivery: Delivery) => void;
  private readonly complete: (moment: { time: number; step: number }) => void;
  private waiting = new Map<number, Delivery[]>();

  constructor(ranks: number, pass: Gate['pass'], complete: Gate['complete']) {
    this.ranks = ranks;
    this.pass = pass;
    this.complete = complete;
  }

  admit(rank: number, delivery: Delivery): void {
    if (this.waiting.get(rank)?.push(delivery)) return;
    const { report } = delivery;
    this.pass(rank, delivery);
    if (report.kind !== 'saved' || this.waiting.set(rank, []).size < this.ranks) return;
    const { waiting } = this;
    this.waiting = new Map();
    this.complete(report);
    for (const [sender, deliveries] of waiting) for (const held of deliveries) this.admit(sender, held);
  }
}
