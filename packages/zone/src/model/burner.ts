import { heskestadFlow, mcCaffreyFlow, meanFlameHeight, suppressionTime } from '@firemesh/formulas';
import { smoothStep, valueAt } from '../curves.ts';
import type { Fire, Scenario, Settings } from '../scenario.ts';
import { type Formula, Tally } from '../stepping/formula.ts';
import { GAS_CONSTANT, SPECIFIC_HEAT } from './air.ts';
import { FUEL_HEAT, type Layer, MASS, OXYGEN } from './layer.ts';
import type { Ledger } from './ledger.ts';
import type { Room } from './room.ts';
import {
  balanceReaction,
  FLAMING_SOOT,
  FUEL,
  FUEL_KILOMOLES,
  LATENT,
  OXYGEN_DEMAND,
  PRODUCTS,
  SMOULDERING_SOOT,
  SPECIES,
  TRACE,
} from './species.ts';

/** m. A fire is no narrower. A plume with less than the shortest rise entrains nothing, and with the onset more, in full. */
const LEAST_DIAMETER = 0.2;
const SHORTEST_RISE = 0.1;
const ONSET = 0.02;
/** m. As in CFAST, a fire is in a corner if its square base reaches both walls, and at a wall only if its middle is on it. */
const TOUCHING = 1e-3;
/** K. As in CFAST, a plume entrains no more than leaves it this much warmer than the air. */
const FAINTEST_PLUME = 1;

/** J that each kilogram of a layer's gas can release. It falls to nothing over the last 0.01 of mass fraction above the oxygen limit. */
export const burningPower = ({ oxygen }: Layer, { oxygenLimit, heatPerOxygen }: Settings): number =>
  oxygen * heatPerOxygen * smoothStep((oxygen - oxygenLimit) / 0.01);

/** A fire as it burns. Its fuel comes off at the given rate; what the plume's oxygen cannot burn goes into the upper layer. */
export class Burner {
  readonly fire: Fire;
  readonly room: Room;
  /** Infinite until it is known. */
  ignitionTime: number;
  /** W: what the input asks for, and what burns in each layer. */
  expected = 0;
  lowerRelease = 0;
  upperRelease = 0;
  /** kg/s */
  pyrolysis = 0;
  entrainment = 0;
  /** m */
  base = 0;
  diameter = LEAST_DIAMETER;
  flameHeight = 0;
  readonly fuelReleased = new Tally();
  readonly traceReleased = new Tally();
  /** 2 at a wall and 4 in a corner: the plume is that share of one from so many fires. */
  readonly images: number;
  readonly #settings: Settings;
  readonly #air: { temperature: number; density: number; specificHeat: number };
  readonly #yields = new Float64Array(SPECIES);
  #suppression: { time: number; release: number; decay: number } | undefined;
  #time = NaN;

  constructor(fire: Fire, room: Room, { settings, ambient }: Scenario) {
    const { temperature } = ambient.inside;
    const half = Math.sqrt(fire.history.area.values.reduce((most, area) => Math.max(most, area), 0)) / 2;
    const distances = [0, 1].map((axis) => Math.min(fire.location[axis], room.plan.size[axis] - fire.location[axis]));
    this.fire = fire;
    this.room = room;
    this.ignitionTime = typeof fire.ignition === 'number' ? fire.ignition : Infinity;
    this.images = Math.max(...distances) <= half + TOUCHING ? 4 : Math.min(...distances) <= TOUCHING ? 2 : 1;
    this.#settings = settings;
    this.#air = { temperature, density: ambient.pressure / (GAS_CONSTANT * temperature), specificHeat: SPECIFIC_HEAT };
  }

  get release(): number {
    return this.lowerRelease + this.upperRelease;
  }

  get radiated(): number {
    return this.fire.fuel.radiativeFraction * this.release;
  }

  get convected(): number {
    return this.release - this.radiated;
  }

  /** It radiates from a point a third of the way up its flame, as far as that is below the ceiling. */
  get sourceHeight(): number {
    return this.base + Math.min(this.flameHeight, this.room.shape.height - this.base) / 3;
  }

  isLit(time: number): boolean {
    return time > this.ignitionTime || this.ignitionTime === 0;
  }

  /** From now on a fire that is burning decays as Evans found. Only the first sprinkler counts. */
  suppress(time: number, sprayDensity: number): void {
    if (this.expected > 0) this.#suppression ??= { time, release: this.expected, decay: suppressionTime(sprayDensity) };
  }

  burn(time: number, ledger: Ledger): void {
    if (time !== this.#time) this.#consult(time);
    this.lowerRelease = this.upperRelease = this.entrainment = this.flameHeight = 0;
    if (!(this.expected > 0)) return;
    const { upper, lower, interfaceHeight, shape } = this.room;
    if (interfaceHeight > this.base) this.#burnBelow(interfaceHeight - this.base);
    const rest = this.expected - this.lowerRelease;
    if (rest > 0) {
      const rise = Math.max(shape.height - Math.max(interfaceHeight, this.base), SHORTEST_RISE);
      this.upperRelease = this.#limit(rest, this.#plumeFlow(this.expected, rise), upper);
    }
    this.flameHeight = meanFlameHeight(this.release, this.diameter);

    const { rates } = ledger;
    ledger.move(lower, upper, this.entrainment);
    ledger.heat(upper, this.convected + this.pyrolysis * SPECIFIC_HEAT * this.#air.temperature);
    rates[upper.offset + MASS] += this.pyrolysis;
    rates[upper.offset + OXYGEN] -= (this.release / this.fire.fuel.heatOfCombustion) * this.#yields[OXYGEN_DEMAND];
    rates[upper.offset + FUEL_HEAT] += this.expected - this.release;
  }

  /** kg/s of a species that it gives to the upper layer. */
  source(species: number): number {
    if (!(this.pyrolysis > 0)) return 0;
    if (species === TRACE) return this.pyrolysis * this.#yields[TRACE];
    const burnt = this.release / this.fire.fuel.heatOfCombustion;
    if (species < PRODUCTS) return burnt * this.#yields[species];
    const unburnt = Math.max(0, this.pyrolysis - burnt);
    if (species === FUEL) return unburnt;
    return unburnt * this.#yields[species === FUEL_KILOMOLES || species === OXYGEN_DEMAND ? species : species - LATENT];
  }

  advance(formula: Formula): void {
    this.fuelReleased.advance(formula, this.pyrolysis);
    this.traceReleased.advance(formula, this.source(TRACE));
  }

  #consult(time: number): void {
    const { history, fuel } = this.fire;
    const age = time - this.ignitionTime;
    const suppression = this.#suppression;
    this.#time = time;
    this.expected = this.isLit(time) ? valueAt(history.heatRelease, age) : 0;
    if (suppression) this.expected = Math.min(this.expected, suppression.release * Math.exp((suppression.time - time) / suppression.decay));
    this.base = valueAt(history.height, age);
    this.diameter = Math.max(Math.sqrt((4 / Math.PI) * valueAt(history.area, age)), LEAST_DIAMETER);
    if (fuel.heatOnly) return;
    const yields = this.#yields;
    this.pyrolysis = this.expected / fuel.heatOfCombustion;
    balanceReaction(fuel, valueAt(history.monoxideYield, age), valueAt(history.sootYield, age), valueAt(history.cyanideYield, age), yields);
    yields[TRACE] = valueAt(history.traceYield, age);
    if (age > fuel.flamingTime) return;
    yields[SMOULDERING_SOOT] = yields[FLAMING_SOOT];
    yields[FLAMING_SOOT] = 0;
  }

  /** A starved flame entrains less, and so burns less again: a few passes bring the two near agreement. */
  #burnBelow(rise: number): void {
    const { upper, lower } = this.room;
    const excess = SPECIFIC_HEAT * Math.max(upper.temperature - lower.temperature, FAINTEST_PLUME);
    this.lowerRelease = this.expected;
    for (let pass = 0; pass < 3; pass++) {
      // A plume that is cooler than the upper layer does not get into it.
      const buoyant = (this.lowerRelease * (1 - this.fire.fuel.radiativeFraction)) / excess;
      this.entrainment = Math.min(this.#plumeFlow(this.lowerRelease, rise) * smoothStep((rise - SHORTEST_RISE) / ONSET), buoyant);
      this.lowerRelease = this.#limit(this.expected, this.entrainment, lower);
      if (this.lowerRelease === this.expected) return;
    }
  }

  #limit(wanted: number, entrained: number, layer: Layer): number {
    return this.fire.fuel.heatOnly ? wanted : Math.min(wanted, entrained * burningPower(layer, this.#settings));
  }

  #plumeFlow(release: number, rise: number): number {
    const { images, fire } = this;
    const convected = images * release * (1 - fire.fuel.radiativeFraction);
    if (fire.plume === 'MCCAFFREY') return mcCaffreyFlow(convected, rise) / images;
    return heskestadFlow(images * release, convected, Math.sqrt(images) * this.diameter, rise, this.#air) / images;
  }
}
