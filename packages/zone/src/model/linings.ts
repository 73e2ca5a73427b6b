import type { Ambient, Partition } from '../scenario.ts';
import { CEILING, Face, FLOOR, LOWER_WALL, UPPER_WALL } from './face.ts';
import type { Room } from './room.ts';

const floorArea = ({ plan: { size } }: Room): number => size[0] * size[1];
const wallArea = ({ plan: { size } }: Room): number => 2 * (size[0] + size[1]) * size[2];
const upperPart = (room: Room): number => Math.min(Math.max(1 - room.interfaceHeight / room.shape.height, 1e-9), 1 - 1e-9);

/** A wall between two rooms, in four bands: each layer of one room backs on each layer of the other. */
export class SharedWall {
  readonly #rooms: readonly Room[];
  readonly #area: number;
  readonly #bands: Face[][];

  constructor(rooms: readonly Room[], area: number, ambient: Ambient) {
    this.#rooms = rooms;
    this.#area = area;
    const walls = [UPPER_WALL, LOWER_WALL];
    this.#bands = walls.flatMap((near) => walls.map((far) => Face.pair([near, far], rooms[0].plan.walls, ambient)));
    for (const band of this.#bands) band.forEach((face, side) => rooms[side].faces.push(face));
  }

  /** Shares the wall among its bands, for the layers as they now are. */
  divide(): void {
    const parts = this.#rooms.map(upperPart);
    const both = Math.min(parts[0], parts[1]);
    [both, parts[0] - both, parts[1] - both, 1 - Math.max(parts[0], parts[1])].forEach((band, index) => {
      this.#bands[index].forEach((face, side) => {
        const part = face.surface === UPPER_WALL ? parts[side] : 1 - parts[side];
        face.share = (band * this.#area) / (part * wallArea(this.#rooms[side]));
      });
    });
  }
}

/** Gives each room its faces: those that it shares, and for the rest of each lined surface one that backs on the outside. */
export function lineRooms(rooms: readonly Room[], partitions: readonly Partition[], ambient: Ambient): SharedWall[] {
  const exterior = new Map(rooms.map((room) => [room, [1, 1, 1, 1]]));
  const walls: SharedWall[] = [];
  for (const { kind, area, rooms: indices } of partitions) {
    const pair = indices.map((index) => rooms[index]);
    if (kind === 'wall') {
      walls.push(new SharedWall(pair, area, ambient));
      for (const room of pair) for (const wall of [UPPER_WALL, LOWER_WALL]) exterior.get(room)![wall] -= area / wallArea(room);
      continue;
    }
    Face.pair([FLOOR, CEILING], [...pair[0].plan.floor, ...pair[1].plan.ceiling.toReversed()], ambient).forEach((face, side) => {
      face.share = area / floorArea(pair[side]);
      exterior.get(pair[side])![face.surface] -= face.share;
      pair[side].faces.push(face);
    });
  }
  for (const [room, shares] of exterior) {
    [room.plan.ceiling, room.plan.walls, room.plan.walls, room.plan.floor].forEach((lining, surface) => {
      if (!lining.length || shares[surface] < 1e-9) return;
      room.faces.push(Object.assign(Face.exterior(surface, lining, ambient), { share: shares[surface] }));
    });
  }
  return walls;
}
