// Flow through a door, a window or a leak (CFAST Technical Reference Guide, "Wall Vents").
import { spillEntrainment } from '@firemesh/formulas';
import { smoothStep } from '../curves.ts';
import type { Scenario, Settings, WallVent } from '../scenario.ts';
import { softRoot, SPECIFIC_HEAT } from './air.ts';
import { burningPower } from './burner.ts';
import type { Layer } from './layer.ts';
import type { Ledger } from './ledger.ts';
import { Outside, type Space } from './room.ts';
import { Vent } from './vent.ts';

/** K above the first temperature inside at which unburnt fuel lights on meeting air, and the range over which it begins to. */
const IGNITION_RISE = 200;
const IGNITION_RANGE = 20;
/** A falling jet entrains this share of what a rising one does. It, and the heights of both, follow CFAST's results. */
const FALLING_SHARE = 0.25;
/** W/m. The entrainment of a far weaker jet is taken as linear in its heat, since the cube root's slope is infinite at zero. */
const FAINT_JET = 1;

export class Doorway extends Vent {
  readonly #vent: WallVent;
  readonly #settings: Settings;
  readonly #ignitionTemperature: number;
  /** Elevations. */
  readonly #bottom: number;
  readonly #top: number;
  readonly #windPressure: number = 0;
  #width = 0;

  constructor(vent: WallVent, sides: readonly Space[], { settings, ambient }: Scenario) {
    super(sides, vent.opening);
    this.#vent = vent;
    this.#settings = settings;
    this.#ignitionTemperature = ambient.inside.temperature + IGNITION_RISE;
    this.#bottom = sides[0].floorElevation + vent.bottom;
    this.#top = sides[0].floorElevation + vent.top;
    if (sides[1] instanceof Outside) {
      const { speed, height, exponent } = ambient.wind;
      const local = speed * (Math.max(0, this.#bottom + this.#top) / (2 * height)) ** exponent;
      this.#windPressure = 0.5 * vent.windCoefficient * sides[1].lower.density * local * local;
    }
  }

  /** The two interfaces cut the opening into bands, in each of which the difference in pressure is linear. */
  protected convey(open: number, ledger: Ledger): void {
    const first = this.#interfaceOf(0);
    const second = this.#interfaceOf(1);
    this.#width = open * this.#vent.width;
    this.#conveyBand(this.#bottom, Math.min(first, second), ledger);
    this.#conveyBand(Math.min(first, second), Math.max(first, second), ledger);
    this.#conveyBand(Math.max(first, second), this.#top, ledger);
  }

  #interfaceOf(side: number): number {
    return Math.min(Math.max(this.sides[side].interfaceElevation, this.#bottom), this.#top);
  }

  #differenceAt(elevation: number): number {
    return this.sides[0].pressureAt(elevation) - this.sides[1].pressureAt(elevation) - this.#windPressure;
  }

  #conveyBand(bottom: number, top: number, ledger: Ledger): void {
    if (top <= bottom) return;
    const below = this.#differenceAt(bottom);
    const above = this.#differenceAt(top);
    if (below * above >= 0) return this.#conveyStream(bottom, top, below, above, ledger);
    const neutral = bottom + ((top - bottom) * below) / (below - above);
    this.#conveyStream(bottom, neutral, below, 0, ledger);
    this.#conveyStream(neutral, top, 0, above, ledger);
  }

  /** Bernoulli's equation, integrated over a band whose gas all goes one way. */
  #conveyStream(bottom: number, top: number, below: number, above: number, ledger: Ledger): void {
    const low = Math.sqrt(Math.abs(below));
    const high = Math.sqrt(Math.abs(above));
    if (!(low + high > 0 && top > bottom)) return;
    const side = below + above > 0 ? 0 : 1;
    const middle = (bottom + top) / 2;
    const from = this.sides[side].layerAt(middle);
    const space = this.sides[1 - side];
    const meanRoot = ((2 / 3) * (low * low + low * high + high * high)) / (low + high);
    const flow = this.#vent.coefficient * this.#width * (top - bottom) * Math.sqrt(2 * from.density) * softRoot(meanRoot);

    // Gas joins the layer whose temperature is nearer its own.
    const { upper, lower } = space;
    const upperShare = smoothStep((from.temperature - lower.temperature + 1) / (Math.max(upper.temperature - lower.temperature, 0) + 2));
    const air = upper === lower ? Infinity : this.#mix(side, middle, from, flow, ledger);
    const burnt = this.#burntShare(from, flow, air, space);
    space.jetBurning += burnt * flow * from.fuelHeat * (upper === lower ? 1 : upperShare);
    this.send(side, from, flow, upperShare, ledger, burnt);
  }

  /**
   * Gas that passes between unlike layers entrains as it rises to the interface, or falls to it or to the sill. Returns the flow of air
   * that a rising jet takes in.
   */
  #mix(side: number, elevation: number, from: Layer, flow: number, ledger: Ledger): number {
    const source = this.sides[side];
    const { upper, lower, interfaceElevation: far } = this.sides[1 - side];
    const near = source instanceof Outside ? Infinity : source.interfaceElevation;
    if (elevation >= far && elevation < near) {
      const fall = Math.min(near, this.#top) - Math.max(far, this.#bottom);
      ledger.move(upper, lower, FALLING_SHARE * this.#entrainment(upper, from, flow, fall));
    }
    if (elevation >= far || elevation < near) return 0;
    const air = this.#entrainment(from, lower, flow, far - Math.max(near, this.#bottom));
    ledger.move(lower, upper, air);
    return air;
  }

  /** Of a jet that rises or falls through a height, because one of the two gases is the warmer. */
  #entrainment(warm: Layer, cool: Layer, flow: number, height: number): number {
    const heat = SPECIFIC_HEAT * (warm.temperature - cool.temperature) * flow;
    if (!(heat > 0)) return 0;
    const weight = (cool.temperature / warm.temperature) * (heat / (heat + FAINT_JET * this.#width));
    return Math.cbrt(weight * weight) * spillEntrainment(heat, this.#width, height, cool);
  }

  /** The share of a hot jet's fuel that the air it entrains can burn. Outside there is air enough; in a shaft it draws in its own flow. */
  #burntShare(from: Layer, flow: number, air: number, space: Space): number {
    if (!(from.fuelHeat > 0) || from.temperature <= this.#ignitionTemperature) return 0;
    const lit = smoothStep((from.temperature - this.#ignitionTemperature) / IGNITION_RANGE);
    if (space instanceof Outside) return lit;
    const available = (air < Infinity ? air / flow : 1) * burningPower(space.lower, this.#settings);
    return lit * Math.min(1, available / from.fuelHeat);
  }
}
