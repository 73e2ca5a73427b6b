import type { ParticleKind } from '@firemesh/case';
import { checkLength, pitchFor, type StateItem } from '@firemesh/engine';
import type { GridMesh, Workspace } from '@firemesh/grid';
import type { ByColumn, SwarmLayout } from './columns.ts';

/** What has become of the mass of a kind on a mesh. The gas has what is `given`; particles that are still there keep their own part. */
export const FATES = ['released', 'given', 'landed', 'gone'] as const;
export type Fate = (typeof FATES)[number];

const HEADER = { base: 0, pitch: 1, count: 2, fates: 3 } as const;

/**
 * The particles of one kind on one mesh, in the shared memory. Their order depends on no thread or rank. Only the leader changes their
 * number or reads them outside kernels; a barrier then shows it to the others.
 */
export class Swarm {
  readonly mesh: GridMesh;
  readonly kind: ParticleKind;
  readonly kindIndex: number;
  readonly layout: SwarmLayout;
  /** For the leader. Take it anew after adding a particle. */
  data!: ByColumn<Float64Array>;
  private columns: Float64Array[] = [];
  private readonly workspace: Workspace;
  private readonly header: Float64Array;

  constructor(workspace: Workspace, place: Pick<Swarm, 'mesh' | 'kind' | 'kindIndex' | 'layout'>, header: number) {
    ({ mesh: this.mesh, kind: this.kind, kindIndex: this.kindIndex, layout: this.layout } = place);
    this.workspace = workspace;
    this.header = workspace.arena.view('f64', header, Swarm.HEADER_LENGTH);
    this.data = this.layout.map(() => new Float64Array(0));
  }

  static readonly HEADER_LENGTH = HEADER.fates + FATES.length;

  get count(): number {
    return this.header[HEADER.count];
  }

  get base(): number {
    return this.header[HEADER.base];
  }

  get pitch(): number {
    return this.header[HEADER.pitch];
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
    for (let column = 0; column < values.length; column++) this.columns[column][place] = values[column];
    this.header[HEADER.count]++;
    return place;
  }

  valuesOf(place: number): number[] {
    return this.columns.map((column) => column[place]);
  }

  /** The last particle takes its place. Without a fate it lives on elsewhere. */
  remove(place: number, fate?: Fate): void {
    if (fate) {
      this.book('given', this.data.lost[place]);
      this.book(fate, this.data.weight[place] * this.data.mass[place]);
    }
    const last = --this.header[HEADER.count];
    for (const column of this.columns) column[place] = column[last];
  }

  *state(): Iterable<StateItem> {
    const [prefix, mesh] = [`particles.${this.kindIndex}`, this.mesh.index];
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
      yield {
        name: `${prefix}.${name}`,
        mesh,
        save: () => this.columns[column]?.slice(0, this.count) ?? new Float64Array(0),
        load: (values) => {
          checkLength(name, values, this.count);
          this.columns[column].set(values);
        },
      };
    }
  }

  private makeRoom(count: number): void {
    const { arena } = this.workspace;
    const [pitch, old] = [pitchFor(count), this.base];
    const base = arena.allocate('f64', pitch * this.layout.names.length);
    const columns = this.layout.names.map((_, column) => arena.view('f64', base + 8 * pitch * column, pitch));
    this.columns.forEach((values, column) => columns[column].set(values.subarray(0, this.count)));
    if (old) arena.release(old);
    this.header.set([base, pitch]);
    this.columns = columns;
    this.data = this.layout.map((column) => columns[column]);
  }
}
