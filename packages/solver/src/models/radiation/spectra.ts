// Means of the spectra of gases and soot: over a wide band, and along a path (FDS Technical Reference Guide, "Absorption Coefficients").
import { interpolate } from '@firemesh/case';
import { SOOT_FIT_CONDITIONS } from './absorption-data.ts';
import { radcalAmount } from './amount.kernel.ts';
import { excessShare, shareBetween } from '../../core/gas/planck.ts';
import { INTERVAL_EDGES, SPECTRA, SPECTRUM_TEMPERATURES } from './spectral-data.ts';

/** kg K/m3: the density of air times its temperature, at one atmosphere. */
const AIR_DENSITY_TEMPERATURE = 351;

/** Between two wavenumbers (1/cm): the mean absorption coefficient (1/m) for one atmosphere of a gas, or a mass fraction of 1 of soot. */
interface Interval {
  readonly from: number;
  readonly to: number;
  readonly coefficient: number;
}

/** 1/m for a volume fraction of 1: Rayleigh's law, with the refractive index of Chang and Charalampopoulos (1990). */
function sootAbsorption(wavenumber: number): number {
  const log = Math.log(1e4 / wavenumber);
  const n = 1.811 + 0.1263 * log + 0.027 * log ** 2 + 0.0417 * log ** 3;
  const k = 0.5821 + 0.1213 * log + 0.2309 * log ** 2 - 0.01 * log ** 3;
  return (36 * Math.PI * n * k * 100 * wavenumber) / ((n ** 2 - k ** 2 + 2) ** 2 + (2 * n * k) ** 2);
}

/** Soot's spectrum goes on into the visible. */
const SOOT_EDGES = [...INTERVAL_EDGES.slice(0, -1), 8500, 10000, 12000, 15000, 20000, 25000];

/** The intervals in which a RADCAL species absorbs. The data are linear in temperature once the gas's density is taken out. */
function spectrumOf(name: string, temperature: number): Interval[] {
  if (name === 'SOOT') {
    const volume = AIR_DENSITY_TEMPERATURE / (temperature * SOOT_FIT_CONDITIONS.solidDensity);
    return SOOT_EDGES.slice(1).map((to, index) => {
      const from = SOOT_EDGES[index];
      return { from, to, coefficient: volume * sootAbsorption((from + to) / 2) };
    });
  }
  return SPECTRA[name].intervals.map(([from, ...means]) => {
    const table = { arguments: SPECTRUM_TEMPERATURES, values: means.map((mean, node) => mean * SPECTRUM_TEMPERATURES[node]) };
    return { from, to: INTERVAL_EDGES[INTERVAL_EDGES.indexOf(from) + 1], coefficient: interpolate(table, temperature) / temperature };
  });
}

/** The Planck mean between two wavenumbers, in the unit of an Interval's coefficient. */
export function bandMean(name: string, temperature: number, lowest: number, highest: number): number {
  const whole = shareBetween(lowest, highest, temperature);
  let total = 0;
  for (const { from, to, coefficient } of spectrumOf(name, temperature)) {
    if (to > lowest && from < highest) total += coefficient * shareBetween(Math.max(from, lowest), Math.min(to, highest), temperature);
  }
  return whole > 0 ? total / whole : 0;
}

/**
 * RADCAL's grey coefficient over the amount, against the concentration. A grey gas with it would change the radiation of a black
 * source at `source` (K) along a path (m) as much as the real one does, but it is never above the Planck mean. Within an interval the
 * lines saturate as in Goody's model.
 */
export function pathMean(name: string, temperature: number, path: number, source: number): (concentration: number) => number {
  const planck = bandMean(name, temperature, 0, Infinity);
  const intervals = spectrumOf(name, temperature).map(({ from, to, coefficient }) => ({
    coefficient,
    weight: excessShare((at) => shareBetween(from, to, at), temperature, source),
  }));
  const [atAmbient, exponent, selfBroadening] = SPECTRA[name]?.lineOverlap ?? [Infinity, 0, 0];
  return (concentration) => {
    const amount = radcalAmount(name, concentration);
    if (path * amount === 0) return planck;
    const overlap = atAmbient * (temperature / SPECTRUM_TEMPERATURES[0]) ** exponent * (1 + selfBroadening * amount);
    let absorbed = 0;
    for (const { coefficient, weight } of intervals) {
      const depth = coefficient * amount * path;
      absorbed -= weight * Math.expm1(-depth / Math.sqrt(1 + depth / overlap));
    }
    return Math.min(planck, -Math.log1p(-Math.min(absorbed, 1 - 1e-12)) / (path * amount));
  };
}
