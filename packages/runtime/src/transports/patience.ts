import { findSystemCall } from './foreign.ts';

/** Milliseconds of looking. On a virtual machine a core that has gone to sleep can take a tenth of one to wake. */
const SPIN = 2;
/** A nap is a share of the wait so far, within limits (ms). Each costs processor time, which is dear where cores are shared. */
const NAPS = { ownCore: { share: 1 / 16, shortest: 0.02 }, sharedCore: { share: 1 / 2, shortest: 0.1 } };
const LONGEST_NAP = 20;

/** How a leader passes the time until a message comes. Times are in milliseconds. */
export class Patience {
  private readonly maySpin: boolean;
  private readonly giveWay?: () => void;
  private readonly bed = new Int32Array(new SharedArrayBuffer(4));

  /** `maySpin` if every thread has a core. Even so libzmq's has none, so a leader that spins offers its own at each turn. */
  constructor(maySpin: boolean) {
    this.maySpin = maySpin;
    this.giveWay = findSystemCall('int sched_yield()');
  }

  spins(waited: number): boolean {
    return this.maySpin && waited < SPIN;
  }

  /** Between two looks for a message that wakes nobody. */
  pause(waited: number): void {
    if (this.spins(waited)) return void this.giveWay?.();
    const { share, shortest } = this.maySpin ? NAPS.ownCore : NAPS.sharedCore;
    Atomics.wait(this.bed, 0, 0, Math.min(Math.max(share * waited, shortest), LONGEST_NAP));
  }
}
