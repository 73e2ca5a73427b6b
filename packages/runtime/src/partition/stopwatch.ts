import { type Team, workingTime } from '@firemesh/grid';
import type { RankUsage, Usage } from '@firemesh/results';

/** The first steps compile kernels and start the pressure solve from nothing, so they say little about the pace of a run. */
export const WARMING_STEPS = 6;

const difference = <T extends object>(later: T, earlier: T): T =>
  Object.fromEntries(Object.entries(later).map(([key, value]) => [key, value - ((earlier[key as keyof T] as number) ?? 0)])) as T;

/** Where a leader's time goes. Phases leave out the exchanges within them, so that phases, exchange and waiting add up. */
export class Stopwatch {
  private readonly team: Team;
  private readonly began = performance.now();
  private readonly own: Record<string, number> = {};
  private counts = { steps: 0, pressureIterations: 0 };
  private ready?: { usage: Usage; phases: Readonly<Record<string, number>> };
  private warm?: Usage;
  private latest?: Usage;

  constructor(team: Team) {
    this.team = team;
  }

  /** Ends the set-up. `phases` are the solver's timings so far. */
  start(phases: Readonly<Record<string, number>>): void {
    this.ready = { usage: this.read(), phases: { ...phases } };
  }

  time<T>(phase: string, work: () => T): T {
    const start = workingTime(this.team);
    const result = work();
    this.own[phase] = (this.own[phase] ?? 0) + workingTime(this.team) - start;
    return result;
  }

  /** After each step. The output that ends a run is then no part of its settled pace. */
  count(pressureIterations: number): void {
    this.team.recorder?.stepped();
    this.counts = { steps: this.counts.steps + 1, pressureIterations: this.counts.pressureIterations + pressureIterations };
    if (this.counts.steps === WARMING_STEPS) this.warm = this.read();
    else if (this.warm) this.latest = this.read();
  }

  stop(phases: Readonly<Record<string, number>>): { seconds: number; timings: Record<string, number>; usage: RankUsage } {
    const now = this.read();
    const { usage: setUp, phases: before } = this.ready!;
    const stepping = difference(now, setUp);
    const { exchange, waiting } = stepping;
    return {
      seconds: now.seconds,
      timings: { 'set-up': setUp.seconds, ...difference(phases, before), ...this.own, exchange, waiting },
      usage: {
        setUp,
        stepping,
        settled: this.latest && difference(this.latest, this.warm!),
        peakMemory: 1024 * process.resourceUsage().maxRSS,
      },
    };
  }

  private read(): Usage {
    const { user, system } = process.cpuUsage();
    const { exchange = 0, waiting = 0, swaps = 0, messages = 0, bytes = 0 } = this.team.traffic ?? {};
    const seconds = (performance.now() - this.began) / 1000;
    return { ...this.counts, seconds, cpuSeconds: (user + system) / 1e6, exchange, waiting, swaps, messages, bytes };
  }
}
