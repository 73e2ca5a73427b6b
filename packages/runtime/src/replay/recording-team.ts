import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import type { Message, Recorder } from '@firemesh/grid';
import type { Link } from '../threads/link.ts';
import { type TeamLayout, ThreadTeam } from '../threads/thread-team.ts';
import { openCpuClock, timeCalls } from './cpu-clock.ts';
import type { Event, Hop } from './record.ts';

export interface Recording {
  /** Where each thread leaves its events, once it has taken so many steps. */
  readonly folder: string;
  readonly steps: number;
  /** Whether the record is for ranks on one machine. */
  readonly isClose: boolean;
  readonly isSample?: boolean;
}

export const recordPath = (folder: string, rank: number, thread: number): string => join(folder, `${rank}-${thread}.record`);

/**
 * Notes the thread's processor time between its sends, receives and barriers. What it spends inside them is left out, for the replay to
 * put in. So the record is the same however long the thread waits, for others or for a core.
 */
export class RecordingTeam extends ThreadTeam implements Recorder {
  readonly recorder: Recorder = this;
  private readonly recording: Recording;
  private readonly events: Event[] = [];
  private readonly clock = openCpuClock();
  /** Seconds that reading the clock adds to each stretch of work. */
  private readonly reading = timeCalls(this.clock, 500, () => {});
  private since = this.clock();
  private steps = 0;
  private announced?: { gathering: Hop; shares: readonly Message[] };

  constructor(layout: TeamLayout, thread: number, link: Link | undefined, recording: Recording) {
    super(layout, thread, link);
    this.recording = recording;
  }

  override get isClose(): boolean {
    return this.recording.isClose && super.isClose;
  }

  get isSample(): boolean {
    return this.recording.isSample ?? false;
  }

  override barrier(): void {
    if (this.threads === 1) return;
    this.pause();
    this.events.push({ kind: 'barrier' });
    super.barrier();
    this.resume();
  }

  /** Chores only fill a wait, and would count as work. */
  override lead<T>(work: () => T): T {
    return super.lead(work);
  }

  override send(outgoing: readonly Message[]): void {
    this.pause();
    const { gathering, shares } = this.announced ?? {};
    this.announced = undefined;
    const sharesFor = (rank: number): number | undefined => shares?.find((share) => share.rank === rank)?.bytes.length;
    const parcels = outgoing.map(({ rank, bytes }) => ({ rank, bytes: bytes.length, shares: sharesFor(rank) }));
    this.events.push({ kind: 'send', parcels, gathering });
    super.send(outgoing);
    this.resume();
  }

  override receive(sources: readonly number[], into?: readonly Uint8Array[]): Uint8Array[] {
    this.pause();
    this.events.push({ kind: 'receive', sources: [...sources] });
    const received = super.receive(sources, into);
    this.resume();
    return received;
  }

  gathering(hop: number, bytes: number, shares: readonly Message[]): void {
    this.announced = { gathering: { hop, bytes }, shares };
  }

  stealable(chunks: number, work: () => void): void {
    this.pause();
    this.resume();
    work();
    this.events.push({ kind: 'stealable', seconds: this.elapsed(), chunks });
    this.resume();
  }

  stepped(): void {
    this.pause();
    this.events.push({ kind: 'step' });
    this.resume();
    if (++this.steps !== this.recording.steps) return;
    writeFileSync(recordPath(this.recording.folder, this.rank, this.thread), serialize(this.events));
    // The run is over when its leaders say so.
    super.barrier();
  }

  private elapsed(): number {
    return Math.max(this.clock() - this.since - this.reading, 0);
  }

  private pause(): void {
    this.events.push({ kind: 'work', seconds: this.elapsed() });
  }

  private resume(): void {
    this.since = this.clock();
  }
}
