// What the threads of a run do differently when the run is one of `firemesh partition`'s.
import type { Link } from '../threads/link.ts';
import { type TeamLayout, ThreadTeam } from '../threads/thread-team.ts';
import { DelayedLink } from './delayed-link.ts';
import { type Recording, RecordingTeam } from './recording-team.ts';

export interface TrialTask {
  readonly recording?: Recording;
  /** Seconds that are added to the way of each message. */
  readonly delay?: number;
  /** The ranks take no step, but test their links and leave the result in this folder. */
  readonly linkTest?: string;
}

export function createTeam(layout: TeamLayout, thread: number, link?: Link, { recording, delay }: TrialTask = {}): ThreadTeam {
  if (recording) return new RecordingTeam(layout, thread, link, recording);
  return new ThreadTeam(layout, thread, link && delay ? new DelayedLink(link, delay) : link);
}
