// What belongs to the run and not to a place.
import { createHash } from 'node:crypto';
import type { Survey } from '../sampling/survey.ts';
import type { Meter } from './detectors.ts';
import { remembering } from './memory.ts';

/** Uniform in [0, 1), and the same for the same device and step on every rank and after a restart. */
const random = (key: string): number => createHash('sha256').update(key).digest().readUInt32LE() / 2 ** 32;

function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A resumed run first observes a step that it has not taken. */
function iterationCounter({ simulation }: Survey): Meter {
  let saved: number | undefined;
  const read = (): number => {
    const iterations = saved ?? simulation.pressureIterations;
    saved = undefined;
    return iterations;
  };
  return remembering(
    read,
    () => [simulation.pressureIterations],
    (values) => ([saved] = values),
  );
}

/** `rank` is the process whose time and memory count, and `key` tells one random device from another. */
export function clockMeter(survey: Survey, name: string, rank: number, key: string): Meter {
  const { simulation } = survey;
  const { timing } = simulation.model;
  let started: number | undefined;
  switch (name) {
    case 'TIME':
      return () => simulation.time;
    case 'TIME STEP':
      return (step) => step / timing.shrinkFactor || timing.firstStep;
    case 'ITERATION':
      return () => simulation.steps;
    case 'PRESSURE ITERATIONS':
      return iterationCounter(survey);
    case 'RANDOM NUMBER':
      return () => random(`${key} ${simulation.steps}`);
    case 'RAM':
      return survey.fromRank(rank, () => process.memoryUsage.rss() / 1e6);
    case 'CPU TIME':
      return survey.fromRank(rank, cpuTime);
    case 'WALL CLOCK TIME':
      return survey.fromRank(rank, () => process.uptime());
    default:
      return survey.fromRank(rank, () => process.uptime() - (started ??= process.uptime()));
  }
}
