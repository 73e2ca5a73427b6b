// Where people's heads are: over every floor and stair of a scene, and on a plane that the user names.
import { type Block, type Box, isThere, type Scene } from '@firemesh/readers';
import { areaOf, centreOf, type Gap, SAME_PLACE, Space } from './space.ts';
import { findWalkways, HEADROOM, sidesOf } from './terraces.ts';

/** m above the floor, unless the user says otherwise. */
export const HEAD_HEIGHT = 1.8;
/** m: the heights above a floor at which a plane is taken to be that of the heads on it. */
const LIKELY_HEAD = { least: 0.5, most: 3 };
/** m of gas under which a surface is not worth naming as left out. */
const CRAWLWAY = 1;
/** With more levels than these, as on terrain, those that are less than the headroom apart share a map. */
const MOST_LEVELS = 16;

/** A head over one cell of the plan. */
export interface Spot {
  /** Of the gas there, from the solid below to that above. */
  readonly box: Box;
  /** The heights of the floor and of the head. */
  readonly level: number;
  readonly head: number;
  /** The mesh that holds the head, and those that touch it. */
  readonly mesh: number;
  readonly meshes: readonly number[];
}

export interface Place {
  readonly kind: 'floor' | 'stairs' | 'plane';
  /** The lowest and the highest of its surfaces, or the height of the plane. */
  readonly levels: readonly number[];
  readonly spots: readonly Spot[];
}

export interface Heights {
  /** The z of a plane to map, and the height of a head above its floor (m). */
  readonly plane?: number;
  readonly headHeight?: number;
}

export interface Survey {
  readonly places: readonly Place[];
  readonly headHeight: number;
  /** m2 of surfaces that are no floor, for they have too little gas above them or are mere ledges. */
  readonly leftOut: number;
}

export const isLasting = ({ changes }: Block): boolean => changes.every(([, isShown]) => isShown);

/** The spots over a gap. Where the head is in other meshes, they follow the lines of those. */
function spotsOver(space: Space, gap: Gap, level: number, wanted: number): Spot[] {
  const { box } = gap;
  const ceiling = space.ceilingOf(gap);
  const head = Math.min(wanted, ceiling);
  const top = space.reach(gap, centreOf(box), head) ?? gap;
  const others = top === gap ? [] : space.neighbours[top.mesh].map((mesh) => space.meshes[mesh].lines);
  const [xs, ys] = [0, 1].map((axis) => {
    const [first, last] = box.slice(2 * axis);
    const lines = others.flatMap((own) => (own[2][0] <= head && head <= own[2].at(-1)! ? own[axis] : []));
    const inner = lines.filter((line) => line > first + SAME_PLACE && line < last - SAME_PLACE);
    return [first, ...new Set(inner.sort((a, b) => a - b)), last];
  });
  const bottom = space.footOf(gap).box[4];
  return ys.slice(1).flatMap((back, j) =>
    xs.slice(1).flatMap((right, i) => {
      const own = [xs[i], right, ys[j], back, bottom, ceiling];
      const mesh = space.reach(gap, centreOf(own), head)?.mesh;
      return mesh === undefined ? [] : { box: own, level, head, mesh, meshes: space.neighbours[mesh] };
    }),
  );
}

/** Whether no finer mesh lies over a gap at a height. */
const isUppermost = (space: Space, { mesh, box }: Gap, z: number): boolean => space.meshAt(mesh, [...centreOf(box), z]) === mesh;

/** The gaps that stand on a solid, or on a closed part of the domain's bottom. */
function findSurfaces(space: Space): Gap[] {
  const openings = space.meshes.map(({ vents }) =>
    vents.filter(({ kind, box, changes }) => kind === 'open' && box[4] === box[5] && changes.length === 0),
  );
  const isOpen = ({ mesh, box, isFloored }: Gap): boolean => {
    const [x, y] = centreOf(box);
    return (
      !isFloored && openings[mesh].some(({ box: vent }) => vent[4] === box[4] && vent[0] < x && x < vent[1] && vent[2] < y && y < vent[3])
    );
  };
  return space.gaps.filter(
    (gap) => space.footOf(gap) === gap && isUppermost(space, gap, gap.box[4] + space.nudges[gap.mesh]) && !isOpen(gap),
  );
}

/** One state of the geometry, with the surfaces that people walk on. */
class Building {
  readonly space: Space;
  readonly walkways: ReadonlyMap<Gap, 'floor' | 'stairs'>;
  readonly #surfaces: readonly Gap[];

  constructor(space: Space, headroom: number) {
    this.space = space;
    this.#surfaces = findSurfaces(space);
    const stands = this.#surfaces.filter((gap) => this.#clearanceOf(gap) > headroom - SAME_PLACE);
    this.walkways = findWalkways(space, stands, headroom);
  }

  /** The heads of a floor pass over what stands on it, such as a table or a burner. */
  survey(headHeight: number): { floor: Spot[]; stairs: Spot[]; leftOut: number } {
    const { space, walkways } = this;
    const levels = new Map<Gap, number>();
    for (const [gap, kind] of walkways) if (kind === 'floor') levels.set(gap, gap.box[4]);
    for (const [gap, level] of levels) {
      for (const other of sidesOf(space, gap, Math.min(level + headHeight, space.ceilingOf(gap))))
        if (other && other.box[4] > level + SAME_PLACE && !levels.has(other) && !walkways.has(other)) levels.set(other, level);
    }
    const others = this.#surfaces.filter((gap) => !levels.has(gap) && !walkways.has(gap) && this.#clearanceOf(gap) > CRAWLWAY - SAME_PLACE);
    return {
      floor: [...levels].flatMap(([gap, level]) => spotsOver(space, gap, level, level + headHeight)),
      stairs: [...walkways].flatMap(([gap, kind]) => (kind === 'stairs' ? spotsOver(space, gap, gap.box[4], gap.box[4] + headHeight) : [])),
      leftOut: others.reduce((sum, { box }) => sum + areaOf(box), 0),
    };
  }

  /** All the gas on a plane. Where it lies on a seam, that of the mesh below. */
  cut(z: number): Spot[] {
    const { space } = this;
    return space.gaps.flatMap((gap) => {
      const [bottom, top] = gap.box.slice(4);
      const isWithin = z < top + SAME_PLACE && (z > bottom + SAME_PLACE || (z > bottom - SAME_PLACE && space.footOf(gap) === gap));
      const inside = Math.min(Math.max(z, bottom + space.nudges[gap.mesh]), top - space.nudges[gap.mesh]);
      return isWithin && isUppermost(space, gap, inside) ? spotsOver(space, gap, z, z) : [];
    });
  }

  #clearanceOf(gap: Gap): number {
    return this.space.ceilingOf(gap) - gap.box[4];
  }
}

/** The spots of several states of the geometry, each once. */
function merge(lists: readonly (readonly Spot[])[]): readonly Spot[] {
  return lists.length === 1 ? lists[0] : [...new Map(lists.flat().map((spot) => [`${spot.box.slice(0, 4)} ${spot.head}`, spot])).values()];
}

const levelsOf = (spots: readonly Spot[]): number[] => [...new Set(spots.map(({ level }) => level))].sort((a, b) => a - b);

/** A place for the spots from each of some rising heights up to the next. */
function divide(kind: Place['kind'], spots: readonly Spot[], starts: readonly number[]): Place[] {
  return starts.flatMap((start, band) => {
    const own = spots.filter(({ level }) => level >= start && !(level >= starts[band + 1]));
    const levels = levelsOf(own);
    return own.length ? { kind, levels: [levels[0], levels.at(-1)!], spots: own } : [];
  });
}

/** The lowest levels of the storeys. */
function storeysOf(floors: readonly Spot[]): number[] {
  const levels = levelsOf(floors);
  const least = levels.length > MOST_LEVELS ? HEADROOM - SAME_PLACE : SAME_PLACE;
  const starts: number[] = [];
  for (const level of levels) if (!(level - starts.at(-1)! < least)) starts.push(level);
  return starts;
}

/** How high a plane is above the highest floor that it may be meant for. */
function heightAboveFloor(plane: number, { walkways }: Building): number | undefined {
  const heights = [...walkways].flatMap(([{ box }, kind]) => (kind === 'floor' ? plane - box[4] : []));
  const height = heights.reduce((least, each) => (each >= LIKELY_HEAD.least ? Math.min(least, each) : least), Infinity);
  return height <= LIKELY_HEAD.most ? height : undefined;
}

/** Obstructions that come and go count both ways: people may walk on them, and where they were. */
export function findPlaces({ meshes, times: [start = 0] }: Scene, { plane, headHeight: given }: Heights): Survey {
  const isFixed = meshes.every(({ blocks }) => blocks.every(isLasting));
  const states = isFixed ? [isLasting] : [(block: Block) => isThere(block, start), isLasting];
  const buildings = states.map((isSolid) => new Building(new Space(meshes, isSolid), Math.min(given ?? HEADROOM, HEADROOM)));
  const headHeight = given ?? (plane === undefined ? undefined : heightAboveFloor(plane, buildings[0])) ?? HEAD_HEIGHT;
  const surveys = buildings.map((building) => building.survey(headHeight));
  const [floors, stairs] = (['floor', 'stairs'] as const).map((kind) => merge(surveys.map((survey) => survey[kind])));
  const storeys = storeysOf(floors);
  const isOnPlane = ({ level }: Spot): boolean => Math.abs(level + headHeight - plane!) < SAME_PLACE;
  const offPlane = floors.filter((spot) => !isOnPlane(spot));
  const walked = [...divide('floor', offPlane, storeys), ...divide('stairs', stairs, [-Infinity, ...storeys])];
  walked.sort((a, b) => a.levels[0] - b.levels[0]);
  if (plane === undefined) return { places: walked, headHeight, leftOut: surveys[0].leftOut };

  // The plane takes the place of its own floor, and has the heads there that duck under a lintel.
  const ducked = floors.filter((spot) => isOnPlane(spot) && spot.head < plane - SAME_PLACE);
  const spots = [...merge(buildings.map((building) => building.cut(plane))), ...ducked];
  return { places: [{ kind: 'plane', levels: [plane, plane], spots }, ...walked], headHeight, leftOut: surveys[0].leftOut };
}
