import { coordinatesOf, type Faces, FLAG, type GridMesh, sideKey, slips } from '@firemesh/grid';
import { pitchFor } from '../fields.kernel.ts';
import type { Gas } from '../gas.ts';
import { allocateList, columnOf, type PlaneList } from '../lists.ts';
import { DRAG_BYTES, DRAG_COLUMNS } from './drag.kernel.ts';
import type { PlannedWalls } from './planning.ts';

/** Lists each open face that runs along a wall with shear, once for each such wall plane. The leader does it, inside `prepare`. */
export function planDrag(gas: Gas, { shape }: GridMesh, { flags, walls }: Faces, { list, positions }: PlannedWalls): PlaneList {
  const {
    model,
    workspace: { arena },
  } = gas;
  const byPlane = Array.from({ length: shape.cells[2] }, (): number[] => []);
  const gripping = model.surfaces.map((surface) => surface.kind === 'solid' && !slips(surface));
  const grips = new Uint8Array(list.count + 1);
  for (const { surface, first, end } of list.groups) grips.fill(Number(gripping[surface]), first, end);
  for (const { cell, axis, sign, surface } of walls) {
    if (!gripping[surface]) continue;
    const own = positions.get(sideKey(cell, axis, sign))!;
    const coordinates = coordinatesOf(shape, cell);
    for (const along of shape.axes) {
      const stride = shape.strides[along];
      for (let step = -1; step <= 1 && along !== axis; step += 2) {
        const [face, next] = [step > 0 ? cell : cell - stride, cell + step * stride];
        if (!(flags[face] & FLAG.flows[along])) continue;
        // At a corner this wall grips the whole face, and so it does where it goes on beyond the mesh.
        const beyond = coordinates[along] + step < 0 || coordinates[along] + step === shape.cells[along];
        const goesOn = !(flags[sign > 0 ? next : next - shape.strides[axis]] & FLAG.flows[axis]);
        const other = beyond || !goesOn ? own : (positions.get(sideKey(next, axis, sign)) ?? list.count);
        if (step < 0 && other !== own && grips[other]) continue;
        byPlane[Math.max(coordinates[2] - Number(along === 2 && step < 0), 0)].push(
          along * pitchFor(shape.length) + face,
          along,
          own,
          other,
        );
      }
    }
  }
  const starts = [0];
  for (const entries of byPlane) starts.push(starts.at(-1)! + entries.length / 4);
  const block = allocateList(arena, DRAG_BYTES, starts.at(-1)!);
  Object.values(DRAG_COLUMNS).forEach((column, number) => {
    const values = columnOf(arena, block, column);
    byPlane.forEach((entries, plane) => {
      for (let entry = number, item = starts[plane]; entry < entries.length; entry += 4) values[item++] = entries[entry];
    });
  });
  return { ...block, count: starts.at(-1)!, starts: arena.store('i32', starts) };
}
