import { valueAt } from '../curves.ts';
import type { Opening } from '../scenario.ts';
import type { Layer } from './layer.ts';
import type { Ledger, Process } from './ledger.ts';
import { type Room, roomsAmong, type Space } from './room.ts';

/** The open share of a vent in time. */
export class Shutter {
  readonly opening: Opening;
  /** When the curve's clock started; infinite until a trigger trips. */
  start: number;

  constructor(opening: Opening) {
    this.opening = opening;
    this.start = opening.trigger ? Infinity : 0;
  }

  at(time: number): number {
    return valueAt(this.opening.curve, time - this.start);
  }
}

/** A way between two spaces, which keeps count of what passes. */
export abstract class Vent implements Process {
  readonly sides: readonly Space[];
  readonly rooms: readonly Room[];
  readonly shutter: Shutter;
  /** kg/s: into and out of the first side's upper layer, then its lower. */
  readonly flows = new Float64Array(4);

  constructor(sides: readonly Space[], opening: Opening) {
    this.sides = sides;
    this.rooms = roomsAmong(sides);
    this.shutter = new Shutter(opening);
  }

  /** From the first side to the second. */
  get netFlow(): number {
    const { flows } = this;
    return flows[1] + flows[3] - flows[0] - flows[2];
  }

  apply(time: number, ledger: Ledger): void {
    this.flows.fill(0);
    const open = this.shutter.at(time);
    if (open > 0) this.convey(open, ledger, time);
  }

  protected abstract convey(open: number, ledger: Ledger, time: number): void;

  /** Sends gas from a layer of one side to the other side, whose upper layer gets a share. Only that share can burn. */
  protected send(side: number, from: Layer, flow: number, upperShare: number, ledger: Ledger, burnt = 0, filtered = 0): void {
    const { upper, lower } = this.sides[1 - side];
    const share = upper === lower ? 1 : upperShare;
    ledger.move(from, upper, flow * share, burnt, filtered);
    ledger.move(from, lower, flow * (1 - share), 0, filtered);
    if (side === 0) this.flows[from === this.sides[0].upper ? 1 : 3] += flow;
    else {
      this.flows[0] += flow * share;
      this.flows[2] += flow * (1 - share);
    }
  }
}
