// Sets the replay beside the clock, where two cores suffice.
import { basename } from 'node:path';
import { givenNetwork, type Network, NO_NETWORK, predict, recordSetup, runTrial } from '@firemesh/runtime';
import { round, SETTINGS, setupOf, studyOf } from './subject.ts';

const OPTIONS = { ...SETTINGS, steps: 12 };
/** Seconds, one way. */
const DELAYS = [0, 1e-3];
/** The share of the measured time by which a replay may miss it. */
const TOLERANCE = 0.15;

/** Returns whether all replays are near enough. */
export async function checkReplay(paths: readonly string[]): Promise<boolean> {
  const zeromq = await givenNetwork({ latency: 0, bandwidth: Infinity }, SETTINGS.signal);
  const delayed = (delay: number): Network => {
    const link = { ...zeromq.link, latency: zeromq.link.latency + delay };
    return { ...zeromq, between: () => link };
  };
  const rows = [];
  for (const path of paths) {
    const study = studyOf(path);
    for (const setup of [setupOf(study, 2), setupOf(study, 1, 2)]) {
      const recorded = await recordSetup(study, setup, OPTIONS, false);
      for (const delay of setup.ranks > 1 ? DELAYS : [undefined]) {
        const prediction = predict(recorded, delay === undefined ? NO_NETWORK : delayed(delay));
        const measurement = await runTrial(study.model, setup, OPTIONS, delay);
        rows.push({
          case: basename(path, '.fds'),
          on: delay === undefined ? '2 threads' : `2 ranks, ${1000 * delay} ms of delay`,
          rounds: round(measurement.swaps),
          'replayed ms': round(1000 * prediction.seconds),
          'measured ms': round(1000 * measurement.seconds),
          'error %': round(100 * (prediction.seconds / measurement.seconds - 1)),
        });
        console.error(Object.values(rows.at(-1)!).join(', '));
      }
    }
  }
  console.log('A step, replayed and measured; ranks talk over ZeroMQ');
  console.table(rows);
  return rows.every((row) => Math.abs(row['error %']) <= 100 * TOLERANCE);
}
