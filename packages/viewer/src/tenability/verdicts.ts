// Puts findings into words. A limit is said to hold only if every head is seen for the whole of a run that is sound.
import { spell, spellPlace } from '../messages.ts';
import type { Criterion } from './limits.ts';
import type { Place } from './places.ts';
import type { Finding, Period, View } from './sources.ts';
import { areaOf } from './space.ts';

/** Frames are too few to show that a limit holds if they are more than so many seconds apart, and this share of the run too. */
const SPARSE = { seconds: 5, share: 0.05 };
const MOST_NAMES = 3;

export interface Verdict {
  readonly outcome: 'holds' | 'undecided' | 'fails';
  /** What follows the name of the limit. */
  readonly text: string;
}

/** What is wrong with a run, apart from the findings. */
export interface Doubts {
  /** Reasons for which it cannot show that a limit holds. */
  readonly doubts: readonly string[];
  /** Why what it does show may be wrong, so that a limit may also fail sooner. */
  readonly flaw?: string;
}

const isSparse = ({ source }: View, { start, end }: Period): boolean =>
  source.interval > 1.05 * Math.max(SPARSE.seconds, SPARSE.share * (end - start));

/** Whether a finding of no failure shows that there was none. */
export const isConclusive = ({ view }: Finding, period: Period): boolean =>
  view !== undefined && !view.isBelow && !view.source.isLate && !view.source.isShort && !isSparse(view, period);

const leastOf = (values: readonly number[]): number => values.reduce((least, value) => Math.min(least, value), Infinity);
const mostOf = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), -Infinity);

/** A time to three figures or to the second, rounded down or up. The files hold it in 32 bits. */
function spellTime(time: number, round: (value: number) => number): string {
  const unit = Math.min(10 ** (Math.floor(Math.log10(Math.abs(time) || 1)) - 2), 1);
  return `${spell(unit * round(Number((time / unit).toPrecision(6))), 7)} s`;
}

function spellHeights(heights: readonly number[]): string {
  return `z = ${[...new Set([leastOf(heights), mostOf(heights)].map(spellPlace))].join(' to ')} m`;
}

export function listOf(names: readonly string[], most = MOST_NAMES): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

export function describePlace({ kind, levels, spots }: Place, headHeight: number): string {
  if (kind === 'plane') return `at ${spellHeights(levels)}`;
  const above = `${spellPlace(headHeight)} m above the`;
  if (kind === 'stairs') return `${above} stairs at ${spellHeights(levels)}`;
  const floor = `${above} floor${levels[0] < levels[1] ? 's' : ''} at ${spellHeights(levels)}`;
  return `at ${spellHeights(spots.map(({ head }) => head))}, ${floor}`;
}

/** Which files have been read, at what heights, and how often they have a frame. */
export function describeSources(findings: readonly Finding[]): string {
  const kinds = new Map<string, Set<number>>();
  let interval = 0;
  for (const { view } of findings) {
    if (!view) continue;
    const { gauge, points } = view.source;
    const kind = gauge.isCoarse ? 'the 254 levels of 3-D smoke' : points[2].length > 1 ? 'a volume slice' : 'a slice';
    kinds.set(kind, (kinds.get(kind) ?? new Set<number>()).add(points[2][view.planes[0]]).add(points[2][view.planes[1]]));
    interval = Math.max(interval, view.source.interval);
  }
  const sources = [...kinds].map(([kind, heights]) => `${kind} at ${spellHeights([...heights])}`);
  return sources.length ? `, from ${sources.join(' and ')}, in frames up to ${spellTime(interval, Math.ceil)} apart` : '';
}

/** What the files do not show, of the time before a limit is seen to fail. */
function findGaps(findings: readonly Finding[], { quantity }: Criterion, period: Period, earliest: number): string[] {
  const total = findings.reduce((sum, { spot }) => sum + areaOf(spot.box), 0);
  const where = (test: (view?: View) => boolean): string | undefined => {
    const spots = findings.flatMap(({ spot, view }) => (test(view) ? spot : []));
    const area = spots.reduce((sum, { box }) => sum + areaOf(box), 0);
    return spots.length ? `${spell(area, 3)} of ${spell(total, 3)} m² at ${spellHeights(spots.map(({ head }) => head))}` : undefined;
  };
  const unseen = where((view) => !view);
  const low = where((view) => view?.isBelow === true);
  const sparse = earliest === Infinity && where((view) => view !== undefined && isSparse(view, period));
  const sources = [...new Set(findings.flatMap(({ view }) => view?.source ?? []))];
  const short = sources.filter(({ isShort, times }) => isShort && times.at(-1)! < earliest);
  const end = leastOf(short.map(({ times }) => times.at(-1)!));
  const late = sources.filter(({ isLate }) => isLate);
  const start = mostOf(late.map(({ times }) => times[0]));
  return [
    unseen && `left out are ${unseen}, where the run has neither a slice of ${quantity} nor 3-D smoke`,
    low && `${low} are seen only from a lower plane`,
    sparse && `the frames for ${sparse} are too far apart to show all that happens`,
    late.length > 0 && `${listOf(late.map(({ name }) => name))} ${late.length > 1 ? 'begin' : 'begins'} at ${spellTime(start, Math.ceil)}`,
    short.length > 0 && `${listOf(short.map(({ name }) => name))} ${short.length > 1 ? 'end' : 'ends'} at ${spellTime(end, Math.floor)}`,
  ].filter((gap) => typeof gap === 'string');
}

export function judge(findings: readonly Finding[], criterion: Criterion, period: Period, { doubts, flaw }: Doubts): Verdict {
  if (findings.length === 0) return { outcome: 'undecided', text: 'undecided: there is no gas there' };
  const earliest = leastOf(findings.map((finding) => finding.earliest));
  const latest = leastOf(findings.map((finding) => finding.latest));
  const gaps = [...(flaw ? [flaw] : []), ...findGaps(findings, criterion, period, earliest)];
  if (latest < Infinity) {
    const from = spellTime(earliest, Math.floor);
    const by = spellTime(latest, Math.ceil);
    const when = from === by ? from : `${from} at the earliest, and by ${by} at the latest`;
    return { outcome: 'fails', text: `fails first at ${when}${gaps.length ? `. It may fail sooner: ${gaps.join('; ')}` : ''}` };
  }
  const unclear =
    earliest < Infinity ? [`it may fail from ${spellTime(earliest, Math.floor)} on, but the files are too coarse to tell`] : [];
  const reasons = [...unclear, ...gaps, ...doubts];
  if (reasons.length) return { outcome: 'undecided', text: `undecided: ${reasons.join('; ')}` };
  return { outcome: 'holds', text: `the limit holds up to ${spellTime(period.end, Math.floor)}` };
}
