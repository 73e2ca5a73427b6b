// Finds room on the grid for vents, solids and devices, so that features do not bury one another.
import type { Dice } from './dice.ts';
import { AXES, boxOf, type Grid, LETTERS, type Span } from './grid.ts';

/** Thrown where the grid has no room left, or is of the wrong kind. The feature is then left out. */
export class NoRoom extends Error {}

/** A rectangle of wall. */
export interface Patch {
  readonly XB: readonly number[];
  /** The way that it faces. */
  readonly IOR: number;
  /** A point on it, away from all grid lines. */
  readonly XYZ: readonly number[];
  /** m2. */
  readonly area: number;
  /** A box that holds the centres of its faces. */
  readonly around: readonly number[];
}

export interface Solid {
  readonly XB: readonly number[];
  readonly span: Span;
}

export const FLOOR = [3];
export const CEILING = [-3];
export const WALLS = [1, -1, 2, -2];
export const ANY_SIDE = [...FLOOR, ...CEILING, ...WALLS];

const ATTEMPTS = 40;

export const axisOf = (orientation: number): number => Math.abs(orientation) - 1;

/** The DB of the side of the domain that faces this way. */
export const sideName = (orientation: number): string => `${LETTERS[axisOf(orientation)]}${orientation > 0 ? 'MIN' : 'MAX'}`;

const overlap = (a: Span, b: Span): boolean => AXES.every((axis) => a.lower[axis] < b.upper[axis] && b.lower[axis] < a.upper[axis]);

/** What has been given out. All features of an input share one. */
export interface Taken {
  /** Cells that must stay gas. */
  readonly gas: Span[];
  /** Cells that hold a solid, or touch a sheet. */
  readonly solid: Span[];
  /** The cells before each patch of the domain's sides. */
  readonly patches: { readonly orientation: number; readonly span: Span }[];
}

export class Places {
  readonly counts: readonly number[];
  /** The axes that have more than one cell. */
  readonly axes: readonly number[];
  private readonly grid: Grid;
  private readonly taken: Taken;
  private readonly dice: Dice;

  constructor(grid: Grid, taken: Taken, dice: Dice) {
    this.grid = grid;
    this.taken = taken;
    this.dice = dice;
    this.counts = grid.lines.map((lines) => lines.length - 1);
    this.axes = AXES.filter((axis) => this.counts[axis] > 1);
  }

  get whole(): Span {
    return { lower: [0, 0, 0], upper: this.counts };
  }

  get domain(): number[] {
    return this.box(this.whole);
  }

  /** m, by axis. */
  get extents(): number[] {
    return this.grid.lines.map((lines) => lines.at(-1)! - lines[0]);
  }

  /** m3. */
  get volume(): number {
    return this.extents.reduce((product, extent) => product * extent);
  }

  box(span: Span): number[] {
    return boxOf(this.grid.lines, span);
  }

  /** Those of the orientations whose sides can hold a vent. */
  usable(orientations: readonly number[]): number[] {
    return orientations.filter((way) => this.axes.includes(axisOf(way)) && !(this.grid.cylindrical && way === 1));
  }

  /** Takes a whole side of the domain, and returns its DB. */
  side(orientation: number): string {
    this.taken.patches.push({ orientation, span: this.layerAt(this.whole, orientation) });
    return sideName(orientation);
  }

  /** A patch of one of the sides that face these ways. The cells before it stay gas. */
  patch(orientations: readonly number[] = ANY_SIDE, widest = 3, narrowest = 1): Patch {
    return this.attempt(() => {
      const orientation = this.dice.pick(this.usable(orientations));
      const span = this.layerAt(this.span(narrowest, widest), orientation);
      const covered = this.taken.patches.some((other) => other.orientation === orientation && overlap(other.span, span));
      if (covered || this.meets(span, this.taken.solid)) return undefined;
      this.taken.patches.push({ orientation, span });
      this.taken.gas.push(span);
      return this.patchBehind(span, orientation, this.roughBox(span));
    });
  }

  /** A block with gas on all sides, or on all but the one on which it stands. */
  block(widest = 2): Solid {
    return this.attempt(() => {
      const free = this.span(1, widest, 1);
      const span = this.dice.chance(0.4)
        ? { lower: free.lower.with(2, 0), upper: free.upper.with(2, free.upper[2] - free.lower[2]) }
        : free;
      if (!this.takeSolid(span)) return undefined;
      return { span, XB: this.roughBox(span) };
    });
  }

  /** A block anywhere, and so often against a side of the domain. */
  blockAtWall(): Solid {
    return this.attempt(() => {
      const span = this.span(1, 3);
      const meetsVent = this.taken.patches.some((patch) => overlap(patch.span, span));
      return !meetsVent && this.takeSolid(span) ? { span, XB: this.roughBox(span) } : undefined;
    });
  }

  /** A plate across this axis, too thin to fill a cell. With `wholly` it reaches from side to side. */
  sheet(axis: number, wholly = false): Solid {
    return this.attempt(() => {
      const line = this.dice.integer(2, this.counts[axis] - 2);
      const across = wholly ? this.whole : this.span(2, 3);
      const span = { lower: across.lower.with(axis, line), upper: across.upper.with(axis, line) };
      const beside = { lower: span.lower.with(axis, line - 1), upper: span.upper.with(axis, line + 1) };
      if (!this.takeSolid(beside)) return undefined;
      const XB = this.roughBox(span);
      XB[2 * axis + 1] = XB[2 * axis] + this.dice.pick([0, 0.02 * this.cellAt(axis, line)]);
      return { span, XB };
    });
  }

  /** The face of a solid that looks this way. The cells before it stay gas. */
  face({ span, XB }: Solid, orientation: number): Patch {
    const axis = axisOf(orientation);
    const first = orientation > 0 ? span.upper[axis] : span.lower[axis] - 1;
    if (first < 0 || first >= this.counts[axis]) throw new NoRoom();
    const before = { lower: span.lower.with(axis, first), upper: span.upper.with(axis, first + 1) };
    const plane = XB[2 * axis + (orientation > 0 ? 1 : 0)];
    this.taken.gas.push(before);
    const patch = this.patchBehind(before, orientation, XB);
    return { ...patch, XB: patch.XB.with(2 * axis, plane).with(2 * axis + 1, plane) };
  }

  /** Cells that stay gas. */
  cells(narrowest = 1, widest = 3, margin = 0): Span {
    return this.attempt(() => {
      const span = this.span(narrowest, widest, margin);
      if (this.meets(span, this.taken.solid)) return undefined;
      this.taken.gas.push(span);
      return span;
    });
  }

  /** A point in the gas, on no grid line of any mesh. */
  point(margin = 0): number[] {
    return this.pointIn(this.cells(1, 1, margin));
  }

  pointIn({ lower, upper }: Span): number[] {
    return AXES.map((axis) => {
      const cell = this.dice.integer(lower[axis], upper[axis] - 1);
      const lines = this.grid.lines[axis];
      return Number((lines[cell] + this.dice.pick([0.3, 0.4, 0.6, 0.7]) * (lines[cell + 1] - lines[cell])).toFixed(5));
    });
  }

  /** The box, with its inner sides often a little off the grid lines, but never so far that they could snap to others. */
  roughBox(span: Span): number[] {
    const reach = this.dice.chance(0.5) ? 0 : this.grid.refined ? 0.2 : 0.4;
    return this.box(span).map((position, entry) => {
      const axis = entry >> 1;
      const line = (entry % 2 ? span.upper : span.lower)[axis];
      if (!reach || line === 0 || line === this.counts[axis]) return position;
      return Number((position + reach * this.dice.between(-1, 1) * this.cellAt(axis, line)).toFixed(4));
    });
  }

  /** m: the narrower of the cells at a grid line. */
  private cellAt(axis: number, line: number): number {
    const lines = this.grid.lines[axis];
    return Math.min(lines[line] - (lines[line - 1] ?? -Infinity), (lines[line + 1] ?? Infinity) - lines[line]);
  }

  private span(narrowest: number, widest: number, margin = 0): Span {
    const ranges = this.counts.map((count) => {
      if (count === 1) return [0, 1];
      const width = Math.min(this.dice.integer(narrowest, widest), count - 2 * margin);
      const first = this.dice.integer(margin, count - margin - width);
      return [first, first + width];
    });
    return { lower: ranges.map(([first]) => first), upper: ranges.map(([, last]) => last) };
  }

  private layerAt({ lower, upper }: Span, orientation: number): Span {
    const axis = axisOf(orientation);
    const first = orientation > 0 ? 0 : this.counts[axis] - 1;
    return { lower: lower.with(axis, first), upper: upper.with(axis, first + 1) };
  }

  /** The wall at the back of a layer of cells, as wide as `outline`. */
  private patchBehind(layer: Span, IOR: number, outline: readonly number[]): Patch {
    const axis = axisOf(IOR);
    const line = (IOR > 0 ? layer.lower : layer.upper)[axis];
    const plane = this.grid.lines[axis][line];
    const XB = outline.with(2 * axis, plane).with(2 * axis + 1, plane);
    const area = AXES.reduce<number>((product, other) => (other === axis ? product : product * (XB[2 * other + 1] - XB[2 * other])), 1);
    const depth = 0.1 * this.cellAt(axis, line);
    // FDS drops a device whose centre is outside the meshes, so the box reaches further into the gas than into the wall.
    const [below, above] = IOR > 0 ? [depth / 2, depth] : [depth, depth / 2];
    const around = this.box(layer)
      .with(2 * axis, plane - below)
      .with(2 * axis + 1, plane + above);
    return { XB, IOR, XYZ: this.pointIn(layer).with(axis, plane), area, around };
  }

  private meets(span: Span, others: readonly Span[]): boolean {
    return others.some((other) => overlap(other, span));
  }

  private takeSolid(span: Span): boolean {
    if (this.meets(span, this.taken.gas) || this.meets(span, this.taken.solid)) return false;
    this.taken.solid.push(span);
    return true;
  }

  private attempt<T>(find: () => T | undefined): T {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const found = find();
      if (found) return found;
    }
    throw new NoRoom();
  }
}
