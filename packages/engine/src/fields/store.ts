import { bandsOf, type GridMesh, isUniform, type Piece, type Shape, type Workspace } from '@firemesh/grid';
import {
  ADDRESS,
  type Address,
  type Arguments,
  INTEGER,
  NO_ADDRESS,
  offsetAddress,
  type Precision,
  type Signature,
} from '@firemesh/kernel';
import ndarray, { type NdArray } from 'ndarray';
import { stripOf } from '../loops/bands.kernel.ts';
import type { Chunk } from '../schedule/work-stealing.ts';
import type { Field } from './field.kernel.ts';
import type { FlagField } from './flags.kernel.ts';
import { metricBytes, storeMetrics } from './metrics.kernel.ts';
import { type Block, pitchFor } from './place.kernel.ts';
import type { Registry } from './registry.ts';
import { type PassKernel, type TracedKernel, traceKernel } from './traced-kernel.ts';
import { Traits } from './traits.ts';

/** The planes of a mesh that a kernel works on, as its body sees them. */
export interface Slab {
  readonly shape: Shape;
  /** The mesh's number, and the address of its fields. */
  readonly mesh: number;
  readonly base: Address;
  readonly first: number;
  readonly end: number;
  /** The rows of each plane: all, but in a tile. */
  readonly rows: { readonly first: number; readonly end: number };
  /** For a kernel that goes by bands, on a mesh that has several. */
  readonly banding?: Banding;
  /** This thread's scratch memory. */
  readonly scratch: Address;
  /** 1 if the scratch memory is as this kernel has left it after the planes below, and 0 otherwise. */
  readonly continues: number;
}

/** Without a `band`, the slab has all of them. */
export type Banding =
  | { readonly band?: undefined }
  | {
      readonly band: number;
      /** By the name of a reduction: what adds up the sums that the bands of some planes have left, once all are done. */
      readonly joins: Map<string, (piece: Piece) => void>;
    };

const SLAB = { band: INTEGER, mesh: INTEGER, base: ADDRESS, first: INTEGER, end: INTEGER, scratch: ADDRESS, continues: INTEGER };
type Call = Arguments<typeof SLAB> & { readonly given: object };

export interface PieceKernel<Given> extends PassKernel<Chunk, Given> {
  /** Compiles it for a mesh before it is needed. */
  build(mesh: GridMesh): void;
  readonly byBands: boolean;
  /** After it has run on tiles, and a barrier: these complete its sums on some planes of a mesh. */
  joinsOn(mesh: GridMesh): Trace['joins'];
}

export interface KernelOptions<Parameters> {
  readonly name: string;
  readonly parameters?: Parameters;
  /** That of the run, unless given. */
  readonly precision?: Precision;
  /**
   * Whether its body keeps to the slab's `rows`, as the engine's loops over cells and faces do, and takes its sums on the strips that
   * `Reduction.accumulate` hands it. Threads can then share a plane. Only a scheduler may run such a kernel.
   */
  readonly byBands?: boolean;
}

/** A kernel for one shape of mesh. */
interface Trace {
  readonly kernel: TracedKernel<Call>;
  readonly joins: ReadonlyMap<string, (piece: Piece) => void>;
}

/** The fields on every mesh of this rank, and the means to run kernels on them. */
export class FieldStore {
  readonly workspace: Workspace;
  readonly registry: Registry;
  readonly precision: Precision;
  readonly flags: FlagField;
  private bases: readonly Address[] = [];
  private scratch = NO_ADDRESS;
  /** Counts the times that all kernels have been discarded. */
  private generation = 0;

  constructor(workspace: Workspace, registry: Registry) {
    this.workspace = workspace;
    this.registry = registry;
    this.precision = registry.layout.real === 'f64' ? 'double' : 'single';
    this.flags = registry.layout.flags();
  }

  /** All threads call it together, once all fields are declared. Each also gets so many planes of the largest mesh as scratch. */
  allocate(scratchPlanes: number): void {
    const { arena, team, domain, meshes } = this.workspace;
    const { layout } = this.registry;
    const largestPlane = Math.max(...meshes.map(({ shape }) => shape.strides[2]));
    // Kernels that serve every mesh read the tables of cell sizes on all of them, if any needs them.
    const isGraded = !domain.meshes.every(({ shape }) => isUniform(shape));
    const allocateMesh = (shape: Shape): Address => {
      const before = isGraded ? metricBytes(shape) : 0;
      const base = offsetAddress(arena.allocate('u8', before + layout.bytes * pitchFor(shape.length)), 'u8', before);
      if (isGraded) storeMetrics(arena, shape, base);
      return base;
    };
    const plan = this.workspace.prepare(() => ({
      bases: domain.meshes.map(({ rank, shape }) => (rank === team.rank ? allocateMesh(shape) : NO_ADDRESS)),
      scratch: Array.from({ length: team.threads }, () => arena.allocate(layout.real, scratchPlanes * (largestPlane + 32))),
    }));
    this.bases = plan.bases;
    this.scratch = plan.scratch[team.thread];
  }

  block(mesh: number): Block {
    return { base: this.bases[mesh], pitch: pitchFor(this.workspace.domain.meshes[mesh].shape.length) };
  }

  /** All elements of a field, for set-up and output. */
  values(field: Field, mesh: GridMesh): Float64Array | Float32Array {
    return this.workspace.arena.view(field.element, field.address(this.block(mesh.index)), mesh.shape.length);
  }

  /** A field on the mesh's own cells, or their upper faces, by (i, j, k). */
  view(field: Field, mesh: GridMesh): NdArray<Float64Array | Float32Array> {
    const { cells, strides, origin } = mesh.shape;
    return ndarray(this.values(field, mesh), [...cells], [...strides], origin);
  }

  flagBytes(mesh: GridMesh): Uint8Array {
    return this.workspace.arena.view('u8', this.flags.address(this.block(mesh.index)), mesh.shape.length);
  }

  /** Has every kernel traced anew, because something that their bodies take from around them has changed. */
  discardKernels(): void {
    this.generation++;
  }

  /** A kernel that serves every mesh, and takes all that it needs of one as arguments. */
  freeKernel<const Parameters extends Signature>(
    { name, parameters, precision = this.precision }: KernelOptions<Parameters>,
    body: (given: Arguments<Parameters>) => number | void,
  ): PassKernel<unknown, Arguments<Parameters>> {
    let built: TracedKernel<Arguments<Parameters>> | undefined;
    let builtIn = -1;
    const current = (): TracedKernel<Arguments<Parameters>> => {
      if (builtIn !== this.generation) built = traceKernel(this.workspace.compiler, { name, precision, parameters: parameters! }, body);
      builtIn = this.generation;
      return built!;
    };
    return { name, run: (_, given) => current().run(given), accesses: (_, given) => current().accesses(given) };
  }

  /** A kernel over the planes of a piece. It is built once for each shape of mesh, with the strides and cell sizes as constants. */
  kernel<const Parameters extends Signature = Record<never, never>>(
    options: KernelOptions<Parameters>,
    body: (slab: Slab, given: Arguments<Parameters>) => number | void,
  ): PieceKernel<Arguments<Parameters>> {
    return this.kernelsFor(options, body)({});
  }

  /**
   * Kernels like those of `kernel`, one for each subject, such as a surface. A subject is plain data, which the body must read only
   * through its third argument, and must not look up by identity. Subjects that agree in all that the body reads share one trace.
   */
  kernelsFor<Subject extends object, const Parameters extends Signature>(
    { name, parameters, precision = this.precision, byBands = false }: KernelOptions<Parameters>,
    body: (slab: Slab, given: Arguments<Parameters>, subject: Subject) => number | void,
  ): (subject: Subject) => PieceKernel<Arguments<Parameters>> {
    const definition = { name, precision, parameters: { ...SLAB, given: (parameters ?? {}) as Signature } };
    const tracesOn = this.byShape((): (Trace & { traits: Traits<Subject> })[] => []);
    const traceFor = (subject: Subject, shape: Shape): Trace => {
      const known = tracesOn(shape).find(({ traits }) => traits.fit(subject));
      if (known) return known;
      const traits = new Traits(subject);
      const joins = new Map<string, (piece: Piece) => void>();
      const slabOf = ({ band, ...call }: Omit<Call, 'given'>): Slab => {
        const slab = { ...call, shape, rows: { first: 0, end: shape.cells[1] } };
        if (!byBands || bandsOf(shape).count === 1) return slab;
        return this.workspace.isTiled ? { ...stripOf(slab, band), banding: { band, joins } } : { ...slab, banding: {} };
      };
      const kernel = traceKernel(this.workspace.compiler, definition, ({ given, ...call }) =>
        body(slabOf(call), given as Arguments<Parameters>, traits.watched),
      );
      // The traits are complete only once the body has run.
      kernel.build();
      tracesOn(shape).push({ traits, kernel, joins });
      return { kernel, joins };
    };
    return (subject) =>
      this.overPieces(
        name,
        byBands,
        this.byShape((shape) => traceFor(subject, shape)),
      );
  }

  /** Makes a thing once for each shape of mesh, until the kernels are discarded. */
  private byShape<Thing>(make: (shape: Shape) => Thing): (shape: Shape) => Thing {
    const made = new Map<string, Thing>();
    let madeIn = this.generation;
    return (shape) => {
      if (madeIn !== this.generation) made.clear();
      madeIn = this.generation;
      let thing = made.get(shape.key);
      if (!thing) made.set(shape.key, (thing = make(shape)));
      return thing;
    };
  }

  private overPieces<Given>(name: string, byBands: boolean, traceOn: (shape: Shape) => Trace): PieceKernel<Given> {
    // One object serves all calls, so that a call allocates nothing.
    const call = { band: 0, mesh: 0, base: NO_ADDRESS, first: 0, end: 0, scratch: NO_ADDRESS, continues: 0, given: {} as object };
    const callOn = ({ mesh, band = 0, first, end, continues }: Chunk, given: Given): Call => {
      call.band = band;
      call.mesh = mesh.index;
      call.base = this.bases[mesh.index];
      call.first = first;
      call.end = end;
      call.scratch = this.scratch;
      call.continues = continues ? 1 : 0;
      call.given = given as object;
      return call;
    };
    return {
      name,
      run: (chunk, given) => traceOn(chunk.mesh.shape).kernel.run(callOn(chunk, given)),
      accesses: (chunk, given) => traceOn(chunk.mesh.shape).kernel.accesses(callOn(chunk, given)),
      build: (mesh) => traceOn(mesh.shape).kernel.build(),
      byBands,
      joinsOn: (mesh) => traceOn(mesh.shape).joins,
    };
  }
}
