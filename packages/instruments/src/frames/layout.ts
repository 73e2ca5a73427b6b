// Where slices and boundary patches lie on the grid. It follows from the Case alone, and stays the same for the whole run.
import type { Axis, Case, Orientation, Slice, Vector } from '@firemesh/case';
import { AXES, clipToPart, contactAt, createDomain, forEachCell, type GridBox, type GridMesh, type Snapped, vector } from '@firemesh/grid';
import { axisOf, inCells, moved, ON_LINE, within } from '../placing/locate.ts';
import type { BoundaryPatch, Bounds, SlicePart } from '../samples.ts';
import { cellsAboveGround } from './terrain.ts';

function boundsOn(model: Case, mesh: GridMesh, { box, cellCentred, aboveGround }: Slice): Bounds | undefined {
  if (aboveGround !== undefined) {
    // The file gives the level of the first column.
    const cells = cellsAboveGround(model, mesh, aboveGround);
    const [width, depth] = mesh.shape.cells;
    return cells && { lower: [0, 0, cells[0] + 1], upper: [width, depth, cells[0] + 1] };
  }
  const spans = AXES.map((axis) => {
    const cells = mesh.shape.cells[axis];
    // Multiplying by the inverse, as FDS does, settles ties as it does, and many slices go through the centres of cells.
    const [from, to] = [box.lower, box.upper].map((corner) =>
      mesh.shape.lines[axis] ? inCells(mesh, axis, corner[axis]) : (corner[axis] - mesh.lower[axis]) * (1 / mesh.shape.spacing[axis]),
    );
    const flat = to - from <= ON_LINE;
    if (flat ? to < -ON_LINE || from > cells + ON_LINE : to <= ON_LINE || from >= cells - ON_LINE) return undefined;
    const lines = [from, to].map((place) => within(Math.round(place), 0, cells));
    // In a file of cell values, the index n stands for the cell below line n.
    return cellCentred && lines[0] === lines[1] ? lines.fill(within(Math.floor((from + to) / 2 + ON_LINE) + 1, 1, cells)) : lines;
  });
  return spans.includes(undefined) ? undefined : { lower: vector((axis) => spans[axis]![0]), upper: vector((axis) => spans[axis]![1]) };
}

export function slicesOn(model: Case, mesh: GridMesh): SlicePart[] {
  const { cutFrom, shape } = mesh;
  if (cutFrom) {
    return slicesOn(model, cutFrom.whole).flatMap((whole) => {
      const part = { ...whole, mesh: mesh.index, whole };
      if (model.instruments.slices[whole.slice].aboveGround === undefined) return clipToPart(part, cutFrom.offset, shape.cells) ?? [];
      // The ground may rise into any part.
      const level = whole.lower[2] - cutFrom.offset[2];
      return { ...part, lower: [0, 0, level], upper: [shape.cells[0], shape.cells[1], level] } as const;
    });
  }
  return model.instruments.slices
    .flatMap((slice, index) => {
      const bounds = (slice.mesh ?? mesh.index) === mesh.index ? boundsOn(model, mesh, slice) : undefined;
      return bounds ? [{ ...bounds, slice: index, mesh: mesh.index }] : [];
    })
    .map((part, index) => ({ ...part, number: index + 1 }));
}

/** In the order of meshes, then of slices. */
export const layOutSlices = (model: Case): SlicePart[] => createDomain(model).meshes.flatMap((mesh) => slicesOn(model, mesh));

const ORIENTATIONS: readonly Orientation[] = [-3, -2, -1, 1, 2, 3];

const flattened = ({ lower, upper }: GridBox, axis: Axis, line: number): Bounds => ({
  lower: moved(lower, axis, line - lower[axis]),
  upper: moved(upper, axis, line - upper[axis]),
});

/** Whether any face of a mesh's side is neither a seam nor for ever open. */
function hasWall(model: Case, mesh: GridMesh, snapped: Snapped, side: Bounds, axis: Axis): boolean {
  const line = side.lower[axis];
  const openings = snapped.patches[mesh.index].filter(
    ({ vent, axis: normal, lower }) =>
      normal === axis && lower[axis] === line && !model.vents[vent].switch && model.surfaces[model.vents[vent].surface].kind !== 'solid',
  );
  let found = false;
  forEachCell(mesh.shape, side.lower, moved(side.upper, axis, 1), (_, ...cell) => {
    if (found || contactAt(mesh, ...vector((along) => cell[along] + (along === axis && line === 0 ? -0.5 : 0.5)))) return;
    found = !openings.some(({ lower, upper }) =>
      AXES.every((along) => along === axis || (cell[along] >= lower[along] && cell[along] < upper[along])),
    );
  });
  return found;
}

/** A patch on a cut belongs to the part that has the gas in front of it. */
function sharesOf(patches: readonly BoundaryPatch[], offset: Vector, cells: Vector): BoundaryPatch[] {
  const shares = patches.flatMap((patch, index) => clipToPart({ ...patch, whole: index }, offset, cells) ?? []);
  return shares.filter(({ lower, upper, orientation }) =>
    AXES.every((axis) => (axis === axisOf(orientation) ? lower[axis] !== (orientation > 0 ? cells[axis] : 0) : upper[axis] > lower[axis])),
  );
}

/** Every part of a mesh asks for the same patches. */
const PATCHES_OF_WHOLES = new WeakMap<GridMesh, BoundaryPatch[]>();

/** The patches of a mesh's boundary files: its own sides, then the faces of its blocks, whether those exist at the moment or not. */
export function layOutPatches(model: Case, mesh: GridMesh, snapped: Snapped): BoundaryPatch[] {
  const { cells, axes } = mesh.shape;
  if (mesh.cutFrom) {
    const { whole, offset } = mesh.cutFrom;
    if (!PATCHES_OF_WHOLES.has(whole)) PATCHES_OF_WHOLES.set(whole, layOutPatches(model, whole, snapped.whole!));
    return sharesOf(PATCHES_OF_WHOLES.get(whole)!, offset, cells);
  }
  const orientations = ORIENTATIONS.filter((orientation) => axes.includes(axisOf(orientation)));
  const sides = (model.instruments.exteriorInBoundaryFile ? orientations : []).flatMap((orientation) => {
    const axis = axisOf(orientation);
    const side = flattened({ lower: [0, 0, 0], upper: cells }, axis, orientation > 0 ? 0 : cells[axis]);
    return hasWall(model, mesh, snapped, side, axis) ? [{ ...side, orientation, block: 0 }] : [];
  });
  const faces = snapped.blocks[mesh.index].flatMap((block, index) =>
    orientations.flatMap((orientation) => {
      const axis = axisOf(orientation);
      const line = (orientation > 0 ? block.upper : block.lower)[axis];
      const shown =
        model.obstructions[block.obstruction].inBoundaryFile[2 * axis + Number(orientation > 0)] &&
        line !== (orientation > 0 ? cells[axis] : 0) &&
        AXES.every((along) => along === axis || block.upper[along] > block.lower[along]);
      return shown ? [{ ...flattened(block, axis, line), orientation, block: index + 1 }] : [];
    }),
  );
  return [...sides, ...faces];
}

/** The indices within bounds, along each axis. */
export const countsOf = ({ lower, upper }: Bounds) => vector((axis) => upper[axis] - lower[axis] + 1);
