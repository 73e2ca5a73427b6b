// What a scheduler has run, for people.
import type { LogEntry } from './scheduler.ts';

export interface ScheduleCounts {
  /** Rounds of messages where there are several ranks: those between neighbours, with hand-overs, and those with sums. */
  readonly exchanges: number;
  readonly reductions: number;
  readonly barriers: number;
  /** Passes that the leader runs alone. It also adds up the sums of each round that has any. */
  readonly serial: number;
  /** Passes with rounds and barriers of their own, which the other counts leave out. */
  readonly collectives: number;
}

export const countSchedule = (log: readonly LogEntry[]): ScheduleCounts => ({
  exchanges: log.filter(({ kind, isReducing, sendsMessages }) => (kind === 'send' && !isReducing) || sendsMessages).length,
  reductions: log.filter(({ kind, isReducing }) => kind === 'send' && isReducing).length,
  barriers: log.reduce((count, { barriers }) => count + barriers, 0),
  serial: log.filter(({ isSerial }) => isSerial).length,
  collectives: log.filter(({ isCollective, subject }) => isCollective && subject).length,
});

function lineOf({ kind, subject, barriers, isCollective, isSerial, sendsMessages }: LogEntry): string | undefined {
  switch (kind) {
    case 'barrier':
      return '-- barrier';
    case 'run':
      if (sendsMessages) return `<> hand over ${subject}`;
      return subject ? `${subject}${isCollective ? ' (collective)' : isSerial ? ' (leader)' : barriers ? ' -- barrier' : ''}` : undefined;
    case 'send':
      return `>> start ${subject}`;
    case 'receive':
      return `<< finish ${subject}`;
    default:
      return undefined;
  }
}

export function describeSchedule(log: readonly LogEntry[]): string {
  const lines = log.flatMap((entry, number) => {
    const heading = entry.schedule === log[number - 1]?.schedule ? [] : [entry.schedule];
    const line = lineOf(entry);
    return line ? [...heading, `  ${line}`] : heading;
  });
  const { exchanges, reductions, barriers, serial, collectives } = countSchedule(log);
  const rounds = `${exchanges + reductions} rounds (${exchanges} between neighbours and ${reductions} with sums)`;
  return [
    ...lines,
    '',
    `${rounds}, ${barriers} barriers and ${serial} passes of the leader alone, beside those inside ${collectives} collective passes`,
  ].join('\n');
}
