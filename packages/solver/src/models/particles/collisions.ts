// What becomes of a particle that a face has stopped (FDS User's Guide, "Droplet Movement on Solid Surfaces"). For the leader.
import type { Particles, Vector } from '@firemesh/case';
import { AXES, coordinateOf, coordinatesOf, FLAG, type GridMesh, positionOf, type Seam, vector, volumeOf } from '@firemesh/grid';
import type { Gas } from '../../core/gas/gas.ts';
import type { WallColumns } from '../../core/walls/columns.kernel.ts';
import { wettingOf } from '../transfers/fields.ts';
import { axisOf, type Neighbourhood, signOf } from './neighbourhood.ts';
import { type Fate, type ParticleArray, redivide } from './particle-array.ts';
import { SET_BACK } from './travel.kernel.ts';

const FLOOR = -3;
const CEILING = 3;

/** It stays, ends, or goes on in another mesh. */
export type Outcome = undefined | Fate | GridMesh;

const beside = (cell: Vector, side: number): Vector => vector((axis) => cell[axis] + (axis === axisOf(side) ? signOf(side) : 0));

/** One particle of an array, among the walls of its mesh. */
export class Collision {
  private readonly gas: Gas;
  private readonly columns: WallColumns;
  private readonly rules: Particles;
  private readonly around: Neighbourhood;
  private readonly array: ParticleArray;
  private readonly lowest: number;
  private place = 0;

  constructor(gas: Gas, columns: WallColumns, around: Neighbourhood, array: ParticleArray) {
    this.gas = gas;
    this.columns = columns;
    this.around = around;
    this.array = array;
    this.rules = gas.model.particles!;
    this.lowest = gas.workspace.domain.meshes.reduce((least, { lower }) => Math.min(least, lower[2]), Infinity);
  }

  resolve(place: number): Outcome {
    const { around, array } = this;
    this.place = place;
    const cell = this.cell;
    const face = array.data.blocked[place];
    const side = array.data.side[place];
    array.data.blocked[place] = 0;
    const wall = around.wallAt(cell, face);
    const seams = around.seamsAt(cell, face);
    const seam = seams.find((each) => this.faces(each)) ?? (wall === undefined ? seams[0] : undefined);
    if (seam) return this.cross(seam);
    if (wall !== undefined) return this.strike(wall, face);
    // Only one that runs along a wall is stopped at an open face.
    this.cell = beside(cell, face);
    if (!this.cling(side) && !this.turnCorner(side, face)) this.drip();
    return undefined;
  }

  /** Finds the wall of a particle that has come to this mesh, or whose walls have been listed anew. */
  refit(place: number): void {
    this.place = place;
    const side = this.array.data.side[place];
    if (side !== 0 && !this.cling(side)) this.drip();
  }

  private get cell(): Vector {
    const { cell } = this.array.data;
    return [cell[0][this.place], cell[1][this.place], cell[2][this.place]];
  }

  private set cell(cell: Vector) {
    for (const axis of AXES) this.array.data.cell[axis][this.place] = cell[axis];
  }

  private setVelocity(velocity: Vector): undefined {
    for (const axis of AXES) this.array.data.velocity[axis][this.place] = velocity[axis];
  }

  /** Whether it is in front of the other mesh's cell. */
  private faces({ otherMesh, otherCell, axis: normal }: Seam): boolean {
    const other = this.gas.workspace.domain.meshes[otherMesh];
    const cell = coordinatesOf(other.shape, otherCell);
    const offset = (axis: number): number => positionOf(other, AXES[axis], this.array.data.position[axis][this.place]) - cell[axis] - 0.5;
    return other.shape.axes.every((axis) => axis === normal || Math.abs(offset(axis)) <= 0.5);
  }

  private cross({ otherMesh, otherCell, axis: normal, sign }: Seam): GridMesh {
    const other = this.gas.workspace.domain.meshes[otherMesh];
    const cell = coordinatesOf(other.shape, otherCell);
    this.cell = cell;
    for (const axis of AXES) {
      const [lower, upper] = [0, 1].map((offset) => coordinateOf(other, axis, cell[axis] + offset));
      const position = this.array.data.position[axis];
      position[this.place] = axis === normal ? (sign > 0 ? lower : upper) : Math.min(Math.max(position[this.place], lower), upper);
    }
    return other;
  }

  private strike(wall: number, face: number): Outcome {
    const { around, array, place, rules, columns } = this;
    const { velocity, side, position, left, jump } = array.data;
    const { kind, extractionSpeed = Infinity } = this.gas.model.surfaces[around.groupOf(wall).surface];
    const axis = axisOf(face);
    if (kind === 'open' || (extractionSpeed < Infinity && -around.column(columns.inflowVelocity)[wall] > extractionSpeed)) return 'gone';
    // What a head throws across a mirror within its OFFSET belongs to the half that is not computed.
    if (kind !== 'solid' && jump[place] > 0) return 'gone';
    if (kind !== 'solid') {
      velocity[axis][place] *= -1;
      return undefined;
    }
    left[place] = 0;
    jump[place] = 0;
    const isDrained = array.kind.droplet && rules.porousFloor && face === FLOOR && position[2][place] <= this.lowest + 1e-9;
    if (array.kind.onWalls === 'rests' && !isDrained) return this.rebound(face);
    if (side[place] === 0 || face === FLOOR) this.arrive(wall);
    if (array.kind.onWalls === 'vanishes' || isDrained) return 'landed';
    this.gather();
    if (Math.abs(side[place]) === 3 && axis !== 2) return this.run(side[place], face);
    if (face === CEILING && !rules.runsUnderneath) return this.setVelocity([0, 0, 0]);
    this.cling(face);
    return this.run(face);
  }

  /** It stops on a floor, and is set back a little from any other wall, so that it can slide along it. */
  private rebound(face: number): undefined {
    const { velocity, position } = this.array.data;
    const axis = axisOf(face);
    const { mesh } = this.around;
    if (face === FLOOR) return this.setVelocity([0, 0, 0]);
    velocity[axis][this.place] = 0;
    position[axis][this.place] = coordinateOf(mesh, axis, this.cell[axis] + 0.5 + (0.5 - SET_BACK) * signOf(face));
  }

  private arrive(wall: number): void {
    const { around, array, columns, place } = this;
    const wetting = wettingOf(this.gas)?.kinds[array.kindIndex];
    if (!wetting) return;
    const area = around.column(columns.areaPerVolume)[wall] * volumeOf(around.mesh.shape, this.cell);
    around.column(wetting.arrived)[wall] += (array.data.weight[place] * array.data.mass[place]) / area;
  }

  /** Whether its cell has a solid wall on that side, to which it then clings. */
  private cling(side: number): boolean {
    const wall = this.around.wallAt(this.cell, side);
    if (wall === undefined || this.gas.model.surfaces[this.around.groupOf(wall).surface].kind !== 'solid') return false;
    this.array.data.side[this.place] = side;
    this.array.data.wall[this.place] = wall;
    return true;
  }

  /** Down an upright wall; on a level one in any direction, but not into a face that has stopped it. */
  private run(side: number, stopper?: number): undefined {
    const { runSpeeds } = this.array.kind;
    const { randomDraw, velocity } = this.array.data;
    if (Math.abs(side) !== 3) return this.setVelocity([0, 0, -runSpeeds[1]]);
    // The draw has already picked the source cell. The fraction of a large multiple of it is uniform too, and all but independent of it.
    const turn = (randomDraw[this.place] * 8191) % 1;
    const angle = 2 * Math.PI * turn;
    const along = this.gas.model.twoDimensional ? [Math.sign(Math.cos(angle)), 0] : [Math.cos(angle), Math.sin(angle)];
    this.setVelocity([runSpeeds[0] * along[0], runSpeeds[0] * along[1], 0]);
    if (stopper) velocity[axisOf(stopper)][this.place] = -signOf(stopper) * Math.abs(velocity[axisOf(stopper)][this.place]);
  }

  /** Over the edge of a top it runs down the side, and from the foot of a side it may go on underneath. */
  private turnCorner(side: number, heading: number): boolean {
    const { around } = this;
    const before = this.cell;
    const cell = beside(before, side);
    if (side === CEILING || (side !== FLOOR && !this.rules.runsUnderneath) || !around.holds(cell)) return false;
    if (!around.has(side > 0 ? before : cell, FLAG.conducts[axisOf(side)])) return false;
    this.cell = cell;
    if (!this.cling(-heading)) return false;
    this.run(-heading, -side);
    return true;
  }

  /** Droplets that meet a wall run together into drops of SURFACE_DIAMETER, or into one if they are too few for that. */
  private gather(): void {
    const { array, place } = this;
    const diameter = array.kind.droplet?.dripDiameter;
    if (diameter) redivide(array, place, Math.min(diameter / 2, Math.cbrt(array.data.weight[place]) * array.data.radius[place]));
  }

  private drip(): void {
    const { array, place } = this;
    array.data.side[place] = 0;
    array.data.wall[place] = 0;
  }
}
