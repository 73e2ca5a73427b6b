// When and where a run passes the limits of tenability.
import { hasEnded, type Progress, type Run } from '@firemesh/readers';
import { type Picture, spell, spellPlace } from '../messages.ts';
import { criteriaOf, type Limits, type Sight, USUAL_SIGHT } from './limits.ts';
import { mapOf } from './maps.ts';
import { findPlaces, type Heights } from './places.ts';
import { examine, type Finding, type Period } from './sources.ts';
import { HEADROOM } from './terraces.ts';
import { describePlace, describeSources, type Doubts, isConclusive, judge, type Verdict } from './verdicts.ts';

export { HEAD_HEIGHT } from './places.ts';
export { listOf } from './verdicts.ts';

export type Criteria = Limits & Heights;

export interface Circumstances extends Doubts {
  readonly progress: Progress;
  /** Absent if the run's input is not known. */
  readonly sight?: Sight;
}

export interface TenabilityMap {
  readonly caption: string;
  /** Absent if no file shows the place. It is drawn on a scale of times that is given. */
  readonly draw?: (range: readonly number[]) => Picture;
}

export interface Assessment {
  /** For each limit, the verdict on the whole run, and a map of each place. */
  readonly limits: readonly { readonly title: string; readonly verdict: Verdict; readonly maps: readonly TenabilityMap[] }[];
  /** Sentences on what has been left out or assumed. */
  readonly notes: readonly string[];
}

export function assess(run: Run, criteria: Criteria, circumstances: Circumstances): Assessment {
  const { progress, sight, doubts, flaw } = circumstances;
  const { scene } = run;
  const [start = 0, planned = start] = scene.times;
  const period: Period = { start, end: progress.time ?? planned, isFinished: hasEnded(progress) };
  const { places, headHeight, leftOut } = findPlaces(scene, criteria);
  const headroom = `${spellPlace(Math.min(headHeight, HEADROOM))} m`;
  const noFloor: Verdict = { outcome: 'undecided', text: `undecided: no floor has ${headroom} of gas above it; give --height` };
  const holds = (finding: Finding): boolean => doubts.length === 0 && !flaw && isConclusive(finding, period);
  let needsFactor = false;

  const limits = criteriaOf(run.layers, criteria, sight ?? USUAL_SIGHT).map((criterion) => {
    const spots = places.map((place) => place.spots);
    const findings = examine(run, criterion, spots, period);
    const all = findings.flat();
    const whole = places.length ? judge(all, criterion, period, circumstances) : noFloor;
    const nowhere = `nowhere up to ${spell(period.end)} s`;
    needsFactor ||= all.some(({ view }) => view?.source.gauge.needsFactor);
    const maps = places.map((place, index): TenabilityMap => {
      const own = findings[index];
      const { outcome, text } = judge(own, criterion, period, circumstances);
      const subject = `${criterion.title} ${describePlace(place, headHeight)}${describeSources(own)}`;
      return {
        caption: `${subject}: ${outcome === 'holds' && whole.outcome === 'holds' ? nowhere : text}.`,
        draw: own.some(({ view }) => view) ? (range) => mapOf(scene, own, range, holds) : undefined,
      };
    });
    return { title: criterion.title, verdict: whole.outcome === 'holds' ? { ...whole, text: nowhere } : whole, maps };
  });

  const notes = [
    leftOut > 0 &&
      `Left out are ${spell(leftOut, 3)} m² of surfaces that are narrow ledges, or have less than ${headroom} of gas above them.`,
    needsFactor && sight && `Visibility is worked out with the run's VISIBILITY_FACTOR of ${sight.factor}.`,
    needsFactor && !sight && `The run's input is not known, so its VISIBILITY_FACTOR is assumed to be ${USUAL_SIGHT.factor}.`,
  ];
  return { limits, notes: notes.filter((note) => typeof note === 'string') };
}
