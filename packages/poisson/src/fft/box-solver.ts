// Solves the equation on empty boxes: transforms across each row of meshes, a tridiagonal solve along it, and the inverse transforms.
import type { Reducer } from '@firemesh/engine';
import { otherAxes, type Workspace } from '@firemesh/grid';
import { type Address, type Compiler, offsetAddress } from '@firemesh/kernel';
import type { CellArrays } from '../fields.ts';
import { cycleKernels } from '../multigrid/cycle.kernel.ts';
import { cutLayers, type Step, stepOf } from '../sharing.ts';
import { planRow, type RowPlan } from './row-plan.ts';
import type { Row } from './rows.ts';
import { copyKernel } from './transform.kernel.ts';
import { type Buffers, storeTransform, type Transform, transformLines } from './transform.ts';
import { solveRow } from './tridiagonal.ts';

/** The fewest lines that are transformed together; planes with fewer are taken several at a time. */
const LEAST_LINES = 16;

/** A box of numbers, with steps along the row, and along the first and the second other axis. */
interface View {
  readonly address: Address;
  readonly steps: readonly number[];
}

interface Section {
  readonly row: RowPlan;
  /** Cells along the two other axes, and their transforms. */
  readonly counts: readonly number[];
  readonly forward: readonly Transform[];
  readonly inverse: readonly Transform[];
  /** Planes that are transformed together. Lines go in pairs whose round-off mixes, so batches must not depend on the threads. */
  readonly batch: number;
}

/** Two whole vectors: one of real parts, one of imaginary. */
const widthFor = (lines: number): number => 8 * Math.ceil(lines / 8);

function planSections(workspace: Workspace, rows: readonly Row[]): { sections: Section[]; buffers: Buffers[] } {
  const { arena, domain, team } = workspace;
  const transforms = new Map<string, Transform>();
  const sections = rows
    .filter(({ meshes }) => meshes.some((mesh) => domain.meshes[mesh].rank === team.rank))
    .map((row) => {
      const axes = otherAxes(row.axis);
      const counts = axes.map((axis) => domain.meshes[row.meshes[0]].shape.cells[axis]);
      const [forward, inverse] = (['forward', 'inverse'] as const).map((direction) =>
        axes.map((axis, index) => {
          const key = `${row.ends[axis]} ${counts[index]} ${direction}`;
          if (!transforms.has(key)) transforms.set(key, storeTransform(arena, row.ends[axis], counts[index], direction));
          return transforms.get(key)!;
        }),
      );
      return { row: planRow(workspace, row), counts, forward, inverse, batch: Math.ceil(LEAST_LINES / Math.min(...counts)) };
    });
  const size = Math.max(
    ...sections.flatMap(({ counts, forward, batch }) => forward.map(({ longest }, index) => longest * widthFor(batch * counts[1 - index]))),
  );
  return { sections, buffers: Array.from({ length: team.threads }, () => [arena.allocate('f32', size), arena.allocate('f32', size)]) };
}

function copy(compiler: Compiler, target: View, source: View, counts: readonly number[]): Step {
  // The lanes take a direction along which the target, or else the source, is contiguous.
  const merit = (direction: number): number =>
    counts[direction] === 1 ? -1 : 2 * Number(target.steps[direction] === 1) + Number(source.steps[direction] === 1);
  const order = [0, 1, 2].sort((a, b) => merit(a) - merit(b));
  const [to, from, extents] = [target.steps, source.steps, counts].map((values) => order.map((direction) => values[direction]));
  return stepOf(copyKernel(compiler, to[2] !== 1, from[2] !== 1), {
    target: { address: target.address, steps: to },
    source: { address: source.address, steps: from },
    counts: extents,
  });
}

/** Takes a batch of planes from `source` to `target` through the transforms along the other axes, in the given order. */
function transformBatch(
  compiler: Compiler,
  target: View,
  source: View,
  counts: readonly number[],
  transforms: readonly Transform[],
  order: readonly number[],
  [...buffers]: Buffers,
): Step[] {
  let held = source;
  const steps = order.flatMap((along) => {
    if (counts[1 + along] === 1) return [];
    const across = counts[2 - along];
    const width = widthFor(counts[0] * across);
    const lines = { address: buffers.reverse()[0], steps: along ? [across, 1, width] : [across, width, 1] };
    const clearing = { range: { first: 0, end: width * counts[1 + along] }, array: lines.address };
    const padding = width > counts[0] * across ? [stepOf(cycleKernels(compiler).clear, clearing)] : [];
    const work = [
      ...padding,
      copy(compiler, lines, held, counts),
      ...transformLines(compiler, transforms[along], width, buffers as Buffers),
    ];
    held = { ...lines, address: buffers[0] };
    return work;
  });
  return [...steps, copy(compiler, target, held, counts)];
}

/**
 * The steps that solve from `source` into `target`, which may be the same arrays. They need a barrier before and after.
 * The `passengers` travel with the round that joins a row. All threads of all ranks call it together.
 */
export function boxSolver(
  workspace: Workspace,
  rows: readonly Row[],
  source: CellArrays,
  target: CellArrays,
  passengers: readonly Reducer[] = [],
): Step[] {
  const { compiler, team } = workspace;
  const { sections, buffers } = workspace.prepare(() => planSections(workspace, rows));
  const sectionOf = new Map(sections.flatMap((section) => section.row.meshes.map((mesh) => [mesh, section])));
  const pieces = cutLayers(workspace, ({ index, shape }) => {
    const { row, batch } = sectionOf.get(index)!;
    return { count: shape.cells[row.axis], cost: row.modes, grain: batch };
  });
  const forwards: Step[] = [];
  const inverses: Step[] = [];
  for (const { mesh, first, end } of pieces) {
    const { row, counts, forward, inverse, batch } = sectionOf.get(mesh.index)!;
    const { spectrum } = row.members.find(({ position }) => row.meshes[position] === mesh.index)!;
    for (let k = first; k < end; k += batch) {
      const [from, to] = [source(mesh), target(mesh)].map(({ address, strides }) => ({
        address: offsetAddress(address, 'f32', k * strides[row.axis]),
        steps: [row.axis, ...otherAxes(row.axis)].map((axis) => strides[axis]),
      }));
      const modes = { address: offsetAddress(spectrum, 'f32', k * row.modes), steps: [row.modes, counts[1], 1] };
      const box = [Math.min(batch, end - k), ...counts];
      forwards.push(...transformBatch(compiler, modes, from, box, forward, [1, 0], buffers[team.thread]));
      inverses.push(...transformBatch(compiler, to, modes, box, inverse, [0, 1], buffers[team.thread]));
    }
  }
  const barrier = (): void => team.barrier();
  return [...forwards, barrier, ...sections.flatMap(({ row }) => solveRow(workspace, row, passengers)), barrier, ...inverses];
}
