// The limits of tenability, and which of a run's outputs can tell whether they hold.
import type { Layer } from '@firemesh/readers';
import { spell } from '../messages.ts';

export interface Limits {
  /** The least visibility (m) and the highest temperature (C). */
  readonly visibility: number;
  readonly temperature: number;
}

/** VISIBILITY_FACTOR, which is Jin's constant, and MAXIMUM_VISIBILITY (m). */
export interface Sight {
  readonly factor: number;
  readonly maximum: number;
}

export const USUAL_SIGHT: Sight = { factor: 3, maximum: 30 };

/** What a value says of a limit. A level of 3-D smoke stands for a span of values, within which the limit may lie. */
export type Reading = 'holds' | 'may fail' | 'fails';

export interface Gauge {
  read(value: number): Reading;
  /** Whether its values are only the levels of 3-D smoke. */
  readonly isCoarse: boolean;
  /** Whether its values end short of the limit, so that it can never show that the limit holds. */
  readonly isCapped?: boolean;
  /** Whether it rests on VISIBILITY_FACTOR. */
  readonly needsFactor?: boolean;
}

export interface Criterion {
  readonly title: string;
  /** What to add to an input so that a slice shows it. */
  readonly quantity: string;
  /** For one file of a layer, if that can tell. */
  gaugeOf(layer: Layer, part: number): Gauge | undefined;
}

/** Tests that values are not above a limit. */
function ceilingGauge(layer: Layer, part: number, limit: number): Gauge {
  if (layer.entry.kind === 'slice')
    return { isCoarse: false, read: (value) => (value > limit ? 'fails' : value <= limit ? 'holds' : 'may fail') };
  const readings = Array.from({ length: 256 }, (_, level): Reading => {
    const [least, most] = layer.spanOf(part, level);
    return least > limit ? 'fails' : most > limit ? 'may fail' : 'holds';
  });
  return { isCoarse: true, read: (level) => readings[level] };
}

/** The species whose smoke a layer shows, and in what form. Files of FDS 5 do not name soot. */
function smokeOf({ entry: { kind, quantity, extinction }, isSoot }: Layer): { species: string; form: string } | undefined {
  const isOpacity = isSoot && (extinction === undefined || (extinction > 0 && quantity.endsWith('DENSITY')));
  const forms = kind === 'slice' ? 'VISIBILITY|EXTINCTION COEFFICIENT|OPTICAL DENSITY' : 'DENSITY|MASS FRACTION';
  const match = (kind === 'slice' || isOpacity) && new RegExp(`^(.*?) ?(${forms})$`).exec(quantity.toUpperCase());
  return match ? { species: match[1] || 'SOOT', form: match[2] } : undefined;
}

/** Visibility is C/K, where K is the extinction coefficient, and the optical density is K/ln 10 (FDS User's Guide, "Visibility"). */
function visibilityThrough(species: string, least: number, { factor, maximum }: Sight): Criterion {
  // A slice has 0 within a solid, and its cap in clear air.
  const read = (value: number): Reading => (value >= least || value === 0 ? 'holds' : value < 0.9999 * maximum ? 'fails' : 'may fail');
  return {
    title: `Visibility under ${spell(least)} m${species === 'SOOT' ? '' : ` through ${species}`}`,
    quantity: 'VISIBILITY',
    gaugeOf(layer, part) {
      const smoke = smokeOf(layer);
      if (smoke?.species !== species) return undefined;
      if (smoke.form === 'VISIBILITY') return { read, isCoarse: false, isCapped: least > maximum };
      const limit = factor / least / (smoke.form === 'OPTICAL DENSITY' ? Math.LN10 : 1);
      return { ...ceilingGauge(layer, part, limit), needsFactor: true };
    },
  };
}

/** One for each species whose smoke the runs show, and one for temperature. */
export function criteriaOf(layers: readonly Layer[], { visibility, temperature }: Limits, sight: Sight): Criterion[] {
  const species = new Set(layers.flatMap((layer) => smokeOf(layer)?.species ?? []));
  const isTemperature = ({ entry: { kind, quantity } }: Layer): boolean => quantity === 'TEMPERATURE' && kind !== 'boundary';
  return [
    ...(species.size ? [...species] : ['SOOT']).map((each) => visibilityThrough(each, visibility, sight)),
    {
      title: `Temperature over ${spell(temperature)} °C`,
      quantity: 'TEMPERATURE',
      gaugeOf: (layer, part) => (isTemperature(layer) ? ceilingGauge(layer, part, temperature) : undefined),
    },
  ];
}
