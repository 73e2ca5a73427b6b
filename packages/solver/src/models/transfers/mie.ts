// How spheres absorb and scatter radiation, by Mie's theory (Bohren and Huffman, 1983, chapter 4).
import { interpolate, type Refraction } from '@firemesh/case';
import { shareBetween } from '../../core/gas/planck.ts';

type Complex = readonly [real: number, imaginary: number];

const plus = (a: Complex, b: Complex, factor = 1): Complex => [a[0] + factor * b[0], a[1] + factor * b[1]];
const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const inner = (a: Complex, b: Complex): number => a[0] * b[0] + a[1] * b[1];
const over = (a: Complex, b: Complex): Complex => times(a, [b[0] / inner(b, b), -b[1] / inner(b, b)]);

/** A larger sphere is in the limit of rays: it acts as one of this size parameter that is as opaque. */
const LARGEST = 120;
/** Micrometres. */
const BAND_EDGES = Array.from({ length: 41 }, (_, edge) => 0.8 * 30 ** (edge / 40));

/** Cross sections over the geometric one. What is scattered onward counts as not scattered: the second is Qs (1 - g). */
export interface Efficiencies {
  readonly absorption: number;
  readonly scattering: number;
}

/** For the circumference over the wavelength, and the complex index of refraction. */
export function mieEfficiencies(size: number, index: Complex): Efficiencies {
  const terms = Math.ceil(size + 4 * Math.cbrt(size) + 2);
  const argument = times(index, [size, 0]);
  // The logarithmic derivative of the inner field is stable only downwards.
  const derivatives: Complex[] = [];
  for (let order = Math.ceil(Math.max(terms, Math.hypot(...argument))) + 15, last: Complex = [0, 0]; order > 0; order--) {
    const ratio = over([order, 0], argument);
    derivatives[order - 1] = last = plus(ratio, over([1, 0], plus(last, ratio)), -1);
  }
  let earlier: Complex = [Math.cos(size), Math.sin(size)];
  let latest: Complex = [Math.sin(size), -Math.cos(size)];
  let before: Complex[] = [
    [0, 0],
    [0, 0],
  ];
  let extinction = 0;
  let scattering = 0;
  let onward = 0;
  for (let order = 1; order <= terms; order++) {
    const next = plus(times([(2 * order - 1) / size, 0], latest), earlier, -1);
    earlier = latest;
    latest = next;
    const coefficient = (scaled: Complex): Complex => {
      const factor = plus(scaled, [order / size, 0]);
      return over(plus(times(factor, [latest[0], 0]), [earlier[0], 0], -1), plus(times(factor, latest), earlier, -1));
    };
    const [electric, magnetic] = [over(derivatives[order], index), times(derivatives[order], index)].map(coefficient);
    extinction += (2 * order + 1) * (electric[0] + magnetic[0]);
    scattering += (2 * order + 1) * (inner(electric, electric) + inner(magnetic, magnetic));
    onward += ((order ** 2 - 1) / order) * (inner(before[0], electric) + inner(before[1], magnetic));
    onward += ((2 * order + 1) / (order * (order + 1))) * inner(electric, magnetic);
    before = [electric, magnetic];
  }
  const scale = 2 / size ** 2;
  return { absorption: Math.max(scale * (extinction - scattering), 0), scattering: scale * (scattering - 2 * onward) };
}

/** The means over the spectrum of a black source at a temperature (K), for a radius (m). */
export function meanEfficiencies({ wavelengths, real, imaginary }: Refraction, radius: number, source: number): Efficiencies {
  const logarithms = { arguments: wavelengths, values: imaginary.map((value) => Math.log(value + 1e-12)) };
  let absorption = 0;
  let scattering = 0;
  let total = 0;
  BAND_EDGES.slice(1).forEach((upper, band) => {
    const wavelength = Math.sqrt(upper * BAND_EDGES[band]);
    const weight = shareBetween(1e4 / upper, 1e4 / BAND_EDGES[band], source) + 1e-30;
    const size = (2e6 * Math.PI * radius) / wavelength;
    const own = Math.exp(interpolate(logarithms, wavelength));
    const opacity = Math.max(own, Math.min((own * size) / LARGEST, 0.03));
    const index = Math.min(interpolate({ arguments: wavelengths, values: real }, wavelength), 100);
    const found = mieEfficiencies(Math.min(size, LARGEST), [index, opacity]);
    absorption += weight * found.absorption;
    scattering += weight * found.scattering;
    total += weight;
  });
  return { absorption: absorption / total, scattering: scattering / total };
}
