import { valueAt } from '../curves.ts';
import type { Compartment } from '../scenario.ts';

/** A room's volume by height. Between two given sections it is a frustum, whose side grows in proportion to the height. */
export class Shape {
  readonly volume: number;
  /** Of the box of the same volume and height, which stands for the room in heat transfer. */
  readonly width: number;
  readonly depth: number;
  readonly height: number;
  readonly #levels: number[];
  readonly #sides: number[];
  readonly #volumes = [0];

  constructor({ size: [width, depth, height], sections }: Compartment) {
    const sides = { times: sections?.times ?? [0], values: (sections?.values ?? [width * depth]).map(Math.sqrt) };
    this.#levels = [0, ...sides.times.filter((level) => level > 0 && level < height), height];
    this.#sides = this.#levels.map((level) => valueAt(sides, level));
    for (let part = 1; part < this.#levels.length; part++) this.#volumes.push(this.#volumeInto(part, this.#levels[part]));
    this.volume = this.#volumes.at(-1)!;
    const scale = sections ? Math.sqrt(this.volume / (width * depth * height)) : 1;
    this.width = scale * width;
    this.depth = scale * depth;
    this.height = height;
  }

  volumeBelow(level: number): number {
    const part = this.#levels.findIndex((top, index) => index > 0 && top >= level);
    return part < 0 ? this.volume : this.#volumeInto(part, level);
  }

  /** The level below which a volume lies. */
  levelOf(volume: number): number {
    let part = 1;
    while (part < this.#levels.length - 1 && this.#volumes[part] < volume) part++;
    const side = this.#sides[part - 1];
    const slope = this.#slope(part);
    const rest = volume - this.#volumes[part - 1];
    const top = slope === 0 ? side : Math.cbrt(side ** 3 + 3 * slope * rest);
    return this.#levels[part - 1] + (3 * rest) / (side * side + side * top + top * top);
  }

  #slope(part: number): number {
    return (this.#sides[part] - this.#sides[part - 1]) / (this.#levels[part] - this.#levels[part - 1]);
  }

  #volumeInto(part: number, level: number): number {
    const rise = level - this.#levels[part - 1];
    const side = this.#sides[part - 1];
    const top = side + this.#slope(part) * rise;
    return this.#volumes[part - 1] + (rise * (side * side + side * top + top * top)) / 3;
  }
}
