// Chooses where to cut the user's meshes.
import type { Axis, Case, Vector } from '@firemesh/case';
import { sharedSide } from './contacts.ts';
import { cutCase, type Layout, type MeshPart, uncutLayout } from './cutting.ts';
import { createDomain, type GridMesh } from './domain.ts';
import { AXES, vector } from './shape.ts';

/** Cells. A thinner part would be mostly ghosts, and FDS's own pressure solver wants no fewer. */
export const THINNEST_PART = 4;
/** A number of slabs that divides the count gives a regular grid of parts, which is worth being this far from cubes. */
const REGULARITY = 1.6;

export type Weigh = (part: MeshPart) => number;

/** The grid lines along an axis that pass through no cell of a coarser neighbour, nor through the ring of cells round it. */
function allowedLines({ shape, contacts }: GridMesh, axis: Axis): number[] {
  const { cells } = shape;
  const coarser = contacts.filter(
    (contact) => contact.nested && contact.ratio[axis] < 0.99 && !shape.lines[axis] && sharedSide(contact, cells) !== undefined,
  );
  return Array.from({ length: cells[axis] - 1 }, (_, line) => line + 1).filter((line) =>
    coarser.every(({ lower, upper, ratio }) => {
      const [place, end] = [line, upper[axis]].map((each) => (each - lower[axis]) * ratio[axis]);
      return place <= -1 || place >= end + 1 || Math.abs(place - Math.round(place)) < 0.25 * ratio[axis];
    }),
  );
}

/** Where one mesh may be cut along one axis. */
class Ruler {
  readonly cells: number;
  private readonly lines: readonly number[];
  /** The highest line that leaves room for 1, 2, ... slabs above it, and for one below. */
  private readonly highest: number[] = [];

  constructor(mesh: GridMesh, axis: Axis) {
    this.cells = mesh.shape.cells[axis];
    this.lines = allowedLines(mesh, axis);
    for (const line of this.lines.toReversed()) {
      if (line >= THINNEST_PART && line <= (this.highest.at(-1) ?? this.cells) - THINNEST_PART) this.highest.push(line);
    }
  }

  get mostSlabs(): number {
    return this.highest.length + 1;
  }

  /** Lines from 0 to the end, such that each slab has about its share. `below` gives the weight under a line. */
  divide(shares: readonly number[], below: (line: number) => number): number[] {
    const unit = below(this.cells) / shares.reduce((total, share) => total + share);
    const cuts = [0];
    let target = 0;
    let next = 0;
    for (let slab = 1; slab < shares.length; slab++) {
      target += unit * shares[slab - 1];
      const miss = (position: number): number => Math.abs(below(this.lines[position]) - target);
      while (this.lines[next] < cuts[slab - 1] + THINNEST_PART) next++;
      while (this.lines[next + 1] <= this.highest[shares.length - 1 - slab] && miss(next + 1) < miss(next) - 1e-9 * unit) next++;
      cuts.push(this.lines[next]);
    }
    return [...cuts, this.cells];
  }
}

const roomIn = (rulers: readonly Ruler[], axes: readonly Axis[]): number =>
  axes.reduce((room: number, axis) => room * rulers[axis].mostSlabs, 1);

/** How many slabs to make along the first of the axes, so that `count` parts come out near to cubes. */
function countSlabs(rulers: readonly Ruler[], [axis, ...rest]: readonly Axis[], count: number): number {
  const cells = rest.reduce((product: number, along) => product * rulers[along].cells, rulers[axis].cells);
  const edge = (cells / count) ** (1 / (rest.length + 1));
  const least = Math.ceil(count / roomIn(rulers, rest));
  const most = Math.min(count, rulers[axis].mostSlabs);
  const ideal = Math.min(Math.max(rulers[axis].cells / edge, least), most);
  const miss = (slabs: number): number => Math.max(slabs / ideal, ideal / slabs) * (count % slabs ? REGULARITY : 1);
  let best = least;
  for (let slabs = least + 1; slabs <= most; slabs++) if (miss(slabs) < miss(best)) best = slabs;
  return best;
}

function carve(rulers: readonly Ruler[], part: MeshPart, axes: readonly Axis[], count: number, weigh: Weigh): MeshPart[] {
  if (count === 1) return [part];
  const [axis, ...rest] = axes;
  const slabs = countSlabs(rulers, axes, count);
  const shares = Array.from({ length: slabs }, (_, slab) => Math.floor((count + slab) / slabs));
  const at = (corner: Vector, line: number): Vector => vector((along) => (along === axis ? line : corner[along]));
  const lines = rulers[axis].divide(shares, (line) => weigh({ ...part, upper: at(part.upper, line) }));
  return shares.flatMap((share, slab) =>
    carve(rulers, { ...part, lower: at(part.lower, lines[slab]), upper: at(part.upper, lines[slab + 1]) }, rest, share, weigh),
  );
}

/** Cuts the user's meshes into slabs, those into bars, and those into blocks. */
export class Splitter {
  /** The most parts that the meshes can give. */
  readonly room: number;
  private readonly wholes: Layout;
  private readonly rulers: readonly (readonly Ruler[])[];

  constructor(model: Case) {
    this.wholes = uncutLayout(model);
    const { meshes } = createDomain(cutCase(model, this.wholes));
    this.rulers = meshes.map((mesh) => AXES.map((axis) => new Ruler(mesh, axis)));
    this.room = this.rulers.reduce((total, rulers) => total + roomIn(rulers, AXES), 0);
  }

  /** `count` parts in all, or as many as there is room for, cut across the given axes wherever those suffice. */
  split(count: number, axes: readonly Axis[], weigh: Weigh): Layout {
    return this.apportion(count, weigh).flatMap((parts, mesh) => {
      const rulers = this.rulers[mesh];
      const order = (roomIn(rulers, axes) >= parts ? axes : AXES).toSorted((a, b) => rulers[a].cells - rulers[b].cells);
      // Rulers count from the corner of a tile, and parts from that of its mesh.
      const whole = this.wholes[mesh];
      const moved = (part: MeshPart, sign: number): MeshPart => {
        const [lower, upper] = [part.lower, part.upper].map((corner) => vector((axis) => corner[axis] + sign * whole.lower[axis]));
        return { ...part, lower, upper };
      };
      return carve(rulers, moved(whole, -1), order, parts, (part) => weigh(moved(part, 1))).map((part) => moved(part, 1));
    });
  }

  /** Each further part goes to the mesh whose parts are heaviest, which makes the heaviest of all as light as can be. */
  private apportion(count: number, weigh: Weigh): number[] {
    const weights = this.wholes.map(weigh);
    const rooms = this.rulers.map((rulers) => roomIn(rulers, AXES));
    const parts = weights.map(() => 1);
    for (let given = parts.length; given < Math.min(count, this.room); given++) {
      const need = (mesh: number): number => (parts[mesh] < rooms[mesh] ? weights[mesh] / parts[mesh] : -1);
      parts[parts.reduce((neediest, _, mesh) => (need(mesh) > need(neediest) ? mesh : neediest), 0)]++;
    }
    return parts;
  }
}
