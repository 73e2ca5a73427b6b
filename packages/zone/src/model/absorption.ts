// A layer's grey absorption coefficient (CFAST Technical Reference Guide, "Transmittance and Absorptance").
import type { Layer } from './layer.ts';
import { CARBON_DIOXIDE, MOLAR_MASSES, WATER } from './species.ts';

/** Leckner's fits of the total emissivity: ln e = sum of c[i][j] (log10 of bar cm)^i (T / 1000 K)^j. */
const WATER_FIT = [
  [-2.2118, -1.1987, 0.035596, 0],
  [0.85667, 0.93048, -0.14391, 0],
  [-0.10838, -0.17156, 0.045915, 0],
];
const DIOXIDE_FIT = [
  [-3.9893, 2.7669, -2.1081, 0.39163],
  [1.271, -1.109, 1.0195, -0.21897],
  [-0.23678, 0.19731, -0.19544, 0.044644],
];

/** Soot absorbs SOOT_CONSTANT f T per metre, where f is its volume fraction. */
const SOOT_CONSTANT = 1195.5;
const SOOT_DENSITY = 1800;
/** 1/m, as in CFAST: even clean air takes up some of the radiation that adiabatic surfaces send back. */
const LEAST_ABSORPTION = 0.01;
/** J/(kmol K). The SI's value to six figures. That in `formulas` is FDS's older one, and would move the results. */
const UNIVERSAL_GAS_CONSTANT = 8314.46;

const cubic = (terms: readonly number[], x: number): number => terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));

/** `depth` is the partial pressure times the path (Pa m). The fit is a parabola, and is held level beyond its top. */
function emissivity(fit: readonly (readonly number[])[], temperature: number, depth: number): number {
  if (!(depth > 1e-3)) return 0;
  const scaled = Math.min(Math.max(temperature, 300), 2500) / 1000;
  const slope = cubic(fit[1], scaled);
  const bend = cubic(fit[2], scaled);
  const decades = Math.min(Math.log10(depth / 1000), -slope / (2 * bend));
  return Math.exp(cubic(fit[0], scaled) + decades * (slope + decades * bend));
}

/** 1/m of water and carbon dioxide at their partial pressures. Half of the latter's emissivity is taken off for the bands' overlap. */
export function gasAbsorption(temperature: number, water: number, dioxide: number, path: number): number {
  const both = emissivity(WATER_FIT, temperature, water * path) + 0.5 * emissivity(DIOXIDE_FIT, temperature, dioxide * path);
  return -Math.log1p(-Math.min(both, 0.95)) / path;
}

/** The mean beam length of a box, 3.6 V/A. */
export const beamLength = (width: number, depth: number, height: number): number =>
  (1.8 * width * depth * height) / (width * depth + height * (width + depth));

export function layerAbsorption(layer: Layer, path: number): number {
  const { temperature, volume } = layer;
  const perKilomole = (UNIVERSAL_GAS_CONSTANT * temperature) / volume;
  const water = (perKilomole * layer.massOf(WATER)) / MOLAR_MASSES[WATER];
  const dioxide = (perKilomole * layer.massOf(CARBON_DIOXIDE)) / MOLAR_MASSES[CARBON_DIOXIDE];
  const soot = (SOOT_CONSTANT * temperature * layer.sootMass) / (SOOT_DENSITY * volume);
  return Math.max(soot + gasAbsorption(temperature, water, dioxide, path), LEAST_ABSORPTION);
}
