import type { Enclosure } from '../model/enclosure.ts';
import { blackBody } from '../model/exposure.ts';
import { CEILING, FLOOR, LOWER_WALL, UPPER_WALL } from '../model/face.ts';
import { shareAbove } from '../model/radiation.ts';
import type { Point } from '../scenario.ts';

const RAYS = 89;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** m2. Near a fire the point source's 4 pi R^2 is held at this, so that the flux stays finite. */
const SMALLEST_SPHERE = 2;

/** The radiating gas and surfaces of a room. */
export interface Scene {
  level: number;
  upperEmission: number;
  lowerEmission: number;
  upperAbsorption: number;
  lowerAbsorption: number;
  /** W/m2 that leave each surface. */
  leaving: ArrayLike<number>;
  /** W from each fire, in place of what it radiates. */
  firePower: number | undefined;
}

export function sceneOf({ room: { interfaceHeight, upper, lower }, radiation }: Enclosure): Scene {
  return {
    level: interfaceHeight,
    upperEmission: blackBody(upper.temperature),
    lowerEmission: blackBody(lower.temperature),
    upperAbsorption: upper.absorption,
    lowerAbsorption: lower.absorption,
    leaving: radiation.leaving,
    firePower: undefined,
  };
}

const cross = (a: Point, b: Point): Point => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** Directions on a spiral over the hemisphere, spaced so that each carries the same share of the flux on a plane. */
function directionsAbout(normal: Point): number[][] {
  const across = cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]);
  const first = across;
  const second = cross(normal, across);
  const length = Math.hypot(...across);
  return Array.from({ length: RAYS }, (_, ray) => {
    const sine = Math.sqrt((ray + 0.5) / RAYS);
    const [a, b] = [Math.cos(ray * GOLDEN_ANGLE), Math.sin(ray * GOLDEN_ANGLE)].map((part) => (part * sine) / length);
    return normal.map((part, axis) => part * Math.sqrt(1 - sine * sine) + a * first[axis] + b * second[axis]);
  });
}

/** The radiation that falls on one side of a target, summed over rays to the room's surfaces. */
export class View {
  /** W/m2 */
  fromFires = 0;
  fromGas = 0;
  fromSurfaces = 0;
  readonly #enclosure: Enclosure;
  readonly #point: Point;
  readonly #normal: Point;
  /** By ray: its length, the height at which it ends, and the surface there, with either wall as UPPER_WALL. */
  readonly #lengths = new Float64Array(RAYS);
  readonly #ends = new Float64Array(RAYS);
  readonly #surfaces = new Uint8Array(RAYS);

  constructor(enclosure: Enclosure, point: Point, normal: Point) {
    const { size } = enclosure.room.plan;
    this.#enclosure = enclosure;
    this.#point = point;
    this.#normal = normal;
    directionsAbout(normal).forEach((direction, ray) => {
      const reaches = direction.map((part, axis) => (part === 0 ? Infinity : ((part > 0 ? size[axis] : 0) - point[axis]) / part));
      const length = Math.min(...reaches);
      this.#lengths[ray] = length;
      this.#ends[ray] = point[2] + length * direction[2];
      this.#surfaces[ray] = length < reaches[2] ? UPPER_WALL : direction[2] > 0 ? CEILING : FLOOR;
    });
  }

  get incident(): number {
    return this.fromFires + this.fromGas + this.fromSurfaces;
  }

  update(scene: Scene): void {
    const { level, leaving } = scene;
    const z = this.#point[2];
    const above = z >= level;
    const nearAbsorption = above ? scene.upperAbsorption : scene.lowerAbsorption;
    const farAbsorption = above ? scene.lowerAbsorption : scene.upperAbsorption;
    let nearGas = 0;
    let farGas = 0;
    let surfaces = 0;
    for (let ray = 0; ray < RAYS; ray++) {
      const end = this.#ends[ray];
      const length = this.#lengths[ray];
      const crosses = end >= level !== above;
      const nearLength = crosses ? (length * (level - z)) / (end - z) : length;
      const near = Math.exp(-nearAbsorption * nearLength);
      const both = crosses ? near * Math.exp(-farAbsorption * (length - nearLength)) : near;
      nearGas += 1 - near;
      farGas += near - both;
      surfaces += both * leaving[this.#surfaces[ray] === UPPER_WALL && end < level ? LOWER_WALL : this.#surfaces[ray]];
    }
    this.fromGas = ((above ? nearGas : farGas) * scene.upperEmission + (above ? farGas : nearGas) * scene.lowerEmission) / RAYS;
    this.fromSurfaces = surfaces / RAYS;
    this.fromFires = this.#shineFromFires(scene);
  }

  #shineFromFires({ level, upperAbsorption, lowerAbsorption, firePower }: Scene): number {
    const [x, y, z] = this.#point;
    const normal = this.#normal;
    let sum = 0;
    for (const { fire, sourceHeight, radiated } of this.#enclosure.burners) {
      const dx = fire.location[0] - x;
      const dy = fire.location[1] - y;
      const dz = sourceHeight - z;
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      const cosine = distance > 0 ? (dx * normal[0] + dy * normal[1] + dz * normal[2]) / distance : 1;
      if (cosine <= 0) continue;
      const share = shareAbove(z, sourceHeight, level);
      const transmitted = Math.exp(-distance * (share * upperAbsorption + (1 - share) * lowerAbsorption));
      sum += ((firePower ?? radiated) * cosine * transmitted) / Math.max(4 * Math.PI * distance * distance, SMALLEST_SPHERE);
    }
    return sum;
  }
}
