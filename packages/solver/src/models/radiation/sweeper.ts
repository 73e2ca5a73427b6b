// The passes that renew a subset of the angles, in all bands at once.
import { exchangePass, type HaloArray, kernelPass, type Pass, type Passes } from '@firemesh/engine';
import { type Address, NO_ADDRESS } from '@firemesh/kernel';
import type { Gas } from '../../core/gas/gas.ts';
import type { AngleSet } from './angles.ts';
import type { RadiationField } from './field.ts';
import { type Fold, foldKernel } from './fold.kernel.ts';
import { intensitiesOf } from './ports.ts';
import type { Round } from './rounds.ts';
import { PORT_INTENSITY } from './storage.kernel.ts';
import { kindOf, type MeshKind, packBundle, packSizes, sweepKernel, sweepScratch } from './sweep.kernel.ts';

/** All threads construct it together. */
export class Sweeper {
  /** For each subset: they renew its intensities and fluxes from the sources and from what leaves the walls. */
  readonly passes: readonly Passes[];
  private readonly gas: Gas;
  private readonly angles: AngleSet;
  private readonly fields: readonly RadiationField[];
  private readonly sweeps: Readonly<Record<MeshKind, ReturnType<typeof sweepKernel>>>;
  private readonly fold: ReturnType<typeof foldKernel>;
  /** By bundle, by mesh and by thread. */
  private readonly addresses: Readonly<Record<'bundles' | 'sizes' | 'scratch', readonly Address[]>>;

  constructor(gas: Gas, angles: AngleSet, rounds: readonly (readonly Round[])[], fields: readonly RadiationField[]) {
    const { arena, meshes, team } = gas.workspace;
    const sweepOf = (kind: MeshKind) => sweepKernel(gas.store, kind, gas.model.instruments.radiationProbes.length > 0);
    this.gas = gas;
    this.angles = angles;
    this.fields = fields;
    this.sweeps = { uniform: sweepOf('uniform'), stretched: sweepOf('stretched'), cylindrical: sweepOf('cylindrical') };
    this.fold = foldKernel(gas.store);
    this.addresses = gas.workspace.prepare(() => {
      const sizes: Address[] = [];
      for (const { index, shape } of meshes) sizes[index] = kindOf(shape) === 'uniform' ? NO_ADDRESS : arena.store('f32', packSizes(shape));
      const room = Math.max(0, ...meshes.map(({ shape }) => sweepScratch(shape)));
      return {
        sizes,
        bundles: angles.bundles.map((bundle) => arena.store('f32', packBundle(bundle))),
        scratch: Array.from({ length: team.threads }, () => arena.allocate('f32', room)),
      };
    });
    this.passes = rounds.map((own, subset) =>
      own.map((round) => [this.sweepPass(round), round === own.at(-1) && this.portPass(subset), this.foldPass(round, subset)]),
    );
  }

  private sweepPass({ tasks }: Round): Pass {
    const { bundles, sizes, scratch } = this.addresses;
    const parts = this.fields.flatMap((field) => tasks.map((task) => ({ ...task, field, kernel: this.sweeps[kindOf(task.mesh.shape)] })));
    return kernelPass({
      name: 'radiation sweep',
      division: 'bundles',
      over: () => parts,
      kernel: ({ kernel }) => kernel,
      with: ({ field, mesh, bundle, accumulator, clears }) => ({
        cells: field.cells[mesh.index],
        faces: field.facesOf(mesh),
        ports: intensitiesOf(field.facesOf(mesh), bundle),
        bundle: bundles[bundle],
        scratch: field.lastingScratch[mesh.index] ?? scratch[this.gas.workspace.team.thread],
        accumulator,
        clears,
        forward: this.angles.bundles[bundle].forward,
        counts: mesh.shape.cells,
        sizes: sizes[mesh.index],
        spacing: mesh.shape.spacing,
      }),
    });
  }

  private portPass(subset: number): Pass {
    const ports = [PORT_INTENSITY];
    const halos = (): HaloArray[] => this.fields.flatMap((field) => field.portHalos(this.angles.subsets[subset]));
    return exchangePass({ name: 'radiation at ports', reads: ports, writes: ports, halos });
  }

  private foldPass({ spares }: Round, subset: number): Pass {
    const firstSpare = this.angles.subsets.length;
    const pieces = this.gas.workspace.pieces.filter(({ mesh }) => spares[mesh.index] > 0);
    const parts = this.fields.flatMap((field) => pieces.map((piece) => ({ ...piece, field })));
    return kernelPass<(typeof parts)[number], Fold>({
      over: () => parts,
      kernel: this.fold,
      with: ({ field, mesh, first, end }) => ({
        cells: field.cells[mesh.index],
        faces: field.facesOf(mesh),
        rows: { first: first * mesh.shape.cells[1], end: end * mesh.shape.cells[1] },
        rowLength: mesh.shape.cells[0],
        subset,
        spares: { first: firstSpare, end: firstSpare + spares[mesh.index] },
      }),
    });
  }
}
