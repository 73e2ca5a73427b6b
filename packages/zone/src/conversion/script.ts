import { writeRecord } from '@firemesh/namelist';
import type { ZoneRun } from '../run.ts';
import type { Curve, Opening, Scenario } from '../scenario.ts';
import type { Layout } from './layout.ts';

/** s between two points of a ramp that stand for a jump. */
const JUMP = 0.01;

export const shifted = ({ times, values }: Curve, start: number): Curve => ({ times: times.map((time) => time + start), values });

/** An input of FDS as it is being written. */
export class Script {
  readonly lines: string[] = [];
  /** How it departs from the scenario. */
  readonly notes = new Set<string>();
  readonly scenario: Scenario;
  readonly run: ZoneRun;
  readonly layout: Layout;
  readonly #counts = new Map<string, number>();

  constructor(scenario: Scenario, run: ZoneRun, layout: Layout) {
    [this.scenario, this.run, this.layout] = [scenario, run, layout];
  }

  add(...record: Parameters<typeof writeRecord>): void {
    this.lines.push(writeRecord(...record));
  }

  section(title: string): void {
    this.lines.push('', title);
  }

  /** An ID of our own, which is the first of its kind not yet given. */
  name(kind: string): string {
    const count = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, count);
    return `${kind} ${count}`;
  }

  /** Returns its ID. */
  ramp({ times, values }: Curve, scale = 1, offset = 0): string {
    const ID = this.name('ramp');
    let last = -Infinity;
    times.forEach((time, point) => this.add('RAMP', { ID, T: (last = Math.max(time, last + JUMP)), F: scale * values[point] + offset }));
    if (times.length === 1) this.add('RAMP', { ID, T: last + 1, F: scale * values[0] + offset });
    return ID;
  }

  /** The open share in time. What a target trips happens when it did in the zone run. */
  schedule(opening: Opening): Curve {
    if (!opening.trigger) return opening.curve;
    this.notes.add('vents that a target trips move at the times of the zone run');
    const start = this.run.trips.get(opening) ?? Infinity;
    return start < Infinity ? shifted(opening.curve, start) : { times: [0], values: [opening.curve.values[0]] };
  }
}
