import ndarray, { type NdArray } from 'ndarray';
import type { Case } from '@firemesh/case';
import { type GridMesh, isUniform, type Shape, type Workspace } from '@firemesh/grid';
import type { Kernel, ParameterType, Precision, RealType } from '@firemesh/kernel';
import { type Block, type Field, type FlagField, Layout, pitchFor } from './fields.kernel.ts';
import { metricBytes, storeMetrics } from './metrics.kernel.ts';
import { Rota, type Turn } from './rota.ts';
import { Mixture } from './species/mixture.kernel.ts';
import { type TransferFields, transferFields } from './transfers/fields.ts';

/** What the predictor and the corrector each keep. Level 0 is the state between steps, and level 1 the predictor's estimate. */
export interface Level {
  /** m/s, on each cell's upper faces. */
  readonly velocity: readonly Field[];
  /** kg/m3 of each tracked species. They are conserved exactly, and between steps `Positivity` keeps them from being negative. */
  readonly partialDensities: readonly Field[];
  /** Molecular plus turbulent, kg/(m s). */
  readonly viscosity: Field;
  /** The turbulent part alone; kept in LES and DNS modes only. */
  readonly eddyViscosity: Field;
  /** H = p/rho + u^2/2 (m2/s2), from the last stage that started at this level. */
  readonly head: Field;
  /** The rise of the background pressure over ambient (Pa); kept once a volume has been sealed. */
  readonly overpressure: Field;
}

/** What a kernel over a piece is given before its own parameters. */
export interface Slab {
  readonly shape: Shape;
  readonly base: number;
  readonly first: number;
  readonly end: number;
  /** 1 if the scratch memory is as this kernel has left it after the planes below, and 0 otherwise. */
  readonly continues: number;
}

export type PieceKernel = (piece: Turn, ...parameters: number[]) => number;

/** The fields of the gas on every mesh of this rank, and the means to run kernels on them. */
export class Gas {
  readonly model: Case;
  readonly workspace: Workspace;
  readonly precision: Precision;
  readonly real: RealType;
  readonly rota: Rota;
  readonly mixture: Mixture;
  readonly flags: FlagField;
  /** kg/m3 and K, of the level that was computed last. */
  readonly density: Field;
  readonly temperature: Field;
  /** W/(m K), molecular plus turbulent; kept in LES and DNS modes only. */
  readonly conductivity: Field;
  /** The divergence that the energy equation asks of the velocity (1/s). */
  readonly divergence: Field;
  /** 1/(rho cp T): the volume gained for each joule (m3/J). */
  readonly expansivity: Field;
  /** For each reaction, the kg of its fuel that are burnt, per m3 and s, throughout the next step. */
  readonly burningRates: readonly Field[];
  /** With several reactions: the part of their heat that should be radiated (W/m3). With finite rates: the substeps that they took. */
  readonly flameRadiation?: Field;
  readonly chemistrySubsteps?: Field;
  /** For each reaction that has pilots: 1 where one is lit. */
  readonly pilots: readonly (Field | undefined)[];
  /** The heat (W/m3) that INIT records impose, and the part of it that is radiated. */
  readonly imposedHeat: Field;
  readonly imposedRadiation: Field;
  /** The net gain by radiation (W/m3); kept where radiation is solved. */
  readonly radiativeGain: Field;
  /** The integrated intensity less its ambient value (W/m2), always in f32; kept where radiation is solved. */
  readonly excessIntensity: Field;
  /** The ambient pressure (Pa) and density (kg/m3), one for each plane: see `profileOf`. */
  readonly ambientPressure: Field;
  readonly ambientDensity: Field;
  /** The work of the dynamic Smagorinsky model within a step: |S| and the six entries of S, then L:M and M:M. Empty without it. */
  readonly dynamic: Readonly<Record<'strain' | 'contractions', readonly Field[]>>;
  /** The velocity that is given instead of solved for (m/s). Empty otherwise. */
  readonly frozenVelocity: readonly Field[];
  /** m/s2 where gravity varies, on one plane: see `gravityAt`. Empty otherwise. */
  readonly gravity: readonly Field[];
  /** Within a step: what `thirdOrderKernel` adds to the velocity (m/s). Only a flow that streams touches it. */
  readonly thirdOrderTerm: readonly Field[];
  readonly transfers?: TransferFields;
  /** For each of `Instruments.particleMaps`. The instruments fill them. */
  readonly particleMaps: readonly Field[];
  /** The factors of the ramps that devices, controls or the external file drive. Each thread has its own copy. */
  readonly drives: Float64Array;
  /** Whether any volume is sealed, or has been. Kernels are built anew when it changes. */
  pressurised = false;
  /** The address of this thread's scratch memory: eight planes of the largest mesh for each species, and sixteen more. */
  readonly scratch: number;
  private readonly firstLevel: Level;
  private readonly levelBytes: number;
  private readonly bases: readonly number[];

  constructor(model: Case, workspace: Workspace, precision: Precision) {
    const { arena, team, domain, meshes } = workspace;
    this.model = model;
    this.workspace = workspace;
    this.precision = precision;
    this.drives = Float64Array.from(model.instruments.drivenRamps, ({ initial }) => initial);
    this.real = precision === 'double' ? 'f64' : 'f32';
    this.rota = new Rota(workspace);
    this.mixture = new Mixture(model, workspace, this.real);

    const species = model.gases.tracked.length;
    const layout = new Layout(this.real);
    this.firstLevel = {
      velocity: layout.fields(3),
      partialDensities: layout.fields(species),
      viscosity: layout.field(),
      eddyViscosity: layout.field(),
      head: layout.field(),
      overpressure: layout.field('f64'),
    };
    this.levelBytes = layout.take(layout.bytes);
    [this.density, this.temperature, this.conductivity, this.divergence, this.expansivity] = layout.fields(5);
    const reactions = model.combustion?.reactions ?? [];
    this.burningRates = layout.fields(reactions.length);
    this.flameRadiation = reactions.length > 1 ? layout.field() : undefined;
    this.chemistrySubsteps = reactions.some(({ kinetics }) => kinetics) ? layout.field() : undefined;
    this.pilots = reactions.map(({ pilots }) => (pilots.length ? layout.field() : undefined));
    [this.imposedHeat, this.imposedRadiation, this.radiativeGain, this.ambientPressure, this.ambientDensity] = layout.fields(5);
    const dynamic = model.flow.closure === 'dynamic';
    this.dynamic = { strain: layout.fields(dynamic ? 7 : 0), contractions: layout.fields(dynamic ? 2 : 0) };
    this.frozenVelocity = layout.fields(model.flow.frozen ? 3 : 0);
    this.gravity = layout.fields(model.atmosphere.varyingGravity ? 3 : 0);
    this.thirdOrderTerm = layout.fields(3);
    this.transfers = transferFields(model, layout);
    this.particleMaps = layout.fields(model.instruments.particleMaps.length);
    this.excessIntensity = layout.field('f32');
    this.flags = layout.flags();

    const largestPlane = Math.max(...meshes.map(({ shape }) => shape.strides[2]));
    // Kernels that serve every mesh read the tables of cell sizes on all of them, if any needs them.
    const graded = !domain.meshes.every(({ shape }) => isUniform(shape));
    const allocate = (shape: Shape): number => {
      const before = graded ? metricBytes(shape) : 0;
      const base = before + arena.allocate('u8', before + layout.bytes * pitchFor(shape.length));
      if (graded) storeMetrics(arena, shape, base);
      return base;
    };
    const plan = workspace.prepare(() => ({
      bases: domain.meshes.map(({ rank, shape }) => (rank === team.rank ? allocate(shape) : 0)),
      scratch: Array.from({ length: team.threads }, () => arena.allocate(this.real, 8 * (species + 2) * (largestPlane + 32))),
    }));
    this.bases = plan.bases;
    this.scratch = plan.scratch[team.thread];
  }

  /** Inside a kernel the number may be a run-time value. */
  level(number: number): Level {
    const move = (field: Field): Field => field.further(number, this.levelBytes);
    const { velocity, partialDensities, viscosity, eddyViscosity, head, overpressure } = this.firstLevel;
    return {
      velocity: velocity.map(move),
      partialDensities: partialDensities.map(move),
      viscosity: move(viscosity),
      eddyViscosity: move(eddyViscosity),
      head: move(head),
      overpressure: move(overpressure),
    };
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

  /** A kernel over the planes of a piece, built once for each shape. Its body may take from around it only what lasts for the whole run. */
  kernel(
    name: string,
    parameters: readonly ParameterType[],
    body: (slab: Slab, ...values: number[]) => number | void,
    precision = this.precision,
  ): PieceKernel {
    const built: Kernel[][] = [[], []];
    return ({ mesh: { index, shape }, first, end, continues: follows }, ...values) => {
      const kernel = (built[Number(this.pressurised)][index] ??= this.workspace.compiler.kernel(
        {
          name: `${name} ${shape.key} ${this.pressurised}`,
          precision,
          parameters: ['integer', 'integer', 'integer', 'integer', ...parameters],
        },
        (base, from, to, continues, ...rest) => body({ shape, base, first: from, end: to, continues }, ...rest),
      ));
      return kernel(this.bases[index], first, end, follows ? 1 : 0, ...values);
    };
  }
}
