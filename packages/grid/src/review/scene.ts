// The geometry of a case as a review sees it: painted on a mesh only when that is asked for.
import type { Axis, Case } from '@firemesh/case';
import { facetsAcross } from '../across.ts';
import { createDomain, type Domain, type GridMesh } from '../domain.ts';
import { Raster } from '../raster.ts';
import { coordinatesOf, forEachCell, type Sign, SIGNS, vector } from '../shape.ts';
import type { GridBox, Snapped, SwitchStates } from '../snapped.ts';
import { snapGeometry } from '../snapping.ts';

/** A face of a cell, as seen from that cell. */
export interface CellFace {
  readonly mesh: GridMesh;
  readonly cell: number;
  readonly axis: Axis;
  readonly sign: Sign;
}

/** What a wall is made of. The vent and the obstruction are -1 if there is none. */
export interface Lining {
  readonly surface: number;
  readonly vent: number;
  readonly obstruction: number;
}

/** Every switched vent acts and every switched solid is gone, but for those that burn: the most that can burn, in the most open rooms. */
export class Scene {
  readonly model: Case;
  readonly domain: Domain;
  readonly snapped: Snapped;
  /** For each surface, whether it gives off fuel. */
  readonly burning: readonly boolean[];
  private readonly open: Snapped;
  private readonly states: SwitchStates;
  private readonly rasters: Raster[] = [];

  constructor(model: Case, burning: readonly boolean[]) {
    this.model = model;
    this.burning = burning;
    this.domain = createDomain(model);
    this.snapped = snapGeometry(model, this.domain);
    const { devices, controls } = model.instruments;
    this.states = { device: devices.map(() => true), control: controls.map(() => true) };
    const burners = new Set(
      model.vents.flatMap((vent) => (burning[vent.surface] && vent.switch ? `${vent.switch.kind}${vent.switch.index}` : [])),
    );
    const stays = ({ surfaces, switch: which }: Case['obstructions'][number]): boolean =>
      surfaces.some((surface) => burning[surface]) || burners.has(`${which?.kind}${which?.index}`);
    const blocks = this.snapped.blocks.map((list) =>
      list.filter(
        ({ conditions, hole, obstruction }) => !conditions.length || (hole === undefined && stays(model.obstructions[obstruction])),
      ),
    );
    this.open = { ...this.snapped, blocks };
  }

  rasterOf(mesh: GridMesh): Raster {
    return (this.rasters[mesh.index] ??= new Raster(this.model, this.open, mesh, this.states));
  }

  /** The gas cells that lie across a face on a mesh's side; undefined if no mesh is there. */
  across({ mesh, cell, axis, sign }: CellFace): { mesh: GridMesh; cell: number }[] | undefined {
    const { facets } = facetsAcross(this.domain, mesh, coordinatesOf(mesh.shape, cell), axis, sign);
    if (facets.length === 0) return undefined;
    return facets.flatMap(({ contact, cell: other }) => {
      const there = this.domain.meshes[contact.mesh];
      const raster = this.rasterOf(there);
      return raster.filling[other] || raster.sheetAt(other, axis, -sign as Sign) >= 0 ? [] : { mesh: there, cell: other };
    });
  }

  /** Undefined unless the face is a wall of a gas cell. */
  liningOf(face: CellFace): Lining | undefined {
    const { model } = this;
    const { mesh, cell, axis, sign } = face;
    const raster = this.rasterOf(mesh);
    if (raster.filling[cell]) return undefined;
    const obstruction = raster.blockAt(cell, axis, sign)?.obstruction ?? -1;
    const isOnSide = coordinatesOf(mesh.shape, cell)[axis] === (sign > 0 ? mesh.shape.cells[axis] - 1 : 0);
    if (obstruction < 0 && (!isOnSide || this.across(face)?.length)) return undefined;
    const solid = model.obstructions[obstruction];
    const vent = solid?.allowVent === false ? -1 : raster.ventAt(cell, axis, sign);
    if (vent >= 0 && (!solid || model.surfaces[model.vents[vent].surface].kind === 'solid')) {
      return { surface: model.vents[vent].surface, vent, obstruction };
    }
    return { surface: solid?.surfaces[2 * axis + Number(sign < 0)] ?? model.defaultSurface, vent: -1, obstruction };
  }
}

/** The faces of a mesh's cells that look along `sign` at one grid plane, within a box. */
export function forFacesAt(mesh: GridMesh, box: GridBox, axis: Axis, line: number, sign: Sign, visit: (face: CellFace) => void): void {
  const layer = sign > 0 ? line - 1 : line;
  if (layer < 0 || layer >= mesh.shape.cells[axis]) return;
  const [lower, upper] = [box.lower, box.upper].map((corner, end) => vector((along) => (along === axis ? layer + end : corner[along])));
  forEachCell(mesh.shape, lower, upper, (cell) => visit({ mesh, cell, axis, sign }));
}

/** The faces that look at the sides of a box, from the cells inside it or outside. */
export function forSides(mesh: GridMesh, box: GridBox, from: 'inside' | 'outside', visit: (face: CellFace) => void): void {
  for (const axis of mesh.shape.axes) {
    for (const sign of SIGNS) forFacesAt(mesh, box, axis, (sign > 0 === (from === 'inside') ? box.upper : box.lower)[axis], sign, visit);
  }
}
