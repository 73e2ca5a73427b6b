import { type Block, type Field, FieldStore, type FlagField, Scheduler } from '@firemesh/engine';
import type { GridMesh, Workspace } from '@firemesh/grid';
import type { Precision, RealType } from '@firemesh/kernel';
import type { NdArray } from 'ndarray';
import type { Declarations, FieldSet } from './declarations.ts';
import { GasFields } from './fields.ts';
import { Mixture } from './mixture.kernel.ts';
import type { SourceTerms } from './source-terms.ts';
import { Clock } from './stage.kernel.ts';

/** Planes of scratch memory for each flux of a sweep. */
const SCRATCH_PLANES = 8;

/** The gas on every mesh of this rank, and the means to work on it. All threads construct it together. */
export class Gas extends GasFields {
  readonly workspace: Workspace;
  readonly declarations: Declarations;
  readonly store: FieldStore;
  readonly scheduler: Scheduler;
  readonly precision: Precision;
  readonly real: RealType;
  readonly flags: FlagField;
  readonly mixture: Mixture;
  readonly clock = new Clock();
  /** What the models add to its equations. */
  readonly sources: SourceTerms[] = [];
  /** The factors of the ramps that devices, controls or the external file drive. Each thread has its own copy. */
  readonly drives: Float64Array;
  readonly kernel: FieldStore['kernel'];

  /** Beside its own fields it takes memory for those of the sets. */
  constructor(declarations: Declarations, workspace: Workspace, sets: readonly FieldSet<unknown>[]) {
    super(declarations);
    const { model, cells } = declarations;
    for (const set of sets) declarations.fieldsOf(set);
    declarations.close();
    this.workspace = workspace;
    this.declarations = declarations;
    this.store = new FieldStore(workspace, cells);
    // The widest sweep, that of the divergence, has two fluxes beside those of the species.
    this.store.allocate(SCRATCH_PLANES * (model.gases.tracked.length + 2));
    this.scheduler = new Scheduler(this.store);
    this.precision = this.store.precision;
    this.real = cells.layout.real;
    this.flags = this.store.flags;
    this.mixture = new Mixture(model, workspace, this.real);
    this.drives = Float64Array.from(model.instruments.drivenRamps, ({ initial }) => initial);
    this.kernel = this.store.kernel.bind(this.store);
  }

  fieldsOf<Fields>(set: FieldSet<Fields>): Fields {
    return this.declarations.fieldsOf(set);
  }

  /** Once a volume is sealed, kernels take the background pressure from a field. */
  pressurise(): void {
    if (!this.pressurised) this.store.discardKernels();
    this.pressurised = true;
  }

  block(mesh: number): Block {
    return this.store.block(mesh);
  }

  values(field: Field, mesh: GridMesh): Float64Array | Float32Array {
    return this.store.values(field, mesh);
  }

  view(field: Field, mesh: GridMesh): NdArray<Float64Array | Float32Array> {
    return this.store.view(field, mesh);
  }

  flagBytes(mesh: GridMesh): Uint8Array {
    return this.store.flagBytes(mesh);
  }
}
