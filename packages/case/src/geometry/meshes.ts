import type { Diagnostics } from '@firemesh/namelist';
import { MESH } from '../groups/geometry.ts';
import { LIMITS } from '../limits.ts';
import type { Axis, Box, Mesh } from '../model/index.ts';
import { AXES, AXIS_NAMES, boundingBox, boxOf, type EntryOf, extent, type Input, type Multipliers, vectorOf } from '../reading/index.ts';
import { describeMesh } from './naming.ts';
import { type StretchingIds, stretchMeshes } from './stretching.ts';

export interface Domain {
  readonly meshes: readonly Mesh[];
  readonly domain: Box;
  readonly twoDimensional: boolean;
  /** False after an error: then nothing can be said of where things lie. */
  readonly sound: boolean;
}

/** m */
const SMALLEST_CELL = 1e-9;

/** Coordinates that differ by less than this share of a cell are the same, written with too few digits. */
export const ROUNDING = 0.01;

/** FDS joins meshes across a gap that is less than both of these: a length (m), and a share of a cell. */
const BRIDGED = [1e-3, 0.05];

/** The mean width of the cells along an axis (m). */
export function cellSize(mesh: Mesh, axis: Axis): number {
  return extent(mesh.box, axis) / mesh.cells[axis];
}

export function readMeshes(input: Input, multipliers: Multipliers): Domain {
  const { diagnostics } = input;
  const errorsBefore = diagnostics.errorCount;
  const meshes: Mesh[] = [];
  const stretchings: StretchingIds[] = [];
  let cellCount = 0;
  for (const entry of input.all(MESH)) {
    const { ID, IJK, XB, MULT_ID, MPI_PROCESS = -1 } = entry.values;
    const cells = vectorOf((axis) => IJK[axis]);
    const copies = multipliers.copies(entry, MULT_ID, boxOf(XB));
    const stretching = [entry.values.TRNX_ID, entry.values.TRNY_ID, entry.values.TRNZ_ID];
    const cylindrical = isCylindrical(entry, meshes[0], copies);
    const flat = AXES.find((axis) => copies.some(({ box }) => extent(box, axis) < SMALLEST_CELL * cells[axis]));
    const total = cellCount + copies.length * cells[0] * cells[1] * cells[2];
    if (flat !== undefined) {
      entry.error('XB', `this mesh has no extent along ${AXIS_NAMES[flat]}`, 'XB is xmin,xmax, ymin,ymax, zmin,zmax.');
    } else if (total > LIMITS.cells) {
      const message = `this mesh brings the number of cells to ${total.toPrecision(3)}, which no memory holds`;
      entry.error('IJK', message, `IJK counts the cells along each axis; keep their total under ${LIMITS.cells.toExponential()}.`);
    } else if (meshes.length + copies.length > LIMITS.meshes) {
      entry.error(undefined, `this brings the number of meshes to more than ${LIMITS.meshes}`, 'Use fewer, larger meshes.');
    } else {
      cellCount = total;
      for (const { box, suffix } of copies) {
        const id = ID === undefined ? `MESH_${String(meshes.length + 1).padStart(7, '0')}` : ID + suffix;
        meshes.push({
          id,
          origin: entry.origin,
          box,
          cells,
          process: MPI_PROCESS < 0 ? undefined : MPI_PROCESS,
          ...(cylindrical && { cylindrical }),
        });
        stretchings.push(stretching);
      }
    }
  }
  if (meshes.length === 0 && diagnostics.errorCount === errorsBefore) {
    diagnostics.error({ line: 1, column: 1 }, 'the file has no &MESH', 'Add one, such as &MESH IJK=20,20,12, XB=0,4,0,4,0,2.4 /.');
  }
  const twoDimensional = checkDimensions(meshes, diagnostics);
  const welded = diagnostics.errorCount === errorsBefore ? stretchMeshes(input, weld(meshes), stretchings) : meshes;
  const domain = meshes.length ? boundingBox(welded.map(({ box }) => box)) : boxOf([0, 1, 0, 1, 0, 1]);
  return { meshes: welded, domain, twoDimensional, sound: diagnostics.errorCount === errorsBefore };
}

function isCylindrical(entry: EntryOf<typeof MESH>, first: Mesh | undefined, copies: readonly { box: Box }[]): boolean {
  const { CYLINDRICAL = first?.cylindrical ?? false, IJK } = entry.values;
  if (first && CYLINDRICAL !== (first.cylindrical ?? false)) {
    entry.error('CYLINDRICAL', `either all meshes are CYLINDRICAL or none, and ${describeMesh(first)} is${CYLINDRICAL ? ' not' : ''}`);
  } else if (CYLINDRICAL && IJK[1] > 1) {
    entry.error('IJK', 'a CYLINDRICAL mesh has one cell along y', 'Set the second number of IJK to 1.');
  } else if (CYLINDRICAL && copies.some(({ box }) => box.lower[0] < 0)) {
    entry.error('XB', 'on a CYLINDRICAL mesh x is the radius, which cannot be negative');
  }
  return CYLINDRICAL;
}

function checkDimensions(meshes: readonly Mesh[], diagnostics: Diagnostics): boolean {
  const flat = meshes.find(({ cells }) => cells[1] === 1);
  const deep = meshes.find(({ cells }) => cells[1] > 1);
  if (flat && deep) {
    const message = `${describeMesh(flat)} is two-dimensional, but ${describeMesh(deep)} is not`;
    diagnostics.error(flat.origin, message, 'Give every mesh one cell along y, or give them all more.');
  }
  return flat !== undefined && deep === undefined;
}

/** Gives sides that all but coincide the very same coordinate, so that later steps can compare them exactly. */
function weld(meshes: readonly Mesh[]): Mesh[] {
  const welds = AXES.map((axis) => {
    const cell = meshes.reduce((least, mesh) => Math.min(least, cellSize(mesh, axis)), Infinity);
    const tolerance = Math.max(ROUNDING * cell, Math.min(BRIDGED[0], BRIDGED[1] * cell));
    const coordinates = meshes.flatMap(({ box }) => [box.lower[axis], box.upper[axis]]).sort((a, b) => a - b);
    let kept = -Infinity;
    return new Map(coordinates.map((coordinate) => [coordinate, coordinate - kept > tolerance ? (kept = coordinate) : kept]));
  });
  const move = (corner: Box['lower']) => vectorOf((axis) => welds[axis].get(corner[axis]) ?? corner[axis]);
  return meshes.map((mesh) => ({ ...mesh, box: { lower: move(mesh.box.lower), upper: move(mesh.box.upper) } }));
}
