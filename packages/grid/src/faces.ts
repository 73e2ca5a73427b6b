// Sorts every face of a mesh into interior, seam or wall.
import type { Axis, Case, Surface, Vector } from '@firemesh/case';
import { contactAt, type Domain, type GridMesh, TOLERANCE } from './domain.ts';
import type { Raster } from './raster.ts';
import { FLAG, forEachCell, indexOf, otherAxes, type Sign, SIGNS, vector } from './shape.ts';
import type { Block } from './snapping.ts';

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
  /** The vent and the obstruction there, or -1. */
  readonly vent: number;
  readonly obstruction: number;
  /** The share of the face that is wall: less than 1 where finer cells lie across a seam and only some are solid. */
  readonly fraction: number;
  /** Gas lies right behind it, so the face's one velocity belongs to neither side. */
  readonly thin: boolean;
}

/** An open face between two meshes. Where cell sizes differ there is one for each fine face, on both sides. */
export interface Seam extends Side {
  readonly otherMesh: number;
  readonly otherCell: number;
  /** The share of this cell's face. */
  readonly fraction: number;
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

/** The cells of another mesh that lie across a face on the boundary of this one. */
export function cellsAcross(domain: Domain, mesh: GridMesh, cell: Vector, axis: Axis, sign: Sign) {
  const beyond = (along: Axis): number => cell[along] + 0.5 + (along === axis ? sign * (0.5 + TOLERANCE) : 0);
  const contact = contactAt(mesh, beyond(0), beyond(1), beyond(2));
  if (!contact) return undefined;
  const { shape } = domain.meshes[contact.mesh];
  if (contact.sameSize) {
    const there = (along: Axis): number => Math.floor(beyond(along)) - contact.lower[along];
    return { contact, cells: [indexOf(shape, there(0), there(1), there(2))] };
  }
  const line = (along: Axis, offset: number): number => (cell[along] + offset - contact.lower[along]) * contact.ratio[along];
  const lower = vector((along) => (along !== axis ? Math.max(0, Math.floor(line(along, 0) + 0.01)) : sign > 0 ? 0 : shape.cells[axis] - 1));
  const upper = vector((along) => (along !== axis ? Math.min(shape.cells[along], Math.ceil(line(along, 1) - 0.01)) : lower[axis] + 1));
  const cells: number[] = [];
  forEachCell(shape, lower, upper, (index) => void cells.push(index));
  return { contact, cells };
}

/** Whether the gas slides along a surface without friction. */
export const slips = ({ kind, slip }: Surface): boolean => kind === 'mirror' || (kind === 'solid' && slip === 'free');

export function classifyFaces(model: Case, domain: Domain, mesh: GridMesh, rasterOf: (mesh: number) => Raster): Faces {
  const { shape } = mesh;
  const raster = rasterOf(mesh.index);
  const { filling, sheetBits } = raster;
  const flags = new Uint8Array(shape.length);
  const walls: Wall[] = [];
  const seams: Seam[] = [];
  let slot = shape.firstSlot;
  const faceOf = ({ cell, axis, sign }: Side): number => (sign > 0 ? cell : cell - shape.strides[axis]);

  function addWall(side: Side, block: Block | undefined, fraction: number, thin: boolean, exterior: boolean): void {
    const { cell, axis, sign } = side;
    const obstruction = block && model.obstructions[block.obstruction];
    let vent = obstruction?.allowVent === false ? -1 : raster.ventAt(cell, axis, sign);
    if (vent >= 0) {
      const { kind } = model.surfaces[model.vents[vent].surface];
      if (kind === 'periodic' || (kind !== 'solid' && (block || !exterior))) vent = -1;
    }
    const surface = vent >= 0 ? model.vents[vent].surface : (obstruction?.surfaces[2 * axis + Number(sign < 0)] ?? model.defaultSurface);
    walls.push({ cell, axis, sign, surface, vent, obstruction: block?.obstruction ?? -1, fraction, thin });
    if (model.surfaces[surface].kind === 'open') flags[faceOf(side)] |= FLAG.flows[axis];
    if (model.surfaces[surface].kind === 'solid') flags[cell] |= FLAG.nearWall;
    if (exterior) flags[cell + sign * shape.strides[axis]] |= slips(model.surfaces[surface]) ? FLAG.gas : FLAG.nearWall;
  }

  function addBoundary(side: Side, coordinates: Vector): void {
    const { cell, axis, sign } = side;
    const across = cellsAcross(domain, mesh, coordinates, axis, sign);
    if (!across) return addWall(side, raster.blockAt(cell, axis, sign), 1, false, true);
    const { contact, cells } = across;
    const other = rasterOf(contact.mesh);
    const refinement = otherAxes(axis).reduce((product: number, along) => product * contact.ratio[along], 1);
    // What lies on a seam, or only touches it, is taken as the finer side has snapped it.
    const sheet = (block: Block | undefined, coarser: boolean): Block | undefined => (coarser && block?.outside ? undefined : block);
    const own = sheet(raster.blockAt(cell, axis, sign), refinement > 1);
    const blockOf = (otherCell: number): Block | undefined =>
      own ??
      sheet(other.blocks[other.sheetAt(otherCell, axis, -sign as Sign)], refinement < 1) ??
      other.blocks[other.filling[otherCell] - 1];
    const [open, closed] = [cells.filter((otherCell) => !blockOf(otherCell)), cells.filter(blockOf)];
    const thin = cells.some((otherCell) => !other.filling[otherCell]);
    if (closed.length) addWall(side, blockOf(closed[0]), closed.length / cells.length, thin, false);
    if (open.length) flags[faceOf(side)] |= FLAG.flows[axis] | (contact.sameSize ? FLAG.conducts[axis] : 0);
    const owned = refinement === 1 ? sign > 0 : refinement < 1;
    const distance = (shape.spacing[axis] + domain.meshes[contact.mesh].shape.spacing[axis]) / 2;
    for (const otherCell of open) {
      const place = contact.sameSize ? -1 : slot++;
      seams.push({ cell, axis, sign, otherMesh: contact.mesh, otherCell, fraction: 1 / cells.length, distance, slot: place, owned });
    }
  }

  forEachCell(shape, [0, 0, 0], shape.cells, (cell, i, j, k) => {
    if (filling[cell]) return;
    flags[cell] |= FLAG.gas;
    for (const axis of shape.axes) {
      const position = axis === 0 ? i : axis === 1 ? j : k;
      for (const sign of SIGNS) {
        const next = cell + sign * shape.strides[axis];
        if (position === (sign > 0 ? shape.cells[axis] - 1 : 0)) {
          addBoundary({ cell, axis, sign }, [i, j, k]);
        } else if (filling[next] || sheetBits[Math.min(cell, next)] & (1 << axis)) {
          addWall({ cell, axis, sign }, raster.blockAt(cell, axis, sign), 1, !filling[next], false);
        } else if (sign > 0) {
          flags[cell] |= FLAG.conducts[axis] | FLAG.flows[axis];
        }
      }
    }
  });
  return { flags, walls, seams };
}
