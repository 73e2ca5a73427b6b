// A scenario's rooms and openings in whole cells.
import { type CeilingVent, OUTSIDE, type Scenario, type WallName, type WallVent } from '../scenario.ts';

/** The lower and upper grid line along each axis. */
export type Box = readonly (readonly [number, number])[];

export class Unconvertible extends Error {}

/** m of wall or slab that an opening may pass through. */
const THICKEST_WALL = 1;
/** The axis that each wall is normal to, and its side of the room. */
const WALLS: Readonly<Record<WallName, readonly [number, number]>> = { FRONT: [1, 0], RIGHT: [0, 1], REAR: [1, 1], LEFT: [0, 0] };

export const withSpan = (box: Box, axis: number, span: readonly [number, number]): Box =>
  box.map((own, each) => (each === axis ? span : own));
export const overlap = (a: Box, b: Box): boolean => a.every(([low, high], axis) => low < b[axis][1] && b[axis][0] < high);
export const sidesOf = (box: Box, axis: number): Box[] => box[axis].map((line) => withSpan(box, axis, [line, line]));

/** The way through a wall: `box` is as deep along `axis` as the gap between the rooms. */
export interface Passage {
  readonly box: Box;
  readonly axis: number;
}

export class Layout {
  readonly cellSize: number;
  readonly rooms: readonly Box[];
  /** Burners, grilles, and the cells on both sides of openings. */
  readonly #taken: Box[] = [];

  constructor({ rooms }: Scenario, cellSize: number) {
    this.cellSize = cellSize;
    this.rooms = rooms.map(({ origin, size }) => origin.map((at, axis) => [this.cells(at), this.cells(at + size[axis])] as const));
    this.rooms.forEach((box, room) => {
      const other = this.rooms.findIndex((each, index) => index < room && overlap(box, each));
      if (other >= 0) throw new Unconvertible(`'${rooms[room].id}' and '${rooms[other].id}' overlap; give each its ORIGIN`);
      if (box.some(([low, high]) => high - low < 2))
        throw new Unconvertible(`'${rooms[room].id}' is less than two cells across; give a smaller --cell-size`);
    });
  }

  cells(length: number): number {
    return Math.round(length / this.cellSize + 1e-6);
  }

  metres(box: Box): number[] {
    return box.flat().map((line) => line * this.cellSize);
  }

  wallPassage({ id, rooms, bottom, top, width, face = 'FRONT', offset }: WallVent): Passage {
    const own = this.rooms[rooms[0]];
    const heights = this.#within(own[2], own[2][0] + this.cells(bottom), this.cells(top - bottom));
    for (const [axis, side] of [WALLS[face], ...Object.values(WALLS)]) {
      const along = 1 - axis;
      const spans = this.#spansNear(own[along], own[along][0] + this.cells(offset), this.cells(width));
      const found = this.#firstPassage(
        spans.map((span) => withSpan(withSpan(own, 2, heights), along, span)),
        axis,
        side,
        rooms[1],
      );
      if (found) return found;
    }
    throw new Unconvertible(`no wall has a free place for the vent '${id}'; its rooms must lie side by side`);
  }

  ceilingPassage({ id, rooms: [above, below], area, offsets }: CeilingVent): Passage {
    const own = this.rooms[below === OUTSIDE ? above : below];
    const side = this.cells(Math.sqrt(area));
    const sizes = [side, Math.max(Math.round(area / this.cellSize ** 2 / side), 1)];
    const found = this.#firstPassage(
      this.#plotsNear(own, offsets, sizes),
      2,
      Number(below !== OUTSIDE),
      below === OUTSIDE ? OUTSIDE : above,
    );
    if (!found) throw new Unconvertible(`there is no free place for the vent '${id}'; its rooms must lie one on the other`);
    return found;
  }

  /** A plate one cell thick with its top at a height, as near a place as is free. */
  plate(room: number, place: readonly number[] | undefined, area: number, height: number): Box {
    const own = this.rooms[room];
    const layer = withSpan(own, 2, this.#within(own[2], own[2][0] + this.cells(height) - 1, 1));
    const side = Math.max(this.cells(Math.sqrt(area)), 1);
    const found = this.#plotsNear(layer, place, [side, side]).find((plot) =>
      this.#claim(withSpan(plot, 2, [plot[2][0] - 1, plot[2][1] + 1]), plot),
    );
    if (!found) throw new Unconvertible('a room has no free place for one of its fires or grilles');
    return found;
  }

  #claim(needed: Box, kept = needed): boolean {
    return !this.#taken.some((other) => overlap(other, needed)) && this.#taken.push(kept) > 0;
  }

  #within([low, high]: readonly [number, number], start: number, size: number): [number, number] {
    const first = Math.max(Math.min(start, high - size), low);
    return [first, Math.min(first + size, high)];
  }

  #spansNear(range: readonly [number, number], start: number, size: number): [number, number][] {
    const spans = Array.from({ length: Math.max(range[1] - range[0] - size, 0) + 1 }, (_, shift) =>
      this.#within(range, range[0] + shift, size),
    );
    return spans.sort((a, b) => Math.abs(a[0] - start) - Math.abs(b[0] - start));
  }

  /** `middle` counts from the room's corner, and is the room's own if it is not given. */
  #plotsNear(room: Box, middle: readonly number[] | undefined, sizes: readonly number[]): Box[] {
    const starts = sizes.map(
      (size, axis) => (middle ? room[axis][0] + middle[axis] / this.cellSize : (room[axis][0] + room[axis][1]) / 2) - size / 2,
    );
    const [alongX, alongY] = sizes.map((size, axis) => this.#spansNear(room[axis], starts[axis], size));
    const distance = (plot: Box): number => Math.hypot(plot[0][0] - starts[0], plot[1][0] - starts[1]);
    return alongX.flatMap((x) => alongY.map((y): Box => [x, y, room[2]])).sort((a, b) => distance(a) - distance(b));
  }

  #firstPassage(candidates: readonly Box[], axis: number, side: number, beyond: number): Passage | undefined {
    for (const candidate of candidates) {
      const near = candidate[axis][side];
      const other = this.rooms[beyond];
      const far = other ? other[axis][1 - side] : near;
      const gap = (far - near) * (side ? 1 : -1);
      const box = withSpan(candidate, axis, [Math.min(near, far), Math.max(near, far)]);
      const reach = withSpan(box, axis, [box[axis][0] - 1, box[axis][1] + 1]);
      const fits = !other || box.every(([low, high], each) => each === axis || (low >= other[each][0] && high <= other[each][1]));
      const isClear = this.rooms.filter((room) => overlap(room, reach)).length === (other ? 2 : 1);
      if (fits && isClear && gap >= 0 && gap * this.cellSize <= THICKEST_WALL && this.#claim(reach)) return { box, axis };
    }
    return undefined;
  }
}
