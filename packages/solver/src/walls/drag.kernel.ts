// The shear of the walls on the faces that run along them.
import { type IndexField, Layout } from '../fields.kernel.ts';
import type { Gas, PieceKernel } from '../gas.ts';
import { Stage } from '../stage.kernel.ts';
import { slides } from './exchange.kernel.ts';
import { forSides, LIST_PARAMETERS, type WallColumns } from './wall-list.kernel.ts';

const layout = new Layout('f32');

/** A face, counted from the start of the x component, and the walls of the cells on either side of it. Each drags half the face. */
export const DRAG_COLUMNS: Readonly<Record<'face' | 'axis' | 'lowerWall' | 'upperWall', IndexField>> = {
  face: layout.indices(),
  axis: layout.indices(),
  lowerWall: layout.indices(),
  upperWall: layout.indices(),
};
export const DRAG_BYTES = layout.bytes;

/** Takes (list of faces, base and pitch of the walls, stage, step). */
export function dragKernel(gas: Gas, columns: WallColumns): PieceKernel {
  const parameters = [...LIST_PARAMETERS, 'integer', 'integer', 'integer', 'real'] as const;
  return gas.kernel('wall drag', parameters, (slab, base, pitch, starts, wallBase, wallPitch, number, step) => {
    const { from, to, span } = new Stage(gas, number, step);
    forSides(slab, { base, pitch }, starts, DRAG_COLUMNS.face, (item, face) => {
      const walls = [DRAG_COLUMNS.lowerWall, DRAG_COLUMNS.upperWall].map((wall) => ({
        base: wallBase,
        pitch: wallPitch,
        index: wall.get(item),
      }));
      const [lowerPull, upperPull] = walls.map((wall) =>
        slides(gas) ? columns.pull[0].get({ ...wall, index: wall.index + DRAG_COLUMNS.axis.get(item) * wallPitch }) : 0,
      );
      const drag = columns.drag.get(walls[0]) + columns.drag.get(walls[1]);
      to.velocity[0].add(face, 0.5 * span * (lowerPull + upperPull - drag * from.velocity[0].get(face)));
    });
  });
}
