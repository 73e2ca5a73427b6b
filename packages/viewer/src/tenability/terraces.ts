// Tells floors and stairs from the tops of furniture and walls, by the shapes of the level surfaces that have gas above them.
import { areaOf, centreOf, type Gap, SAME_PLACE, type Space } from './space.ts';

/** m of gas that make a surface one to stand on. */
export const HEADROOM = 1.8;
/** m2 and m. A surface is a floor if it is so broad, or so large and no strip. Its breadth is twice its area over its open edge. */
const FLOOR = { breadth: 2.5, area: 8, stripBreadth: 0.7 };
/** m2 and m: the least of a smaller one that stands higher than people do, and so is no furniture. */
const GALLERY = { area: 0.5, breadth: 0.5 };
/** m: the highest step, unless the cells are higher, and the least climb of steps that lead to no second floor. */
const STAIRS = { rise: 0.65, climb: 1.2 };

/** Items that have been joined, each known by one of them. */
class Groups<Item> {
  readonly #parents = new Map<Item, Item>();

  headOf(item: Item): Item {
    let head = item;
    while (this.#parents.has(head)) head = this.#parents.get(head)!;
    for (let each = item, next; each !== head; each = next) {
      next = this.#parents.get(each)!;
      this.#parents.set(each, head);
    }
    return head;
  }

  join(a: Item, b: Item): void {
    const [first, second] = [a, b].map((item) => this.headOf(item));
    if (first !== second) this.#parents.set(second, first);
  }
}

/** Surfaces of one height that adjoin each other. */
interface Terrace {
  readonly level: number;
  area: number;
  /** m: the length of the edge from which it goes down, and the deepest drop there. */
  edge: number;
  drop: number;
  isOnBase: boolean;
  /** Those that are one step up or down. */
  readonly steps: Set<Terrace>;
}

/** The lowest gaps of the gas on the four sides of a gap, at a height; none where there is a solid. */
export function sidesOf(space: Space, gap: Gap, z: number): (Gap | undefined)[] {
  const { box } = gap;
  const centre = centreOf(box);
  const nudge = space.nudges[gap.mesh];
  const { mesh } = space.reach(gap, centre, z - nudge) ?? gap;
  return [0, 1, 2, 3].map((side) => {
    const beside = space.gapAt(mesh, [...centre.with(side >> 1, box[side] + (side & 1 ? nudge : -nudge)), z - nudge]);
    return beside && space.footOf(beside);
  });
}

function findTerraces(space: Space, stands: readonly Gap[], headroom: number): Map<Gap, Terrace> {
  const isStand = new Set(stands);
  const groups = new Groups<Gap>();
  const changes: { gap: Gap; side: number; other: Gap }[] = [];
  for (const gap of stands) {
    sidesOf(space, gap, gap.box[4] + headroom).forEach((other, side) => {
      if (other && Math.abs(other.box[4] - gap.box[4]) > SAME_PLACE) changes.push({ gap, side, other });
      else if (other && isStand.has(other)) groups.join(gap, other);
    });
  }
  const terraces = new Map<Gap, Terrace>();
  for (const gap of stands) {
    const head = groups.headOf(gap);
    const terrace = terraces.get(head) ?? { level: gap.box[4], area: 0, edge: 0, drop: 0, isOnBase: false, steps: new Set() };
    terrace.area += areaOf(gap.box);
    terrace.isOnBase ||= space.isOnBase(gap);
    terraces.set(head, terrace).set(gap, terrace);
  }
  for (const { gap, side, other } of changes) {
    const terrace = terraces.get(gap)!;
    const next = terraces.get(other);
    const drop = gap.box[4] - other.box[4];
    if (drop > 0) terrace.edge += side < 2 ? gap.box[3] - gap.box[2] : gap.box[1] - gap.box[0];
    terrace.drop = Math.max(terrace.drop, drop);
    const heights = space.meshes[gap.mesh].lines[2];
    const cell = (heights.at(-1)! - heights[0]) / (heights.length - 1);
    if (!next || Math.abs(drop) > Math.max(STAIRS.rise, cell + SAME_PLACE)) continue;
    terrace.steps.add(next);
    next.steps.add(terrace);
  }
  return terraces;
}

const breadthOf = ({ area, edge }: Terrace): number => (2 * area) / edge;

const isFloor = (terrace: Terrace): boolean =>
  terrace.isOnBase || breadthOf(terrace) >= FLOOR.breadth || (terrace.area >= FLOOR.area && breadthOf(terrace) >= FLOOR.stripBreadth);

const isGallery = (terrace: Terrace): boolean =>
  terrace.drop > HEADROOM - SAME_PLACE && terrace.area >= GALLERY.area && breadthOf(terrace) >= GALLERY.breadth;

/** The small terraces that follow each other in steps, and join two floors or climb higher than furniture does. */
function findStairs(terraces: ReadonlySet<Terrace>): Set<Terrace> {
  const seen = new Set<Terrace>();
  const stairs = new Set<Terrace>();
  for (const start of terraces) {
    if (isFloor(start) || seen.has(start)) continue;
    const flight = new Set([start]);
    const landings = new Set<number>();
    for (const { steps } of flight) {
      for (const next of steps) {
        if (isFloor(next)) landings.add(next.level);
        else flight.add(next);
      }
    }
    const levels = [...landings, ...[...flight].map(({ level }) => level)].sort((a, b) => a - b);
    const isStairs = landings.size > 1 || levels.at(-1)! - levels[0] > STAIRS.climb - SAME_PLACE;
    for (const terrace of flight) {
      seen.add(terrace);
      if (isStairs) stairs.add(terrace);
    }
  }
  return stairs;
}

/** Which of some gaps, each with room to stand in, people walk in. */
export function findWalkways(space: Space, stands: readonly Gap[], headroom: number): Map<Gap, 'floor' | 'stairs'> {
  const terraces = findTerraces(space, stands, headroom);
  const stairs = findStairs(new Set(terraces.values()));
  const walkways = new Map<Gap, 'floor' | 'stairs'>();
  for (const gap of stands) {
    const terrace = terraces.get(gap)!;
    if (stairs.has(terrace)) walkways.set(gap, 'stairs');
    else if (isFloor(terrace) || isGallery(terrace)) walkways.set(gap, 'floor');
  }
  return walkways;
}
