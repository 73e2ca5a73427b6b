// Net radiation among four grey surfaces, two grey layers and point fires (CFAST Technical Reference Guide, "Radiation").
import { LinearSystem } from '@firemesh/ducts';
import { blackBody } from './exposure.ts';
import { CEILING, FLOOR, LOWER_WALL, SURFACES, UPPER_WALL } from './face.ts';
import type { Room } from './room.ts';

/** The view factor between equal rectangles that face each other across a gap. */
export function facingRectangles(width: number, depth: number, gap: number): number {
  const x = width / gap;
  const y = depth / gap;
  const rootX = Math.sqrt(1 + x * x);
  const rootY = Math.sqrt(1 + y * y);
  const sum =
    0.5 * Math.log1p((x * x * y * y) / (1 + x * x + y * y)) +
    x * (rootY * Math.atan(x / rootY) - Math.atan(x)) +
    y * (rootX * Math.atan(y / rootX) - Math.atan(y));
  return (2 * sum) / (Math.PI * x * y);
}

/** The share of all directions that a rectangle fills, seen from a distance above one of its corners. */
const cornerShare = (a: number, b: number, distance: number): number =>
  Math.atan2(a * b, distance * Math.sqrt(a * a + b * b + distance * distance)) / (4 * Math.PI);

/** The share of a path between two heights that lies above a level. */
export function shareAbove(from: number, to: number, level: number): number {
  const top = Math.max(from, to);
  const bottom = Math.min(from, to);
  return bottom >= level ? 1 : top <= level ? 0 : (top - level) / (top - bottom);
}

/** No layer is taken as thinner than this share of the room's height, below which its view factors are lost in rounding. */
const THINNEST = 1e-5;

export class RadiationExchange {
  readonly areas = new Float64Array(SURFACES);
  /** The caller gives each surface's emissivity, and what it emits (W/m2). */
  readonly emissivities = new Float64Array(SURFACES);
  readonly emitted = new Float64Array(SURFACES);
  /** W/m2 that reach and leave each surface. */
  readonly incident = new Float64Array(SURFACES);
  readonly leaving = new Float64Array(SURFACES);
  /** W */
  upperGain = 0;
  lowerGain = 0;
  readonly #room: Room;
  readonly #system = new LinearSystem(SURFACES);
  /** The heights of the surfaces' middles. */
  readonly #heights = new Float64Array(SURFACES);
  /** By pair of surfaces: area times view factor, and the transmittances of the path's parts in each layer. */
  readonly #exchanges = new Float64Array(SURFACES * SURFACES);
  readonly #throughUpper = new Float64Array(SURFACES * SURFACES);
  readonly #throughLower = new Float64Array(SURFACES * SURFACES);
  readonly #ceilingToFloor: number;
  #level = NaN;
  #upperAbsorption = NaN;
  #lowerAbsorption = NaN;

  constructor(room: Room) {
    this.#room = room;
    this.#ceilingToFloor = facingRectangles(room.shape.width, room.shape.depth, room.shape.height);
  }

  /** Starts afresh, for the room as it now is. */
  begin(): void {
    const { shape, interfaceHeight, upper, lower } = this.#room;
    const level = Math.min(Math.max(interfaceHeight, THINNEST * shape.height), (1 - THINNEST) * shape.height);
    if (level !== this.#level || upper.absorption !== this.#upperAbsorption || lower.absorption !== this.#lowerAbsorption) {
      this.#level = level;
      this.#upperAbsorption = upper.absorption;
      this.#lowerAbsorption = lower.absorption;
      this.#measure();
    }
    this.incident.fill(0);
    this.upperGain = this.lowerGain = 0;
  }

  /** A point that radiates a power (W). Its place is in the room's own measures. */
  addSource(power: number, alongWidth: number, alongDepth: number, elevation: number): void {
    const { shape, plan } = this.#room;
    const { width, depth, height } = shape;
    // On a wall, half of its light would change surface at once as the interface passed.
    const x = width * Math.min(Math.max(alongWidth / plan.size[0], 0.02), 0.98);
    const y = depth * Math.min(Math.max(alongDepth / plan.size[1], 0.02), 0.98);
    const z = Math.min(Math.max(elevation, 0.02 * height), 0.98 * height);
    const above = z >= this.#level;
    const plane = this.#planeShare(x, y, Math.abs(z - this.#level));
    const upwards = above ? 1 - plane : plane;
    const ceiling = this.#planeShare(x, y, height - z);
    const floor = this.#planeShare(x, y, z);
    this.#shine(power * ceiling, z, CEILING);
    this.#shine(power * (upwards - ceiling), z, UPPER_WALL);
    this.#shine(power * (1 - upwards - floor), z, LOWER_WALL);
    this.#shine(power * floor, z, FLOOR);
  }

  solve(): void {
    const { incident, leaving, emitted, emissivities, areas } = this;
    const upperEmission = blackBody(this.#room.upper.temperature);
    const lowerEmission = blackBody(this.#room.lower.temperature);
    const { matrix } = this.#system;
    for (let to = 0; to < SURFACES; to++) {
      for (let from = 0; from < SURFACES; from++) {
        const pair = to * SURFACES + from;
        const view = this.#exchanges[pair] / areas[to];
        const upper = this.#throughUpper[pair];
        const lower = this.#throughLower[pair];
        const glow =
          from <= UPPER_WALL
            ? upperEmission * (1 - upper) * lower + lowerEmission * (1 - lower)
            : lowerEmission * (1 - lower) * upper + upperEmission * (1 - upper);
        incident[to] += view * (glow + upper * lower * emitted[from]);
        matrix[pair] = Number(to === from) - view * upper * lower * (1 - emissivities[from]);
      }
    }
    this.#system.factor();
    this.#system.solve(incident);
    for (let from = 0; from < SURFACES; from++) {
      leaving[from] = emitted[from] + (1 - emissivities[from]) * incident[from];
      for (let to = 0; to < SURFACES; to++) {
        const pair = to * SURFACES + from;
        const exchange = this.#exchanges[pair];
        const upper = this.#throughUpper[pair];
        const lower = this.#throughLower[pair];
        this.#absorb(exchange * leaving[from], from <= UPPER_WALL, upper, lower, exchange * upperEmission, exchange * lowerEmission);
      }
    }
  }

  /** Books what the layers take from a beam, less what they add to it. Returns what arrives. */
  #absorb(power: number, downwards: boolean, upper: number, lower: number, upperGlow: number, lowerGlow: number): number {
    const first = downwards ? (power - upperGlow) * (1 - upper) : (power - lowerGlow) * (1 - lower);
    const second = downwards ? (power - first - lowerGlow) * (1 - lower) : (power - first - upperGlow) * (1 - upper);
    this.upperGain += downwards ? first : second;
    this.lowerGain += downwards ? second : first;
    return power - first - second;
  }

  /** As in CFAST, the path runs from the height of the fire to that of the surface's middle. */
  #shine(power: number, z: number, surface: number): void {
    const length = Math.abs(z - this.#heights[surface]);
    const share = shareAbove(z, this.#heights[surface], this.#level);
    const upper = Math.exp(-this.#upperAbsorption * length * share);
    const lower = Math.exp(-this.#lowerAbsorption * length * (1 - share));
    this.incident[surface] += this.#absorb(power, z >= this.#level, upper, lower, 0, 0) / this.areas[surface];
  }

  #planeShare(x: number, y: number, distance: number): number {
    const right = this.#room.shape.width - x;
    const rear = this.#room.shape.depth - y;
    return (
      cornerShare(x, y, distance) + cornerShare(right, y, distance) + cornerShare(x, rear, distance) + cornerShare(right, rear, distance)
    );
  }

  /** All sixteen view factors follow from three, by symmetry and because each surface's add up to 1. */
  #measure(): void {
    const { width, depth, height } = this.#room.shape;
    const { areas } = this;
    const level = this.#level;
    const floor = (areas[CEILING] = areas[FLOOR] = width * depth);
    areas[UPPER_WALL] = 2 * (width + depth) * (height - level);
    areas[LOWER_WALL] = 2 * (width + depth) * level;
    this.#heights[CEILING] = height;
    this.#heights[UPPER_WALL] = (height + level) / 2;
    this.#heights[LOWER_WALL] = level / 2;
    const across = floor * this.#ceilingToFloor;
    const down = floor * facingRectangles(width, depth, height - level);
    const up = floor * facingRectangles(width, depth, level);
    this.#join(CEILING, FLOOR, across, 0);
    this.#join(CEILING, UPPER_WALL, floor - down, 0.5);
    this.#join(CEILING, LOWER_WALL, down - across, 0.5);
    this.#join(FLOOR, LOWER_WALL, floor - up, 0.5);
    this.#join(FLOOR, UPPER_WALL, up - across, 0.5);
    this.#join(UPPER_WALL, UPPER_WALL, areas[UPPER_WALL] - 2 * (floor - down), 1);
    this.#join(LOWER_WALL, LOWER_WALL, areas[LOWER_WALL] - 2 * (floor - up), 1);
    this.#join(UPPER_WALL, LOWER_WALL, floor - down - up + across, 1);
  }

  /** The path runs from middle to middle, over the share `reach` of the room's width or of its depth. */
  #join(first: number, second: number, exchange: number, reach: number): void {
    const { width, depth } = this.#room.shape;
    const rise = (this.#heights[first] - this.#heights[second]) ** 2;
    const length = (Math.sqrt(rise + (reach * width) ** 2) + Math.sqrt(rise + (reach * depth) ** 2)) / 2;
    const share = shareAbove(this.#heights[first], this.#heights[second], this.#level);
    const there = first * SURFACES + second;
    const back = second * SURFACES + first;
    this.#exchanges[there] = this.#exchanges[back] = exchange;
    this.#throughUpper[there] = this.#throughUpper[back] = Math.exp(-this.#upperAbsorption * length * share);
    this.#throughLower[there] = this.#throughLower[back] = Math.exp(-this.#lowerAbsorption * length * (1 - share));
  }
}
