import { smoothStep } from '../curves.ts';
import type { Ambient, Compartment, Diffuser } from '../scenario.ts';
import { GAS_CONSTANT, GRAVITY, HEAT_RATIO, SPECIFIC_HEAT } from './air.ts';
import type { Face } from './face.ts';
import { ENTHALPY, FUEL_HEAT, Layer, LAYER_EQUATIONS, MASS, OXYGEN } from './layer.ts';
import { Shape } from './shape.ts';

/** The share of a room that its upper layer has at the start. */
export const THIN_LAYER = 1e-4;

/** A room's unknowns, counted from its `offset`. Each layer has its temperature, oxygen and fuel heat at the places of its equations. */
export const PRESSURE = 0;
export const UPPER_SHARE = LAYER_EQUATIONS;
export const TEMPERATURE = ENTHALPY;

/** What a vent sees on one of its sides. Elevations are from the building's datum, and so are pressures. */
export abstract class Space {
  abstract readonly upper: Layer;
  abstract readonly lower: Layer;
  floorElevation = 0;
  floorPressure = 0;
  /** Above the floor. */
  interfaceHeight = 0;
  /** W that burn in the jets that enter it. */
  jetBurning = 0;

  get interfaceElevation(): number {
    return this.floorElevation + this.interfaceHeight;
  }

  layerAt(elevation: number): Layer {
    return elevation >= this.interfaceElevation ? this.upper : this.lower;
  }

  pressureAt(elevation: number): number {
    const height = elevation - this.floorElevation;
    const below = Math.min(height, this.interfaceHeight);
    return this.floorPressure - GRAVITY * (this.lower.density * below + this.upper.density * (height - below));
  }

  /** The share of a diffuser that the upper layer covers. */
  abstract upperShareOf(diffuser: Diffuser): number;
}

export class Outside extends Space {
  readonly upper: Layer;
  readonly lower: Layer;

  constructor({ outside, pressure, humidity }: Ambient) {
    super();
    this.upper = this.lower = new Layer(outside, pressure, humidity);
  }

  upperShareOf(): number {
    return 1;
  }
}

/** The gas in a compartment. In a shaft, `lower` is the same layer as `upper`. */
export class Room extends Space {
  readonly plan: Compartment;
  readonly shape: Shape;
  readonly upper: Layer;
  readonly lower: Layer;
  readonly layers: readonly Layer[];
  readonly faces: Face[] = [];
  offset = 0;
  /** Pa at the floor, above that at the start. */
  pressure = 0;
  upperShare: number;
  readonly #ambientPressure: number;
  readonly #restPressure: number;

  constructor(plan: Compartment, { inside, pressure, humidity }: Ambient) {
    super();
    this.plan = plan;
    this.shape = new Shape(plan);
    const { volume, height } = this.shape;
    const given = 1 - this.shape.volumeBelow(plan.interfaceHeight ?? height) / volume;
    this.upperShare = plan.shaft ? 1 : Math.min(Math.max(given, THIN_LAYER), 1 - THIN_LAYER);
    this.upper = new Layer(inside, pressure, humidity, this.upperShare * volume);
    this.lower = plan.shaft ? this.upper : new Layer(inside, pressure, humidity, (1 - this.upperShare) * volume);
    this.layers = plan.shaft ? [this.upper] : [this.upper, this.lower];
    this.floorElevation = plan.origin[2];
    this.#ambientPressure = pressure;
    this.#restPressure = -this.upper.density * GRAVITY * this.floorElevation;
  }

  get gasUnknowns(): number {
    return LAYER_EQUATIONS * this.layers.length;
  }

  get unknowns(): number {
    return this.gasUnknowns + this.faces.length;
  }

  /** For the equation of state, in which the weight of the air does not count. */
  get absolutePressure(): number {
    return this.#ambientPressure + this.pressure;
  }

  /** Gives the room its place among the unknowns, and writes its first state there. */
  place(offset: number, state: Float64Array): void {
    this.offset = offset;
    if (!this.plan.shaft) state[offset + UPPER_SHARE] = this.upperShare;
    this.layers.forEach((layer, index) => {
      layer.offset = offset + index * LAYER_EQUATIONS;
      state[layer.offset + TEMPERATURE] = layer.temperature;
      state[layer.offset + OXYGEN] = layer.oxygen;
    });
    this.faces.forEach((face, index) => {
      face.offset = offset + this.gasUnknowns + index;
      state[face.offset] = face.temperature;
    });
  }

  /** Takes on a state, and writes what each layer then holds. */
  load(state: Float64Array, stored: Float64Array): void {
    const { shape, upper, lower } = this;
    this.pressure = state[this.offset + PRESSURE];
    this.floorPressure = this.#restPressure + this.pressure;
    if (upper !== lower) {
      this.upperShare = state[this.offset + UPPER_SHARE];
      upper.volume = this.upperShare * shape.volume;
      lower.volume = (1 - this.upperShare) * shape.volume;
      this.interfaceHeight = shape.levelOf(lower.volume);
    }
    for (const layer of this.layers) {
      const { offset } = layer;
      layer.temperature = state[offset + TEMPERATURE];
      layer.oxygen = state[offset + OXYGEN];
      layer.fuelHeat = state[offset + FUEL_HEAT];
      layer.density = this.absolutePressure / (GAS_CONSTANT * layer.temperature);
      layer.mass = layer.density * layer.volume;
      stored[offset + MASS] = layer.mass;
      stored[offset + ENTHALPY] = (SPECIFIC_HEAT / GAS_CONSTANT) * this.absolutePressure * layer.volume;
      stored[offset + OXYGEN] = layer.mass * layer.oxygen;
      stored[offset + FUEL_HEAT] = layer.mass * layer.fuelHeat;
    }
    for (const face of this.faces) face.temperature = state[face.offset];
  }

  /** dH/dt = q + V dP/dt for each layer, where dP/dt = (gamma - 1) (sum of q) / (the room's volume). Adds the second term. */
  addCompression(rates: Float64Array): void {
    const work = ((HEAT_RATIO - 1) * this.sumOfEnthalpies(rates)) / this.shape.volume;
    for (const layer of this.layers) rates[layer.offset + ENTHALPY] += work * layer.volume;
  }

  sumOfEnthalpies(values: Float64Array): number {
    const { upper, lower } = this;
    return values[upper.offset + ENTHALPY] + (upper === lower ? 0 : values[lower.offset + ENTHALPY]);
  }

  upperShareOf({ height, area, vertical }: Diffuser): number {
    if (this.plan.shaft) return 1;
    const reach = Math.min((vertical ? 0.5 : 0.05) * Math.sqrt(area), this.shape.height / 2);
    const middle = Math.min(Math.max(height, reach), this.shape.height - reach);
    return smoothStep((middle + reach - this.interfaceHeight) / (2 * reach));
  }
}

export const roomsAmong = (spaces: readonly Space[]): Room[] => [...new Set(spaces)].filter((space) => space instanceof Room);
