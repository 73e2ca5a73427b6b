// What the server tells the page, and what a report holds for its figures.
import type { LayerSummary, Progress, Scene } from '@firemesh/readers';

/** Null is a gap. */
export interface Series {
  readonly name: string;
  readonly unit: string;
  readonly values: readonly (number | null)[];
}

export interface Curve extends Series {
  readonly times: readonly number[];
  /** Curves that share it share a colour. */
  readonly group?: number;
  /** Which of the compared runs it is of, from 0. Each has its own dashes. */
  readonly run?: number;
}

/** It is asked for again and again. A mark changes when what it stands for has to be fetched anew. */
export interface State {
  readonly marks: { readonly run: string; readonly scene: string; readonly tables: string };
  readonly layers: readonly LayerSummary[];
  readonly progress: Progress;
  /** Sentences on files that differ from those that were run. */
  readonly notices: readonly string[];
}

/** The first series of each is the time. */
export type Tables = Readonly<Record<'heat' | 'devices' | 'rooms', readonly Series[]>>;

export interface Chart {
  readonly kind: 'chart';
  readonly curves: readonly Curve[];
}

export interface Picture {
  readonly kind: 'picture';
  /** The names of its two axes, and the edges of its cells along them. */
  readonly axes: readonly string[];
  readonly edges: readonly (readonly number[])[];
  /** In base 64, a byte for each cell: a level within `range`, UNDECIDED, NEVER or NO_VALUE. */
  readonly levels: string;
  /** Rectangles, each as its two spans. */
  readonly solids: readonly (readonly number[])[];
  readonly scale: Scale;
}

export interface Scale {
  readonly label: string;
  readonly range: readonly number[];
  /** Whether low values are the dangerous ones. */
  readonly isReversed: boolean;
}

/** From the worst to the least telling, so that the lower of two counts. */
export const TOP_LEVEL = 252;
export const UNDECIDED = 253;
export const NEVER = 254;
export const NO_VALUE = 255;

const STATES: Record<Progress['state'], string> = {
  'not run': 'Not run yet',
  running: 'Running',
  silent: 'No new output for ten minutes',
  finished: 'Finished',
  incomplete: 'Incomplete results',
  stopped: 'Stopped early',
  failed: 'Failed',
  killed: 'Killed',
};

export const labelOf = ({ quantity, unit }: { quantity: string; unit: string }): string =>
  unit ? `${quantity} (${unit.replace(/^C$/, '°C')})` : quantity;

export const isReversed = (quantity: string): boolean => /VISIBILITY|OXYGEN/.test(quantity);

/** A range of found values, made wide enough that its colours do not show mere rounding: a degree, or a part in 10,000 of other things. */
export const widened = ([least, most]: readonly number[], unit: string): number[] => [
  least,
  Math.max(most, least + (unit === 'C' ? 1 : 1e-4 * Math.abs(least))),
];

/** A number for people to read. */
export const spell = (value: number, digits = 4): string =>
  !Number.isFinite(value)
    ? '–'
    : value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7)
      ? value.toExponential(digits - 2)
      : String(Number(value.toPrecision(Math.abs(value) >= 10 ** digits ? 7 : digits)));

/** A coordinate to a tenth of a millimetre, however far from the origin it is. */
export const spellPlace = (at: number): string => String(Number(at.toFixed(4)));

export function describeProgress({ state, time, step, reason }: Progress, { times }: Scene): string {
  const when = time === undefined ? '' : ` at ${spell(time)} of ${spell(Math.max(times[1], time))} s${step ? `, step ${step}` : ''}`;
  return `${STATES[state]}${when}${reason ? `: ${reason}` : ''}`;
}
