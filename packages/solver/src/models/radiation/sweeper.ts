// Runs the sweeps of a subset of the angles on the team's threads.
import { type Block, pitchFor } from '@firemesh/engine';
import type { GridMesh, Workspace } from '@firemesh/grid';
import type { Kernel } from '@firemesh/kernel';
import type { AngleSet } from './angles.ts';
import { intensitiesOf } from './ports.ts';
import { cellCount, planRounds, type Round, type Task } from './schedule.ts';
import { type Boundary, CELLS, FACES, LISTS } from './storage.kernel.ts';
import { clearKernel, foldKernel, kindOf, packBundle, packSizes, sweepKernel, sweepScratch } from './sweep.kernel.ts';

/** All threads construct it together. */
export class Sweeper {
  /** By mesh: the columns of its cells. */
  readonly cells: readonly Block[];
  private readonly workspace: Workspace;
  private readonly angles: AngleSet;
  private readonly rounds: readonly (readonly Round[])[];
  private readonly packed: readonly number[];
  /** By mesh. */
  private readonly sweeps: readonly { readonly kernel: Kernel; readonly sizes: number; readonly scratch: number }[];
  private readonly kernels: Readonly<Record<'clear' | 'fold', Kernel>>;

  constructor(workspace: Workspace, angles: AngleSet, hasProbes: boolean) {
    const { arena, compiler, meshes, team } = workspace;
    this.workspace = workspace;
    this.angles = angles;
    this.rounds = planRounds(workspace, angles.subsets);
    this.kernels = { clear: clearKernel(compiler), fold: foldKernel(compiler) };
    const plan = workspace.prepare(() => {
      const cells: Block[] = [];
      const own: { sizes: number; scratch: number }[] = [];
      for (const mesh of meshes) {
        const pitch = pitchFor(cellCount(mesh));
        cells[mesh.index] = { base: arena.allocate('u8', CELLS.bytes(this.tallies(mesh)) * pitch), pitch };
        // A cylindrical mesh's scratch holds the last bundle's intensities from round to round.
        const scratch = mesh.shape.cylindrical ? arena.allocate('f32', sweepScratch(mesh.shape)) : 0;
        own[mesh.index] = { scratch, sizes: kindOf(mesh.shape) === 'uniform' ? 0 : arena.store('f32', packSizes(mesh.shape)) };
      }
      const room = Math.max(0, ...meshes.map(({ shape }) => sweepScratch(shape)));
      const scratch = Array.from({ length: team.threads }, () => arena.allocate('f32', room));
      return { cells, own, scratch, packed: angles.bundles.map((bundle) => arena.store('f32', packBundle(bundle))) };
    });
    this.cells = plan.cells;
    this.packed = plan.packed;
    this.sweeps = workspace.domain.meshes.map(({ index, shape }) => ({
      kernel: sweepKernel(compiler, hasProbes, kindOf(shape)),
      sizes: plan.own[index]?.sizes,
      scratch: plan.own[index]?.scratch || plan.scratch[team.thread],
    }));
  }

  /** How many tallies the cells and faces of a mesh need. */
  tallies({ index }: GridMesh): number {
    return this.angles.subsets.length + Math.max(...this.rounds.flat().map(({ spares }) => spares[index]));
  }

  /**
   * Renews the tallies of a subset from the sources and the leaving intensities, which a barrier must have settled.
   * `finish` must wait for all threads; after it, the tallies are valid for this thread's pieces.
   */
  run(subset: number, boundaries: readonly Boundary[], finish: { run(): void }): void {
    const { team } = this.workspace;
    const rounds = this.rounds[subset];
    for (const round of rounds) {
      const isLast = round === rounds[rounds.length - 1];
      for (const task of round.tasks) this.sweep(task, boundaries[task.mesh.index]);
      if (isLast) finish.run();
      else team.barrier();
      this.addSpares(subset, round, boundaries);
      if (!isLast) team.barrier();
    }
  }

  private sweep({ mesh, bundle, tally, opens }: Task, faces: Boundary): void {
    const { clear } = this.kernels;
    const { kernel: sweep, sizes, scratch } = this.sweeps[mesh.index];
    const { cells: counts, spacing } = mesh.shape;
    const { forward } = this.angles.bundles[bundle];
    const cells = this.cells[mesh.index];
    if (opens) {
      clear(CELLS.tally(tally).address(cells), cellCount(mesh));
      clear(FACES.tally(tally).address(faces), faces.count);
    }
    sweep(
      cells.base,
      cells.pitch,
      faces.base,
      faces.pitch,
      faces.starts,
      intensitiesOf(faces, bundle),
      this.packed[bundle],
      scratch,
      tally,
      forward[0],
      forward[1],
      forward[2],
      counts[0],
      counts[1],
      counts[2],
      sizes,
      spacing[0],
      spacing[1],
      spacing[2],
    );
  }

  private addSpares(subset: number, { spares }: Round, boundaries: readonly Boundary[]): void {
    const { arena, pieces } = this.workspace;
    for (const {
      mesh: { index, shape },
      first,
      end,
    } of pieces) {
      const [cells, faces] = [this.cells[index], boundaries[index]];
      const plane = shape.cells[0] * shape.cells[1];
      const firstFace = (k: number): number => arena.views.i32[faces.starts / 4 + LISTS * shape.cells[1] * k];
      for (let spare = 0; spare < spares[index]; spare++) {
        const tally = this.angles.subsets.length + spare;
        this.kernels.fold(CELLS.tally(subset).address(cells), CELLS.tally(tally).address(cells), first * plane, end * plane);
        this.kernels.fold(FACES.tally(subset).address(faces), FACES.tally(tally).address(faces), firstFace(first), firstFace(end));
      }
    }
  }
}
