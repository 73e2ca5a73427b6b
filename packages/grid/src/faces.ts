// Sorts every face of a mesh into interior, seam or wall.
import type { Axis, Case, Surface, Vector } from '@firemesh/case';
import { type Facet, facetsAcross } from './across.ts';
import type { Contact } from './contacts.ts';
import type { Domain, GridMesh } from './domain.ts';
import { areaOf, widthOf } from './metrics.ts';
import type { Raster } from './raster.ts';
import { AXES, FLAG, indexOf, type Shape, type Sign } from './shape.ts';
import type { SnappedBlock } from './snapped.ts';

/** A face of a gas cell. */
export interface Side {
  readonly cell: number;
  readonly axis: Axis;
  /** From the cell towards the face. */
  readonly sign: Sign;
}

/** A face where the gas ends: at a solid, a mirror or an open boundary. */
export interface Wall extends Side {
  readonly surface: number;
  /** The vent, the obstruction and its lump there, or -1. */
  readonly lump: number;
  readonly vent: number;
  readonly obstruction: number;
  /** The share of the face that is wall: less than 1 where finer cells lie across a seam and only some are solid. */
  readonly fraction: number;
  /** Gas lies right behind it, so the face's one velocity belongs to neither side. */
  readonly thin: boolean;
  /** On a seam: the facets that it closes. */
  readonly facets?: readonly Facet[];
}

/** An open face between two meshes. Where cell sizes differ there is one for each facet, on both sides. */
export interface Seam extends Side {
  readonly otherMesh: number;
  readonly otherCell: number;
  /** The share of this cell's face, and its area (m2). */
  readonly fraction: number;
  readonly area: number;
  /** Between the two cells' centres, along the axis (m). */
  readonly distance: number;
  /** Where the cell size changes: the index at which this mesh's fields keep the other cell's values. Otherwise -1. */
  readonly slot: number;
  /** Whether this side computes the face's velocity: the finer side does, or else the lower. */
  readonly owned: boolean;
}

export interface Faces {
  /** FLAG bits for each cell. */
  readonly flags: Uint8Array;
  readonly walls: readonly Wall[];
  readonly seams: readonly Seam[];
}

/** Whether the gas slides along a surface without friction. */
export const slips = ({ kind, slip }: Surface): boolean => kind === 'mirror' || (kind === 'solid' && slip === 'free');

/** 1 if the other mesh has the finer faces on a seam with this normal, -1 if this one has, and 0 if neither. */
export function refinementOf({ ratio }: Contact, normal: Axis): number {
  const excess = Math.log(ratio[(normal + 1) % 3] * ratio[(normal + 2) % 3]);
  return Math.abs(excess) < 1e-6 ? 0 : Math.sign(excess);
}

const blockOf = ({ blocks }: Raster, index: number): SnappedBlock | undefined => (index < 0 ? undefined : blocks[index]);
const unlessOutside = (block: SnappedBlock | undefined, coarser: boolean): SnappedBlock | undefined =>
  coarser && block?.outside ? undefined : block;

/** Flags the cells of a row up to the first that has a solid or a sheet near it, and returns that one. Most cells are such. */
function markClear(
  { strides }: Shape,
  { filling, sheetBits }: Raster,
  flags: Uint8Array,
  bits: number,
  first: number,
  end: number,
): number {
  const row = strides[1];
  const plane = strides[2];
  for (let cell = first; cell < end; cell++) {
    const below = filling[cell] | filling[cell - 1] | filling[cell - row] | filling[cell - plane];
    const sheets = sheetBits[cell] | sheetBits[cell - 1] | sheetBits[cell - row] | sheetBits[cell - plane];
    if (below | sheets | filling[cell + 1] | filling[cell + row] | filling[cell + plane]) return cell;
    flags[cell] = bits;
  }
  return end;
}

export function classifyFaces(model: Case, domain: Domain, mesh: GridMesh, rasterOf: (mesh: number) => Raster): Faces {
  const { shape } = mesh;
  const raster = rasterOf(mesh.index);
  const { filling, sheetBits } = raster;
  const flags = new Uint8Array(shape.length);
  const walls: Wall[] = [];
  const seams: Seam[] = [];
  let slot = shape.firstSlot;
  const faceOf = ({ cell, axis, sign }: Side): number => (sign > 0 ? cell : cell - shape.strides[axis]);

  function addWall(
    side: Side,
    block: SnappedBlock | undefined,
    fraction: number,
    thin: boolean,
    exterior: boolean,
    facets?: Facet[],
  ): void {
    const { cell, axis, sign } = side;
    const obstruction = block && model.obstructions[block.obstruction];
    let vent = obstruction?.allowVent === false ? -1 : raster.ventAt(cell, axis, sign);
    if (vent >= 0) {
      const { kind } = model.surfaces[model.vents[vent].surface];
      if (kind === 'periodic' || (kind !== 'solid' && (block || !exterior))) vent = -1;
    }
    const face = 2 * axis + Number(sign < 0);
    const bared = block?.inner?.[face] ? obstruction!.burnsAway!.interior : undefined;
    const surface = vent >= 0 ? model.vents[vent].surface : (bared ?? obstruction?.surfaces[face] ?? model.defaultSurface);
    walls.push({ cell, axis, sign, surface, vent, obstruction: block?.obstruction ?? -1, lump: block?.lump ?? -1, fraction, thin, facets });
    if (model.surfaces[surface].kind === 'open') flags[faceOf(side)] |= FLAG.flows[axis];
    if (model.surfaces[surface].kind === 'solid') flags[cell] |= FLAG.nearWall;
    if (exterior) flags[cell + sign * shape.strides[axis]] |= slips(model.surfaces[surface]) ? FLAG.gas : FLAG.nearWall;
  }

  /** What lies on a seam, or only touches it, is taken as the finer side has snapped it. */
  function blockOn({ cell, axis, sign }: Side, { contact, cell: otherCell }: Facet): SnappedBlock | undefined {
    const other = rasterOf(contact.mesh);
    const refinement = refinementOf(contact, axis);
    return (
      unlessOutside(raster.blockAt(cell, axis, sign), refinement > 0) ??
      unlessOutside(blockOf(other, other.sheetAt(otherCell, axis, -sign as Sign)), refinement < 0) ??
      blockOf(other, other.filling[otherCell] - 1)
    );
  }

  function addBoundary(side: Side, coordinates: Vector): void {
    const { cell, axis, sign } = side;
    const { facets, bare } = facetsAcross(domain, mesh, coordinates, axis, sign);
    if (!facets.length) return addWall(side, raster.blockAt(cell, axis, sign), 1, false, true);
    const closed = facets.filter((facet) => blockOn(side, facet));
    const open = closed.length ? facets.filter((facet) => !closed.includes(facet)) : facets;
    const covered = domain.nested ? closed.length / facets.length : closed.reduce((total, { fraction }) => total + fraction, bare);
    if (covered > 0) {
      const thin = facets.some(({ contact, cell: otherCell }) => !rasterOf(contact.mesh).filling[otherCell]);
      addWall(side, closed[0] && blockOn(side, closed[0]), open.length ? covered : 1, thin, false, closed);
    }
    for (const { contact, cell: otherCell, fraction } of open) {
      flags[faceOf(side)] |= FLAG.flows[axis] | (contact.sameSize ? FLAG.conducts[axis] : 0);
      const { shape: theirs } = domain.meshes[contact.mesh];
      const distance = (widthOf(shape, axis, coordinates[axis]) + widthOf(theirs, axis, sign > 0 ? 0 : theirs.cells[axis] - 1)) / 2;
      const area = fraction * areaOf(shape, coordinates, axis, sign);
      const owned = (refinementOf(contact, axis) || -sign) < 0;
      const place = contact.sameSize ? -1 : slot++;
      seams.push({ cell, axis, sign, otherMesh: contact.mesh, otherCell, fraction, area, distance, slot: place, owned });
    }
  }

  const meetsOthers = AXES.flatMap((axis) => [
    mesh.contacts.some(({ lower }) => lower[axis] < 0),
    mesh.contacts.some(({ upper }) => upper[axis] > shape.cells[axis]),
  ]);

  function classify(cell: number, i: number, j: number, k: number): void {
    flags[cell] |= FLAG.gas;
    for (let side = 0; side < 6; side++) {
      const axis = (side >> 1) as Axis;
      const sign = side & 1 ? 1 : -1;
      const next = cell + sign * shape.strides[axis];
      if (next === cell) continue;
      if ((axis === 0 ? i : axis === 1 ? j : k) === (sign > 0 ? shape.cells[axis] - 1 : 0)) {
        if (meetsOthers[side]) addBoundary({ cell, axis, sign }, [i, j, k]);
        else addWall({ cell, axis, sign }, raster.blockAt(cell, axis, sign), 1, false, true);
      } else if (filling[next] || sheetBits[Math.min(cell, next)] & (1 << axis)) {
        addWall({ cell, axis, sign }, raster.blockAt(cell, axis, sign), 1, !filling[next], false);
      } else if (sign > 0) {
        flags[cell] |= FLAG.conducts[axis] | FLAG.flows[axis];
      }
    }
  }

  const inner = shape.axes.reduce((bits: number, axis) => bits | FLAG.conducts[axis] | FLAG.flows[axis], FLAG.gas);
  for (let k = 0; k < shape.cells[2]; k++) {
    for (let j = 0; j < shape.cells[1]; j++) {
      const first = indexOf(shape, 0, j, k);
      const end = first + shape.cells[0];
      const isInside = k > 0 && k < shape.cells[2] - 1 && (!shape.strides[1] || (j > 0 && j < shape.cells[1] - 1));
      for (let cell = first; cell < end; cell++) {
        if (isInside && cell > first) cell = markClear(shape, raster, flags, inner, cell, end - 1);
        if (!filling[cell]) classify(cell, cell - first, j, k);
      }
    }
  }
  return { flags, walls, seams };
}
