// Where the particles of a nozzle start: on the sphere of radius OFFSET round its head (FDS User's Guide, "Sprinklers").
import type { Nozzle, Vector } from '@firemesh/case';
import {
  AXES,
  centreOf,
  coordinatesOf,
  type Domain,
  forEachCell,
  type GasCell,
  gasCellAt,
  type Geometry,
  positionOf,
  SIGNS,
  vector,
} from '@firemesh/grid';
import { leaningOf } from './pattern.ts';
import type { Spot } from './release.ts';

/** The way from a head to its sphere is searched for obstructions at so many points. */
const SOUNDINGS = 64;

export const spotOf = ({ mesh, cell }: GasCell): Spot => ({ mesh, cell: coordinatesOf(mesh.shape, cell) });

/** The surroundings of a head as the geometry now stands. Every rank finds the same. */
export class Mouth {
  /**
   * The gas cell from which particles are moved out to the sphere, unless a wall stops them. A head that is sunk in an obstruction, or
   * lies behind a thin one, has none: its particles are put straight on the sphere.
   */
  readonly spot?: Spot;
  /** Whether there is any gas within its reach. */
  readonly isClear: boolean;
  private readonly nozzle: Nozzle;
  private readonly domain: Domain;
  /** By mesh: the solid cells within its reach. */
  private readonly solids = new Map<number, Set<number>>();

  constructor(nozzle: Nozzle, domain: Domain, geometry: Geometry) {
    this.nozzle = nozzle;
    this.domain = domain;
    this.isClear = this.survey(geometry);
    const leaning = leaningOf(nozzle);
    const own = this.cellOfHead(leaning);
    this.spot = own && !this.isScreened(own, leaning, geometry) ? spotOf(own) : undefined;
  }

  /** The point of the sphere along a heading. */
  pointAt(heading: Vector, share = 1): Vector {
    const { position, offset } = this.nozzle;
    return vector((axis) => position[axis] + share * offset * heading[axis]);
  }

  gasAt(point: Vector): GasCell | undefined {
    return gasCellAt(this.domain, point, (mesh, cell) => !this.solids.get(mesh)?.has(cell));
  }

  /** Whether no particle can start along a heading. */
  isShut(heading: Vector): boolean {
    if (this.spot && this.solids.size === 0) return false;
    const point = this.pointAt(heading);
    return !this.gasAt(point) && (!this.spot || gasCellAt(this.domain, point, () => true) !== undefined);
  }

  /** Lists the solid cells that the cube round the sphere touches, and returns whether it touches any others. */
  private survey({ rasterOf }: Geometry): boolean {
    const { position, offset } = this.nozzle;
    let hasGas = false;
    for (const mesh of this.domain.meshes) {
      const { cells, axes } = mesh.shape;
      const [first, end] = SIGNS.map((sign) =>
        vector((axis) => {
          if (!axes.includes(axis)) return Math.max(sign, 0);
          const place = Math.floor(positionOf(mesh, axis, position[axis] + sign * offset) + sign * 1e-3) + Math.max(sign, 0);
          return Math.min(Math.max(place, 0), cells[axis]);
        }),
      );
      if (AXES.some((axis) => first[axis] >= end[axis])) continue;
      const solids = new Set<number>();
      forEachCell(mesh.shape, first, end, (cell) => {
        if (rasterOf(mesh.index).filling[cell]) solids.add(cell);
        else hasGas = true;
      });
      if (solids.size) this.solids.set(mesh.index, solids);
    }
    return hasGas;
  }

  /** A head on a face or an edge belongs to the gas cell that it sprays into. */
  private cellOfHead(leaning: Vector): GasCell | undefined {
    const { position } = this.nozzle;
    const touching: GasCell[] = [];
    gasCellAt(this.domain, position, (mesh, cell) => {
      if (!this.solids.get(mesh)?.has(cell)) touching.push({ mesh: this.domain.meshes[mesh], cell });
      return false;
    });
    const ahead = (found: GasCell): number => {
      const centre = centreOf(found.mesh, spotOf(found).cell);
      return AXES.reduce((sum: number, axis) => sum + Math.sign(centre[axis] - position[axis]) * leaning[axis], 0);
    };
    return touching.find((found) => touching.every((other) => ahead(other) < ahead(found) + 1e-9));
  }

  /** Whether the middle of the spray starts in gas that an obstruction parts from the head. */
  private isScreened(own: GasCell, leaning: Vector, { rasterOf }: Geometry): boolean {
    if (!this.gasAt(this.pointAt(leaning))) return false;
    let here = own;
    for (let sounding = 1; sounding <= SOUNDINGS; sounding++) {
      const point = this.pointAt(leaning, sounding / SOUNDINGS);
      const { mesh, cell } = spotOf(here);
      const beyond = mesh.shape.axes.flatMap((axis) =>
        SIGNS.filter((sign) => sign * (positionOf(mesh, axis, point[axis]) - cell[axis] - 0.5) > 0.501).map((sign) => ({ axis, sign })),
      );
      if (beyond.length === 0) continue;
      const next = this.gasAt(point);
      if (!next || beyond.some(({ axis, sign }) => rasterOf(mesh.index).sheetAt(here.cell, axis, sign) >= 0)) return true;
      here = next;
    }
    return false;
  }
}
