// Measures what a link costs, with messages like a run's: both ranks send at once, between stretches of work.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import type { Team } from '@firemesh/grid';
import type { Reporter } from '../threads/reporter.ts';
import { type CpuClock, median, openCpuClock } from './cpu-clock.ts';
import type { LinkCosts } from './replay.ts';

/** Bytes: a sum, and a large halo. */
const SMALL = 64;
const LARGE = 1 << 17;
/** Seconds of work between two swaps. */
const STRETCH = 5e-4;
/** The time of a swap is the mean of a batch, and the median of the batches. The first test is made twice, for V8 to compile the code. */
const BATCHES = 11;
/** A batch has fewer swaps where they would take longer than these seconds, as on a slow link or a busy machine. */
const BATCH = { swaps: 10, seconds: 0.02 };

/** The seconds that a swap adds to the work: if the ranks wait for it at once, and if they work while the messages travel. */
export interface SwapTimes {
  readonly awaited: number;
  readonly hidden: number;
}

export const linkTestPath = (folder: string): string => join(folder, 'links.record');

/** The costs with which a replay of the test gives these times. */
export function fitLink(small: SwapTimes, large: SwapTimes): LinkCosts {
  const spent = Math.min(small.hidden, small.awaited);
  const perByte = Math.max(Math.min(large.hidden, large.awaited) - spent, 0) / (2 * LARGE);
  const passage = Math.max(large.awaited - small.awaited, 0);
  return { latency: small.awaited - spent, bandwidth: LARGE / passage, overhead: spent / 2, perByte };
}

/** The work is so much processor time, so the transport's own threads count where they take the core away. */
function timeSwaps(team: Team, peer: number, length: number, clock: CpuClock): SwapTimes {
  const outgoing = [{ rank: peer, bytes: new Uint8Array(length) }];
  const into = [new Uint8Array(length)];
  const work = (seconds: number): number => {
    const began = clock();
    let spent = 0;
    while (spent < seconds) spent = clock() - began;
    return spent;
  };
  const time = (before: number, between: number, swaps: number): number => {
    const batches = Array.from({ length: BATCHES }, () => {
      const began = performance.now();
      let worked = 0;
      for (let swap = 0; swap < swaps; swap++) {
        worked += work(before);
        team.send(outgoing);
        worked += work(between);
        team.receive([peer], into);
      }
      return ((performance.now() - began) / 1000 - worked) / swaps;
    });
    return Math.max(median(batches), 0);
  };
  // Both ranks must make as many swaps, and work equally long, so they go by the sum of their times.
  const pilot = time(STRETCH, 0, 1);
  const [theirs] = team.exchange([{ rank: peer, bytes: new Uint8Array(Float64Array.of(pilot).buffer) }], [peer]);
  const cover = STRETCH + (pilot + new Float64Array(new Uint8Array(theirs).buffer)[0]);
  const swaps = Math.min(Math.ceil(BATCH.seconds / cover), BATCH.swaps);
  return { awaited: time(STRETCH, 0, swaps), hidden: time(0, cover, swaps) };
}

/** Takes the place of the steps. Rank 0 tests its link to each other rank in turn, and leaves their costs in the folder. */
export function runLinkTest(team: Team, folder: string, reporter: Reporter): void {
  const clock = openCpuClock();
  reporter.send({ kind: 'started', preconditioner: 'none' });
  const peers = team.rank === 0 ? Array.from({ length: team.ranks - 1 }, (_, index) => index + 1) : [0];
  const links = peers.map((peer) => {
    team.exchange([{ rank: peer, bytes: new Uint8Array(1) }], [peer]);
    const [, small, large] = [SMALL, SMALL, LARGE].map((length) => timeSwaps(team, peer, length, clock));
    return fitLink(small, large);
  });
  if (team.rank === 0) writeFileSync(linkTestPath(folder), serialize(links));
  const summary = { steps: 0, retries: 0, pressureIterations: 0, time: 0, killed: false, seconds: 0, timings: {} };
  reporter.send({ kind: 'ended', summary, stopped: false });
}
