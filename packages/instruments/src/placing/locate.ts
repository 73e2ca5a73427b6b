// From positions to cells, faces and walls, by FDS's rules. None of it depends on what is solid at the moment.
import type { Axis, Box, Orientation, Vector } from '@firemesh/case';
import {
  AXES,
  coordinateOf,
  type Domain,
  type GridBox,
  type GridMesh,
  positionOf,
  type Sign,
  SIGNS,
  vector,
  wholeOf,
  widthOf,
} from '@firemesh/grid';

/** A position this near to a grid line, in cells, is on it. */
export const ON_LINE = 1e-6;

export interface Cell {
  readonly mesh: GridMesh;
  readonly cell: Vector;
}

/** A face of a gas cell where a wall may be. `sign` points from the cell to the face. */
export interface WallPlace extends Cell {
  readonly axis: Axis;
  readonly sign: Sign;
}

/** A coordinate in cells from the mesh's lower face. */
export const inCells = (mesh: GridMesh, axis: Axis, coordinate: number): number => positionOf(mesh, axis, coordinate);

export const within = (value: number, lowest: number, highest: number): number => Math.min(Math.max(value, lowest), highest);

export const moved = (position: Vector, axis: Axis, distance: number): Vector =>
  vector((along) => position[along] + (along === axis ? distance : 0));

export const axisOf = (orientation: Orientation): Axis => (Math.abs(orientation) - 1) as Axis;

function holds(mesh: GridMesh, position: Vector): boolean {
  return AXES.every((axis) => {
    const place = inCells(mesh, axis, position[axis]);
    return place >= -2 * ON_LINE && place <= mesh.shape.cells[axis] + 2 * ON_LINE;
  });
}

/** A cell of one of the user's meshes, or the ghost below it, in the part that has it; if another mesh covers it, the nearest. */
export function inPart({ meshes, cutFrom }: Domain, { mesh: whole, cell }: Cell): Cell {
  if (!cutFrom) return { mesh: whole, cell };
  const [nearest] = cutFrom.parts[whole.index]
    .map((part) => {
      const mesh = meshes[part];
      const wanted = vector((axis) => cell[axis] - wholeOf(mesh).offset[axis]);
      const held = vector((axis) => within(wanted[axis], cell[axis] < 0 ? -1 : 0, mesh.shape.cells[axis] - 1));
      return { mesh, cell: held, miss: Math.hypot(...vector((axis) => held[axis] - wanted[axis])) };
    })
    .sort((a, b) => a.miss - b.miss);
  return { mesh: nearest.mesh, cell: nearest.cell };
}

/**
 * The cell that holds a point, in the first mesh that does; of two cells, the upper. With `faceAxis`, the cell whose upper face
 * along that axis is nearest, which may be the ghost below the mesh.
 */
export function cellHolding(domain: Domain, position: Vector, faceAxis?: Axis): Cell | undefined {
  const whole = (domain.cutFrom?.whole ?? domain).meshes.find((candidate) => holds(candidate, position));
  if (!whole) return undefined;
  // The cells at the ends of a tile may not be those of its mesh.
  const tiles = whole.tiles && domain.cutFrom?.parts[whole.index].map((part) => domain.meshes[part]);
  const mesh = tiles?.findLast((candidate) => holds(candidate, position)) ?? whole;
  const cell = vector((axis) => {
    const place = inCells(mesh, axis, position[axis]) + ON_LINE;
    const onFace = axis === faceAxis && mesh.shape.axes.includes(axis);
    return onFace ? Math.round(place) - 1 : within(Math.floor(place), 0, mesh.shape.cells[axis] - 1);
  });
  return mesh === whole ? inPart(domain, { mesh, cell }) : { mesh, cell };
}

/** Where a wall device looks, in order: behind its own cell, at the face of the solid that it is in, and one cell further back. */
export function wallCandidates(domain: Domain, position: Vector, orientation: Orientation): WallPlace[] {
  const axis = axisOf(orientation);
  const facing = Math.sign(orientation);
  const home = cellHolding(domain, position);
  if (!home || !home.mesh.shape.axes.includes(axis)) return [];
  const place = inCells(home.mesh, axis, position[axis]);
  return [0, 1, -1].flatMap((steps) => {
    const coordinate = coordinateOf(home.mesh, axis, place + facing * (steps + 1e-3));
    const found = cellHolding(domain, moved(position, axis, coordinate - position[axis]));
    return found ? [{ ...found, axis, sign: -facing as Sign }] : [];
  });
}

/** Cells from `lower` up to but without `upper`. */
export interface CellBox extends GridBox {
  readonly mesh: GridMesh;
}

const isEmpty = ({ lower, upper }: GridBox): boolean => AXES.some((axis) => lower[axis] >= upper[axis]);

/** The cells that an interval reaches into. One of no length that lies on a grid line takes the cell below it. */
function span(mesh: GridMesh, { lower, upper }: Box, axis: Axis): [number, number] {
  const cells = mesh.shape.cells[axis];
  const first = Math.floor(inCells(mesh, axis, lower[axis]) + ON_LINE);
  const end = Math.ceil(inCells(mesh, axis, upper[axis]) - ON_LINE);
  if (first < end) return [Math.max(first, 0), Math.min(end, cells)];
  return end < 0 || end > cells ? [0, 0] : [end - 1, end];
}

/** What is left of a box beside a hole. */
function without(box: GridBox, hole: GridBox): GridBox[] {
  const common = {
    lower: vector((axis) => Math.max(box.lower[axis], hole.lower[axis])),
    upper: vector((axis) => Math.min(box.upper[axis], hole.upper[axis])),
  };
  if (isEmpty(common)) return [box];
  return AXES.flatMap((axis) => {
    const [lower, upper] = (['lower', 'upper'] as const).map((end) => vector((along) => (along < axis ? common : box)[end][along]));
    return [
      { lower, upper: moved(upper, axis, common.lower[axis] - upper[axis]) },
      { lower: moved(lower, axis, common.upper[axis] - lower[axis]), upper },
    ];
  }).filter((part) => !isEmpty(part));
}

/** Another mesh, in the cells of this one. */
function seenFrom(mesh: GridMesh, other: GridMesh): GridBox {
  const [lower, upper] = [0, 1].map((end) =>
    vector((axis) => inCells(mesh, axis, coordinateOf(other, axis, end * other.shape.cells[axis]))),
  );
  return { lower: lower.map((line) => Math.floor(line + 0.01)), upper: upper.map((line) => Math.ceil(line - 0.01)) } as unknown as GridBox;
}

/**
 * The cells of a region, each once. A plane on a seam belongs to the mesh below it. On the domain's lower boundary it takes the
 * first cells, or for a quantity on the faces along `faceAxis`, the boundary's own faces.
 */
export function cellsOfRegion(domain: Domain, box: Box, faceAxis?: Axis): CellBox[] {
  return domain.meshes.flatMap((mesh) => {
    const spans = AXES.map((axis) => span(mesh, box, axis));
    let parts: GridBox[] = [{ lower: vector((axis) => spans[axis][0]), upper: vector((axis) => spans[axis][1]) }];
    if (isEmpty(parts[0])) return [];
    if (parts[0].lower.includes(-1)) {
      for (const contact of mesh.contacts) parts = parts.flatMap((part) => without(part, seenFrom(mesh, domain.meshes[contact.mesh])));
    }
    return parts.map(({ lower, upper }) => {
      const shift = (axis: Axis): number => Number(lower[axis] < 0 && !(axis === faceAxis && mesh.shape.axes.includes(axis)));
      return { mesh, lower: vector((axis) => lower[axis] + shift(axis)), upper: vector((axis) => upper[axis] + shift(axis)) };
    });
  });
}

/** In cells: a wall whose centre is this near to a region is in it. */
const REACH = 1e-3;

/** The cells whose face on one side has its centre in a box. Across a 2-D mesh the box need only touch. */
function cellsFacing(mesh: GridMesh, box: Box, axis: Axis, sign: Sign): GridBox {
  const { cells, axes } = mesh.shape;
  const offset = (along: Axis): number => 0.5 + (along === axis ? sign / 2 : 0);
  const reach = (along: Axis): number => REACH + (axes.includes(along) ? 0 : 0.5);
  return {
    lower: vector((along) => Math.max(Math.ceil(inCells(mesh, along, box.lower[along]) - offset(along) - reach(along)), 0)),
    upper: vector((along) => Math.min(Math.floor(inCells(mesh, along, box.upper[along]) - offset(along) + reach(along)) + 1, cells[along])),
  };
}

/** For each way that a wall of a region may face, the cells of a mesh that may have it. */
export function sidesInRegion(mesh: GridMesh, box: Box, orientation?: Orientation): (GridBox & Pick<WallPlace, 'axis' | 'sign'>)[] {
  return mesh.shape.axes
    .flatMap((axis) => SIGNS.map((sign) => ({ ...cellsFacing(mesh, box, axis, sign), axis, sign })))
    .filter((side) => !isEmpty(side) && (!orientation || orientation === -side.sign * (side.axis + 1)));
}

export interface Crossing extends Cell {
  /** m */
  readonly length: number;
}

/** The cells that a straight line runs through, in order. */
export function cellsAlong(domain: Domain, from: Vector, to: Vector): Crossing[] {
  const pointAt = (share: number): Vector => vector((axis) => from[axis] + share * (to[axis] - from[axis]));
  const cuts = [0, 1];
  for (const mesh of domain.meshes) {
    for (const axis of AXES.filter((along) => from[along] !== to[along])) {
      const [start, end] = [from, to].map((point) => inCells(mesh, axis, point[axis]));
      const last = Math.min(Math.max(start, end), mesh.shape.cells[axis]);
      for (let line = Math.max(Math.ceil(Math.min(start, end)), 0); line <= last; line++) {
        const share = (coordinateOf(mesh, axis, line) - from[axis]) / (to[axis] - from[axis]);
        if (holds(mesh, pointAt(share))) cuts.push(share);
      }
    }
  }
  const total = Math.hypot(...vector((axis) => to[axis] - from[axis]));
  return cuts
    .sort((a, b) => a - b)
    .slice(1)
    .flatMap((cut, index) => {
      const found = cut - cuts[index] > 1e-9 ? cellHolding(domain, pointAt((cut + cuts[index]) / 2)) : undefined;
      return found ? [{ ...found, length: total * (cut - cuts[index]) }] : [];
    });
}

/**
 * The column of cells of a layer device, from the floor up. As in FDS its end cells count in full, and a line between two columns
 * takes the lower one.
 */
export function columnOf(domain: Domain, { lower, upper }: Box): Crossing[] {
  let middle = vector((axis) => (lower[axis] + upper[axis]) / 2);
  for (const axis of [0, 1] as const) {
    const mesh = cellHolding(domain, middle)?.mesh;
    const below = mesh && moved(middle, axis, -10 * ON_LINE * mesh.shape.spacing[axis]);
    if (below && cellHolding(domain, below)) middle = below;
  }
  const [from, to] = [lower, upper].map((end) => vector((axis) => (axis === 2 ? end[2] : middle[axis])));
  return cellsAlong(domain, from, to)
    .filter(({ mesh, cell, length }) => length > ON_LINE * widthOf(mesh.shape, 2, cell[2]))
    .filter((crossing, index, all) => all[index - 1]?.mesh !== crossing.mesh || all[index - 1].cell[2] !== crossing.cell[2])
    .map((crossing) => ({ ...crossing, length: widthOf(crossing.mesh.shape, 2, crossing.cell[2]) }));
}
