// Hydrogen chloride that settles on a surface and soaks into it (NISTIR 5410, section 3.5.2; NIST SP 1026, "HCl Deposition").
import { saturationFraction } from '@firemesh/formulas';
import { type Formula, Tally } from '../stepping/formula.ts';
import { SPECIFIC_HEAT } from './air.ts';
import type { Enclosure } from './enclosure.ts';
import { convectionCoefficient } from './exposure.ts';
import { convectionOf, type Face } from './face.ts';
import type { Layer } from './layer.ts';
import { CHLORIDE, WATER } from './species.ts';

/** J/(mol K). The SI's value to six figures. That in `formulas` is FDS's older one, and would move the results. */
const MOLAR_GAS_CONSTANT = 8.31446;
/** J/(kg K) */
const VAPOUR_GAS_CONSTANT = 461.5;
/** kg/m3. The fit is infinite at saturation, where water condenses; it is held at its value this far short of it. */
const LEAST_DRYNESS = 1e-4;

/** The coefficients b1 to b7 of the report's table 5. Only those of gypsum and PMMA rest on many tests. */
export const CHLORIDE_SURFACES: Readonly<Record<string, readonly number[]>> = {
  'PAINTED GYPSUM': [0.0063, 191.8, 0.0587, 7476, 193, 1.021, 0.431],
  PMMA: [9.6e-5, 0.0137, 0.0205, 7476, 29, 1, 0.431],
  'CEILING TILE': [4e-3, 0.0548, 0.123, 7476, 30, 1, 0.431],
  'CEMENT BLOCK': [1.8e-2, 5.48, 0.497, 7476, 30, 1, 0.431],
  MARINITE: [1.9e-2, 0.137, 0.03, 7476, 30, 1, 0.431],
};

/** The gas loses kc (rho - d/ke) to each square metre, where d is what lies on it; of that, ks d soaks in for good. */
export class Deposit {
  readonly layer: Layer;
  /** Set by `prepare`: the layer loses `uptake * (its mass of HCl) - release` kg/s. */
  uptake = 0;
  release = 0;
  readonly #face: Face;
  readonly #enclosure: Enclosure;
  /** kg on the face, which keeps the balance as the interface changes its area. */
  readonly #held = new Tally();
  #capture = 0;
  #loss = 0;

  constructor(face: Face, enclosure: Enclosure) {
    this.layer = enclosure.layerOn(face.surface);
    this.#face = face;
    this.#enclosure = enclosure;
  }

  prepare(formula: Formula): void {
    const { layer } = this;
    const { temperature, surface, share, material } = this.#face;
    const [b1, b2, b3, b4, b5, b6, b7] = material.chlorideUptake!;
    const pressure = this.#enclosure.room.absolutePressure;
    const water = layer.massOf(WATER) / layer.volume;
    const saturated = (saturationFraction(temperature, pressure) * pressure) / (VAPOUR_GAS_CONSTANT * temperature);
    const cold = Math.exp(1500 / temperature);
    const wet = 1 + (b5 * water ** b6) / Math.max(saturated - water, LEAST_DRYNESS) ** b7;
    const equilibrium = (b1 * cold * wet) / (1 + (b2 * cold * layer.massOf(CHLORIDE)) / layer.volume);
    // Reynolds's analogy between the transfer of mass and that of heat.
    const transfer = convectionCoefficient(convectionOf(surface), layer.temperature - temperature) / (layer.density * SPECIFIC_HEAT);
    const evaporation = transfer / equilibrium;
    this.#capture = (transfer * share * this.#enclosure.radiation.areas[surface]) / layer.volume;
    this.#loss = evaporation + b3 * Math.exp(-b4 / (MOLAR_GAS_CONSTANT * temperature));
    this.uptake = this.#capture * (1 - evaporation / (formula.rate + this.#loss));
    this.release = evaporation * this.#held.after(formula, 0, this.#loss);
  }

  advance(formula: Formula): void {
    this.#held.advance(formula, this.#capture * this.layer.species[CHLORIDE], this.#loss);
  }
}
