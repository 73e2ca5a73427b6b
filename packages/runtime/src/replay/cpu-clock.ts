// The processor time of the calling thread, for which Node has no clock.
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

/** Seconds. It stands still while the thread sleeps or waits for a core. */
export type CpuClock = () => number;

/** CLOCK_THREAD_CPUTIME_ID */
const CLOCK_IDS: Partial<Record<NodeJS.Platform, number>> = { linux: 3, darwin: 16, freebsd: 14 };

function posixClock(koffi: typeof Koffi, id: number): CpuClock {
  const getTime = koffi.load(null).func('int clock_gettime(int, void *)');
  const time = new BigInt64Array(2);
  return () => {
    getTime(id, time);
    return Number(time[0]) + 1e-9 * Number(time[1]);
  };
}

/** Windows counts a thread's time in ticks of 16 ms, but its cycles exactly. Their rate is the highest seen over a few short spins. */
function windowsClock(koffi: typeof Koffi): CpuClock {
  const kernel = koffi.load('kernel32.dll');
  const thread = kernel.func('void * __stdcall GetCurrentThread()')();
  const query = kernel.func('int __stdcall QueryThreadCycleTime(void *, void *)');
  const count = new BigUint64Array(1);
  const cycles = (): number => {
    query(thread, count);
    return Number(count[0]);
  };
  const rates = Array.from({ length: 20 }, () => {
    const began = performance.now();
    const first = cycles();
    while (performance.now() - began < 0.5);
    return (1000 * (cycles() - first)) / (performance.now() - began);
  });
  const rate = Math.max(...rates);
  return () => cycles() / rate;
}

export function openCpuClock(): CpuClock {
  // Only a recorded run pays for loading it.
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  if (process.platform === 'win32') return windowsClock(koffi);
  const id = CLOCK_IDS[process.platform];
  if (id === undefined) throw new Error(`The processor time of a thread cannot be read on ${process.platform}`);
  return posixClock(koffi, id);
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median seconds of some calls, with those of one reading of the clock. */
export function timeCalls(clock: CpuClock, calls: number, work: () => void): number {
  const times = Array.from({ length: calls }, () => {
    const began = clock();
    work();
    return clock() - began;
  });
  return median(times);
}
