// What radiation keeps for each mesh. Every intensity and flux is the excess over that of black surroundings at ambient temperature.
import type { Axis } from '@firemesh/case';
import { type Block, Field, Layout, type Place } from '@firemesh/engine';
import { AXES, type Sign } from '@firemesh/grid';
import { type Address, integers, sum } from '@firemesh/kernel';

/** Columns that end in accumulators, to which sweeps add: one for each subset of the angles, and then the spare ones. */
class Columns {
  protected readonly layout = new Layout('radiation.geometry', 'f32');

  bytes(accumulators: number): number {
    return this.layout.bytes + 4 * accumulators;
  }

  /** In a kernel the number may be a run-time value. */
  protected accumulator(resource: string, number: number): Field {
    return new Field('f32', this.layout.bytes, { resource }).further(number);
  }
}

/** For each cell, without ghosts. */
class CellColumns extends Columns {
  /** 1/m */
  readonly absorption = this.layout.field('f32', { resource: 'radiation.absorption' });
  /** What the cell emits, less what it would absorb from ambient radiation (W/(m3 sr)). */
  readonly source = this.layout.field('f32', { resource: 'radiation.source' });
  /** The part of the integrated intensity (W/m2) in an accumulator. */
  readonly intensity = (accumulator: number): Field => this.accumulator('radiation.intensity', accumulator);
}

/** For each face where a ray enters or leaves the gas of a mesh, and each probe. */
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
  readonly leaving = this.layout.field('f32', { resource: 'radiation.leaving' });
  /** Of a probe: its normal, and the least cosine of a ray that it sees, both scaled alike. */
  readonly normal = AXES.map(() => this.layout.field('f32', { resource: 'radiation.probes' }));
  readonly leastCosine = this.layout.field('f32', { resource: 'radiation.probes' });
  /** The part of the incident flux (W/m2) in an accumulator. */
  readonly flux = (accumulator: number): Field => this.accumulator('radiation.flux', accumulator);
}

export const CELLS = new CellColumns();
export const FACES = new FaceColumns();
/** W/(m2 sr), by port and lane, in a block for each bundle. */
export const PORT_INTENSITY = new Field('f32', 0, { resource: 'radiation.ports' });

/** The intensity in a cell or the flux on a face, from all angles. */
export const overSubsets = (accumulator: (number: number) => Field, subsets: number, place: Place): number =>
  sum(Array.from({ length: subsets }, (_, subset) => accumulator(subset).get(place)));

/** The faces of a row of cells come in lists, each in order along x: one for each side of a cell, and one of probes. */
export const LISTS = 7;
export const PROBE_LIST = 6;
export const listOfSide = (axis: Axis, sign: Sign): number => 2 * axis + (sign > 0 ? 1 : 0);

/** Kernel code: where a list of a row begins. */
export const firstFaceOf = ({ starts }: Pick<Boundary, 'starts'>, row: number, list = 0): number =>
  integers(starts).get(LISTS * row + list);

/** The faces of one mesh. */
export interface Boundary extends Block {
  readonly count: number;
  /** The address of the first face of each list of each row, and of their end. */
  readonly starts: Address;
  readonly ports: number;
  /** The address of each port's `sideKey`. */
  readonly portKeys: Address;
  /** The address of the ports' intensities, by bundle, port and lane: those that leave the gas, or enter it, as the bundle points. */
  readonly intensities: Address;
}
