// The shear of the walls on the faces that run along them.
import { BLOCK, elementAt, forItems, IN_MESH, type IndexField, Layout, LIST, type PieceKernel, type Place } from '@firemesh/engine';
import type { Arguments } from '@firemesh/kernel';
import type { Gas } from '../gas/gas.ts';
import { STAGE, statesOf } from '../gas/stage.kernel.ts';
import type { WallColumns } from './columns.kernel.ts';
import { slides } from './exchange.kernel.ts';

const layout = new Layout('dragged faces', 'f32');

/** A face, counted from the start of the x component, and the walls of the cells on either side of it. Each drags half the face. */
export const DRAG_COLUMNS: Readonly<Record<'face' | 'axis' | 'lowerWall' | 'upperWall', IndexField>> = {
  face: layout.indices(),
  axis: layout.indices(),
  lowerWall: layout.indices(),
  upperWall: layout.indices(),
};
export const DRAG_BYTES = layout.bytes;

/** The list is that of the faces. */
const DRAG = { list: LIST, walls: BLOCK, stage: STAGE };

export const dragKernel = (gas: Gas, columns: WallColumns): PieceKernel<Arguments<typeof DRAG>> =>
  gas.kernel({ name: 'wall drag', parameters: DRAG }, (slab, { list, walls, stage }) => {
    const { from, to, span } = statesOf(gas, stage);
    forItems(slab, list, DRAG_COLUMNS.face, (item, face) => {
      const [lower, upper] = [DRAG_COLUMNS.lowerWall, DRAG_COLUMNS.upperWall].map((wall) => elementAt(walls, wall.get(item), IN_MESH));
      const pullOf = (wall: Place): number =>
        slides(gas) ? columns.pull[0].get({ ...wall, index: wall.index + DRAG_COLUMNS.axis.get(item) * walls.pitch }) : 0;
      const drag = columns.drag.get(lower) + columns.drag.get(upper);
      to.velocity[0].add(face, 0.5 * span * (pullOf(lower) + pullOf(upper) - drag * from.velocity[0].get(face)));
    });
  });
