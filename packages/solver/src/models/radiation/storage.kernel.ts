// What radiation keeps for each mesh. Every intensity and flux is the excess over that of black surroundings at ambient temperature.
import type { Axis } from '@firemesh/case';
import { type Block, Field, Layout } from '@firemesh/engine';
import type { Sign } from '@firemesh/grid';

/** Columns that end in tallies: one for each subset of the angles, and then the spare ones. */
class Columns {
  protected readonly layout = new Layout('radiation.columns', 'f32');

  /** In a kernel the number may be a run-time value. */
  tally(number: number): Field {
    return new Field('f32', this.layout.bytes, { resource: 'radiation.columns' }).further(number);
  }

  bytes(tallies: number): number {
    return this.layout.bytes + 4 * tallies;
  }
}

/** For each cell, without ghosts. A tally holds a part of the integrated intensity (W/m2). */
class CellColumns extends Columns {
  /** 1/m */
  readonly absorption = this.layout.field();
  /** What the cell emits, less what it would absorb from ambient radiation (W/(m3 sr)). */
  readonly source = this.layout.field();
}

/** For each face where a ray enters or leaves the gas of a mesh, and each probe. A tally holds a part of the incident flux (W/m2). */
class FaceColumns extends Columns {
  /** Of its cell, along x. */
  readonly position = this.layout.indices();
  /** Its element in the wall list, or -1. */
  readonly wall = this.layout.indices();
  /** Its number among the ports, where intensities are kept angle by angle: seams and mirrors. Port 0 is always dark. */
  readonly port = this.layout.indices();
  /** Of a solid wall, times the share of the face that is wall. */
  readonly emissivity = this.layout.field();
  readonly reflectivity = this.layout.field();
  /** What shines in through an open boundary (W/m2). */
  readonly exterior = this.layout.field();
  /** The diffuse intensity that leaves it (W/(m2 sr)). */
  readonly leaving = this.layout.field();
  /** Of a probe: its normal, and the least cosine of a ray that it sees, both scaled alike. */
  readonly normal = this.layout.fields(3);
  readonly leastCosine = this.layout.field();
}

export const CELLS = new CellColumns();
export const FACES = new FaceColumns();

/** The faces of a row of cells come in lists, each in order along x: one for each side of a cell, and one of probes. */
export const LISTS = 7;
export const PROBE_LIST = 6;
export const listOfSide = (axis: Axis, sign: Sign): number => 2 * axis + (sign > 0 ? 1 : 0);

/** The faces of one mesh. */
export interface Boundary extends Block {
  readonly count: number;
  /** The address of the first face of each list of each row, and of their end. */
  readonly starts: number;
  readonly ports: number;
  /** The address of each port's `sideKey`. */
  readonly portKeys: number;
  /** The address of the ports' intensities, by bundle, port and lane: those that leave the gas, or enter it, as the bundle points. */
  readonly intensities: number;
}
