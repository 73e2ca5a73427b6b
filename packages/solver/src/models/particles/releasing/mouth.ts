// Where the particles of a nozzle start: on the sphere of radius OFFSET round its head (FDS User's Guide, "Sprinklers").
import type { Nozzle, Vector } from '@firemesh/case';
import { AXES, centreOf, coordinatesOf, type GasCell, gasCellAt, type Geometry, positionOf, SIGNS, vector } from '@firemesh/grid';
import type { Obstacles } from './obstacles.ts';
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
  private readonly obstacles: Obstacles;
  private readonly nearsSolid: boolean;

  constructor(nozzle: Nozzle, obstacles: Obstacles, geometry: Geometry) {
    this.nozzle = nozzle;
    this.obstacles = obstacles;
    const reach = { lower: this.pointAt([-1, -1, -1]), upper: this.pointAt([1, 1, 1]) };
    const { hasGas, hasSolid } = obstacles.survey(reach, geometry);
    this.isClear = hasGas;
    this.nearsSolid = hasSolid;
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
    return this.obstacles.gasAt(point);
  }

  /** Whether no particle can start along a heading. */
  isShut(heading: Vector): boolean {
    const point = this.pointAt(heading);
    return this.spot ? this.nearsSolid && this.obstacles.isSolidAt(point) : !this.gasAt(point);
  }

  /** A head on a face or an edge belongs to the gas cell that it sprays into. */
  private cellOfHead(leaning: Vector): GasCell | undefined {
    const { position } = this.nozzle;
    const touching: GasCell[] = [];
    const { domain, isGas } = this.obstacles;
    gasCellAt(domain, position, (mesh, cell) => {
      if (isGas(mesh, cell)) touching.push({ mesh: domain.meshes[mesh], cell });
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
