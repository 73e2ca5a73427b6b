// The gas of a scene as upright stretches, one or more in each column of cells.
import { type Block, type Box, boxOf, type Mesh, nearest, rowAt } from '@firemesh/readers';

/** m within which two coordinates are one. CHID.smv has five decimals. */
export const SAME_PLACE = 1e-4;
/** Marks of a cell, and of the face under it. */
const SOLID = 1;
const SHEET = 2;

/** The gas of one column of one mesh, from a solid or the mesh's bottom up to a solid or the mesh's top. */
export interface Gap {
  readonly mesh: number;
  readonly box: Box;
  /** Whether a solid of its own mesh closes it below, and above. */
  readonly isFloored: boolean;
  readonly isRoofed: boolean;
}

export const centreOf = (box: Box): [x: number, y: number] => [(box[0] + box[1]) / 2, (box[2] + box[3]) / 2];
export const areaOf = (box: Box): number => (box[1] - box[0]) * (box[3] - box[2]);

const holds = (box: Box, point: readonly number[]): boolean => point.every((at, axis) => at >= box[2 * axis] && at <= box[2 * axis + 1]);
const widthsOf = (along: readonly number[]): number[] => along.slice(1).map((line, cell) => line - along[cell]);

/** For each column of a mesh, x fastest, the marks of its cells from the bottom up, and one more for its top. */
function markSolids({ lines }: Mesh, blocks: readonly Block[]): Uint8Array {
  const [width, depth, height] = lines.map(({ length }) => length - 1);
  const marks = new Uint8Array(width * depth * (height + 1));
  for (const { box } of blocks) {
    const [left, right, front, back, bottom, top] = box.map((at, end) => nearest(lines[end >> 1], at));
    for (let j = front; j < back; j++) {
      for (let i = left; i < right; i++) {
        const start = (j * width + i) * (height + 1);
        if (bottom === top) marks[start + bottom] |= SHEET;
        else marks.fill(SOLID, start + bottom, start + top);
      }
    }
  }
  return marks;
}

function findGaps(mesh: Mesh, index: number, blocks: readonly Block[]): Gap[][] {
  const [xs, ys, zs] = mesh.lines;
  const marks = markSolids(mesh, blocks);
  return Array.from({ length: marks.length / zs.length }, (_, column) => {
    const i = column % (xs.length - 1);
    const j = Math.floor(column / (xs.length - 1));
    const own = marks.subarray(column * zs.length);
    const gaps: Gap[] = [];
    for (let bottom = 0, top = 1; top < zs.length; bottom = top++) {
      if (own[bottom] & SOLID) continue;
      while (top < zs.length - 1 && !own[top]) top++;
      const box = [xs[i], xs[i + 1], ys[j], ys[j + 1], zs[bottom], zs[top]];
      gaps.push({ mesh: index, box, isFloored: bottom > 0 || own[0] > 0, isRoofed: own[top] > 0 });
    }
    return gaps;
  });
}

export class Space {
  readonly meshes: readonly Mesh[];
  /** For each mesh: itself and those that it touches or overlaps, the finest first. */
  readonly neighbours: readonly (readonly number[])[];
  /** For each mesh: a step (m) that leads just into the next cell. */
  readonly nudges: readonly number[];
  readonly #boxes: readonly Box[];
  readonly #columns: readonly (readonly Gap[])[][];

  /** Only the blocks that `isSolid` picks are there. */
  constructor(meshes: readonly Mesh[], isSolid: (block: Block) => boolean) {
    const boxes = meshes.map(boxOf);
    const volumes = meshes.map(({ lines }) => lines.reduce((all, along) => (all * (along.at(-1)! - along[0])) / (along.length - 1), 1));
    const finestFirst = [...meshes.keys()].sort((a, b) => volumes[a] - volumes[b]);
    this.meshes = meshes;
    this.#boxes = boxes;
    this.nudges = meshes.map(({ lines }) => lines.flatMap(widthsOf).reduce((least, width) => Math.min(least, width)) / 10);
    this.neighbours = boxes.map((box, mesh) => {
      const reaches = (a: Box, b: Box): boolean => [0, 2, 4].every((end) => a[end] <= b[end + 1] + this.nudges[mesh]);
      return finestFirst.filter((other) => reaches(box, boxes[other]) && reaches(boxes[other], box));
    });
    this.#columns = meshes.map((mesh, index) => findGaps(mesh, index, mesh.blocks.filter(isSolid)));
  }

  get gaps(): Gap[] {
    return this.#columns.flat(2);
  }

  /** The finest mesh that holds a point, of a given one and its neighbours. */
  meshAt(near: number, point: readonly number[]): number | undefined {
    return this.neighbours[near].find((mesh) => holds(this.#boxes[mesh], point));
  }

  /** That over (x, y) which reaches up to a height, from a given gap and through any meshes; none if a solid is between. */
  reach(start: Gap, [x, y]: readonly number[], z: number): Gap | undefined {
    let gap: Gap | undefined = start;
    while (gap && z > gap.box[5] + SAME_PLACE) gap = this.#above(gap, x, y);
    return gap;
  }

  gapAt(near: number, [x, y, z]: readonly number[]): Gap | undefined {
    const mesh = this.meshAt(near, [x, y, z]);
    if (mesh === undefined) return undefined;
    const [xs, ys] = this.meshes[mesh].lines;
    const column = Math.min(rowAt(ys, y), ys.length - 2) * (xs.length - 1) + Math.min(rowAt(xs, x), xs.length - 2);
    return this.#columns[mesh][column].find(({ box }) => z >= box[4] && z <= box[5]);
  }

  /** The lowest gap of the gas under a given one. Its bottom is a solid, or the bottom of the domain. */
  footOf(gap: Gap): Gap {
    if (gap.isFloored) return gap;
    const below = this.gapAt(gap.mesh, [...centreOf(gap.box), gap.box[4] - this.nudges[gap.mesh]]);
    return !below || (below.isRoofed && below.box[5] < gap.box[4] + SAME_PLACE) ? gap : this.footOf(below);
  }

  /** The height of the first solid above a gap, or else of the domain's top. */
  ceilingOf(gap: Gap, [x, y] = centreOf(gap.box)): number {
    const above = this.#above(gap, x, y);
    return above ? this.ceilingOf(above, [x, y]) : gap.box[5];
  }

  /** Whether the bottom of a gap is that of the domain. */
  isOnBase({ mesh, box, isFloored }: Gap): boolean {
    return !isFloored && this.meshAt(mesh, [...centreOf(box), box[4] - this.nudges[mesh]]) === undefined;
  }

  #above({ mesh, box, isRoofed }: Gap, x: number, y: number): Gap | undefined {
    const above = isRoofed ? undefined : this.gapAt(mesh, [x, y, box[5] + this.nudges[mesh]]);
    return above?.isFloored && above.box[4] > box[5] - SAME_PLACE ? undefined : above;
  }
}
