// When one place stops being tenable, for somebody who stays there.
import { purserHeatDoseRate } from '@firemesh/formulas';
import { CHLORIDE_LIMITS, doseRates, expose, harmOf, noDoses } from './doses.ts';
import type { Air, FireRun, History } from './fire.ts';
import type { Rules } from './plan.ts';

/** s, and a number of them: how finely doses are summed between the times at which the air is known. */
const FINEST_STEP = 0.25;
const MOST_STEPS = 2000;

export const LIMITS = ['visibility', 'temperature', 'gas', 'heat'] as const;
export type Limit = (typeof LIMITS)[number];

export interface Breach {
  readonly limit: Limit;
  /** The last time at which the place is known to be within the limits. */
  readonly earliest: number;
  /** When it passes them if the air changes evenly between the times at which it is known. */
  readonly likely: number;
}

export interface Tenability {
  readonly breach?: Breach;
  /** When the dose of heat would pass its limit if the radiation came from one side, if that is sooner. */
  readonly scorched: number;
}

function limitPassedBy(air: Air, { limits, visibilityFactor }: Rules): Limit | undefined {
  if (air.extinction * limits.visibility > visibilityFactor) return 'visibility';
  if (air.temperature > limits.temperature) return 'temperature';
  return air.hydrogenChloride > limits.dose * CHLORIDE_LIMITS.incapacitating ? 'gas' : undefined;
}

/** The times at which the air is known, from the start of the evacuation to the end of the run. */
const knownTimes = ({ times, end }: FireRun): number[] => [0, ...Array.from(times).filter((time) => time > 0 && time < end), end];

export function tenabilityOf(history: History, fire: FireRun, rules: Rules): Tenability {
  const times = knownTimes(fire);
  const longest = Math.max(FINEST_STEP, fire.end / MOST_STEPS);
  const doses = noDoses();
  let oneSidedDose = 0;
  let scorched = Infinity;
  const atFirst = limitPassedBy(history(0), rules);
  if (atFirst) return { breach: { limit: atFirst, earliest: 0, likely: 0 }, scorched };
  for (let row = 1; row < times.length; row++) {
    const start = times[row - 1];
    const parts = Math.ceil((times[row] - start) / longest);
    const step = (times[row] - start) / parts;
    for (let part = 0; part < parts; part++) {
      const time = start + part * step;
      const air = history(time + step);
      const passed = limitPassedBy(air, rules);
      if (passed) return { breach: { limit: passed, earliest: start, likely: time }, scorched };
      expose(doses, doseRates(air), step);
      const harm = harmOf(doses, rules.limits.dose);
      if (harm) {
        const earliest = limitPassedBy(history(times[row]), rules) ? start : time;
        return { breach: { limit: harm, earliest, likely: time }, scorched };
      }
      oneSidedDose += purserHeatDoseRate(air.temperature, air.oneSidedRadiation) * step;
      if (oneSidedDose >= rules.limits.dose) scorched = Math.min(scorched, time);
    }
  }
  return { scorched };
}

/** The first time at which the smoke is known to be thick enough to notice. A warning is rounded late, as a limit is early. */
export const noticeTimeOf = (history: History, fire: FireRun, { noticeVisibility, visibilityFactor }: Rules): number =>
  knownTimes(fire).find((time) => history(time).extinction * noticeVisibility > visibilityFactor) ?? Infinity;
