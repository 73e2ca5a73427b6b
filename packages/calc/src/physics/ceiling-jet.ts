// The gas that reaches a detector under a flat ceiling.
import { linkTimeConstant, relax } from '@firemesh/formulas';
import { DENSITY_KELVIN, GRAVITY, kelvin, SPECIFIC_HEAT } from './air.ts';
import { Crossing } from './numerics.ts';

/** The share of the ceiling's height above the fire that the jet takes up. */
export const JET_DEPTH = 0.12;

/** A fire (kW) at a depth (m) below the ceiling, in still gas (C). */
export interface Source {
  readonly heatReleaseRate: number;
  readonly height: number;
  readonly ambient: number;
}

export interface Jet {
  /** C */
  readonly temperature: number;
  /** m/s */
  readonly speed: number;
}

/** Alpert's correlations at a distance (m) from the plume's axis, with the constants of DETACT-QS. */
export function ceilingJet({ heatReleaseRate, height, ambient }: Source, radius: number): Jet {
  const root = Math.cbrt(heatReleaseRate);
  const rise = radius <= 0.18 * height ? (16.9 * root ** 2) / height ** (5 / 3) : (5.38 * root ** 2) / radius ** (2 / 3) / height;
  const speed = radius <= 0.15 * height ? (0.95 * root) / Math.cbrt(height) : (0.2 * root * Math.sqrt(height)) / radius ** (5 / 6);
  return { temperature: ambient + rise, speed };
}

/** Zukoski's constant of the centre-line temperature, and the square of the ratio of the thermal to the velocity width. */
const CENTRE_LINE = 9.115;
const WIDTH_RATIO = 0.913;

/**
 * Evans's substitute source: the fire that, burning wholly in the hot layer, has the real plume's mass and heat flow at the interface.
 * `clear` is the interface's height above the fire (m). A plume that is cooler than the layer has none.
 */
export function sourceInLayer(source: Source, clear: number, layerTemperature: number): Source {
  if (clear <= 0 || source.heatReleaseRate === 0) return { ...source, ambient: layerTemperature };
  const scale = (height: number): number => DENSITY_KELVIN * SPECIFIC_HEAT * Math.sqrt(GRAVITY) * height ** 2.5;
  const ratio = kelvin(layerTemperature) / kelvin(source.ambient);
  const below = source.heatReleaseRate / scale(clear);
  const excess = (1 + CENTRE_LINE * below ** (2 / 3)) / ratio - 1;
  if (excess <= 0) return { ...source, heatReleaseRate: 0, ambient: layerTemperature };
  const above = (excess / CENTRE_LINE) ** 1.5;
  const spread = (ratio * below * CENTRE_LINE) / (Math.cbrt(above) * ((ratio - 1) * (WIDTH_RATIO + 1) + ratio * excess));
  const depth = clear * spread ** 0.4;
  return { heatReleaseRate: above * scale(depth), height: source.height - clear + depth, ambient: layerTemperature };
}

/** The link of a sprinkler or heat detector. */
export class Link {
  /** C */
  temperature: number;
  readonly activation: Crossing;
  readonly #responseTimeIndex: number;

  constructor(rating: { responseTimeIndex: number; activationTemperature: number }, ambient: number) {
    this.temperature = ambient;
    this.#responseTimeIndex = rating.responseTimeIndex;
    this.activation = new Crossing(rating.activationTemperature);
    this.activation.see(0, ambient);
  }

  /** Whether it has operated, after standing in the jet from one time to another. */
  heat({ temperature, speed }: Jet, from: number, to: number): boolean {
    const lag = this.#responseTimeIndex > 0 ? linkTimeConstant(this.#responseTimeIndex, speed) : 0;
    this.temperature = relax(this.temperature, temperature, lag, to - from);
    return this.activation.see(to, this.temperature);
  }
}
