// The gas at a point, which may be in a plume or a ceiling jet (CFAST Technical Reference Guide, "The Fire Plume").
import {
  corridorSpeed,
  corridorTemperatureShare,
  fireLength,
  jetSpeed,
  jetTemperatureShare,
  jetThickness,
  plumeSpeed,
  plumeTemperatureRise,
  virtualOrigin,
} from '@firemesh/formulas';
import type { Burner } from '../model/burner.ts';
import type { Enclosure } from '../model/enclosure.ts';
import type { Layer } from '../model/layer.ts';
import type { Point } from '../scenario.ts';

/** m/s away from plumes and jets. */
const STILL_SPEED = 0.1;

export class LocalGas {
  temperature = 0;
  speed = 0;
  layer: Layer;
  readonly #enclosure: Enclosure;
  readonly #point: Point;

  constructor(enclosure: Enclosure, point: Point) {
    this.#enclosure = enclosure;
    this.#point = point;
    this.layer = enclosure.room.lower;
    this.update();
  }

  /** Of several fires, the one that makes the point hottest counts. */
  update(): void {
    const { room, burners } = this.#enclosure;
    const [x, y, z] = this.#point;
    this.layer = room.layerAt(room.floorElevation + z);
    this.temperature = this.layer.temperature;
    this.speed = STILL_SPEED;
    for (const burner of burners) {
      if (!(burner.convected > 0) || z < burner.base) continue;
      const dx = Math.abs(x - burner.fire.location[0]);
      const dy = Math.abs(y - burner.fire.location[1]);
      const radius = Math.sqrt(dx * dx + dy * dy);
      this.#feelPlume(burner, radius, z);
      this.#feelJet(burner, radius, room.plan.size[0] > room.plan.size[1] ? dx : dy);
    }
  }

  #feel(temperature: number, speed: number): void {
    this.temperature = Math.max(this.temperature, temperature);
    this.speed = Math.max(this.speed, speed);
  }

  /** The height above the virtual origin, which moves where the plume enters the upper layer. */
  #riseTo(burner: Burner, z: number): number {
    const { upper, lower, interfaceHeight } = this.#enclosure.room;
    const origin =
      burner.base + virtualOrigin(fireLength(burner.images * burner.release, lower), Math.sqrt(burner.images) * burner.diameter);
    if (z <= interfaceHeight || origin >= interfaceHeight) return z - origin;
    return z - interfaceHeight + (upper.temperature / lower.temperature) ** 0.6 * (interfaceHeight - origin);
  }

  #axisTemperature(burner: Burner, z: number, rise: number): number {
    const { room } = this.#enclosure;
    const around = room.layerAt(room.floorElevation + z);
    return room.lower.temperature + plumeTemperatureRise(burner.images * burner.convected, rise, around);
  }

  /** Both profiles across the plume are Gaussian. */
  #feelPlume(burner: Burner, radius: number, z: number): void {
    const { layer } = this;
    const rise = this.#riseTo(burner, z);
    const axis = this.#axisTemperature(burner, z, rise);
    const width = Math.max(0.14 * Math.sqrt(axis / layer.temperature) * rise, burner.diameter / 4);
    const spread = (radius / width) ** 2;
    if (spread > 20) return;
    const temperature = layer.temperature + (axis - layer.temperature) * Math.exp(-spread);
    this.#feel(temperature, plumeSpeed(burner.images * burner.convected, rise, layer) * Math.exp(-spread / 1.21));
  }

  #feelJet(burner: Burner, radius: number, along: number): void {
    const { plan, upper } = this.#enclosure.room;
    const ceiling = plan.size[2];
    const height = ceiling - burner.base;
    if (!(height > 0) || ceiling - this.#point[2] > jetThickness(radius, height)) return;
    const rise = this.#riseTo(burner, ceiling);
    const excess = Math.max(0, this.#axisTemperature(burner, ceiling, rise) - upper.temperature);
    const width = Math.min(plan.size[0], plan.size[1]);
    if (plan.hall && along > width / 2) {
      const left = excess * corridorTemperatureShare(along, height, width);
      return this.#feel(this.layer.temperature + left, corridorSpeed(left, height, width));
    }
    const speed = Math.min(
      jetSpeed(burner.images * burner.release, radius, height, upper),
      plumeSpeed(burner.images * burner.convected, rise, upper),
    );
    this.#feel(this.layer.temperature + excess * jetTemperatureShare(radius, height), speed);
  }
}
