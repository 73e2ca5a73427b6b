import { pitchFor, seriesItem, type StateItem } from '@firemesh/engine';
import type { GridMesh, Workspace } from '@firemesh/grid';
import { type Address, NO_ADDRESS, offsetAddress } from '@firemesh/kernel';
import type { ParticleKind } from '@firemesh/case';
import type { ByColumn, ParticleLayout } from './columns.ts';
import type { ParticleClass } from './particle-class.ts';

/** What has become of the mass of a kind on a mesh. The gas has what is `given`; particles that are still there keep their own part. */
export const FATES = ['released', 'given', 'landed', 'gone'] as const;
export type Fate = (typeof FATES)[number];

const HEADER = { base: 0, pitch: 1, count: 2, fates: 3 } as const;

/** The division of a pass in which each thread has an equal share of each array. */
export const BY_PARTICLES = 'particles';

/**
 * The particles of one class on one mesh, in the shared memory. Their order depends on no thread or rank. Only the leader changes their
 * number.
 */
export class ParticleArray {
  static readonly HEADER_LENGTH = HEADER.fates + FATES.length;

  readonly mesh: GridMesh;
  readonly particleClass: ParticleClass;
  readonly kind: ParticleKind;
  readonly kindIndex: number;
  readonly layout: ParticleLayout;
  /** The address by which kernels know the mesh and its walls, as the geometry stands. */
  meshTable = NO_ADDRESS;
  private readonly workspace: Workspace;
  private readonly header: Float64Array;
  private views: Views;

  constructor(particleClass: ParticleClass, mesh: GridMesh, header: Address) {
    this.mesh = mesh;
    this.particleClass = particleClass;
    this.kind = particleClass.kind;
    this.kindIndex = particleClass.kindIndex;
    this.layout = particleClass.layout;
    this.workspace = particleClass.gas.workspace;
    this.header = this.workspace.arena.view('f64', header, ParticleArray.HEADER_LENGTH);
    this.views = this.viewsOfMemory();
  }

  get count(): number {
    return this.header[HEADER.count];
  }

  get base(): Address {
    return this.header[HEADER.base] as Address;
  }

  get pitch(): number {
    return this.header[HEADER.pitch];
  }

  /** Take it anew after a particle has been added. */
  get data(): ByColumn<Float64Array> {
    return this.currentViews().data;
  }

  /** This thread's particles in a pass that is divided BY_PARTICLES: the first, and the one after the last. */
  get share(): [number, number] {
    return this.workspace.share(this.count);
  }

  /** Two lists of places, each with room for an i32 value for every particle: that of an `OwnerSort`, and that of the `Events`. */
  get ownerList(): Address {
    return offsetAddress(this.base, 'f64', this.pitch * this.layout.names.length);
  }

  get eventList(): Address {
    return offsetAddress(this.ownerList, 'i32', this.pitch);
  }

  /** kg */
  fate(fate: Fate): number {
    return this.header[HEADER.fates + FATES.indexOf(fate)];
  }

  book(fate: Fate, mass: number): void {
    this.header[HEADER.fates + FATES.indexOf(fate)] += mass;
  }

  /** Adds a particle with a value for each column, and returns its place. */
  add(values: ArrayLike<number>): number {
    const place = this.count;
    if (place >= this.pitch) this.makeRoom(Math.ceil(1.5 * place) + 1);
    const { columns } = this.currentViews();
    for (let column = 0; column < values.length; column++) columns[column][place] = values[column];
    this.header[HEADER.count]++;
    return place;
  }

  valuesOf(place: number): number[] {
    return this.currentViews().columns.map((column) => column[place]);
  }

  /** The last particle takes its place. Without a fate it lives on elsewhere. */
  remove(place: number, fate?: Fate): void {
    const { columns, data } = this.currentViews();
    if (fate) {
      this.book('given', data.lost[place]);
      this.book(fate, data.weight[place] * data.mass[place]);
    }
    const last = --this.header[HEADER.count];
    for (const column of columns) column[place] = column[last];
  }

  *state(): Iterable<StateItem> {
    const prefix = `particles.${this.kindIndex}`;
    const mesh = this.mesh.index;
    yield {
      name: `${prefix}.account`,
      mesh,
      save: () => this.header.slice(HEADER.count),
      load: (values) => {
        this.makeRoom(values[0] + 1);
        this.header.set(values, HEADER.count);
      },
    };
    for (const [column, name] of this.layout.names.entries()) {
      yield seriesItem(`${prefix}.${name}`, mesh, () => this.currentViews().columns[column].subarray(0, this.count));
    }
  }

  /** The leader may have moved the array since this thread last looked. */
  private currentViews(): Views {
    if (this.views.base !== this.base || this.views.pitch !== this.pitch) this.views = this.viewsOfMemory();
    return this.views;
  }

  private viewsOfMemory(): Views {
    const { base, pitch, layout } = this;
    const columns = layout.names.map((_, column) => this.workspace.arena.view('f64', offsetAddress(base, 'f64', pitch * column), pitch));
    return { base, pitch, columns, data: layout.map((column) => columns[column]) };
  }

  private makeRoom(count: number): void {
    const { arena } = this.workspace;
    const old = this.currentViews();
    const pitch = pitchFor(count);
    this.header[HEADER.base] = arena.allocate('u8', pitch * this.layout.bytes);
    this.header[HEADER.pitch] = pitch;
    this.currentViews().columns.forEach((values, column) => values.set(old.columns[column].subarray(0, this.count)));
    if (old.base) arena.release(old.base);
  }
}

/** One thread's views of the columns, and the memory that they were taken of. */
interface Views {
  readonly base: Address;
  readonly pitch: number;
  readonly columns: readonly Float64Array[];
  readonly data: ByColumn<Float64Array>;
}

/** Gives a droplet another radius, and the weight that keeps the mass that it stands for. */
export function redivide({ data: { weight, mass, radius, area } }: ParticleArray, place: number, newRadius: number): void {
  const scale = newRadius / radius[place];
  weight[place] /= scale ** 3;
  mass[place] *= scale ** 3;
  area[place] *= scale ** 2;
  radius[place] = newRadius;
}
