// Where the time of each rank went: the table that ends CHID.out, and CHID_cpu.csv.
import type { Traffic } from '@firemesh/grid';
import { lines, scientific } from './text.ts';

export const CPU_FILE = '_cpu.csv';

/** Of one rank, over a stretch of its run. */
export interface Usage extends Readonly<Traffic> {
  readonly steps: number;
  readonly pressureIterations: number;
  /** By the clock, and of all the process's threads together. */
  readonly seconds: number;
  readonly cpuSeconds: number;
}

export interface RankUsage {
  /** Its CPU time counts from the start of the process. */
  readonly setUp: Usage;
  readonly stepping: Usage;
  /** Without the first few steps, if there were more. */
  readonly settled?: Usage;
  /** Bytes. */
  readonly peakMemory: number;
}

/** FDS's columns in its order, and the phases in each. MAIN takes whatever no other has. */
const COLUMNS: Readonly<Record<string, readonly string[]>> = {
  DIVG: ['divergence'],
  MASS: ['species'],
  VELO: ['viscosity', 'momentum'],
  PRES: ['pressure'],
  WALL: ['walls', 'conduction'],
  DUMP: ['instruments', 'checkpoints'],
  PART: ['particles'],
  RADI: ['radiation'],
  FIRE: ['combustion'],
  COMM: ['halos', 'exchange', 'waiting'],
  BLNK: [],
  HVAC: [],
  GEOM: [],
  VEGE: [],
};
/** With more ranks, the table of phases shows their spread instead. */
const MOST_RANK_COLUMNS = 8;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function tabulateCpu(summaries: readonly RankSummary[]): string {
  const rows = summaries.map(({ seconds, timings }, rank) => {
    const values = Object.values(COLUMNS).map((phases) => sum(phases.map((phase) => timings[phase] ?? 0)));
    return [String(rank).padStart(5), ...[Math.max(seconds - sum(values), 0), ...values, seconds].map((value) => scientific(value, 4, 2))];
  });
  return lines([['Rank', 'MAIN', ...Object.keys(COLUMNS), 'Total T_USED (s)'], ...rows].map((row) => row.join(',')));
}

const row = (name: string, cells: readonly string[]): string => `   ${name.padEnd(14)}${cells.map((text) => text.padStart(12)).join('')}`;

function describePhases(summaries: readonly RankSummary[]): string[] {
  const isFew = summaries.length <= MOST_RANK_COLUMNS;
  const line = (name: string, valueOf: (summary: RankSummary) => number): string => {
    const values = summaries.map(valueOf);
    const shown = isFew ? values : [Math.min(...values), sum(values) / values.length, Math.max(...values)];
    return row(
      name,
      shown.map((value) => value.toFixed(3)),
    );
  };
  return [
    row('', isFew ? summaries.map((_, rank) => `Rank ${rank}`) : ['Least', 'Mean', 'Most']),
    ...Object.keys(summaries[0].timings).map((phase) => line(phase, ({ timings }) => timings[phase] ?? 0)),
    line('other', ({ seconds, timings }) => Math.max(seconds - sum(Object.values(timings)), 0)),
    line('total', ({ seconds }) => seconds),
  ];
}

function describeRanks(summaries: readonly RankSummary[]): string[] {
  const rows = summaries.flatMap(({ usage }, rank) => {
    if (!usage) return [];
    const {
      setUp,
      stepping: { steps, seconds, cpuSeconds, exchange, waiting, swaps, bytes },
      peakMemory,
    } = usage;
    const times = [seconds - exchange - waiting, exchange, waiting, setUp.cpuSeconds, cpuSeconds].map((value) => value.toFixed(3));
    const perStep = [swaps, bytes / 1e3].map((value) => (value / Math.max(steps, 1)).toFixed(1));
    return [row(`Rank ${rank}`, [...times, ...perStep, (peakMemory / 1e6).toFixed(0)])];
  });
  const heading = row('', ['Compute', 'Exchange', 'Waiting', 'Set-up CPU', 'Steps CPU', 'Swaps/Step', 'kB/Step', 'Peak MB']);
  return rows.length ? ['', ' Time Stepping by Rank (s)', '', heading, ...rows] : [];
}

export const describeTiming = (summaries: readonly RankSummary[]): string[] => [
  '',
  ' Wall Clock Time by Phase (s)',
  '',
  ...describePhases(summaries),
  ...describeRanks(summaries),
];

/** For the console: the seconds of each rank, or of the most and the least busy one, by the phases that have taken a hundredth. */
export function summariseTiming(summaries: readonly RankSummary[]): string[] {
  const byWaiting = [...summaries.keys()].sort((a, b) => (summaries[a].timings.waiting ?? 0) - (summaries[b].timings.waiting ?? 0));
  const ranks = summaries.length <= MOST_RANK_COLUMNS ? [...summaries.keys()] : [byWaiting[0], byWaiting.at(-1)!];
  const phases = Object.keys(summaries[0].timings).filter((phase) =>
    summaries.some(({ timings, seconds }) => timings[phase] > seconds / 100),
  );
  const rows = ranks.map((rank) => {
    const { timings, seconds } = summaries[rank];
    return [`rank ${rank}`, ...[...phases.map((phase) => timings[phase] ?? 0), seconds].map((value) => value.toFixed(2))];
  });
  const table = [['seconds', ...phases, 'total'], ...rows];
  const widths = table[0].map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  return table.map((cells) => cells.map((text, column) => text.padStart(widths[column])).join('  '));
}

/** How one rank's run went. */
export interface RankSummary {
  readonly steps: number;
  readonly retries: number;
  readonly pressureIterations: number;
  /** The time reached, on the user's clock (s). */
  readonly time: number;
  /** Whether a KILL control ended the run. */
  readonly killed: boolean;
  /** Wall-clock seconds of the rank's leader: in all, and by phase. */
  readonly seconds: number;
  readonly timings: Readonly<Record<string, number>>;
  readonly usage?: RankUsage;
}
