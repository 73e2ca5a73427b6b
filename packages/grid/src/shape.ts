import type { Axis, Vector } from '@firemesh/case';

export type { Axis, Vector };

/** Layers of ghost cells round a mesh. */
export const GHOSTS = 2;
/** A share of a cell below which two positions are the same. */
export const TOLERANCE = 1e-4;
export const AXES: readonly Axis[] = [0, 1, 2];

/** Along an axis: -1 towards its lower end, +1 towards its upper. */
export type Sign = -1 | 1;
export const SIGNS: readonly Sign[] = [-1, 1];

export type Lines = readonly (readonly number[] | undefined)[];

/**
 * The layout of every field on a mesh. Cells count from 0 and x runs fastest. A value on a face has the index of the cell below it,
 * so a mesh's faces count from -1. After the ghost cells come slots for the cells across seams where the cell size changes.
 */
export interface Shape {
  readonly cells: Vector;
  /**
   * The mean width of the cells (m). That of a given cell comes from `metrics.ts`, or in a kernel from the engine's `metrics.kernel.ts`.
   */
  readonly spacing: Vector;
  /** Along a stretched axis, and the radius of a cylindrical mesh: the coordinates (m) of the grid lines, those of the ghosts too. */
  readonly lines: Lines;
  /** Whether x is a radius and y an angle. */
  readonly cylindrical: boolean;
  /** The axes along which things vary. A 2-D mesh lacks y: it has no ghosts there, and its stride along y is 0. */
  readonly axes: readonly Axis[];
  readonly strides: Vector;
  /** The index of cell (0, 0, 0). */
  readonly origin: number;
  readonly firstSlot: number;
  /** Elements in a field. */
  readonly length: number;
  /** Equal for equal shapes: they share their kernels. */
  readonly key: string;
}

export const vector = (component: (axis: Axis) => number): Vector => [component(0), component(1), component(2)];
export const otherAxes = (axis: Axis): readonly [Axis, Axis] => (axis === 0 ? [1, 2] : axis === 1 ? [0, 2] : [0, 1]);

export type Grading = Pick<Shape, 'spacing' | 'lines' | 'cylindrical'>;

export function createShape(cells: Vector, { spacing, lines, cylindrical }: Grading, twoDimensional: boolean, slots: number): Shape {
  const row = cells[0] + 2 * GHOSTS;
  const plane = twoDimensional ? row : row * (cells[1] + 2 * GHOSTS);
  const strides: Vector = [1, twoDimensional ? 0 : row, plane];
  const firstSlot = plane * (cells[2] + 2 * GHOSTS);
  return {
    cells,
    spacing,
    lines,
    cylindrical,
    strides,
    firstSlot,
    axes: twoDimensional ? [0, 2] : AXES,
    origin: GHOSTS * (strides[0] + strides[1] + strides[2]),
    length: firstSlot + slots,
    key: [
      `${cells.join('x')}+${slots}`,
      ...spacing.map((width, axis) => (lines[axis] ? `~${width}` : width)),
      ...(cylindrical ? ['round'] : []),
    ].join(' '),
  };
}

export const indexOf = ({ origin, strides }: Shape, i: number, j: number, k: number): number =>
  origin + i + j * strides[1] + k * strides[2];

export function coordinatesOf({ strides }: Shape, index: number): Vector {
  const inPlane = index % strides[2];
  const row = strides[1] || strides[2];
  return [(inPlane % row) - GHOSTS, strides[1] ? Math.floor(inPlane / row) - GHOSTS : 0, Math.floor(index / strides[2]) - GHOSTS];
}

/** The product of the mean widths (m3): the volume of every cell of a uniform mesh, and the unit of the kernels' sums on any. */
export const meanVolume = ({ spacing }: Shape): number => spacing[0] * spacing[1] * spacing[2];

/**
 * On a cylindrical mesh, the shape with its angle counted in those of another. The pressure equation is written so, and then the
 * angle that the user happens to give changes no rounding in it.
 */
export const perSector = (shape: Shape, unit: Shape): Shape =>
  shape.cylindrical ? { ...shape, spacing: [shape.spacing[0], shape.spacing[1] / unit.spacing[1], shape.spacing[2]] } : shape;

/** Visits the cells from `lower` up to but without `upper`, in the order of memory. For set-up, not for a step. */
export function forEachCell(
  shape: Shape,
  lower: Vector,
  upper: Vector,
  visit: (index: number, i: number, j: number, k: number) => void,
): void {
  for (let k = lower[2]; k < upper[2]; k++) {
    for (let j = lower[1]; j < upper[1]; j++) {
      for (let i = lower[0], index = indexOf(shape, i, j, k); i < upper[0]; i++) visit(index++, i, j, k);
    }
  }
}

/** The bits of a cell's flags. Those by axis describe the cell's upper face. */
export const FLAG = {
  /** Gas of the same cell size lies on both sides, so the bulk kernels carry species and heat through. */
  conducts: [1, 2, 4],
  /** The face is no wall: it conducts, is an open boundary, or joins cells of different sizes. */
  flows: [8, 16, 32],
  /** Outside the domain, `gas` alone marks the image of a cell in a mirror or a frictionless wall, and `nearWall` alone any other ghost. */
  gas: 64,
  /** A gas cell with a solid wall on one of its faces. */
  nearWall: 128,
} as const;
