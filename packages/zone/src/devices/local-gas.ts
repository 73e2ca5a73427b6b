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
      const upwards = this.#feelPlume(burner, radius, z);
      const outwards = this.#feelJet(burner, radius, room.plan.size[0] > room.plan.size[1] ? dx : dy);
      this.speed = Math.max(this.speed, Math.hypot(upwards, outwards));
    }
  }

  #feel(temperature: number): void {
    this.temperature = Math.max(this.temperature, temperature);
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

  /** Returns its speed. Both profiles are Gaussian, and are reckoned from the lower layer, so that they have no jump at the interface. */
  #feelPlume(burner: Burner, radius: number, z: number): number {
    const cool = this.#enclosure.room.lower.temperature;
    const rise = this.#riseTo(burner, z);
    const axis = this.#axisTemperature(burner, z, rise);
    const width = Math.max(0.14 * Math.sqrt(axis / cool) * rise, burner.diameter / 4);
    const spread = (radius / width) ** 2;
    if (spread > 20) return 0;
    this.#feel(cool + (axis - cool) * Math.exp(-spread));
    return plumeSpeed(burner.images * burner.convected, rise, this.layer) * Math.exp(-spread / 1.21);
  }

  /** Returns its speed, which on the axis is none. Along a corridor the open jet holds until it has fallen to the confined one. */
  #feelJet(burner: Burner, radius: number, along: number): number {
    const { plan, upper } = this.#enclosure.room;
    const ceiling = plan.size[2];
    const height = ceiling - burner.base;
    if (!(height > 0) || ceiling - this.#point[2] > jetThickness(radius, height)) return 0;
    const excess = Math.max(0, this.#axisTemperature(burner, ceiling, this.#riseTo(burner, ceiling)) - upper.temperature);
    const width = Math.min(plan.size[0], plan.size[1]);
    const confined = plan.hall && along > width / 2 ? corridorTemperatureShare(along, height, width) : 0;
    const left = excess * Math.max(jetTemperatureShare(radius, height), confined);
    this.#feel(this.layer.temperature + left);
    const open = radius > 0 ? jetSpeed(burner.images * burner.release, radius, height, upper) : 0;
    return confined ? Math.max(open, corridorSpeed(left, height, width)) : open;
  }
}
