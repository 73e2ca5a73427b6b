import type { Box, Vector } from '@firemesh/case';
import { AXES, type Domain, forEachCell, type GasCell, gasCellAt, type Geometry, positionOf, SIGNS, vector } from '@firemesh/grid';

/** The share of a cell by which a box may fall short of it and still touch it. */
const TOUCH = 1e-3;

/** The solid cells in the places where particles start, as the geometry now stands. Every rank knows those of all meshes. */
export class Obstacles {
  readonly domain: Domain;
  /** By mesh, if any have been found there: 1 for each. */
  private readonly solids: (Uint8Array | undefined)[] = [];

  constructor(domain: Domain) {
    this.domain = domain;
  }

  /** Notes the solid cells that a box touches, and tells which kinds of cell it has met. */
  survey({ lower, upper }: Box, { rasterOf }: Geometry): { hasGas: boolean; hasSolid: boolean } {
    const met = { hasGas: false, hasSolid: false };
    for (const mesh of this.domain.meshes) {
      const { cells, axes, length } = mesh.shape;
      const [first, end] = SIGNS.map((sign) =>
        vector((axis) => {
          if (!axes.includes(axis)) return Math.max(sign, 0);
          const place = Math.floor(positionOf(mesh, axis, (sign > 0 ? upper : lower)[axis]) + sign * TOUCH) + Math.max(sign, 0);
          return Math.min(Math.max(place, 0), cells[axis]);
        }),
      );
      if (AXES.some((axis) => first[axis] >= end[axis])) continue;
      const { filling } = rasterOf(mesh.index);
      forEachCell(mesh.shape, first, end, (cell) => {
        met[filling[cell] ? 'hasSolid' : 'hasGas'] = true;
        if (filling[cell]) (this.solids[mesh.index] ??= new Uint8Array(length))[cell] = 1;
      });
    }
    return met;
  }

  readonly isGas = (mesh: number, cell: number): boolean => !this.solids[mesh]?.[cell];

  gasAt(point: Vector): GasCell | undefined {
    return gasCellAt(this.domain, point, this.isGas);
  }

  /** Whether a point lies in a mesh, but in no gas. */
  isSolidAt(point: Vector): boolean {
    return !this.gasAt(point) && gasCellAt(this.domain, point, () => true) !== undefined;
  }
}
