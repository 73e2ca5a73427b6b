import type { Timing } from '@firemesh/case';
import type { StepReport } from '@firemesh/solver';

/** Seconds between lines in a log: few at first, and more as the run goes on. */
const LINE_INTERVALS = { shortest: 2, longest: 60, shareOfRun: 0.2 };

export interface Progress {
  update(step: StepReport): void;
  stop(): void;
}

export function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 99.5) return `${seconds.toFixed(seconds < 9.95 ? 1 : 0)} s`;
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Foretells the time left from the pace of the later part of the run, since steps shorten as a fire grows. */
export class Forecast {
  private marks: { seconds: number; share: number }[] = [];

  /** `share` of the run is done after `seconds`. Undefined until there is a pace. */
  secondsLeft(seconds: number, share: number): number | undefined {
    if (seconds > 1.02 * (this.marks.at(-1)?.seconds ?? 0)) this.marks.push({ seconds, share });
    while (this.marks.length > 2 && this.marks[1].seconds < 0.75 * seconds) this.marks.shift();
    const [from] = this.marks;
    return from && share > from.share ? ((1 - share) * (seconds - from.seconds)) / (share - from.share) : undefined;
  }
}

/** A bar on a terminal, and plain lines elsewhere. `steps` is the limit on them, if any. */
export async function createProgress({ begin, end }: Timing, steps = Infinity, stream = process.stderr): Promise<Progress> {
  const forecast = new Forecast();
  const describe = ({ step, time }: StepReport): { share: number; text: string } => {
    const share = Math.min(1, Math.max((time - begin) / (end - begin), step / steps));
    const left = forecast.secondsLeft(process.uptime(), share);
    const text = `${Number(time.toPrecision(4))} of ${end} s, step ${step}`;
    return { share, text: left && share < 1 ? `${text}, ${formatDuration(left)} left` : text };
  };

  if (stream.isTTY && process.env.TERM !== 'dumb') {
    const {
      default: { SingleBar, Presets },
    } = await import('cli-progress');
    // Its own handling of signals and line wrapping would leave the terminal changed after a kill.
    const options = { stream, format: '{bar} {percentage}%  {text}', barsize: 24, linewrap: true, gracefulExit: false };
    const bar = new SingleBar(options, Presets.shades_classic);
    return {
      update(step) {
        const { share, text } = describe(step);
        if (bar.isActive) bar.update(share, { text });
        else bar.start(1, share, { text });
      },
      stop: () => bar.stop(),
    };
  }

  let due = LINE_INTERVALS.shortest;
  return {
    update(step) {
      const { share, text } = describe(step);
      const seconds = process.uptime();
      if (seconds < due) return;
      due = seconds + Math.min(Math.max(LINE_INTERVALS.shareOfRun * seconds, LINE_INTERVALS.shortest), LINE_INTERVALS.longest);
      stream.write(`${String(Math.floor(100 * share)).padStart(3)}%  ${text}\n`);
    },
    stop() {},
  };
}
