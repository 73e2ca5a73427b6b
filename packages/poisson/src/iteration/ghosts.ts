import type { Address } from '@firemesh/kernel';
import type { AxisOrder } from '../axis-order.ts';
import { type Fields, ghostOf } from '../fields.ts';
import { isCrossing, nodeOfCell } from '../levels/fine-network.ts';
import type { Level, Scaled } from '../multigrid/level.ts';
import type { PoissonOptions } from '../types.ts';
import { ghostsKernel } from './gradients.kernel.ts';

/** Fills the potential's ghosts and slots from the halo of the solution, with no message. All threads call it together. */
export function ghostFiller(
  { workspace, geometry }: PoissonOptions,
  order: AxisOrder,
  fields: Fields,
  finest: Level,
  solutionOf: (mesh: number) => Address,
): Scaled {
  const { arena, compiler } = workspace;
  const lists = workspace.prepare(() =>
    workspace.meshes.map(({ index, shape }) => {
      const { seams } = geometry().faces[index];
      const { lattice, firstSlot } = finest.meshes[index];
      let slot = firstSlot;
      const nodes = seams.map((seam) => (isCrossing(index, seam) ? slot++ : nodeOfCell(shape, order, lattice, seam.cell)));
      const ghosts = seams.map((seam) => ghostOf(shape, seam));
      return { index, count: seams.length, nodes: arena.store('i32', nodes), ghosts: arena.store('i32', ghosts) };
    }),
  );
  const kernel = ghostsKernel(compiler);
  const calls = lists.map(({ index, count, nodes, ghosts }) => {
    const [first, end] = workspace.share(count);
    return { range: { first, end }, potential: fields.potentials[index], ghosts, solution: solutionOf(index), nodes, scale: 1 };
  });
  return (scale = 1) => {
    for (const call of calls) {
      call.scale = scale;
      kernel(call);
    }
  };
}
