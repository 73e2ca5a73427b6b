import type { Device } from '@firemesh/case';
import { joined, type Memory } from './memory.ts';
import { Extremes, Histogram, Pair } from './tallies.ts';

/** The numbers that every recorder keeps. Those of its tallies follow. */
const OWN_NUMBERS = 9;

/** With these, controls see the reading itself. With the others they see the statistic. */
const PLAIN: readonly Device['temporal'][] = ['TIME AVERAGE', 'INSTANT VALUE', 'SMOOTHED'];

/** One device's readings over time: their conversion, their smoothing and their temporal statistic. A reading stands for its whole step. */
export class Recorder {
  /** The latest reading, converted. */
  value = 0;
  /** What setpoints, controls and ramps see: the reading or its running statistic, smoothed. It is 0 until the window opens. */
  smoothed = 0;
  readonly histogram?: Histogram;
  private readonly device: Device;
  private readonly pair?: Pair;
  private readonly extremes?: Extremes;
  private readonly tallies: readonly (Pair | Extremes | Histogram)[];
  private offset = NaN;
  /** Whether the window has opened, and the seconds of it that the statistics cover, in Favre's weighted by density. */
  private started = false;
  private duration = 0;
  private mean = 0;
  /** The integral of the squared deviation from the mean. */
  private scatter = 0;
  private extreme = NaN;
  private extremeTime = 0;

  /** `runEnd` is T_END. */
  constructor(device: Device, runEnd: number) {
    this.device = device;
    this.pair = device.temporal === 'COV' || device.temporal === 'CORRCOEF' ? new Pair() : undefined;
    this.extremes = device.extrapolation && new Extremes(device, runEnd);
    this.histogram = device.histogram && new Histogram(device.histogram);
    this.tallies = [this.pair, this.extremes, this.histogram].filter((tally) => tally !== undefined);
  }

  readonly memory: Memory = {
    save: () => [
      this.value,
      this.smoothed,
      this.offset,
      Number(this.started),
      this.duration,
      this.mean,
      this.scatter,
      this.extreme,
      this.extremeTime,
      ...joined(this.tallies).save(),
    ],
    load: (values) => {
      [this.value, this.smoothed, this.offset, , this.duration, this.mean, this.scatter, this.extreme, this.extremeTime] = values;
      this.started = values[3] === 1;
      if (values.length > OWN_NUMBERS) joined(this.tallies).load(values.slice(OWN_NUMBERS));
    },
  };

  /** After a restart. A later T_END may have moved the window beyond the last reading, and the statistic then starts afresh. */
  resume(lastTime: number): void {
    if (lastTime >= this.device.window[0]) return;
    this.memory.load([this.value, 0, this.offset, 0, 0, 0, 0, NaN, 0]);
    for (const tally of this.tallies) tally.clear();
  }

  /** `partner` is the raw reading of the device's partner. */
  record(raw: number, time: number, step: number, partner = NaN): void {
    const { conversion, relative, absolute, smoothingTime, temporal, window } = this.device;
    if (this.started && time - step >= window[1]) return;
    const converted = (absolute ? Math.abs(raw) : raw) * conversion.factor + conversion.addend;
    if (Number.isNaN(this.offset)) this.offset = relative ? converted : 0;
    this.value = converted - this.offset;
    const isFirst = !this.started;
    this.accumulate(time, step, partner);
    if (!this.started) return;
    const seen = PLAIN.includes(temporal) ? this.value : this.report(time);
    const smoothing = smoothingTime === undefined ? this.device.smoothing : Math.max(1 - step / smoothingTime, 0);
    this.smoothed = isFirst ? seen : smoothing * this.smoothed + (1 - smoothing) * seen;
  }

  /** For a step in which the device is frozen. Its statistic stands still, and its rows show the last reading. */
  hold(time: number, step: number): void {
    if (this.device.temporal === 'TIME AVERAGE' && this.started) this.accumulate(time, step, NaN);
  }

  /** Whether its window has opened. */
  get hasReading(): boolean {
    return this.started;
  }

  /** The statistic as it stands; 0 before its window opens. */
  report(time: number): number {
    switch (this.device.temporal) {
      case 'INSTANT VALUE':
        return this.started ? this.value : 0;
      case 'SMOOTHED':
        return this.smoothed;
      case 'TIME INTEGRAL':
        return this.mean * this.duration;
      case 'COV':
      case 'CORRCOEF':
        return this.pair!.report(this.device.temporal === 'CORRCOEF');
      case 'RMS':
      case 'FAVRE RMS':
        return this.duration > 0 ? Math.sqrt(Math.max(this.scatter, 0) / this.duration) : 0;
      case 'MIN':
      case 'MAX':
        return this.extremes?.report(time) ?? (this.started ? this.extreme : 0);
      case 'MIN TIME':
      case 'MAX TIME':
        return this.extremeTime;
      default:
        return this.mean;
    }
  }

  /** After a row of the device file: a time average starts afresh. */
  beginInterval(): void {
    if (this.device.temporal === 'TIME AVERAGE') this.duration = 0;
  }

  private accumulate(time: number, step: number, partner: number): void {
    const {
      window: [start, end],
      temporal,
    } = this.device;
    const { value } = this;
    const span = time - step >= start && time <= end ? step : Math.min(time, end) - Math.max(time - step, start);
    if (time < start || (this.started && span <= 0)) return;
    if (!this.started || (temporal === 'MIN' || temporal === 'MIN TIME' ? value < this.extreme : value > this.extreme)) {
      this.extreme = value;
      this.extremeTime = time;
    }
    this.started = true;
    // West's update, which keeps a steady reading exact.
    if (this.duration === 0) this.mean = value;
    if (span <= 0 || (this.device.partner && !Number.isFinite(partner))) return;
    for (const tally of this.tallies) tally.add(value, partner, span, Math.min(time, end));
    const weight = temporal.startsWith('FAVRE') ? span * partner : span;
    const deviation = value - this.mean;
    this.duration += weight;
    this.mean += (deviation * weight) / this.duration;
    this.scatter += weight * deviation * (value - this.mean);
  }
}
