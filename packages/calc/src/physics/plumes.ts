// Point-source plumes, and the filling of a room that leaks at its floor.
import { meanFlameHeight } from '@firemesh/formulas';
import { density, expansion, temperatureOf } from './air.ts';
import { clamp, Integrator } from './numerics.ts';

/** Zukoski's 0.21 (rho^2 g/(cp T))^(1/3) in air at 20 C. */
const ENTRAINMENT = 0.076;

/** kg/s at a height (m) above a point source of convective heat (kW). */
export const pointPlume = (convected: number, height: number): number =>
  ENTRAINMENT * Math.cbrt(convected) * Math.max(height, 0) ** (5 / 3);

export interface Filling {
  /** m2 */
  readonly area: number;
  /** m, of the ceiling and of the fire's base. */
  readonly height: number;
  readonly fireHeight: number;
  /** C */
  readonly ambientTemperature: number;
  /** kJ/(kg K) */
  readonly specificHeat: number;
  /** kW at a time: what drives the plume, and what stays in the layer. */
  convected(time: number): number;
  retained(time: number): number;
}

/** The share of the room that the layer has at first, as clean air, so that it has a temperature. */
const FIRST_SHARE = 1e-9;

/** The smoke layer of a room whose lower air escapes as the layer grows. These are ASET's two equations, in mass and volume. */
export class FillingRoom {
  readonly #room: Filling;
  readonly #integrator: Integrator;
  /** kg and m3 */
  #state: readonly number[];

  constructor(room: Filling) {
    const { area, height, fireHeight, ambientTemperature, specificHeat } = room;
    this.#room = room;
    this.#state = [density(ambientTemperature) * FIRST_SHARE * area * height, FIRST_SHARE * area * height];
    this.#integrator = new Integrator((time, [mass, volume]) => {
      const entrained = pointPlume(room.convected(time), height - volume / area - fireHeight);
      const growth = entrained / density(ambientTemperature) + expansion(room.retained(time), specificHeat);
      // Once the layer reaches the floor, it is smoke that escapes.
      return volume < area * height ? [entrained, growth] : [(-growth * mass) / volume, 0];
    });
  }

  advance(from: number, to: number): void {
    this.#state = this.#integrator.advance(this.#state, from, to);
  }

  get mass(): number {
    return this.#state[0];
  }

  get temperature(): number {
    return temperatureOf(this.#state[0], this.#state[1]);
  }

  get interfaceHeight(): number {
    return clamp(this.#room.height - this.#state[1] / this.#room.area, 0, this.#room.height);
  }
}

/** m: the interface under a fire alpha t^n, of which `convective` drives the plume, if the smoke keeps one density (kg/m3). */
export function interfaceWithoutExpansion(
  { area, height, smokeDensity }: { area: number; height: number; smokeDensity: number },
  { convectiveConstant, exponent }: { convectiveConstant: number; exponent: number },
  time: number,
): number {
  const filled = ((pointPlume(convectiveConstant, 1) / (smokeDensity * area)) * 2 * time ** (1 + exponent / 3)) / (exponent + 3);
  return (filled + height ** (-2 / 3)) ** -1.5;
}

/** Heskestad's mean flame height (m) of a fire (kW) of a diameter (m). */
export const flameHeight = (heatReleaseRate: number, diameter: number): number => meanFlameHeight(1000 * heatReleaseRate, diameter);

/** Heskestad's plume (kg/s) at a height (m) above a fire (kW) of a diameter (m). Within the flame it grows in a line with height. */
export function heskestadPlume(heatReleaseRate: number, convected: number, diameter: number, height: number): number {
  if (height <= 0 || convected <= 0) return 0;
  const origin = 0.083 * heatReleaseRate ** 0.4 - 1.02 * diameter;
  const tip = origin + 0.166 * convected ** 0.4;
  if (height < tip) return (0.0054 * convected * height) / tip;
  return 0.071 * Math.cbrt(convected) * (height - origin) ** (5 / 3) + 0.071 * 0.026 * convected;
}
